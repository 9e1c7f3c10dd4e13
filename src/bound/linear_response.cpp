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

std::optional<LinearResponse::Result> LinearResponse::solve_damped(const arma::vec& tilt,
                                                                   double damping,
                                                                   std::size_t most_steps) {
  constexpr double kTolerance = 3e-4;
  // On a large network the error of a pass keeps the residual from falling that far. So it is also
  // enough that the variance of the tilt has stopped growing.
  constexpr std::size_t kWindow = 15;
  constexpr double kLeastGrowth = 1e-4;
  const auto precondition = [&](const arma::vec& residual) {
    arma::vec scaled = hessian_.guess().solve(residual);
    motions_.remove(scaled.memptr());
    return scaled;
  };
  arma::vec response(tilt.n_elem, arma::fill::zeros);
  arma::vec residual = tilt;
  arma::vec direction = precondition(residual);
  double size = arma::dot(residual, direction);
  const double enough = kTolerance * kTolerance * size;
  std::vector<double> variances{0};
  const auto has_settled = [&] {
    return size <= enough ||
           (variances.size() > kWindow &&
            *(variances.rbegin() + kWindow) > (1 - kLeastGrowth) * variances.back());
  };
  while (variances.size() <= most_steps && !has_settled()) {
    arma::vec product = hessian_.times(direction, true) + damping * prior_stiffness_ % direction;
    motions_.remove(product.memptr());
    const double bend = arma::dot(direction, product);
    if (!(bend > kFlat * arma::dot(direction, prior_stiffness_ % direction))) return std::nullopt;
    response += size / bend * direction;
    variances.push_back(variances.back() + size * size / bend);
    residual -= size / bend * product;
    const arma::vec scaled = precondition(residual);
    const double next_size = arma::dot(residual, scaled);
    direction = scaled + next_size / size * direction;
    size = next_size;
  }
  return Result{response, has_settled() && damping <= kHarmless};
}

LinearResponse::Result LinearResponse::solve(arma::vec tilt, std::size_t most_steps) {
  motions_.remove(tilt.memptr());
  for (const double damping : kDampings) {
    if (std::optional<Result> result = solve_damped(tilt, damping, most_steps))
      return std::move(*result);
  }
  return {hessian_.guess().solve(tilt), false};
}

}  // namespace mlpcm
