#include "paper/edge_terms.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "compute/special.h"

namespace mlpcm {
namespace {

Counts tally(const Model& model, std::vector<double> by_edge, double constant) {
  const Network& network = model.network;
  const double weight = network.dyad_weight();
  Counts counts{std::move(by_edge), std::vector<double>(network.nodes()),
                std::vector<double>(network.nodes()), FactorTotals(model.terms.factors()),
                weight * constant};
  for (std::size_t at = 0; at < counts.by_edge.size(); ++at) {
    const Edge& edge = network.edges()[at];
    if (!edge.observed()) continue;
    const double count = weight * counts.by_edge[at];
    counts.sent[edge.sender] += count;
    counts.received[edge.receiver] += count;
    model.terms.add_dyad_totals(edge.sender, edge.receiver, count, counts.factors);
  }
  model.terms.add_node_totals(counts.sent, counts.received, counts.factors);
  return counts;
}

std::vector<SingleDyad> pose_dyads(const Model& model, const Parameters& parameters,
                                   const std::vector<Edge>& dyads) {
  const Shape& shape = parameters.shape();
  const LogRates log_rates(parameters.log_rates(model.terms, LogRates::Moment::kLogOfMean));
  std::vector<SingleDyad> posed;
  posed.reserve(dyads.size());
  for (const Edge& dyad : dyads) {
    const double gap = std::sqrt(squared_distance(
        parameters.position(dyad.sender), parameters.position(dyad.receiver), shape.dimension));
    const double precision = std::exp(shape.mixed ? parameters.log_overt_precision(dyad.receiver)
                                                  : -parameters.log_variance(dyad.receiver));
    posed.push_back({dyad.count, gap, precision, std::exp(parameters.log_variance(dyad.sender)),
                     log_rates.total(dyad.sender, dyad.receiver)});
  }
  return posed;
}

void solve_posed(std::vector<SingleDyad>& dyads, const Engine& engine, const Shape& shape) {
  engine.executor.checkpoint();
  if (shape.mixed) {
    dyad_kernel(engine.path).solve(dyads, shape.dimension, engine.tolerance);
    return;
  }
  for (SingleDyad& dyad : dyads) {
    dyad.distance = dyad.gap;
    dyad.variance = 1 / dyad.overt_precision;
    const double width = 1 + 2 * (dyad.sender_variance + dyad.variance);
    dyad.rate = std::exp(dyad.log_rate - square(dyad.gap) / width) *
                std::pow(width, -shape.half_dimension());
  }
}

// Seeks the count that its own overt position implies, by secant steps where they are safe.
struct HiddenCount {
  double mean_log_rate;
  double log_rate = 0;  // of the zero-truncated factor
  double last_count = 0;
  double last_implied = 0;

  // Sets `dyad.count` to the next guess, and says whether the last one was good enough.
  bool advance(SingleDyad& dyad, double dimension, double tolerance) {
    log_rate =
        mean_log_rate - square(dyad.distance) - dimension * (dyad.sender_variance + dyad.variance);
    const double implied = positive_mean(log_rate);
    const double change = implied - dyad.count;
    if (square(change) < 1e-3 * tolerance * implied) return true;
    const double slope = last_count > 0 ? (implied - last_implied) / (dyad.count - last_count) : 0;
    last_count = dyad.count;
    last_implied = implied;
    dyad.count = std::max(1.0, dyad.count + change / (1 - std::clamp(slope, 0.0, 0.95)));
    return false;
  }
};

}  // namespace

double log_positive_mass(double log_rate) {
  const double rate = std::exp(log_rate);
  return rate < 1e-10 ? log_rate + rate / 2 : rate + std::log(-std::expm1(-rate));
}

double positive_mean(double log_rate) {
  const double rate = std::exp(log_rate);
  return rate < 1e-10 ? 1 + rate / 2 : rate / -std::expm1(-rate);
}

Counts observed_counts(const Model& model) {
  std::vector<double> by_edge;
  by_edge.reserve(model.network.edges().size());
  for (const Edge& edge : model.network.edges())
    by_edge.push_back(edge.observed() ? edge.count : 0);
  return tally(model, std::move(by_edge), -model.network.log_factorials());
}

Counts hidden_counts(const Model& model, const Engine& engine, const Parameters& parameters) {
  constexpr int kMaxRounds = 50;
  const Shape& shape = parameters.shape();
  const std::vector<Edge>& all_edges = model.network.edges();
  const LogRates mean_rates(parameters.log_rates(model.terms, LogRates::Moment::kMeanOfLog));
  std::vector<Edge> edges;
  std::vector<std::size_t> places;
  std::vector<HiddenCount> searches;
  for (std::size_t at = 0; at < all_edges.size(); ++at) {
    if (!all_edges[at].observed()) continue;
    edges.push_back(all_edges[at]);
    places.push_back(at);
    searches.push_back({mean_rates.total(all_edges[at].sender, all_edges[at].receiver)});
  }

  std::vector<SingleDyad> dyads = pose_dyads(model, parameters, edges);
  std::vector<double> by_edge(all_edges.size());
  double constant = 0;
  for (int round = 1; !dyads.empty(); ++round) {
    solve_posed(dyads, engine, shape);
    std::size_t kept = 0;
    for (std::size_t at = 0; at < dyads.size(); ++at) {
      HiddenCount& search = searches[at];
      const bool settled = search.advance(dyads[at], 2 * shape.half_dimension(), engine.tolerance);
      if (settled || !shape.mixed || round == kMaxRounds) {
        // Any factor gives a valid bound, so stopping early costs tightness only.
        by_edge[places[at]] = positive_mean(search.log_rate);
        constant += log_positive_mass(search.log_rate) - by_edge[places[at]] * search.log_rate;
      } else {
        dyads[kept] = dyads[at];
        places[kept] = places[at];
        searches[kept++] = search;
      }
    }
    dyads.resize(kept);
  }
  return tally(model, std::move(by_edge), constant);
}

Counts counts_at(const Model& model, const Engine& engine, const Parameters& parameters) {
  return model.family.sees_only_ties ? hidden_counts(model, engine, parameters)
                                     : observed_counts(model);
}

std::vector<SingleDyad> solve_dyads(const Model& model, const Engine& engine,
                                    const Parameters& parameters, const std::vector<Edge>& dyads) {
  std::vector<SingleDyad> solved = pose_dyads(model, parameters, dyads);
  solve_posed(solved, engine, parameters.shape());
  return solved;
}

std::vector<Edge> observed_edges(const Network& network, const Counts& counts) {
  std::vector<Edge> edges;
  for (std::size_t at = 0; at < network.edges().size(); ++at) {
    const Edge& edge = network.edges()[at];
    if (edge.observed()) edges.push_back({edge.sender, edge.receiver, counts.by_edge[at]});
  }
  return edges;
}

}  // namespace mlpcm
