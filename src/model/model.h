#ifndef MLPCM_MODEL_MODEL_H
#define MLPCM_MODEL_MODEL_H

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "compute/cpu.h"
#include "compute/executor.h"
#include "law/law.h"
#include "law/rate_terms.h"
#include "law/tie_law.h"
#include "model/links.h"
#include "model/parameters.h"
#include "network/block.h"
#include "prior/prior.h"

namespace mlpcm {

// A dyad that counts `weight` times, as it stands for others like it.
struct WeightedDyad {
  Edge dyad;
  double weight;
};

// The two linear parts of a dyad: its log rate, and the location of its weight.
enum class Component { kRate, kWeight };

// A block of dyads with its terms. Its factors follow those of the earlier blocks, and those of the
// rate come first.
struct Part {
  Block block;
  RateTerms terms;
  std::size_t first_factor;
  BlockScale scale;
  // If there is a list, the block has these dyads alone. An undirected pair is listed once.
  std::optional<std::vector<WeightedDyad>> listed;
  // Under a family in two parts, the block's counts are 1, and each edge has its weight here.
  std::optional<RateTerms> weight_terms;
  std::vector<Code> codes;

  [[nodiscard]] const RateTerms& terms_of(Component component) const {
    return component == Component::kRate ? terms : *weight_terms;
  }
  [[nodiscard]] std::size_t first_factor_of(Component component) const {
    return first_factor + (component == Component::kRate ? 0 : terms.factors());
  }
  [[nodiscard]] std::vector<Component> components() const {
    if (!weight_terms) return {Component::kRate};
    return {Component::kRate, Component::kWeight};
  }
  [[nodiscard]] std::size_t factors() const { return terms.factors() * (weight_terms ? 2 : 1); }
};

// All that is fixed during a fit. Whether overt positions exist is up to the `Shape`.
struct Model {
  const std::vector<Part>& parts;
  // Those of the first part. The paper's ELBO and the starts take one block only.
  const Network& network;
  const RateTerms& terms;
  const Links& links;
  Prior prior;
  const Family& family;
  bool has_background;
  const TiePlan& ties;

  // With its parameters at no particular value: see `Law::at()`.
  [[nodiscard]] Law law(const Shape& shape) const {
    return {&family, shape.mixed, has_background, shape.dyad_dimension()};
  }
  [[nodiscard]] Law law(const Parameters& parameters) const {
    return law(parameters.shape()).at(parameters.law_logs());
  }
  [[nodiscard]] TieLaw tie_law(const Parameters& parameters) const {
    return {law(parameters), ties, parameters.law_logs()};
  }

  // Under the paper's ELBO, the shape a of a node's overt precision has this closed form.
  [[nodiscard]] double overt_shape(std::size_t node, const Shape& shape) const {
    return prior.overt_shape[node] + shape.half_dimension() * network.observers(node);
  }
};

// How the sums over dyads are computed.
struct Engine {
  VectorPath path;
  Executor& executor;
  double tolerance;  // of the paper's dyad solver, and of the overt integral
  // 0 for the exact pass of the paper's ELBO. Else the near-linear one, which solves no dyad whose
  // rate is below this.
  double near_rate = 0;
  // Which zeros the marginal bound corrects: see `Thresholds` in bound/kernel.h.
  double small_rate = 0;
  std::size_t tiers = 0;
  bool is_fine = false;  // the marginal bound's value by a finer rule, and no gradient
  // The error, in nats, that rounding to single precision may add to the marginal bound, or 0.
  double rounding = 0;
  // Wherever zeros would need corrections, their whole terms are sampled instead.
  bool avoids_corrections = false;
  // The marginal bound takes zeros within random groups of about so many nodes, or with 0 among
  // all.
  std::size_t group_nodes = 0;
  // The same for the noisy steps of a climb. With 0 it takes none.
  std::size_t step_nodes = 0;
  bool is_noisy = false;  // each pass takes a new sample

  [[nodiscard]] Integrator integrator(const Law& law) const {
    return {law, std::max(tolerance, 1e-10), path, rounding > 0};
  }
};

}  // namespace mlpcm

#endif
