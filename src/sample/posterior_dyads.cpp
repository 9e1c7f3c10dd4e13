// The parts of the exact posterior that visit every dyad.

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "compute/simd.h"
#include "compute/special.h"
#include "sample/information.h"
#include "sample/posterior.h"

namespace mlpcm {
namespace {

LogRates log_rates(const Part& part, const PointLayout& layout, const double* point) {
  return {part.terms, point + layout.factors + part.first_factor, nullptr,
          LogRates::Moment::kMeanOfLog};
}

}  // namespace

std::vector<double> Posterior::block_positions(const Part& part, const double* point) const {
  const std::size_t dimension = layout_.shape.dimension;
  const double scale = part.scale.at(point + layout_.link_logs);
  std::vector<double> positions(part.block.network().nodes() * dimension);
  for (std::size_t at = 0; at < positions.size(); ++at) {
    positions[at] = scale * point[part.block.place(at / dimension) * dimension + at % dimension];
  }
  return positions;
}

void Posterior::add_position_slopes(const Part& part, const double* point,
                                    const std::vector<double>& slopes, double* gradient) const {
  const std::size_t dimension = layout_.shape.dimension;
  const double scale = part.scale.at(point + layout_.link_logs);
  double by_log_scale = 0;
  for (std::size_t at = 0; at < slopes.size(); ++at) {
    const std::size_t coordinate = part.block.place(at / dimension) * dimension + at % dimension;
    gradient[coordinate] += scale * slopes[at];
    by_log_scale += scale * slopes[at] * point[coordinate];
  }
  part.scale.add_slope(by_log_scale, gradient + layout_.link_logs);
}

template <class Visit>
void Posterior::for_each_run(std::size_t block, const double* point, const double* positions,
                             Visit visit) const {
  constexpr std::size_t kRun = 256;
  const Shape& shape = layout_.shape;
  const Part& part = model_.parts[block];
  const LogRates rates = log_rates(part, layout_, point);
  const bool has_pairs = part.terms.has_dyadic_terms();
  std::vector<double> dispersions(part.block.network().nodes());
  for (std::size_t node = 0; shape.mixed && node < dispersions.size(); ++node) {
    dispersions[node] = std::exp(point[layout_.log_dispersions + part.block.dispersion(node)]);
  }
  std::vector<Dyad<double>> dyads;
  for (std::size_t first = 0; first < dyads_[block].size(); first += kRun) {
    if (first % (64 * kRun) == 0) engine_.executor.checkpoint();
    const Edge* const edges = &dyads_[block][first];
    dyads.resize(std::min(kRun, dyads_[block].size() - first));
    for (std::size_t at = 0; at < dyads.size(); ++at) {
      const auto [sender, receiver, count] = edges[at];
      dyads[at] = {count,
                   rates.of_node(sender, Role::kSender) + rates.of_node(receiver, Role::kReceiver) +
                       (has_pairs ? rates.of_pair(sender, receiver) : 0),
                   squared_distance(positions + sender * shape.dimension,
                                    positions + receiver * shape.dimension, shape.dimension),
                   dispersions[receiver]};
    }
    visit(edges, dyads);
  }
}

void Posterior::arrange(const arma::vec& point) {
  for (std::size_t block = 0; block < dyads_.size(); ++block) {
    const std::vector<double> positions = block_positions(model_.parts[block], point.memptr());
    // By count, and then by the log rate near the receiver's overt positions
    std::multimap<std::pair<double, double>, Edge> sorted;
    for_each_run(block, point.memptr(), positions.data(),
                 [&](const Edge* edges, const std::vector<Dyad<double>>& dyads) {
                   for (const Dyad<double>& dyad : dyads) {
                     const double level =
                         dyad.log_rate - dyad.squared_gap / (1 + 4 * dyad.dispersion);
                     sorted.insert({{dyad.count, level}, *edges++});
                   }
                 });
    std::transform(sorted.begin(), sorted.end(), dyads_[block].begin(),
                   [](const auto& entry) { return entry.second; });
  }
}

double Posterior::dyad_terms(std::size_t block, const double* point, double* gradient) const {
  const Shape& shape = layout_.shape;
  const Part& part = model_.parts[block];
  const Law law = law_at(point);
  const bool has_pairs = part.terms.has_dyadic_terms();
  const std::size_t nodes = part.block.network().nodes();
  const bool is_square = part.block.members(Role::kSender).size() == nodes;
  if (law.family->is_linear && !law.has_overt && !law.has_background && !has_pairs && is_square) {
    return plain_dyad_terms(block, point, gradient);
  }
  const Integrator integrator = engine_.integrator(law);
  const std::size_t dimension = shape.dimension;
  const std::vector<double> positions = block_positions(part, point);
  std::vector<double> slopes(positions.size());
  std::vector<double> sent(nodes);
  std::vector<double> received(nodes);
  FactorTotals totals(part.terms.factors());
  std::vector<Chance<double>> chances;
  double value = 0;
  double last_count = 0;
  Constant constant{};
  for_each_run(block, point, positions.data(),
               [&](const Edge* edges, const std::vector<Dyad<double>>& dyads) {
                 integrator.chances(dyads, chances);
                 for (std::size_t at = 0; at < dyads.size(); ++at) {
                   const auto [from, to, count] = edges[at];
                   const Chance<double>& chance = chances[at];
                   if (law.family->has_gain && count != last_count) {
                     constant = law.family->constant(last_count = count, law.gain_precision);
                   }
                   value += chance.value + constant.value;
                   law.add_to(chance.by_log_gain + constant.by_log_gain, chance.by_log_background,
                              gradient + layout_.law_logs);
                   sent[from] += chance.by_log_rate;
                   received[to] += chance.by_log_rate;
                   if (has_pairs) part.terms.add_dyad_totals(from, to, chance.by_log_rate, totals);
                   if (shape.mixed)
                     gradient[layout_.log_dispersions + part.block.dispersion(to)] +=
                         chance.by_log_dispersion;
                   for (std::size_t axis = 0; axis < dimension; ++axis) {
                     const double push =
                         2 * chance.by_squared_gap *
                         (positions[from * dimension + axis] - positions[to * dimension + axis]);
                     slopes[from * dimension + axis] += push;
                     slopes[to * dimension + axis] -= push;
                   }
                 }
               });
  part.terms.add_node_totals(sent, received, totals);
  std::copy(totals.linear.begin(), totals.linear.end(),
            gradient + layout_.factors + part.first_factor);
  add_position_slopes(part, point, slopes, gradient);
  return value;
}

// The same where each count is Poisson and each rate a product. One exp then serves both dyads of
// a pair.
double Posterior::plain_dyad_terms(std::size_t block, const double* point, double* gradient) const {
  const Part& part = model_.parts[block];
  const std::size_t nodes = part.block.network().nodes();
  const std::size_t dimension = layout_.shape.dimension;
  const LogRates rates = log_rates(part, layout_, point);
  const double weight = part.block.network().dyad_weight();
  const std::vector<double> positions = block_positions(part, point);
  std::vector<double> slopes(positions.size());
  std::vector<double> sends(nodes);
  std::vector<double> receives(nodes);
  for (std::size_t node = 0; node < nodes; ++node) {
    sends[node] = std::exp(rates.of_node(node, Role::kSender));
    receives[node] = std::exp(rates.of_node(node, Role::kReceiver));
  }
  std::vector<double> sent(nodes);
  std::vector<double> received(nodes);
  double value = 0;
  // Returns the count's excess over its rate.
  const auto add = [&](std::size_t from, std::size_t to, double squared_gap, double closeness) {
    const double count = counts_[block][from + to * nodes];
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
  std::vector<double> squared_gaps(nodes + 1);
  std::vector<double> closeness(nodes + 1);
  for (std::size_t second = 1; second < nodes; ++second) {
    const double* here = &positions[second * dimension];
    for (std::size_t first = 0; first < second; ++first) {
      squared_gaps[first] = squared_distance(&positions[first * dimension], here, dimension);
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
        const double pull = 2 * excess * (here[axis] - positions[first * dimension + axis]);
        slopes[first * dimension + axis] += pull;
        slopes[second * dimension + axis] -= pull;
      }
    }
  }
  FactorTotals totals(part.terms.factors());
  part.terms.add_node_totals(sent, received, totals);
  std::copy(totals.linear.begin(), totals.linear.end(),
            gradient + layout_.factors + part.first_factor);
  add_position_slopes(part, point, slopes, gradient);
  return weight * value;
}

void Posterior::add_block_information(std::size_t block, const double* values,
                                      arma::mat& information) const {
  const Shape& shape = layout_.shape;
  const Part& part = model_.parts[block];
  const double squared_scale = square(part.scale.at(values + layout_.link_logs));
  std::vector<double> by_link_logs(model_.links.scales);
  part.scale.add_slope(1, by_link_logs.data());
  std::vector<std::pair<std::size_t, double>> slopes;
  const Law law = law_at(values);
  const auto add_dyad = [&](std::size_t from, std::size_t to, const DyadInformation& dyad) {
    slopes.clear();
    double by_log_scale = 0;
    for (std::size_t axis = 0; axis < shape.dimension; ++axis) {
      const std::size_t first = part.block.place(from) * shape.dimension + axis;
      const std::size_t second = part.block.place(to) * shape.dimension + axis;
      const double slope =
          2 * squared_scale * dyad.by_squared_gap * (values[first] - values[second]);
      slopes.emplace_back(first, slope);
      slopes.emplace_back(second, -slope);
      by_log_scale += slope * (values[first] - values[second]);
    }
    for (std::size_t at = 0; at < by_link_logs.size(); ++at) {
      slopes.emplace_back(layout_.link_logs + at, by_log_scale * by_link_logs[at]);
    }
    part.terms.for_each_regressor(from, to, [&](std::size_t factor, double regressor) {
      slopes.emplace_back(layout_.factors + part.first_factor + factor, regressor);
    });
    if (shape.mixed) {
      const std::size_t at = layout_.log_dispersions + part.block.dispersion(to);
      slopes.emplace_back(at, dyad.by_log_dispersion);
      entry(information, at, at) += dyad.on_log_dispersion;
    }
    if (law.family->has_gain) {
      entry(information, layout_.law_logs, layout_.law_logs) += dyad.on_log_gain;
    }
    if (law.has_background) slopes.emplace_back(layout_.link_logs - 1, dyad.by_log_background);
    for (const auto& [column, right] : slopes) {
      for (const auto& [row, left] : slopes) {
        entry(information, row, column) += dyad.weight * left * right;
      }
    }
  };
  const std::vector<double> positions = block_positions(part, values);
  for_each_run(block, values, positions.data(),
               [&](const Edge* edges, const std::vector<Dyad<double>>& dyads) {
                 for (std::size_t at = 0; at < dyads.size(); ++at)
                   add_dyad(edges[at].sender, edges[at].receiver, {law, dyads[at]});
               });
}

void Posterior::add_information(const arma::vec& point, arma::mat& information) const {
  for (std::size_t block = 0; block < model_.parts.size(); ++block) {
    add_block_information(block, point.memptr(), information);
  }
  add_prior_information(point, information);
}

}  // namespace mlpcm
