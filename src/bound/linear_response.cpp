#include "bound/linear_response.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "compute/cholesky.h"
#include "prior/factors.h"

namespace mlpcm {
namespace {

// A direction with less than this share of the prior's precision counts as flat.
constexpr double kFlat = 0.01;
// Tried in turn. Up to `kHarmless`, no interval narrows by more than a twentieth.
constexpr std::array<double, 6> kDampings{0, 0.1, 0.5, 2, 10, 100};
constexpr double kHarmless = 0.1;

// The precision of each parameter before the network is seen, with all clusters taken as one.
arma::vec prior_precisions(const Model& model, const State& state) {
  const Parameters& fitted = state.parameters;
  const Shape& shape = fitted.shape();
  Parameters result(shape);
  result.flat().fill(0.5);
  double variance = shape.dimension > 0 ? arma::mean(arma::var(fitted.positions(), 1, 1)) : 0;
  for (std::size_t node = 0; node < shape.nodes; ++node) {
    variance += 1 / (held_precision(state.mixture, node) * static_cast<double>(shape.nodes));
  }
  for (std::size_t node = 0; node < shape.overt_nodes(); ++node) {
    result.log_overt_precision(node) =
        std::min(model.prior.overt_shape[node],
                 model.prior.overt_rate[node] * std::exp(fitted.log_overt_precision(node)));
  }
  for (std::size_t node = 0; node < shape.nodes; ++node) {
    std::fill_n(result.position(node), shape.dimension, shape.weight(node) / variance);
    result.log_variance(node) *= shape.weight(node);
  }
  const std::vector<FactorPrior> priors = factor_priors(model, fitted);
  for (std::size_t factor = 0; factor < shape.factors; ++factor) {
    result.factor_mean(factor) = priors[factor].precision;
    // The root of a walk holds all of its effects.
    if (priors[factor].precision == 0) result.factor_log_variance(factor) = 0;
  }
  for (std::size_t at = 0; at < shape.law_parameters + shape.link_parameters; ++at) {
    result.law_logs()[at] = 1 / model.prior.law[at].variance;
  }
  return result.flat();
}

// Has a variance stopped moving from one step of a solve to the next? It leaps for a few steps each
// time that the solve meets a flat direction, so medians are compared.
bool has_steadied(const std::vector<double>& variances) {
  constexpr std::ptrdiff_t kWindow = 7;
  // The longer a solve, the more such directions it meets.
  const double allowed = std::clamp(4e-4 * static_cast<double>(variances.size()), 0.01, kHarmless);
  if (variances.size() <= 2 * kWindow) return false;
  const auto median = [&](std::ptrdiff_t back) {
    std::vector<double> own(variances.rbegin() + back, variances.rbegin() + back + kWindow);
    std::nth_element(own.begin(), own.begin() + kWindow / 2, own.end());
    return own[kWindow / 2];
  };
  const auto [low, high] = std::minmax({median(kWindow), median(0), variances.back()});
  return high - low < allowed * std::abs(high);
}

}  // namespace

LinearResponse::LinearResponse(const Model& model, const Engine& engine, const State& state)
    : engine_(engine),
      hessian_(model, engine, state),
      motions_(state.parameters.positions(), true),
      stiffness_(hessian_.stiffness()),
      prior_stiffness_(prior_precisions(model, state)) {}

std::optional<LinearResponse::Result> LinearResponse::invert(arma::mat matrix,
                                                             double damping) const {
  matrix.diag() += damping * prior_stiffness_;
  motions_.pin(matrix, stiffness_[0]);
  const Cholesky factor(matrix.memptr(), matrix.n_rows, engine_.executor);
  if (!factor.is_definite()) return std::nullopt;
  factor.invert(matrix.memptr(), engine_.executor);
  motions_.pin(matrix, 0);
  if (!(arma::max(matrix.diag() % prior_stiffness_) < 1 / kFlat)) return std::nullopt;
  return Result{std::move(matrix), damping <= kHarmless};
}

LinearResponse::Result LinearResponse::covariance() {
  const arma::mat matrix = hessian_.whole();
  for (const double damping : kDampings) {
    if (std::optional<Result> result = invert(matrix, damping)) return std::move(*result);
  }
  return {arma::diagmat(1 / stiffness_), false};
}

// A sparse network always has a few nodes between two peaks of their own, along which the bound is
// flat or bends the wrong way. They say next to nothing of other quantities. So the solve goes on
// through such directions, and is judged by the response that it ends with.
LinearResponse::Result LinearResponse::solve(arma::vec tilt, std::size_t most_steps) {
  constexpr double kTolerance = 3e-4;
  const auto precondition = [&](const arma::vec& residual) {
    arma::vec scaled = hessian_.guess().solve(residual);
    motions_.remove(scaled.memptr());
    return scaled;
  };
  motions_.remove(tilt.memptr());
  arma::vec response(tilt.n_elem, arma::fill::zeros);
  arma::vec residual = tilt;
  arma::vec direction = precondition(residual);
  double size = arma::dot(residual, direction);
  if (size == 0) return {response, true};
  const double enough = kTolerance * kTolerance * size;
  std::vector<double> variances;  // of the tilt
  const auto has_settled = [&] { return size <= enough || has_steadied(variances); };
  do {
    arma::vec product = hessian_.times(direction, true);
    motions_.remove(product.memptr());
    const double step = size / arma::dot(direction, product);
    response += step * direction;
    variances.push_back(arma::dot(tilt, response));
    residual -= step * product;
    const arma::vec scaled = precondition(residual);
    const double next_size = arma::dot(residual, scaled);
    direction = scaled + next_size / size * direction;
    size = next_size;
  } while (variances.size() < most_steps && std::isfinite(size) && !has_settled());
  // At a peak, no step lowers the variance.
  const double variance = variances.back();
  if (!(std::isfinite(variance) && variances[0] > 0 && variance > (1 - kHarmless) * variances[0])) {
    return {precondition(tilt), false};
  }
  const bool is_flat = variance < kFlat * arma::dot(response, prior_stiffness_ % response);
  return {response, has_settled() && !is_flat};
}

}  // namespace mlpcm
