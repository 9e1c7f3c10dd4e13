#include "model/exact_dyads.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "compute/special.h"
#include "model/information.h"

namespace mlpcm {
namespace {

// The bound on a zero is off by at most its mean rate, and by at most half the rate's variance.
constexpr double kLeastMean = 0.02;
constexpr double kLeastVariance = 1e-3;

DyadLaw law_of(const Edge& dyad, const Parameters& parameters, const LogRates& rates) {
  return {rates.total(dyad.sender, dyad.receiver),
          squared_distance(parameters.position(dyad.sender), parameters.position(dyad.receiver),
                           parameters.shape().dimension),
          std::exp(-parameters.log_overt_precision(dyad.receiver))};
}

bool is_loose_zero(const DyadLaw& law, double half_dimension) {
  const DyadInformation dyad(law, half_dimension, false);
  return dyad.mean > kLeastMean && square(dyad.mean) * std::expm1(dyad.noise) > kLeastVariance;
}

}  // namespace

std::vector<Edge> loosely_bounded_dyads(const Model& model, const Parameters& parameters,
                                        Executor& executor) {
  const Shape& shape = parameters.shape();
  std::vector<Edge> dyads;
  if (!shape.mixed) return dyads;
  const LogRates rates(model.terms, parameters, LogRates::Moment::kMeanOfLog);
  SpatialTree tree(shape.nodes, shape.dimension);
  tree.rebuild(parameters.position());
  std::vector<double> sending(tree.slots(), kAbsentLogRate);
  for (Index node = 0; node < shape.nodes; ++node) {
    sending[tree.slot_of(node)] = rates.of_node(node, Role::kSender);
  }
  const std::vector<double> most_sending = tree.cell_maxima(sending);

  std::vector<Index> blocks;
  std::vector<std::size_t> tied_to(shape.nodes, shape.nodes);
  for (Index receiver = 0; receiver < shape.nodes; ++receiver) {
    executor.checkpoint();
    tied_to[receiver] = receiver;
    for (const Tie& tie : model.network.ties(receiver, Role::kReceiver)) {
      tied_to[tie.partner] = receiver;
      if (tie.observed) dyads.push_back(model.network.edges()[tie.edge]);
    }
    const double width = 1 + 2 * std::exp(-parameters.log_overt_precision(receiver));
    const double headroom = rates.of_node(receiver, Role::kReceiver) + rates.pair_bound() -
                            shape.half_dimension() * std::log(width) - std::log(kLeastMean);
    tree.list_blocks(
        parameters.position(receiver),
        [&](std::size_t cell) { return width * (headroom + most_sending[cell]); }, blocks);
    for (const Index block : blocks) {
      const std::size_t end = std::min((block + 1) * kBlockSize, shape.nodes);
      for (std::size_t slot = block * kBlockSize; slot < end; ++slot) {
        const Edge zero{tree.point_in(slot), receiver, 0};
        if (tied_to[zero.sender] == receiver) continue;
        if (is_loose_zero(law_of(zero, parameters, rates), shape.half_dimension())) {
          dyads.push_back(zero);
        }
      }
    }
  }
  return dyads;
}

Network without_dyads(const Network& network, const std::vector<Edge>& dyads) {
  std::vector<Edge> edges = network.edges();
  if (!dyads.empty()) {
    // `dyads` has all the observed edges.
    const auto is_observed = [](const Edge& edge) { return edge.observed(); };
    edges.erase(std::remove_if(edges.begin(), edges.end(), is_observed), edges.end());
  }
  for (const Edge& dyad : dyads) {
    edges.push_back({dyad.sender, dyad.receiver, std::numeric_limits<double>::quiet_NaN()});
  }
  return {network.nodes(), std::move(edges), network.directed()};
}

template <class Work>
void ExactDyads::for_each_law(const Parameters& parameters, Work work) const {
  constexpr std::size_t kChunk = 256;
  const LogRates rates(model_.terms, parameters, LogRates::Moment::kMeanOfLog);
  executor_.for_each((dyads_.size() + kChunk - 1) / kChunk, [&](std::size_t chunk) {
    executor_.checkpoint();
    for (std::size_t at = chunk * kChunk; at < std::min(dyads_.size(), (chunk + 1) * kChunk);
         ++at) {
      work(at, law_of(dyads_[at], parameters, rates));
    }
  });
}

ExactDyads::ExactDyads(const Model& model, std::vector<Edge> dyads, const Parameters& centre,
                       Executor& executor)
    : model_(model),
      dyads_(std::move(dyads)),
      centre_(centre),
      executor_(executor),
      marginal_(centre.shape().dimension),
      bends_(dyads_.size()) {
  for_each_law(centre, [&](std::size_t at, const DyadLaw& law) {
    bends_[at] = bend_at(dyads_[at].count, law);
  });
}

// By differences of the slopes, over steps in which the law barely changes.
ExactDyads::Bend ExactDyads::bend_at(double count, const DyadLaw& law) const {
  const double step = 1e-3 / std::sqrt(1 + count);
  const auto slopes_at = [&](const DyadLaw& moved) -> Local {
    const LogChance chance = marginal_.observe(count, model_.binary, moved);
    return {chance.by_log_rate, chance.by_squared_gap, chance.by_log_dispersion};
  };
  const Local here = slopes_at(law);
  Bend bend{{slopes_at({law.log_rate + step, law.squared_gap, law.dispersion}),
             slopes_at({law.log_rate, law.squared_gap + step, law.dispersion}),
             slopes_at({law.log_rate, law.squared_gap, law.dispersion * std::exp(step)})},
            here[1]};
  for (std::size_t row = 0; row < 3; ++row) {
    for (std::size_t column = 0; column <= row; ++column) {
      const double change =
          (bend.hessian[row][column] - here[column]) + (bend.hessian[column][row] - here[row]);
      bend.hessian[row][column] = bend.hessian[column][row] = change / (2 * step);
    }
  }
  return bend;
}

void ExactDyads::add_slopes(const Edge& dyad, const Local& slopes, const Parameters& parameters,
                            Parameters& gradient) const {
  model_.terms.for_each_regressor(dyad.sender, dyad.receiver, [&](std::size_t factor, double x) {
    gradient.factor_mean(factor) += slopes[0] * x;
  });
  for (std::size_t axis = 0; axis < parameters.shape().dimension; ++axis) {
    const double push =
        2 * slopes[1] *
        (parameters.position(dyad.sender)[axis] - parameters.position(dyad.receiver)[axis]);
    gradient.position(dyad.sender)[axis] += push;
    gradient.position(dyad.receiver)[axis] -= push;
  }
  gradient.log_overt_precision(dyad.receiver) -= slopes[2];
}

double ExactDyads::add_terms(const Parameters& parameters, Parameters& gradient) const {
  std::vector<LogChance> chances(dyads_.size());
  for_each_law(parameters, [&](std::size_t at, const DyadLaw& law) {
    chances[at] = marginal_.observe(dyads_[at].count, model_.binary, law);
  });
  double value = 0;
  for (std::size_t at = 0; at < dyads_.size(); ++at) {
    const LogChance& chance = chances[at];
    value += chance.value;
    add_slopes(dyads_[at], {chance.by_log_rate, chance.by_squared_gap, chance.by_log_dispersion},
               parameters, gradient);
  }
  return value;
}

void ExactDyads::add_curvature(const Parameters& direction, Parameters& product) const {
  const std::size_t dimension = centre_.shape().dimension;
  for (std::size_t at = 0; at < dyads_.size(); ++at) {
    const Edge& dyad = dyads_[at];
    const Bend& bend = bends_[at];
    Local move{0, 0, -direction.log_overt_precision(dyad.receiver)};
    model_.terms.for_each_regressor(dyad.sender, dyad.receiver, [&](std::size_t factor, double x) {
      move[0] += direction.factor_mean(factor) * x;
    });
    for (std::size_t axis = 0; axis < dimension; ++axis) {
      const double apart =
          direction.position(dyad.sender)[axis] - direction.position(dyad.receiver)[axis];
      move[1] +=
          2 * apart * (centre_.position(dyad.sender)[axis] - centre_.position(dyad.receiver)[axis]);
      // The squared gap has a curvature of its own.
      product.position(dyad.sender)[axis] -= 2 * bend.by_squared_gap * apart;
      product.position(dyad.receiver)[axis] += 2 * bend.by_squared_gap * apart;
    }
    Local change{};
    for (std::size_t row = 0; row < 3; ++row) {
      for (std::size_t column = 0; column < 3; ++column) {
        change[row] -= bend.hessian[row][column] * move[column];
      }
    }
    add_slopes(dyad, change, centre_, product);
  }
}

}  // namespace mlpcm
