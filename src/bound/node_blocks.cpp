#include "bound/node_blocks.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "compute/chunks.h"
#include "compute/gauss_sum.h"
#include "compute/special.h"
#include "prior/factors.h"

namespace mlpcm {
namespace {

constexpr std::size_t kMostCoordinates = kMaxDimension + 5;
using ByCoordinate = std::array<double, kMostCoordinates>;

class BlockMaker {
 public:
  BlockMaker(const Model& model, const Parameters& parameters, const Mixture& mixture)
      : model_(model),
        parameters_(parameters),
        mixture_(mixture),
        ties_(model.tie_law(parameters)),
        law_(ties_.law),
        priors_(factor_priors(model, parameters)),
        variances_(parameters.shape().nodes),
        spreads_(variances_.size()) {
    for (std::size_t node = 0; node < variances_.size(); ++node) {
      variances_[node] = std::exp(parameters.log_variance(node));
      if (law_.has_overt) spreads_[node] = 2 * std::exp(-parameters.log_overt_precision(node));
    }
    for (const Code& code : model.parts[0].codes) {
      weight_information_.push_back(ties_.weights->information(code));
    }
  }

  [[nodiscard]] Curvature::Block make(Index node) const {
    const std::size_t dimension = law_.dimension;
    Curvature::Block block;
    for (std::size_t axis = 0; axis < dimension; ++axis) {
      block.coordinates.push_back(node * dimension + axis);
    }
    // An undirected block has one effect for both roles, and lists each edge both ways.
    const std::size_t roles = model_.network.directed() ? 2 : 1;
    const Part& part = model_.parts[0];
    const std::vector<Component> components = part.components();
    std::array<std::size_t, 4> columns{};
    columns.fill(kMostCoordinates - 1);
    ByCoordinate held{}, wanted{};
    std::fill_n(held.begin(), dimension,
                held_precision(mixture_, node) * parameters_.shape().weight(node));
    std::fill_n(wanted.begin(), dimension, 1 / variances_[node]);
    for (std::size_t at = 0; at < roles * components.size(); ++at) {
      const std::size_t own = model_.terms.effect(node, static_cast<Role>(at % roles));
      if (own == 0) continue;
      const std::size_t factor = part.first_factor_of(components[at / roles]) + own;
      columns[at] = block.coordinates.size();
      block.coordinates.push_back(parameters_.shape().factor_means() + factor);
      held[columns[at]] = priors_[factor].precision;
      wanted[columns[at]] = std::exp(-parameters_.factor_log_variance(factor));
    }
    block.values.resize(block.coordinates.size() * block.coordinates.size());
    for (std::size_t at = 0; at < roles * components.size(); ++at) {
      add_edges(node, static_cast<Role>(at % roles), components[at / roles], columns[at], block);
    }
    resize(held, wanted, block);
    return block;
  }

 private:
  // To the lower triangle. `column` is that of the role's effect, or beyond the block.
  void add_edges(Index node, Role role, Component component, std::size_t column,
                 Curvature::Block& block) const {
    const std::size_t dimension = law_.dimension;
    const std::size_t size = block.coordinates.size();
    const double noise = law_.noise();
    for (const Tie& tie : model_.network.ties(node, role)) {
      if (!tie.observed) continue;
      const double spread = spreads_[role == Role::kSender ? tie.partner : node];
      const double* from = parameters_.position(node);
      const double* to = parameters_.position(tie.partner);
      const double gap = squared_distance(from, to, dimension) / (1 + spread);
      const double near_share =
          law_.has_background ? 1 / (1 + std::exp(std::min(law_.log_background + gap, 50.0))) : 1;
      const bool is_rate = component == Component::kRate;
      const double pull = 2 * near_share / (1 + spread) * (is_rate ? 1 : ties_.closeness_slope);
      const double information =
          is_rate ? 1 / (1 / model_.network.edges()[tie.edge].count + noise + spread)
                  : weight_information_[tie.edge];
      ByCoordinate slopes{};
      for (std::size_t axis = 0; axis < dimension; ++axis)
        slopes[axis] = pull * (to[axis] - from[axis]);
      slopes[column] = 1;
      const double blur = pull * pull * (variances_[node] + variances_[tie.partner]);
      for (std::size_t row = 0; row < size; ++row) {
        double* const values = &block.values[row * size];
        for (std::size_t at = 0; at <= row; ++at)
          values[at] += information * slopes[row] * slopes[at];
        if (row < dimension) values[row] += information * blur;
      }
    }
  }

  // Scales the edges' part and adds the prior's, so that the diagonal is `wanted`: for the
  // position, on average over the axes.
  void resize(ByCoordinate held, const ByCoordinate& wanted, Curvature::Block& block) const {
    // The edges are a sample of the dyads that hold the node, and may by chance lie in a line.
    constexpr double kLeastRound = 0.02;
    const std::size_t dimension = law_.dimension;
    const std::size_t size = block.coordinates.size();
    double mean = 0;
    for (std::size_t axis = 0; axis < dimension; ++axis) {
      mean += block.values[axis * size + axis] / static_cast<double>(dimension);
    }
    ByCoordinate scales{};
    for (std::size_t row = 0; row < size; ++row) {
      const double own = row < dimension ? mean : block.values[row * size + row];
      held[row] = std::min(held[row], wanted[row]);
      held[row] += (own > 1e-100 ? kLeastRound : 1) * (wanted[row] - held[row]);
      if (own > 1e-100) scales[row] = std::sqrt(std::max(wanted[row] - held[row], 0.0) / own);
      for (std::size_t at = 0; at <= row; ++at)
        block.values[row * size + at] *= scales[row] * scales[at];
      block.values[row * size + row] += held[row];
    }
  }

  const Model& model_;
  const Parameters& parameters_;
  const Mixture& mixture_;
  TieLaw ties_;
  const Law& law_;
  std::vector<FactorPrior> priors_;
  std::vector<double> variances_;
  std::vector<double> weight_information_;  // by edge
  std::vector<double> spreads_;             // twice the dispersions
};

}  // namespace

std::vector<Curvature::Block> node_blocks(const Model& model, const Parameters& parameters,
                                          const Mixture& mixture, Executor& executor) {
  if (model.parts.size() > 1 || model.parts[0].listed || parameters.shape().dimension == 0)
    return {};
  const BlockMaker maker(model, parameters, mixture);
  std::vector<Curvature::Block> blocks(parameters.shape().nodes);
  const Chunks chunks(blocks.size(), 128);
  executor.for_each(chunks.count, [&](std::size_t chunk) {
    for (std::size_t node = chunks.start(chunk); node < chunks.start(chunk + 1); ++node) {
      blocks[node] = maker.make(static_cast<Index>(node));
    }
  });
  return blocks;
}

}  // namespace mlpcm
