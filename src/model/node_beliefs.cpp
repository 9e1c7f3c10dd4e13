#include "model/node_beliefs.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compute/special.h"

namespace mlpcm {
namespace {

constexpr std::array<Role, 2> kRoles{Role::kSender, Role::kReceiver};

Index end_of(const Edge& dyad, Role role) {
  return role == Role::kSender ? dyad.sender : dyad.receiver;
}

}  // namespace

NodeBeliefs::NodeBeliefs(const Model& model, const State& state, Executor& executor)
    : model_(model),
      fitted_(state.parameters),
      rates_(model.terms, fitted_, LogRates::Moment::kMeanOfLog),
      dispersion_information_(model.prior.overt_shape) {
  const Shape& shape = fitted_.shape();
  // In the dyad from node 0 to node 1, the sender's effect is the first of its group.
  model.terms.for_each_regressor(0, 1, [&](std::size_t factor, double) {
    if (factor < model.terms.coefficients()) return;
    const std::size_t place = factor - model.terms.coefficients();
    slots_[static_cast<std::size_t>(kRoles[place % shape.nodes])] =
        static_cast<arma::uword>(shape.dimension + place / shape.nodes);
  });
  add_prior(state);

  const double weight = model.network.dyad_weight();
  std::size_t visited = 0;
  for (const Edge& edge : model.network.edges()) {
    if (++visited % 4096 == 0) executor.checkpoint();
    if (!edge.observed()) continue;
    const DyadInformation dyad(point_law(edge.sender, edge.receiver), shape.half_dimension(),
                               model.binary);
    for (const Role end : kRoles) weigh(edge, end, dyad, weight, evidence_[end_of(edge, end)]);
    dispersion_information_[edge.receiver] += dyad.on_log_dispersion / dyad.tie_chance;
  }
  covariances_.set_size(means_.n_rows * means_.n_rows, means_.n_cols);
  for (Index node = 0; node < shape.nodes; ++node) {
    if (node % 4096 == 0) executor.checkpoint();
    covariances_.col(node) = arma::vectorise(covariance_from(evidence_[node]));
  }
}

void NodeBeliefs::weigh(const Edge& edge, Role end, const DyadInformation& dyad, double amount,
                        Evidence& evidence) const {
  const double weight = amount * dyad.weight / dyad.tie_chance;
  const arma::vec slope = chain(edge, end, 1, dyad.by_squared_gap);
  for (arma::uword at = 0; at < slope.n_elem; ++at) {
    evidence.information.col(at) += weight * slope[at] * slope;
  }
  evidence.blur += weight * square(2 * dyad.by_squared_gap);
}

arma::mat NodeBeliefs::covariance_from(const Evidence& evidence) const {
  const auto invert = [](const arma::mat& matrix) -> arma::mat {
    arma::mat inverse;
    if (arma::inv_sympd(inverse, arma::symmatu(matrix))) return inverse;
    return arma::diagmat(1 / arma::clamp(matrix.diag(), 1e-8, arma::datum::inf));
  };
  const auto dimension = static_cast<arma::uword>(fitted_.shape().dimension);
  const arma::vec sharp = invert(evidence.information).diag();
  const double precision = 1 / arma::mean(sharp.head(dimension));
  const double blur = std::max(evidence.blur, 0.0);
  // It solves 1 / variance = precision + blur * variance.
  const double variance = 2 / (precision + std::sqrt(square(precision) + 4 * blur));
  arma::mat information = evidence.information;
  for (arma::uword axis = 0; axis < dimension; ++axis) information(axis, axis) += blur * variance;
  return invert(information);
}

// Fills in the means, and starts each node's information at the prior's.
void NodeBeliefs::add_prior(const State& state) {
  const Shape& shape = fitted_.shape();
  const std::vector<EffectGroup>& groups = model_.terms.effect_groups();
  const auto width = static_cast<arma::uword>(shape.dimension + groups.size());
  const std::vector<double> precisions = factor_precisions(model_, fitted_);
  const Counts counts = observed_counts(model_);
  means_.set_size(width, static_cast<arma::uword>(shape.nodes));
  evidence_.assign(shape.nodes, {arma::mat(width, width, arma::fill::zeros)});
  for (arma::uword node = 0; node < means_.n_cols; ++node) {
    arma::uword at = 0;
    const auto add = [&](double mean, double precision) {
      means_(at, node) = mean;
      evidence_[node].information(at, at) = precision;
      ++at;
    };
    const double held = held_precision(state.mixture, node);
    while (at < shape.dimension) add(fitted_.position(node)[at], held);
    for (const EffectGroup& group : groups) {
      // No edge can stand for the zeros of a node that has none, but its variational factor does.
      const std::size_t factor = group.first + node;
      add(fitted_.factor_mean(factor), counts.factors.linear[factor] > 0
                                           ? precisions[factor]
                                           : std::exp(-fitted_.factor_log_variance(factor)));
    }
  }
}

DyadLaw NodeBeliefs::point_law(std::size_t sender, std::size_t receiver) const {
  const Shape& shape = fitted_.shape();
  return {rates_.total(sender, receiver),
          squared_distance(fitted_.position(sender), fitted_.position(receiver), shape.dimension),
          shape.mixed ? std::exp(-fitted_.log_overt_precision(receiver)) : 0};
}

NodeBeliefs::View NodeBeliefs::view(std::size_t node) const {
  const auto column = static_cast<arma::uword>(node);
  return {means_.colptr(column), covariances_.colptr(column)};
}

arma::vec NodeBeliefs::chain(const Edge& dyad, Role end, double by_log_rate,
                             double by_squared_gap) const {
  const Index node = end_of(dyad, end);
  const Index other = dyad.sender + dyad.receiver - node;
  arma::vec slope(means_.n_rows, arma::fill::zeros);
  for (arma::uword axis = 0; axis < fitted_.shape().dimension; ++axis) {
    slope[axis] = 2 * by_squared_gap * (means_(axis, node) - means_(axis, other));
  }
  if (slot(end) > 0) slope[slot(end)] = by_log_rate;
  return slope;
}

DyadBelief NodeBeliefs::combine(std::size_t sender, std::size_t receiver, View from,
                                View to) const {
  const std::size_t dimension = fitted_.shape().dimension;
  const std::size_t width = means_.n_rows;
  const DyadLaw law = point_law(sender, receiver);
  DyadBelief belief{};
  belief.log_rate = law.log_rate;
  belief.gap = std::sqrt(squared_distance(from.mean, to.mean, dimension));
  belief.dispersion = law.dispersion;
  belief.log_dispersion_variance = log_dispersion_variance(receiver);
  model_.terms.for_each_regressor(sender, receiver, [&](std::size_t factor, double regressor) {
    if (factor >= model_.terms.coefficients()) return;
    belief.log_rate_variance += square(regressor) * std::exp(fitted_.factor_log_variance(factor));
  });

  std::array<double, kMaxDimension> outward{1};
  for (std::size_t axis = 0; belief.gap > 0 && axis < dimension; ++axis) {
    outward[axis] = (from.mean[axis] - to.mean[axis]) / belief.gap;
  }
  for (const Role role : kRoles) {
    const bool sends = role == Role::kSender;
    const View end = sends ? from : to;
    const auto along = [&](std::size_t column) {
      const double* first = end.covariance + column * width;
      return std::inner_product(first, first + dimension, outward.begin(), 0.0);
    };
    for (std::size_t axis = 0; axis < dimension; ++axis) {
      belief.gap_variance += outward[axis] * along(axis);
    }
    const std::size_t effect = slot(role);
    if (effect == 0) continue;
    belief.log_rate += end.mean[effect] - view(sends ? sender : receiver).mean[effect];
    belief.log_rate_variance += end.covariance[effect * (width + 1)];
    belief.covariance += sends ? along(effect) : -along(effect);
  }
  return belief;
}

DyadBelief NodeBeliefs::of(std::size_t sender, std::size_t receiver) const {
  return combine(sender, receiver, view(sender), view(receiver));
}

DyadBelief NodeBeliefs::without(const Edge& dyad, bool mutual, const MarginalDyad& marginal) const {
  const arma::uword width = means_.n_rows;
  std::array<Evidence, 2> evidence{evidence_[dyad.sender], evidence_[dyad.receiver]};
  arma::mat scores(width, 2, arma::fill::zeros);
  double by_log_dispersion = 0;
  for (arma::uword reversed = 0; reversed < (mutual ? 2U : 1U); ++reversed) {
    const Edge gone = reversed == 1 ? Edge{dyad.receiver, dyad.sender, dyad.count} : dyad;
    const DyadLaw law = point_law(gone.sender, gone.receiver);
    const LogChance chance = marginal.observe(gone.count, model_.binary, law);
    const DyadInformation information(law, fitted_.shape().half_dimension(), model_.binary);
    if (reversed == 0) by_log_dispersion = chance.by_log_dispersion;
    for (arma::uword end = 0; end < 2; ++end) {
      const Role role = kRoles[end ^ reversed];
      scores.col(end) += chain(gone, role, chance.by_log_rate, chance.by_squared_gap);
      if (gone.count > 0) weigh(gone, role, information, -1, evidence[end]);
    }
  }
  const std::array<arma::mat, 2> covariances{covariance_from(evidence[0]),
                                             covariance_from(evidence[1])};
  const arma::vec from = means_.col(dyad.sender) - covariances[0] * scores.col(0);
  const arma::vec to = means_.col(dyad.receiver) - covariances[1] * scores.col(1);
  DyadBelief belief = combine(dyad.sender, dyad.receiver, {from.memptr(), covariances[0].memptr()},
                              {to.memptr(), covariances[1].memptr()});
  belief.dispersion *=
      std::exp(std::clamp(-by_log_dispersion * belief.log_dispersion_variance, -3.0, 3.0));
  return belief;
}

double NodeBeliefs::log_dispersion_variance(std::size_t node) const {
  // Under a vague prior, a normal any wider would stand for nothing.
  constexpr double kWidest = 4;
  return fitted_.shape().mixed ? std::min(1 / dispersion_information_[node], kWidest) : 0;
}

Parameters NodeBeliefs::draw_errors(Random& random) const {
  const Shape& shape = fitted_.shape();
  const arma::uword width = means_.n_rows;
  Parameters errors(shape);
  arma::vec error(width);
  arma::mat root;
  for (std::size_t node = 0; node < shape.nodes; ++node) {
    // Random signs have the variance of a normal, with less noise in their squares.
    const auto sign = [&] { return random.uniform() < 0.5 ? -1.0 : 1.0; };
    if (shape.mixed) {
      errors.log_overt_precision(node) = sign() * std::sqrt(log_dispersion_variance(node));
    }
    if (!arma::chol(root, arma::mat(view(node).covariance, width, width), "lower")) continue;
    error.imbue(sign);
    error = root * error;
    std::copy_n(error.begin(), shape.dimension, errors.position(node));
    const double* effect = error.begin() + shape.dimension;
    for (const EffectGroup& group : model_.terms.effect_groups()) {
      errors.factor_mean(group.first + node) = *effect++;
    }
  }
  return errors;
}

}  // namespace mlpcm
