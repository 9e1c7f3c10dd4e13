#include "model/picl.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compute/special.h"
#include "model/near_row.h"

namespace mlpcm {
namespace {

// The maximum of a function that rises and then falls on [lower, upper], by golden section.
template <class Function>
double peak(Function function, double lower, double upper) {
  constexpr double kGolden = 0.6180339887498949;
  double left = upper - kGolden * (upper - lower);
  double right = lower + kGolden * (upper - lower);
  double at_left = function(left);
  double at_right = function(right);
  while (upper - lower > 1e-7) {
    if (at_left < at_right) {
      lower = std::exchange(left, right);
      right = lower + kGolden * (upper - lower);
      at_left = std::exchange(at_right, function(right));
    } else {
      upper = std::exchange(right, left);
      left = upper - kGolden * (upper - lower);
      at_right = std::exchange(at_left, function(left));
    }
  }
  return std::max(at_left, at_right);
}

// The log likelihood at the best intercept, less the BIC penalty for the coefficients.
double likelihood_term(const Model& model, const PointEstimates& estimates) {
  const double weight = model.network.dyad_weight();
  const double penalty = static_cast<double>(model.terms.coefficients()) / 2 *
                         std::log(model.network.observed_dyads());
  if (model.binary) {
    const auto at_shift = [&](double shift) {
      double value = -std::exp(shift) * estimates.total_rate;
      for (const double log_rate : estimates.edge_log_rates) {
        value += weight * log_positive_mass(log_rate + shift);
      }
      return value;
    };
    return peak(at_shift, -10, 10) - penalty;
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

// The log density of centred Gaussian values whose gamma-distributed precision is integrated out.
double student_term(double shape, double rate, double half_count, double squares) {
  return log_gamma_normaliser(shape, rate) - half_count * kLogTwoPi -
         log_gamma_normaliser(shape + half_count, rate + squares / 2);
}

double random_terms(const Model& model, const Parameters& parameters,
                    const PointEstimates& estimates) {
  const Shape& shape = parameters.shape();
  const Prior& prior = model.prior;
  double value = 0;
  for (std::size_t node = 0; shape.mixed && node < shape.nodes; ++node) {
    value += student_term(prior.overt_shape[node], prior.overt_rate[node],
                          shape.half_dimension() * model.network.observers(node),
                          estimates.displacement[node]);
  }
  for (const EffectGroup& group : model.terms.effect_groups()) {
    double squares = 0;
    for (std::size_t at = 0; at < group.size; ++at) {
      squares += square(parameters.factor_mean(group.first + at));
    }
    value += student_term(prior.effect_shape, prior.effect_rate,
                          static_cast<double>(group.size) / 2, squares);
  }
  return value;
}

// The log density of one cluster's positions, with its centre integrated out, at the best
// precision.
double positions_term(const arma::mat& members, double centre_variance) {
  const auto size = static_cast<double>(members.n_cols);
  const double half_d = static_cast<double>(members.n_rows) / 2;
  const arma::vec mean = arma::mean(members, 1);
  const double within = arma::accu(arma::square(members.each_col() - mean));
  const double between = size * arma::dot(mean, mean);
  const auto at_log_precision = [&](double log_precision) {
    const double precision = std::exp(log_precision);
    const double inflation = 1 + precision * size * centre_variance;
    return half_d * (size * (log_precision - kLogTwoPi) - std::log(inflation)) -
           precision / 2 * (within + between / inflation);
  };
  // There can be two peaks, so a coarse scan picks the one to refine.
  constexpr double kStep = 0.5;
  constexpr int kSteps = 140;
  // Members that coincide would make the density unbounded.
  const double top = std::log(1e8);
  double best = top;
  for (int step = 1; step <= kSteps; ++step) {
    if (at_log_precision(top - kStep * step) > at_log_precision(best)) best = top - kStep * step;
  }
  return peak(at_log_precision, best - kStep, std::min(best + kStep, top));
}

}  // namespace

double picl_of_clusters(const Prior& prior, const State& state) {
  const arma::mat positions = state.parameters.positions();
  const arma::urowvec labels = arma::index_max(state.mixture.membership, 0);
  const auto nodes = static_cast<double>(positions.n_cols);
  const auto clusters = static_cast<double>(state.mixture.clusters.size());
  double value = log_gamma(clusters * prior.concentration) -
                 log_gamma(nodes + clusters * prior.concentration) - clusters / 2 * std::log(nodes);
  for (arma::uword k = 0; k < state.mixture.membership.n_rows; ++k) {
    const arma::uvec members = arma::find(labels == k);
    if (members.is_empty()) continue;
    value += log_gamma(static_cast<double>(members.n_elem) + prior.concentration) -
             log_gamma(prior.concentration) +
             positions_term(positions.cols(members), prior.centre_variance);
  }
  return value;
}

PointEstimates point_estimates(const Model& model, const Engine& engine,
                               const Parameters& parameters) {
  const Shape& shape = parameters.shape();
  const Counts counts = counts_at(model, engine, parameters);
  const LogRates point_rates(model.terms, parameters, LogRates::Moment::kMeanOfLog);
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
  return likelihood_term(model, estimates) + random_terms(model, parameters, estimates);
}

}  // namespace mlpcm
