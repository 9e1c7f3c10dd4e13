// Which nodes are seen differently, and by whom.

#include "bound/dispersion_profile.h"
#include "convert.h"
#include "search/views.h"

// As `dispersion_profile()`. After a stop it has no rows.
// [[Rcpp::export(rng = false)]]
arma::mat core_dispersion_profile(const Rcpp::List& problem, const Rcpp::List& prior,
                                  const Rcpp::List& parameters, const std::vector<double>& values) {
  const mlpcm::Call call(problem);
  try {
    return dispersion_profile(call.model(prior), call.engine(), call.state(parameters).parameters,
                              values);
  } catch (const mlpcm::Stopped&) {
    return {};
  }
}

// A row for each receiver and cluster in turn, with the coordinates, their variance, and the share
// that is `between` the clusters. `labels` and `receivers` count from 0.
// [[Rcpp::export(rng = false)]]
arma::mat core_cluster_views(const Rcpp::List& problem, const Rcpp::List& prior,
                             const Rcpp::List& parameters, const std::vector<int>& labels,
                             int clusters, const std::vector<int>& receivers) {
  const mlpcm::Call call(problem);
  const auto count = static_cast<arma::uword>(clusters);
  const auto dimension = static_cast<arma::uword>(call.shape().dimension);
  const std::vector<mlpcm::Views> views =
      cluster_views(call.model(prior), call.engine(), call.state(parameters).parameters, labels,
                    count, {receivers.begin(), receivers.end()});
  arma::mat rows(count * static_cast<arma::uword>(views.size()), dimension + 2);
  for (arma::uword row = 0; row < rows.n_rows; ++row) {
    const mlpcm::Views& own = views[row / count];
    for (arma::uword axis = 0; axis < dimension; ++axis)
      rows(row, axis) = own.positions(axis, row % count);
    rows(row, dimension) = own.variances[row % count];
    rows(row, dimension + 1) = own.between;
  }
  return rows;
}
