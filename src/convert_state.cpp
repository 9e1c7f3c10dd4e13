// Between R's fitted parameters and the core's state.

#include "convert.h"

#include <cmath>

namespace mlpcm {
namespace {

Clusters as_clusters(const Rcpp::List& parameters) {
  const arma::mat centres = turned(Rcpp::as<arma::mat>(parameters["mu"]));
  const Numbers variances = parameters["omega2"];
  const Numbers shapes = parameters["xi"];
  const Numbers rates = parameters["psi"];
  const Numbers concentrations = parameters["delta"];
  Clusters clusters;
  for (arma::uword k = 0; k < centres.n_cols; ++k) {
    clusters.push_back({{centres.begin_col(k), centres.end_col(k)},
                        variances.at(k),
                        shapes.at(k),
                        rates.at(k),
                        concentrations.at(k)});
  }
  return clusters;
}

}  // namespace

State Call::foreign_state(const Rcpp::List& parameters) const {
  Shape shape = shape_;
  shape.mixed = Rf_length(parameters["a"]) > 0;
  shape.marginal = false;
  return state(parameters, shape);
}

State Call::state(const Rcpp::List& parameters, const Shape& shape) const {
  State state{Parameters(shape), {}};
  Parameters& result = state.parameters;
  const arma::mat positions = turned(Rcpp::as<arma::mat>(parameters["U"]));
  result.flat().head(positions.n_elem) = arma::vectorise(positions);
  const Numbers variances = parameters["sigma2"];
  for (std::size_t node = 0; node < shape.nodes; ++node) {
    result.log_variance(node) = std::log(variances.at(node));
  }
  if (shape.mixed) {
    const Numbers shapes = by_slot(parameters["a"]);
    const Numbers rates = by_slot(parameters["b"]);
    for (std::size_t node = 0; node < shape.dispersions; ++node) {
      result.log_overt_precision(node) = std::log(shapes.at(node) / rates.at(node));
      if (shape.marginal) result.log_overt_shape(node) = std::log(shapes[node]);
    }
  }
  const Numbers factor_means = parameters["factor_mean"];
  const Numbers factor_variances = parameters["factor_var"];
  for (std::size_t factor = 0; factor < shape.factors; ++factor) {
    result.factor_mean(factor) = factor_means.at(factor);
    result.factor_log_variance(factor) = std::log(factor_variances.at(factor));
  }
  const Numbers law_logs = parameters["law_logs"];
  for (std::size_t at = 0; at < shape.law_parameters; ++at) result.law_logs()[at] = law_logs.at(at);
  if (shape.link_parameters > 0) {
    const Numbers link_logs = parameters["link_logs"];
    for (std::size_t at = 0; at < shape.link_parameters; ++at)
      result.link_logs()[at] = link_logs.at(at);
  }
  if (parameters.containsElementNamed("Pi")) {
    state.mixture = {as_clusters(parameters), Rcpp::as<arma::mat>(parameters["Pi"]).t()};
  }
  return state;
}

Rcpp::List Call::wrap(const Model& model, const State& state) const {
  using Rcpp::Named;
  const Parameters& fitted = state.parameters;
  const Clusters& clusters = state.mixture.clusters;
  const auto by_cluster = [&](double Cluster::*field) {
    return tabulate(clusters.size(), [&](std::size_t k) { return clusters[k].*field; });
  };
  arma::mat centres(static_cast<arma::uword>(clusters.size()),
                    static_cast<arma::uword>(shape_.dimension));
  for (arma::uword k = 0; k < centres.n_rows; ++k) {
    for (arma::uword axis = 0; axis < centres.n_cols; ++axis)
      centres(k, axis) = clusters[k].centre[axis];
  }
  const std::size_t cells = shape_.mixed ? slots_.size() : 0;
  const Numbers shapes = tabulate(cells, [&](std::size_t cell) {
    return shape_.marginal ? std::exp(fitted.log_overt_shape(slots_[cell]))
                           : model.overt_shape(slots_[cell], shape_);
  });
  return Rcpp::List::create(
      Named("U") = turned(fitted.positions()),
      Named("sigma2") = tabulate(
          shape_.nodes, [&](std::size_t node) { return std::exp(fitted.log_variance(node)); }),
      Named("Pi") = arma::mat(state.mixture.membership.t()), Named("mu") = centres,
      Named("omega2") = by_cluster(&Cluster::centre_variance),
      Named("xi") = by_cluster(&Cluster::precision_shape),
      Named("psi") = by_cluster(&Cluster::precision_rate), Named("a") = shapes,
      Named("b") = tabulate(cells,
                            [&](std::size_t cell) {
                              return shapes[cell] *
                                     std::exp(-fitted.log_overt_precision(slots_[cell]));
                            }),
      Named("delta") = by_cluster(&Cluster::concentration),
      Named("factor_mean") =
          tabulate(shape_.factors, [&](std::size_t factor) { return fitted.factor_mean(factor); }),
      Named("factor_var") = tabulate(
          shape_.factors,
          [&](std::size_t factor) { return std::exp(fitted.factor_log_variance(factor)); }),
      Named("law_logs") = Numbers(fitted.law_logs(), fitted.link_logs()),
      Named("link_logs") = Numbers(fitted.link_logs(), fitted.flat().end()));
}

Rcpp::List Call::wrap(const Model& model, const Solution& solution) const {
  using Rcpp::Named;
  return Rcpp::List::create(Named("parameters") = wrap(model, solution.state),
                            Named("elbo") = solution.climb.value(),
                            Named("trace") = solution.climb.values,
                            Named("passes") = static_cast<double>(solution.climb.evaluations),
                            Named("converged") = solution.climb.converged);
}

}  // namespace mlpcm
