// Linear response. Vectors have the layout of core_layout().

#include "bound/linear_response.h"
#include "convert.h"

using Rcpp::Named;

// The covariance times `tilt`, or the whole covariance if `tilt` is empty.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_respond(const Rcpp::List& problem, const Rcpp::List& prior,
                        const Rcpp::List& parameters, const arma::vec& tilt) {
  const mlpcm::Call call(problem);
  const mlpcm::Model model = call.model(prior);
  const mlpcm::State state = call.state(parameters);
  mlpcm::LinearResponse response(model, call.engine(), state);
  const mlpcm::LinearResponse::Result result =
      tilt.is_empty() ? response.covariance() : response.solve(tilt);
  return Rcpp::List::create(Named("values") = result.values, Named("is_sound") = result.is_sound,
                            Named("stiffness") = response.stiffness());
}
