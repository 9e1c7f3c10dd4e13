// The model's quantities at given parameters.

#include <chrono>

#include "bound/marginal_bound.h"
#include "bound/predictive.h"
#include "convert.h"
#include "law/simulate.h"
#include "paper/dyad_row.h"
#include "paper/picl.h"
#include "prior/picl.h"
#include "prior/walk.h"

using Rcpp::Named;

namespace {

template <class Dyad>
Rcpp::List wrap_dyads(const std::vector<Dyad>& dyads) {
  const auto column = [&](double Dyad::*field) {
    std::vector<double> values;
    values.reserve(dyads.size());
    for (const Dyad& dyad : dyads) values.push_back(dyad.*field);
    return values;
  };
  return Rcpp::List::create(
      Named("gap") = column(&Dyad::gap), Named("distance") = column(&Dyad::distance),
      Named("variance") = column(&Dyad::variance), Named("rate") = column(&Dyad::rate));
}

template <class Function>
double seconds_each(int repeats, Function function) {
  const auto start = std::chrono::steady_clock::now();
  for (int repeat = 0; repeat < repeats; ++repeat) function();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() / repeats;
}

}  // namespace

// Where each kind of parameter lies in a gradient or a covariance.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_layout(const Rcpp::List& problem) {
  const mlpcm::Call call(problem);
  const mlpcm::Shape& shape = call.shape();
  return mlpcm::wrap_layout({{"position", 0},
                             {"log_variance", shape.log_variances()},
                             {"log_overt_precision", shape.log_overt_precisions()},
                             {"log_overt_shape", shape.log_overt_shapes()},
                             {"factor_mean", shape.factor_means()},
                             {"factor_log_variance", shape.factor_log_variances()},
                             {"law_logs", shape.law_logs()},
                             {"link_logs", shape.link_logs()}},
                            shape.size());
}

// The complete bound, and its gradient with the mixture fixed.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_elbo(const Rcpp::List& problem, const Rcpp::List& prior,
                     const Rcpp::List& parameters) {
  const mlpcm::Call call(problem);
  const mlpcm::Model model = call.model(prior);
  const mlpcm::State state = call.state(parameters);
  mlpcm::Parameters gradient(call.shape());
  const double value = call.method()
                           .bound(model, call.engine(), call.shape())
                           ->evaluate(state.parameters, gradient) +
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
  if (call.shape().marginal) return marginal_picl(model, call.engine(), point);
  return picl_of_network(model, point, point_estimates(model, call.engine(), point));
}

// [[Rcpp::export(rng = false)]]
double core_log_likelihood(const Rcpp::List& problem, const Rcpp::List& prior,
                           const Rcpp::List& parameters) {
  const mlpcm::Call call(problem);
  return log_likelihood(call.model(prior), call.engine(), call.state(parameters).parameters);
}

// [[Rcpp::export(rng = false)]]
double core_cluster_picl(const Rcpp::List& problem, const Rcpp::List& prior,
                         const Rcpp::List& parameters) {
  const mlpcm::Call call(problem);
  return picl_of_clusters(call.model(prior).prior, call.state(parameters));
}

// [[Rcpp::export(rng = false)]]
double core_membership_gain(const Rcpp::List& problem, const Rcpp::List& parameters) {
  const mlpcm::State state = mlpcm::Call(problem).state(parameters);
  return membership_gain(state.mixture, state.parameters);
}

// For the walk of the positions and then each walk of effects, a matrix with a row a step: the
// probability of a jump, and the correlation of its ends without one and with one.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_steps(const Rcpp::List& problem, const Rcpp::List& parameters) {
  const mlpcm::Call call(problem);
  const mlpcm::Parameters point = call.state(parameters).parameters;
  Rcpp::List results;
  for (const mlpcm::Track& track : tracks(call.links(), call.shape())) {
    arma::mat steps(static_cast<arma::uword>(track.walk.steps.size()), 3);
    for (arma::uword row = 0; row < steps.n_rows; ++row) {
      const mlpcm::StepPosterior step(track, track.walk.steps[row], point.flat().memptr());
      steps.row(row) = arma::rowvec{step.share[1], step.correlation[0], step.correlation[1]};
    }
    results.push_back(steps);
  }
  return results;
}

// The count of each edge as the paper's ELBO sees it: for a tie, the mean of the hidden count.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_counts(const Rcpp::List& problem, const Rcpp::List& prior,
                                const Rcpp::List& parameters) {
  const mlpcm::Call call(problem);
  return counts_at(call.model(prior), call.engine(), call.state(parameters).parameters).by_edge;
}

// The overt position and the rate of each of `dyads`, which has the columns of an edge list.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_overt(const Rcpp::List& problem, const Rcpp::List& prior,
                      const Rcpp::List& parameters, const Rcpp::List& dyads) {
  const mlpcm::Call call(problem);
  const mlpcm::Model model = call.model(prior);
  const mlpcm::Parameters point = call.state(parameters).parameters;
  std::vector<mlpcm::Edge> listed = mlpcm::as_edges(dyads);
  for (mlpcm::Edge& dyad : listed) {
    if (model.family.has_weights() && dyad.count != 0) dyad.count = 1;
  }
  return call.shape().marginal
             ? wrap_dyads(explain_dyads(model, call.engine(), model.parts[0], point, listed))
             : wrap_dyads(solve_dyads(model, call.engine(), point, listed));
}

// The dyad solver alone, so that it can be tested. The columns are y, D, g, sigma^2 and log B.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_solve_dyads(const arma::mat& cases, int dimension, const std::string& kernel,
                            double tolerance) {
  std::vector<mlpcm::SingleDyad> dyads;
  for (arma::uword row = 0; row < cases.n_rows; ++row) {
    dyads.push_back({cases(row, 0), cases(row, 1), cases(row, 2), cases(row, 3), cases(row, 4)});
  }
  dyad_kernel(mlpcm::path_named(kernel))
      .solve(dyads, static_cast<std::size_t>(dimension), tolerance);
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
  const auto bound = call.method().bound(model, call.engine(), call.shape());
  const double pass = seconds_each(repeats, [&] { bound->evaluate(point, gradient); });

  if (!with_floor) return Rcpp::NumericVector::create(Named("pass") = pass);

  mlpcm::SpatialTree tree(call.shape().nodes, call.shape().dimension);
  tree.rebuild(point.position());
  const mlpcm::Counts counts = observed_counts(model);
  const mlpcm::DyadField field(model, point, tree, counts.by_edge);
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
                         const std::vector<double>& factors, const std::vector<double>& law_logs,
                         bool keep_overt) {
  const mlpcm::Call call(problem);
  if (factors.size() != call.shape().factors || overt_variance.size() != positions.n_rows ||
      law_logs.size() != call.shape().law_parameters) {
    Rcpp::stop("The parameters have the wrong length.");
  }
  const mlpcm::LogRates log_rates(call.terms(), factors.data(), nullptr,
                                  mlpcm::LogRates::Moment::kMeanOfLog);
  arma::mat by_column = mlpcm::turned(positions);
  by_column.resize(static_cast<arma::uword>(call.law().dimension), positions.n_rows);
  arma::mat overt(keep_overt ? positions.n_rows * positions.n_rows : 0, positions.n_cols,
                  arma::fill::zeros);
  const auto keep = [&](std::size_t sender, std::size_t receiver, const double* position) {
    const auto row = static_cast<arma::uword>(sender + receiver * positions.n_rows);
    for (arma::uword axis = 0; axis < overt.n_cols; ++axis) overt.at(row, axis) = position[axis];
  };
  const mlpcm::TieLaw ties(call.law().at(law_logs.data()), call.ties(), law_logs.data());
  const mlpcm::Truth truth{by_column.memptr(), overt_variance, log_rates, ties.law,
                           call.network().directed()};
  const mlpcm::Draws draws{unif_rand, norm_rand, R::rpois, R::rgamma};
  std::vector<mlpcm::Edge> edges = simulate_edges(
      truth, draws, call.executor(), keep_overt ? mlpcm::OvertObserver(keep) : nullptr);
  std::optional<mlpcm::LogRates> locations;
  if (ties.weights) {
    locations.emplace(call.terms(), factors.data() + call.terms().factors(), nullptr,
                      mlpcm::LogRates::Moment::kMeanOfLog);
  }
  complete_ties(truth, ties, locations ? &*locations : nullptr, draws, edges);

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
