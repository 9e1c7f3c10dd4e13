#ifndef MLPCM_MODEL_ELBO_H
#define MLPCM_MODEL_ELBO_H

#include <cstddef>

#include "compute/spatial_tree.h"
#include "model/edge_terms.h"
#include "model/mixture.h"
#include "model/model.h"

namespace mlpcm {

// A whole variational distribution, but for the factors that are solved on the fly.
struct State {
  Parameters parameters;
  Mixture mixture;
};

// The terms of the complete ELBO that do not involve the mixture, with each overt position, hidden
// count and effect precision at its best. One thread may use it at a time.
class NetworkElbo {
 public:
  NetworkElbo(const Model& model, const Engine& engine, Shape shape);

  // One pass over the dyads. Overwrites `gradient`. Minus infinity outside the range in which the
  // arithmetic is safe.
  double evaluate(const Parameters& parameters, Parameters& gradient);

  // As of the last evaluation.
  [[nodiscard]] const Counts& counts() const { return counts_; }
  [[nodiscard]] const FactorTotals& expected_counts() const { return expected_; }

 private:
  double node_terms(const Parameters& parameters, Parameters& gradient) const;
  double factor_terms(const Parameters& parameters, Parameters& gradient) const;

  const Model& model_;
  const Engine& engine_;
  SpatialTree tree_;
  std::size_t passes_ = 0;
  Counts counts_;
  FactorTotals expected_;
  double precision_constant_ = 0;
};

// The gamma factor of the precision of a group of node effects.
struct EffectPrecision {
  double shape;
  double rate;
};
EffectPrecision effect_precision(const Prior& prior, const Parameters& parameters,
                                 const EffectGroup& group);

// The mean of the prior precision of each Gaussian factor.
std::vector<double> factor_precisions(const Model& model, const Parameters& parameters);

// The complete ELBO minus the ELBO on the paper's scale.
double elbo_constant(const Model& model, const Shape& shape, std::size_t clusters);

}  // namespace mlpcm

#endif
