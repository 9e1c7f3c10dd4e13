// The parts of the exact posterior that visit every dyad.

#include <algorithm>
#include <cmath>
#include <utility>

#include "compute/simd.h"
#include "compute/special.h"
#include "model/information.h"
#include "model/posterior.h"

namespace mlpcm {
namespace {

LogRates log_rates(const Model& model, const PointLayout& layout, const double* point) {
  Parameters factors(layout.shape);
  std::copy_n(point + layout.factors, layout.shape.factors, &factors.factor_mean(0));
  return {model.terms, factors, LogRates::Moment::kMeanOfLog};
}

}  // namespace

template <class Visit>
void Posterior::for_each_dyad(const double* point, Visit visit) const {
  const Shape& shape = layout_.shape;
  const LogRates rates = log_rates(model_, layout_, point);
  const bool has_pairs = model_.terms.has_dyadic_terms();
  for (std::size_t receiver = 0; receiver < shape.nodes; ++receiver) {
    if (receiver % 32 == 0) executor_.checkpoint();
    const double dispersion = shape.mixed ? std::exp(point[layout_.log_dispersions + receiver]) : 0;
    const double* counts = &counts_[receiver * shape.nodes];
    const std::size_t senders = model_.network.directed() ? shape.nodes : receiver;
    for (std::size_t sender = 0; sender < senders; ++sender) {
      if (sender == receiver || std::isnan(counts[sender])) continue;
      const double log_rate = rates.of_node(sender, Role::kSender) +
                              rates.of_node(receiver, Role::kReceiver) +
                              (has_pairs ? rates.of_pair(sender, receiver) : 0);
      const double squared_gap = squared_distance(
          point + sender * shape.dimension, point + receiver * shape.dimension, shape.dimension);
      visit(sender, receiver, counts[sender], DyadLaw{log_rate, squared_gap, dispersion});
    }
  }
}

double Posterior::dyad_terms(const double* point, double* gradient) const {
  const Shape& shape = layout_.shape;
  if (!shape.mixed && !model_.binary && !model_.terms.has_dyadic_terms()) {
    return plain_dyad_terms(point, gradient);
  }
  const std::size_t dimension = shape.dimension;
  const bool has_pairs = model_.terms.has_dyadic_terms();
  std::vector<double> sent(shape.nodes);
  std::vector<double> received(shape.nodes);
  FactorTotals totals(shape.factors);
  double value = 0;
  for_each_dyad(point, [&](std::size_t from, std::size_t to, double count, const DyadLaw& law) {
    const LogChance chance = marginal_.observe(count, model_.binary, law);
    value += chance.value;
    sent[from] += chance.by_log_rate;
    received[to] += chance.by_log_rate;
    if (has_pairs) model_.terms.add_dyad_totals(from, to, chance.by_log_rate, totals);
    if (shape.mixed) gradient[layout_.log_dispersions + to] += chance.by_log_dispersion;
    for (std::size_t axis = 0; axis < dimension; ++axis) {
      const double push = 2 * chance.by_squared_gap *
                          (point[from * dimension + axis] - point[to * dimension + axis]);
      gradient[from * dimension + axis] += push;
      gradient[to * dimension + axis] -= push;
    }
  });
  model_.terms.add_node_totals(sent, received, totals);
  std::copy(totals.linear.begin(), totals.linear.end(), gradient + layout_.factors);
  return value;
}

// The same where each count is Poisson and each rate a product. One exp then serves both dyads of
// a pair.
double Posterior::plain_dyad_terms(const double* point, double* gradient) const {
  const Shape& shape = layout_.shape;
  const std::size_t dimension = shape.dimension;
  const LogRates rates = log_rates(model_, layout_, point);
  const double weight = model_.network.dyad_weight();
  std::vector<double> sends(shape.nodes);
  std::vector<double> receives(shape.nodes);
  for (std::size_t node = 0; node < shape.nodes; ++node) {
    sends[node] = std::exp(rates.of_node(node, Role::kSender));
    receives[node] = std::exp(rates.of_node(node, Role::kReceiver));
  }
  std::vector<double> sent(shape.nodes);
  std::vector<double> received(shape.nodes);
  double value = 0;
  // Returns the count's excess over its rate.
  const auto add = [&](std::size_t from, std::size_t to, double squared_gap, double closeness) {
    const double count = counts_[from + to * shape.nodes];
    if (std::isnan(count)) return 0.0;
    const double rate = sends[from] * receives[to] * closeness;
    const double log_rate =
        rates.of_node(from, Role::kSender) + rates.of_node(to, Role::kReceiver) - squared_gap;
    const double excess = weight * (count - rate);
    value += count * log_rate - rate;
    sent[from] += excess;
    received[to] += excess;
    return excess;
  };
  executor_.checkpoint();
  std::vector<double> squared_gaps(shape.nodes + 1);
  std::vector<double> closeness(shape.nodes + 1);
  for (std::size_t second = 1; second < shape.nodes; ++second) {
    const double* here = point + second * dimension;
    for (std::size_t first = 0; first < second; ++first) {
      squared_gaps[first] = squared_distance(point + first * dimension, here, dimension);
    }
    for (std::size_t first = 0; first < second; first += 2) {
      const simd::Real2 both = simd::exp(-simd::load<simd::Real2>(&squared_gaps[first]));
      closeness[first] = both[0];
      closeness[first + 1] = both[1];
    }
    for (std::size_t first = 0; first < second; ++first) {
      const double outward = add(first, second, squared_gaps[first], closeness[first]);
      const double excess = outward + add(second, first, squared_gaps[first], closeness[first]);
      for (std::size_t axis = 0; axis < dimension; ++axis) {
        const double pull = 2 * excess * (here[axis] - point[first * dimension + axis]);
        gradient[first * dimension + axis] += pull;
        gradient[second * dimension + axis] -= pull;
      }
    }
  }
  FactorTotals totals(shape.factors);
  model_.terms.add_node_totals(sent, received, totals);
  std::copy(totals.linear.begin(), totals.linear.end(), gradient + layout_.factors);
  return weight * value;
}

void Posterior::add_information(const arma::vec& point, arma::mat& information) const {
  const Shape& shape = layout_.shape;
  const double* values = point.memptr();
  std::vector<std::pair<std::size_t, double>> slopes;
  for_each_dyad(values, [&](std::size_t from, std::size_t to, double, const DyadLaw& law) {
    const DyadInformation dyad(law, shape.half_dimension(), model_.binary);
    slopes.clear();
    for (std::size_t axis = 0; axis < shape.dimension; ++axis) {
      const std::size_t first = from * shape.dimension + axis;
      const std::size_t second = to * shape.dimension + axis;
      const double slope = 2 * dyad.by_squared_gap * (values[first] - values[second]);
      slopes.emplace_back(first, slope);
      slopes.emplace_back(second, -slope);
    }
    model_.terms.for_each_regressor(from, to, [&](std::size_t factor, double regressor) {
      slopes.emplace_back(layout_.factors + factor, regressor);
    });
    if (shape.mixed) {
      const std::size_t at = layout_.log_dispersions + to;
      slopes.emplace_back(at, dyad.by_log_dispersion);
      entry(information, at, at) += dyad.on_log_dispersion;
    }
    for (const auto& [column, right] : slopes) {
      for (const auto& [row, left] : slopes) {
        entry(information, row, column) += dyad.weight * left * right;
      }
    }
  });
  add_prior_information(point, information);
}

}  // namespace mlpcm
