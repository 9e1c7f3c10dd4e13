// Predictions for `dyads`, which have the columns of an edge list. `type` is as in predict().

#include <algorithm>
#include <string>

#include "compute/special.h"
#include "convert.h"
#include "fit/widening.h"

using Rcpp::Named;

namespace {

using mlpcm::Edge;
using mlpcm::Forecast;

// `prepare(forecast, dyad)` gives a forecast the laws of a dyad.
template <class Prepare>
std::vector<double> forecast_each(const mlpcm::Call& call, const mlpcm::MarginalDyad& marginal,
                                  bool binary, const Rcpp::List& listed, const std::string& type,
                                  Prepare prepare) {
  constexpr std::size_t kChunk = 64;
  const std::vector<Edge> dyads = mlpcm::as_edges(listed);
  const bool wants_density = type == "log_density";
  const bool wants_chance = binary || type == "probability";
  std::vector<double> values(dyads.size());
  call.executor().for_each((dyads.size() + kChunk - 1) / kChunk, [&](std::size_t chunk) {
    call.executor().checkpoint();
    Forecast forecast(marginal, binary);
    for (std::size_t at = chunk * kChunk; at < std::min(dyads.size(), (chunk + 1) * kChunk); ++at) {
      prepare(forecast, dyads[at]);
      values[at] = wants_density  ? forecast.log_density(dyads[at].count)
                   : wants_chance ? forecast.tie_chance()
                                  : forecast.mean();
    }
  });
  return values;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List core_widening(const Rcpp::List& problem, const Rcpp::List& prior,
                         const Rcpp::List& parameters, bool mutual) {
  const mlpcm::Call call(problem);
  const mlpcm::Model model = call.model(prior);
  const mlpcm::State state = call.state(parameters);
  const mlpcm::Widening widening = choose_widening(
      model, mlpcm::NodeBeliefs(model, state, call.executor()),
      mlpcm::MarginalDyad(call.shape().dimension), mutual, mlpcm::Random(0), call.executor());
  return Rcpp::List::create(Named("stretch") = widening.stretch, Named("noise") = widening.noise,
                            Named("level") = widening.level);
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_predict(const Rcpp::List& problem, const Rcpp::List& prior,
                                 const Rcpp::List& parameters, const Rcpp::List& widening,
                                 const Rcpp::List& dyads, const std::string& type) {
  const mlpcm::Call call(problem);
  const mlpcm::Model model = call.model(prior);
  const mlpcm::State state = call.state(parameters);
  const mlpcm::NodeBeliefs beliefs(model, state, call.executor());
  const mlpcm::Widening wider{widening["stretch"], widening["noise"], widening["level"]};
  return forecast_each(call, mlpcm::MarginalDyad(call.shape().dimension), model.binary, dyads, type,
                       [&](Forecast& forecast, const Edge& dyad) {
                         forecast.set(beliefs.of(dyad.sender, dyad.receiver), wider);
                       });
}

// The same from draws of the posterior. Each matrix has a column a draw.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_predict_draws(const Rcpp::List& problem, const arma::mat& positions,
                                       const arma::mat& dispersions, const arma::mat& factors,
                                       const Rcpp::List& dyads, const std::string& type) {
  const mlpcm::Call call(problem);
  const std::size_t dimension = call.shape().dimension;
  std::vector<mlpcm::LogRates> rates;
  mlpcm::Parameters parameters(call.shape());
  for (arma::uword draw = 0; draw < factors.n_cols; ++draw) {
    std::copy_n(factors.colptr(draw), call.shape().factors, &parameters.factor_mean(0));
    rates.emplace_back(call.terms(), parameters, mlpcm::LogRates::Moment::kMeanOfLog);
  }
  const auto prepare = [&](Forecast& forecast, const Edge& dyad) {
    forecast.clear();
    for (arma::uword draw = 0; draw < factors.n_cols; ++draw) {
      const double* first = positions.colptr(draw);
      forecast.add({rates[draw].total(dyad.sender, dyad.receiver),
                    mlpcm::squared_distance(first + dyad.sender * dimension,
                                            first + dyad.receiver * dimension, dimension),
                    call.shape().mixed ? dispersions(dyad.receiver, draw) : 0});
    }
  };
  return forecast_each(call, mlpcm::MarginalDyad(dimension), problem["binary"], dyads, type,
                       prepare);
}

// The law of a count alone, so that it can be tested. The columns are the count and the fields of
// `DyadLaw`. Those of the result are the fields of `LogChance`, with the value complete.
// [[Rcpp::export(rng = false)]]
arma::mat core_dyad_chance(const arma::mat& cases, int dimension, bool binary) {
  const mlpcm::MarginalDyad marginal(static_cast<std::size_t>(dimension));
  arma::mat result(cases.n_rows, 4);
  for (arma::uword row = 0; row < cases.n_rows; ++row) {
    const double count = cases(row, 0);
    const mlpcm::DyadLaw law{cases(row, 1), cases(row, 2), cases(row, 3), cases(row, 4)};
    const mlpcm::LogChance chance = marginal.observe(count, binary, law);
    result.row(row) =
        arma::rowvec{chance.value + mlpcm::count_constant(count, law.noise), chance.by_log_rate,
                     chance.by_squared_gap, chance.by_log_dispersion};
  }
  return result;
}
