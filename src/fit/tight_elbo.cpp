#include "fit/tight_elbo.h"

#include <cmath>
#include <limits>
#include <utility>

#include "fit/ascent.h"

namespace mlpcm {
namespace {

// The largest move of a difference, in conditional standard deviations: long enough to drown the
// error of a pass, and short enough for the ELBO to be quadratic.
constexpr double kStride = 0.02;

arma::vec free_parameters(const Shape& shape) {
  Parameters is_free(shape);
  is_free.flat().ones();
  if (shape.mixed) is_free.fill_log_variances(0);
  return is_free.flat();
}

class TightObjective final : public Objective {
 public:
  explicit TightObjective(const TightElbo& elbo) : elbo_(elbo), workspace_(elbo.workspace()) {}
  double evaluate(const arma::vec& point, arma::vec& gradient) override {
    return elbo_.evaluate(point, gradient, workspace_);
  }
  const arma::vec& curvature() override { return elbo_.stiffness(); }

 private:
  const TightElbo& elbo_;
  NetworkElbo workspace_;
};

}  // namespace

TightElbo::TightElbo(const Model& model, const Engine& engine, const State& state)
    : engine_(engine),
      state_(state),
      exact_(model, loosely_bounded_dyads(model, state.parameters, engine.executor),
             state.parameters, engine.executor),
      rest_(without_dyads(model.network, exact_.dyads())),
      rest_model_{rest_, model.terms, model.prior, model.binary},
      stiffness_(guess_curvature(model, state.parameters, state.mixture,
                                 counts_at(model, engine, state.parameters))
                     .flat()),
      is_free_(free_parameters(state.parameters.shape())) {}

NetworkElbo TightElbo::workspace() const {
  return {rest_model_, engine_, state_.parameters.shape()};
}

Clusters TightElbo::clusters_at(const std::vector<ClusterTotals>& totals) const {
  Clusters clusters = state_.mixture.clusters;
  update_clusters(clusters, totals, rest_model_.prior);
  return clusters;
}

double TightElbo::bounded_terms(const Parameters& parameters, Parameters& gradient,
                                NetworkElbo& workspace) const {
  engine_.executor.checkpoint();
  const double value = workspace.evaluate(parameters, gradient);
  if (!std::isfinite(value)) {
    gradient.flat().zeros();
    return value;
  }
  const std::vector<ClusterTotals> totals = cluster_totals(state_.mixture.membership, parameters);
  const Clusters clusters = clusters_at(totals);
  add_mixture_gradient(clusters, state_.mixture.membership, parameters, gradient);
  gradient.flat() %= is_free_;
  return value + cluster_terms(clusters, totals, rest_model_.prior);
}

double TightElbo::evaluate(const arma::vec& point, arma::vec& gradient,
                           NetworkElbo& workspace) const {
  const Parameters parameters(state_.parameters.shape(), point);
  Parameters slopes(parameters.shape());
  double value = bounded_terms(parameters, slopes, workspace);
  if (std::isfinite(value)) value += exact_.add_terms(parameters, slopes);
  gradient = std::move(slopes.flat());
  if (std::isfinite(value) && gradient.is_finite()) return value;
  gradient.zeros();
  return -std::numeric_limits<double>::infinity();
}

arma::vec TightElbo::curvature_along(const arma::vec& direction, NetworkElbo& workspace) const {
  const Shape& shape = state_.parameters.shape();
  const Parameters move(shape, direction % is_free_);
  // A parameter that stays is given a curvature of its own, which ties it to no other.
  Parameters product(shape, (direction - move.flat()) % stiffness_);
  const double length = arma::abs(move.flat() % arma::sqrt(stiffness_)).max();
  if (length == 0) return product.flat();
  Parameters gradient(shape);
  for (const double step : {-kStride / length, kStride / length}) {
    bounded_terms({shape, state_.parameters.flat() + step * move.flat()}, gradient, workspace);
    product.flat() -= gradient.flat() / (2 * step);
  }
  exact_.add_curvature(move, product);
  return product.flat();
}

State TightElbo::peak() const {
  constexpr std::size_t kMostSteps = 2000;
  // In nats, whatever the network's size: being a standard deviation off costs half of one.
  constexpr double kTolerance = 1e-5;
  State peak = state_;
  TightObjective objective(*this);
  maximise(objective, peak.parameters.flat(), {kTolerance, kMostSteps});
  peak.mixture.clusters = clusters_at(cluster_totals(peak.mixture.membership, peak.parameters));
  return peak;
}

}  // namespace mlpcm
