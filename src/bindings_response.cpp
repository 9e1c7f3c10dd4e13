// Linear response. Vectors have the layout of model/parameters.h.

#include "convert.h"
#include "fit/linear_response.h"

using Rcpp::Named;

// [[Rcpp::export(rng = false)]]
Rcpp::List core_tight_peak(const Rcpp::List& problem, const Rcpp::List& prior,
                           const Rcpp::List& parameters) {
  const mlpcm::Call call(problem);
  const mlpcm::Model model = call.model(prior);
  const mlpcm::State state = call.state(parameters);
  return call.wrap(model, mlpcm::TightElbo(model, call.engine(), state).peak());
}

// The covariance times `tilt`, or the whole covariance if `tilt` is empty.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_respond(const Rcpp::List& problem, const Rcpp::List& prior,
                        const Rcpp::List& parameters, const arma::vec& tilt) {
  const mlpcm::Call call(problem);
  const mlpcm::Model model = call.model(prior);
  const mlpcm::State state = call.state(parameters);
  const mlpcm::LinearResponse response(model, call.engine(), state);
  const mlpcm::LinearResponse::Result result =
      tilt.is_empty() ? response.covariance() : response.solve(tilt);
  return Rcpp::List::create(Named("values") = result.values, Named("is_sound") = result.is_sound,
                            Named("stiffness") = response.stiffness());
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_bias_tilt(const Rcpp::List& problem, const Rcpp::List& prior,
                                   const Rcpp::List& parameters) {
  const mlpcm::Call call(problem);
  const mlpcm::Model model = call.model(prior);
  const mlpcm::State state = call.state(parameters);
  const arma::vec tilt = mlpcm::LinearResponse(model, call.engine(), state).bias_tilt();
  return {tilt.begin(), tilt.end()};
}
