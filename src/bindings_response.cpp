// Linear response. Vectors have the layout of core_layout().

#include "bound/linear_response.h"
#include "convert.h"

using Rcpp::Named;

// The covariance times `tilt`, or the whole covariance if `tilt` is empty.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_respond(const Rcpp::List& problem, const Rcpp::List& prior,
                        const Rcpp::List& parameters, const arma::vec& tilt, int most_steps) {
  const mlpcm::Call call(problem);
  const mlpcm::Model model = call.model(prior);
  const mlpcm::State state = call.state(parameters);
  mlpcm::LinearResponse response(model, call.engine(), state);
  const mlpcm::LinearResponse::Result result =
      tilt.is_empty() ? response.covariance()
                      : response.solve(tilt, static_cast<std::size_t>(most_steps));
  return Rcpp::List::create(Named("values") = result.values, Named("is_sound") = result.is_sound,
                            Named("stiffness") = response.stiffness());
}

// `TiePass::Scores`, for the edges of all blocks in turn, once the parameters have made a `move`.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_weight_scores(const Rcpp::List& problem, const Rcpp::List& prior,
                              const Rcpp::List& parameters, const arma::vec& move) {
  const mlpcm::Call call(problem);
  const mlpcm::Model model = call.model(prior);
  mlpcm::Parameters point = call.state(parameters).parameters;
  point.flat() += move;
  mlpcm::TiePass::Scores all;
  const auto append = [](std::vector<double>& values, const std::vector<double>& more) {
    values.insert(values.end(), more.begin(), more.end());
  };
  for (const mlpcm::Part& part : model.parts) {
    const auto own = mlpcm::TiePass(model, part, call.engine()).scores(model.tie_law(point), point);
    append(all.locations, own.locations);
    append(all.slopes, own.slopes);
    append(all.variances, own.variances);
  }
  return Rcpp::List::create(Named("locations") = all.locations, Named("slopes") = all.slopes,
                            Named("variances") = all.variances);
}
