// The parts of the exact posterior that visit every dyad.

#include <algorithm>
#include <cmath>
#include <utility>

#include "compute/simd.h"
#include "compute/special.h"
#include "sample/information.h"
#include "sample/posterior.h"

namespace mlpcm {
namespace {

LogRates log_rates(const Model& model, const PointLayout& layout, const double* point) {
  return {model.terms, point + layout.factors, nullptr, LogRates::Moment::kMeanOfLog};
}

}  // namespace

template <class Visit>
void Posterior::for_each_row(const double* point, Visit visit) const {
  const Shape& shape = layout_.shape;
  const LogRates rates = log_rates(model_, layout_, point);
  const bool has_pairs = model_.terms.has_dyadic_terms();
  std::vector<Index> senders;
  std::vector<Dyad<double>> dyads;
  for (Index receiver = 0; receiver < shape.nodes; ++receiver) {
    if (receiver % 32 == 0) engine_.executor.checkpoint();
    const double dispersion = shape.mixed ? std::exp(point[layout_.log_dispersions + receiver]) : 0;
    const double* counts = &counts_[receiver * shape.nodes];
    const std::size_t last = model_.network.directed() ? shape.nodes : receiver;
    senders.clear();
    dyads.clear();
    // Zeros first and then edges, as dyads that share a vector should be alike
    for (const bool is_edge : {false, true}) {
      for (Index sender = 0; sender < last; ++sender) {
        if (sender == receiver || !(is_edge ? counts[sender] > 0 : counts[sender] == 0)) continue;
        const double log_rate = rates.of_node(sender, Role::kSender) +
                                rates.of_node(receiver, Role::kReceiver) +
                                (has_pairs ? rates.of_pair(sender, receiver) : 0);
        const double squared_gap = squared_distance(
            point + sender * shape.dimension, point + receiver * shape.dimension, shape.dimension);
        senders.push_back(sender);
        dyads.push_back({counts[sender], log_rate, squared_gap, dispersion});
      }
    }
    visit(receiver, senders, dyads);
  }
}

double Posterior::dyad_terms(const double* point, double* gradient) const {
  const Shape& shape = layout_.shape;
  const Law law = law_at(point);
  const bool has_pairs = model_.terms.has_dyadic_terms();
  if (law.family->is_linear && !law.has_overt && !law.has_background && !has_pairs) {
    return plain_dyad_terms(point, gradient);
  }
  const Integrator integrator = engine_.integrator(law);
  const std::size_t dimension = shape.dimension;
  std::vector<double> sent(shape.nodes);
  std::vector<double> received(shape.nodes);
  FactorTotals totals(shape.factors);
  std::vector<Chance<double>> chances;
  double value = 0;
  for_each_row(point, [&](Index to, const std::vector<Index>& senders,
                          const std::vector<Dyad<double>>& dyads) {
    integrator.chances(dyads, chances);
    for (std::size_t at = 0; at < dyads.size(); ++at) {
      const Index from = senders[at];
      const Chance<double>& chance = chances[at];
      const Constant constant =
          law.family->has_size ? law.family->constant(dyads[at].count, law.size) : Constant{};
      value += chance.value + constant.value;
      law.add_to(chance.by_log_size + constant.by_log_size, chance.by_log_background,
                 gradient + layout_.law_logs);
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
  engine_.executor.checkpoint();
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
  const Law law = law_at(values);
  const auto add_dyad = [&](std::size_t from, std::size_t to, const DyadInformation& dyad) {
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
    if (law.family->has_size) {
      entry(information, layout_.law_logs, layout_.law_logs) += dyad.on_log_size;
    }
    if (law.has_background) slopes.emplace_back(layout_.centres - 1, dyad.by_log_background);
    for (const auto& [column, right] : slopes) {
      for (const auto& [row, left] : slopes) {
        entry(information, row, column) += dyad.weight * left * right;
      }
    }
  };
  for_each_row(values, [&](Index to, const std::vector<Index>& senders,
                           const std::vector<Dyad<double>>& dyads) {
    for (std::size_t at = 0; at < dyads.size(); ++at) add_dyad(senders[at], to, {law, dyads[at]});
  });
  add_prior_information(point, information);
}

}  // namespace mlpcm
