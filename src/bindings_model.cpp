// The model's quantities at given parameters.

#include <chrono>

#include "compute/cpu.h"
#include "convert.h"
#include "model/dyad_row.h"
#include "model/picl.h"
#include "model/simulate.h"

using Rcpp::Named;

namespace {

Rcpp::List wrap_dyads(const std::vector<mlpcm::SingleDyad>& dyads) {
  const auto column = [&](double mlpcm::SingleDyad::*field) {
    std::vector<double> values;
    values.reserve(dyads.size());
    for (const mlpcm::SingleDyad& dyad : dyads) values.push_back(dyad.*field);
    return values;
  };
  return Rcpp::List::create(Named("gap") = column(&mlpcm::SingleDyad::gap),
                            Named("distance") = column(&mlpcm::SingleDyad::distance),
                            Named("variance") = column(&mlpcm::SingleDyad::variance),
                            Named("rate") = column(&mlpcm::SingleDyad::rate));
}

template <class Function>
double seconds_each(int repeats, Function function) {
  const auto start = std::chrono::steady_clock::now();
  for (int repeat = 0; repeat < repeats; ++repeat) function();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() / repeats;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
bool core_has_avx2() { return mlpcm::cpu_has_avx2(); }

// The complete ELBO, and its gradient in the layout of model/parameters.h with the mixture fixed.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_elbo(const Rcpp::List& problem, const Rcpp::List& prior,
                     const Rcpp::List& parameters) {
  const mlpcm::Call call(problem);
  const mlpcm::Model model = call.model(prior);
  const mlpcm::State state = call.state(parameters);
  mlpcm::Parameters gradient(call.shape());
  const double value =
      mlpcm::NetworkElbo(model, call.engine(), call.shape()).evaluate(state.parameters, gradient) +
      mixture_elbo(state.mixture, state.parameters, model.prior);
  add_mixture_gradient(state.mixture.clusters, state.mixture.membership, state.parameters,
                       gradient);
  return Rcpp::List::create(
      Named("value") = value,
      Named("gradient") = Rcpp::NumericVector(gradient.flat().begin(), gradient.flat().end()));
}

// [[Rcpp::export(rng = false)]]
double core_elbo_constant(const Rcpp::List& problem, const Rcpp::List& prior, int clusters) {
  const mlpcm::Call call(problem);
  return elbo_constant(call.model(prior), call.shape(), static_cast<std::size_t>(clusters));
}

// [[Rcpp::export(rng = false)]]
double core_network_picl(const Rcpp::List& problem, const Rcpp::List& prior,
                         const Rcpp::List& parameters) {
  const mlpcm::Call call(problem);
  const mlpcm::Model model = call.model(prior);
  const mlpcm::Parameters point = call.state(parameters).parameters;
  return picl_of_network(model, point, point_estimates(model, call.engine(), point));
}

// [[Rcpp::export(rng = false)]]
double core_cluster_picl(const Rcpp::List& problem, const Rcpp::List& prior,
                         const Rcpp::List& parameters) {
  const mlpcm::Call call(problem);
  return picl_of_clusters(call.model(prior).prior, call.state(parameters));
}

// The count of each edge as the ELBO sees it: in a binary network, the mean of the hidden count.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_counts(const Rcpp::List& problem, const Rcpp::List& prior,
                                const Rcpp::List& parameters) {
  const mlpcm::Call call(problem);
  return counts_at(call.model(prior), call.engine(), call.state(parameters).parameters).by_edge;
}

// The best overt position of each of `dyads`, which has the columns of an edge list.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_overt(const Rcpp::List& problem, const Rcpp::List& prior,
                      const Rcpp::List& parameters, const Rcpp::List& dyads) {
  const mlpcm::Call call(problem);
  return wrap_dyads(solve_dyads(call.model(prior), call.engine(), call.state(parameters).parameters,
                                mlpcm::as_edges(dyads)));
}

// The dyad solver alone, so that it can be tested. The columns are y, D, g, sigma^2 and log B.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_solve_dyads(const arma::mat& cases, int dimension, const std::string& kernel,
                            double tolerance) {
  std::vector<mlpcm::SingleDyad> dyads;
  for (arma::uword row = 0; row < cases.n_rows; ++row) {
    dyads.push_back({cases(row, 0), cases(row, 1), cases(row, 2), cases(row, 3), cases(row, 4)});
  }
  mlpcm::kernel_named(kernel).solve(dyads, static_cast<std::size_t>(dimension), tolerance);
  return wrap_dyads(dyads);
}

// Seconds for one pass with its gradient, and for one distance and one exp on every dyad.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_time_pass(const Rcpp::List& problem, const Rcpp::List& prior,
                                   const Rcpp::List& parameters, int repeats, bool with_floor) {
  const mlpcm::Call call(problem);
  const mlpcm::Model model = call.model(prior);
  const mlpcm::Parameters point = call.state(parameters).parameters;
  mlpcm::Parameters gradient(call.shape());
  mlpcm::NetworkElbo elbo(model, call.engine(), call.shape());
  const double pass = seconds_each(repeats, [&] { elbo.evaluate(point, gradient); });

  if (!with_floor) return Rcpp::NumericVector::create(Named("pass") = pass);

  mlpcm::SpatialTree tree(call.shape().nodes, call.shape().dimension);
  tree.rebuild(point.position());
  const mlpcm::DyadField field(model, point, tree, elbo.counts().by_edge);
  const mlpcm::DyadRow row(field, call.engine(), mlpcm::Role::kReceiver);
  // The kernel pads each row to whole blocks, which the floor should not be charged for.
  const double used = static_cast<double>(call.shape().nodes) / static_cast<double>(tree.slots());
  double checksum = 0;
  const double floor = used * seconds_each(repeats, [&] {
                         for (std::size_t node = 0; node < call.shape().nodes; ++node)
                           checksum += row.floor(node);
                       });
  return Rcpp::NumericVector::create(Named("pass") = pass, Named("floor") = floor,
                                     Named("checksum") = checksum);
}

// Draws a network with R's generator. `problem` has no edges, and `factors` are the true intercept,
// coefficients and effects. The overt positions come back with a row for each dyad i + j N.
// [[Rcpp::export]]
Rcpp::List core_simulate(const Rcpp::List& problem, const arma::mat& positions,
                         const std::vector<double>& overt_variance,
                         const std::vector<double>& factors, bool keep_overt) {
  const mlpcm::Call call(problem);
  mlpcm::Parameters parameters(call.shape());
  for (std::size_t factor = 0; factor < call.shape().factors; ++factor) {
    parameters.factor_mean(factor) = factors.at(factor);
  }
  const mlpcm::LogRates log_rates(call.terms(), parameters, mlpcm::LogRates::Moment::kMeanOfLog);
  const arma::mat by_column = positions.t();
  arma::mat overt(keep_overt ? positions.n_rows * positions.n_rows : 0, positions.n_cols,
                  arma::fill::zeros);
  const auto keep = [&](std::size_t sender, std::size_t receiver, const double* position) {
    const auto row = static_cast<arma::uword>(sender + receiver * positions.n_rows);
    for (arma::uword axis = 0; axis < overt.n_cols; ++axis) overt.at(row, axis) = position[axis];
  };
  const std::vector<mlpcm::Edge> edges = simulate_edges(
      {by_column, overt_variance, log_rates, problem["directed"]}, {unif_rand, norm_rand, R::rpois},
      call.executor(), keep_overt ? mlpcm::OvertObserver(keep) : nullptr);

  std::vector<int> senders;
  std::vector<int> receivers;
  std::vector<double> counts;
  for (const mlpcm::Edge& edge : edges) {
    senders.push_back(static_cast<int>(edge.sender + 1));
    receivers.push_back(static_cast<int>(edge.receiver + 1));
    counts.push_back(edge.count);
  }
  return Rcpp::List::create(Named("from") = senders, Named("to") = receivers,
                            Named("weight") = counts, Named("overt") = overt);
}
