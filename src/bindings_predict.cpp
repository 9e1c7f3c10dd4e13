// Predictions for `dyads`, which have the columns of an edge list. `type` is as in predict().

#include <algorithm>
#include <string>

#include "bound/predictive.h"
#include "compute/special.h"
#include "convert.h"

using mlpcm::Forecast;

namespace {

Forecast::Kind as_kind(const std::string& type) {
  if (type == "mean") return Forecast::Kind::kMean;
  return type == "probability" ? Forecast::Kind::kTieChance : Forecast::Kind::kLogDensity;
}

}  // namespace

// `parameters` must be those of the marginal bound.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_predict(const Rcpp::List& problem, const Rcpp::List& prior,
                                 const Rcpp::List& parameters, const Rcpp::List& dyads,
                                 const std::string& type) {
  const mlpcm::Call call(problem);
  const mlpcm::Model model = call.model(prior);
  return predict_dyads(model, call.engine(), model.parts[0], call.state(parameters).parameters,
                       mlpcm::as_edges(dyads), as_kind(type));
}

// The same from draws of the posterior. Each matrix has a column a draw.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_predict_draws(const Rcpp::List& problem, const arma::mat& positions,
                                       const arma::mat& dispersions, const arma::mat& factors,
                                       const arma::mat& law_logs, const Rcpp::List& dyads,
                                       const std::string& type) {
  constexpr std::size_t kRun = 64;
  const mlpcm::Call call(problem);
  const std::size_t dimension = call.shape().dimension;
  const std::vector<mlpcm::Edge> listed = mlpcm::as_edges(dyads);
  std::vector<mlpcm::LogRates> rates;
  std::vector<mlpcm::Integrator> integrators;
  for (arma::uword draw = 0; draw < factors.n_cols; ++draw) {
    rates.emplace_back(call.terms(), factors.colptr(draw), nullptr,
                       mlpcm::LogRates::Moment::kMeanOfLog);
    const arma::vec logs = law_logs.col(draw);
    integrators.push_back(call.engine().integrator(call.law().at(logs.memptr())));
  }
  std::vector<double> values(listed.size());
  call.executor().for_each((listed.size() + kRun - 1) / kRun, [&](std::size_t run) {
    call.executor().checkpoint();
    std::vector<mlpcm::Dyad<double>> laws(std::min(kRun, listed.size() - run * kRun));
    Forecast forecast(as_kind(type), *call.law().family, laws.size());
    for (arma::uword draw = 0; draw < factors.n_cols; ++draw) {
      const double* first = positions.colptr(draw);
      for (std::size_t at = 0; at < laws.size(); ++at) {
        const mlpcm::Edge& dyad = listed[run * kRun + at];
        laws[at] = {dyad.count, rates[draw].total(dyad.sender, dyad.receiver),
                    mlpcm::squared_distance(first + dyad.sender * dimension,
                                            first + dyad.receiver * dimension, dimension),
                    call.shape().mixed ? dispersions(dyad.receiver, draw) : 0};
      }
      forecast.add(integrators[draw], 1.0 / factors.n_cols, laws);
    }
    std::copy(forecast.values().begin(), forecast.values().end(), &values[run * kRun]);
  });
  return values;
}

// The law of a count alone, so that it can be tested. The columns of `cases` are the fields of
// `Dyad`. Those of the result are the first six of `Chance`, with the family's constant.
// [[Rcpp::export(rng = false)]]
arma::mat core_dyad_chance(const Rcpp::List& problem, const arma::mat& cases,
                           const std::vector<double>& law_logs) {
  const mlpcm::Call call(problem);
  const mlpcm::Law law = call.law().at(law_logs.data());
  std::vector<mlpcm::Dyad<double>> dyads;
  for (arma::uword row = 0; row < cases.n_rows; ++row) {
    dyads.push_back({cases(row, 0), cases(row, 1), cases(row, 2), cases(row, 3)});
  }
  std::vector<mlpcm::Chance<double>> chances;
  call.engine().integrator(law).chances(dyads, chances);
  arma::mat result(cases.n_rows, 6);
  for (arma::uword row = 0; row < cases.n_rows; ++row) {
    const mlpcm::Chance<double>& chance = chances[row];
    const mlpcm::Constant constant = law.family->constant(cases(row, 0), law.size);
    result.row(row) = arma::rowvec{chance.value + constant.value,
                                   chance.by_log_rate,
                                   chance.by_squared_gap,
                                   chance.by_log_dispersion,
                                   chance.by_log_size + constant.by_log_size,
                                   chance.by_log_background};
  }
  return result;
}
