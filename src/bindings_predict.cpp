// Predictions for `dyads`, which have the columns of an edge list. `type` is as in predict().

#include <algorithm>
#include <map>
#include <string>

#include "bound/tie_forecast.h"
#include "compute/special.h"
#include "convert.h"

using mlpcm::Forecast;

namespace {

Forecast::Kind as_kind(const std::string& type) {
  if (type == "mean") return Forecast::Kind::kMean;
  return type == "probability" ? Forecast::Kind::kTieChance : Forecast::Kind::kLogDensity;
}

mlpcm::TieOutcome as_outcome(const std::string& type) {
  using Outcome = mlpcm::TieOutcome;
  const std::map<std::string, Outcome> outcomes{{"mean", Outcome::kMean},
                                                {"probability", Outcome::kTieChance},
                                                {"log_density", Outcome::kLogDensity},
                                                {"conditional", Outcome::kConditional},
                                                {"square", Outcome::kSquare}};
  return outcomes.at(type);
}

// `interval` is from interval_request() in R/infer-intervals.R, which describes its matrices.
mlpcm::IntervalRequest as_request(const Rcpp::List& interval, const std::string& type) {
  const Rcpp::NumericVector tails = interval["tails"];
  const Rcpp::NumericMatrix luck = interval["luck"];
  mlpcm::IntervalRequest request{
      as_kind(type), {tails[0], tails[1]}, mlpcm::as_size(interval["draws"]), {}};
  for (int row = 0; row < luck.nrow(); ++row) {
    request.luck.push_back(
        {{luck(row, 0), luck(row, 1)}, luck(row, 2), luck(row, 3), luck(row, 4)});
  }
  return request;
}

std::vector<mlpcm::FactorDraw> as_factor_draws(const Rcpp::NumericMatrix& rows) {
  std::vector<mlpcm::FactorDraw> draws;
  draws.reserve(static_cast<std::size_t>(rows.nrow()));
  for (int row = 0; row < rows.nrow(); ++row) {
    draws.push_back({rows(row, 0), rows(row, 1), {rows(row, 2), rows(row, 3)}, rows(row, 4)});
  }
  return draws;
}

}  // namespace

// `parameters` must be those of the marginal bound. `amendments` has a row a dyad, and the fields
// of `Amendment` as its columns. Unless `interval` is empty, this gives its ends.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_predict(const Rcpp::List& problem, const Rcpp::List& prior,
                                 const Rcpp::List& parameters, const Rcpp::List& dyads,
                                 const arma::mat& amendments, const std::string& type,
                                 const Rcpp::List& interval) {
  const mlpcm::Call call(problem);
  const mlpcm::Model model = call.model(prior);
  const mlpcm::Parameters point = call.state(parameters).parameters;
  const std::vector<mlpcm::Edge> listed = mlpcm::as_edges(dyads);
  std::vector<mlpcm::Amendment> amended;
  amended.reserve(listed.size());
  for (arma::uword row = 0; row < listed.size(); ++row) {
    const auto at = [&](arma::uword column) { return amendments(row, column); };
    amended.push_back({{at(0), at(1)}, {at(2), at(3)}, at(4), at(5), at(6)});
  }
  if (model.family.has_weights() || model.ties.reciprocity) {
    const mlpcm::TieForecast forecast(model, call.engine(), model.parts[0], point, listed, amended);
    if (interval.size() == 0) return forecast.values(as_outcome(type));
    return forecast.intervals(as_outcome(type), as_request(interval, type),
                              as_factor_draws(interval["factors"]), interval["jump_variance"]);
  }
  if (interval.size() == 0) {
    return predict_dyads(model, call.engine(), model.parts[0], point, listed, amended,
                         as_kind(type));
  }
  return predict_intervals(model, call.engine(), model.parts[0], point, listed, amended,
                           as_request(interval, type), as_factor_draws(interval["factors"]),
                           Rcpp::as<double>(interval["jump_variance"]));
}

// The same from draws of the posterior. Each matrix of draws has a column a draw. `changes` has a
// row a dyad: what new covariates add to its offsets, and then to each standardised regressor.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_predict_draws(const Rcpp::List& problem, const arma::mat& positions,
                                       const arma::mat& dispersions, const arma::mat& factors,
                                       const arma::mat& law_logs, const Rcpp::List& dyads,
                                       const arma::mat& changes, const std::string& type,
                                       const Rcpp::List& interval) {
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
  const auto dyad_at = [&](std::size_t at, std::size_t turn) {
    const auto draw = static_cast<arma::uword>(turn % factors.n_cols);
    const mlpcm::Edge& dyad = listed[at];
    double log_rate = rates[draw].total(dyad.sender, dyad.receiver);
    for (arma::uword term = 0; term < changes.n_cols; ++term) {
      log_rate +=
          changes(static_cast<arma::uword>(at), term) * (term == 0 ? 1 : factors(term, draw));
    }
    const double* first = positions.colptr(draw);
    return mlpcm::Dyad<double>{
        dyad.count, log_rate,
        mlpcm::squared_distance(first + dyad.sender * dimension, first + dyad.receiver * dimension,
                                dimension),
        call.shape().mixed ? dispersions(dyad.receiver, draw) : 0};
  };
  if (interval.size() > 0) {
    return dyad_intervals(as_request(interval, type), integrators, listed.size(), dyad_at,
                          call.executor());
  }
  std::vector<double> values(listed.size());
  call.executor().for_each((listed.size() + kRun - 1) / kRun, [&](std::size_t run) {
    call.executor().checkpoint();
    std::vector<mlpcm::Dyad<double>> laws(std::min(kRun, listed.size() - run * kRun));
    Forecast forecast(as_kind(type), *call.law().family, laws.size());
    for (arma::uword draw = 0; draw < factors.n_cols; ++draw) {
      for (std::size_t at = 0; at < laws.size(); ++at) laws[at] = dyad_at(run * kRun + at, draw);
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
    const mlpcm::Constant constant = law.family->constant(cases(row, 0), law.gain_precision);
    result.row(row) = arma::rowvec{chance.value + constant.value,
                                   chance.by_log_rate,
                                   chance.by_squared_gap,
                                   chance.by_log_dispersion,
                                   chance.by_log_gain + constant.by_log_gain,
                                   chance.by_log_background};
  }
  return result;
}
