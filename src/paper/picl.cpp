#include "paper/picl.h"

#include <cmath>
#include <numeric>

#include "compute/golden_section.h"
#include "compute/special.h"
#include "paper/near_row.h"
#include "prior/picl.h"

namespace mlpcm {
namespace {

// The log likelihood at the best intercept, less the BIC penalty for the coefficients.
double likelihood_term(const Model& model, const PointEstimates& estimates) {
  const double weight = model.network.dyad_weight();
  const double penalty = static_cast<double>(model.terms.coefficients()) / 2 *
                         std::log(model.network.observed_dyads());
  if (model.family.sees_only_ties) {
    const auto at_shift = [&](double shift) {
      double value = -std::exp(shift) * estimates.total_rate;
      for (const double log_rate : estimates.edge_log_rates) {
        value += weight * log_positive_mass(log_rate + shift);
      }
      return value;
    };
    return highest_value(at_shift, -10, 10) - penalty;
  }
  const Counts counts = observed_counts(model);
  const double total = counts.factors.linear[0];
  double value = counts.constant + total * (std::log(total / estimates.total_rate) - 1);
  const double* log_rate = estimates.edge_log_rates.data();
  for (const Edge& edge : model.network.edges()) {
    if (edge.observed()) value += weight * edge.count * *log_rate++;
  }
  return value - penalty;
}

}  // namespace

PointEstimates point_estimates(const Model& model, const Engine& engine,
                               const Parameters& parameters) {
  const Shape& shape = parameters.shape();
  const Counts counts = counts_at(model, engine, parameters);
  const LogRates point_rates(parameters.log_rates(model.terms, LogRates::Moment::kMeanOfLog));
  SpatialTree tree(shape.nodes, shape.dimension);
  tree.rebuild(parameters.position());
  const DyadField field(model, parameters, tree, counts.by_edge);

  PointEstimates estimates;
  estimates.displacement.resize(shape.nodes);
  std::vector<double> rates(shape.nodes);
  const Chunks chunks(shape.nodes);
  const auto sum_chunk = [&](std::size_t chunk, auto row) {
    for (std::size_t slot = chunks.start(chunk); slot < chunks.start(chunk + 1); ++slot) {
      if (slot % 64 == 0) engine.executor.checkpoint();
      const Index node = tree.point_in(slot);
      const PointTotals totals = row.sum_points(node, point_rates);
      rates[node] = totals.exposure;
      estimates.displacement[node] = totals.displacement;
    }
  };
  const bool approximate = engine.near_rate > 0;
  engine.executor.for_each(chunks.count, [&](std::size_t chunk) {
    if (approximate) {
      sum_chunk(chunk, NearRow(field, engine));
    } else {
      sum_chunk(chunk, DyadRow(field, engine, Role::kReceiver));
    }
  });
  const double lattice = approximate ? lattice_exposure(field, point_rates, engine.executor) : 0;
  estimates.total_rate =
      model.network.dyad_weight() * std::accumulate(rates.begin(), rates.end(), lattice);

  const std::vector<Edge> edges = observed_edges(model.network, counts);
  const std::vector<SingleDyad> solved = solve_dyads(model, engine, parameters, edges);
  for (std::size_t at = 0; at < edges.size(); ++at) {
    estimates.edge_log_rates.push_back(point_rates.total(edges[at].sender, edges[at].receiver) -
                                       square(solved[at].distance));
  }
  return estimates;
}

double picl_of_network(const Model& model, const Parameters& parameters,
                       const PointEstimates& estimates) {
  const Shape& shape = parameters.shape();
  double value = likelihood_term(model, estimates) + picl_of_effects(model, parameters);
  for (std::size_t node = 0; shape.mixed && node < shape.nodes; ++node) {
    value += student_term(model.prior.overt_shape[node], model.prior.overt_rate[node],
                          shape.half_dimension() * model.network.observers(node),
                          estimates.displacement[node]);
  }
  return value;
}

}  // namespace mlpcm
