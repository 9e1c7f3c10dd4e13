#include "fit/linear_response.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "compute/cholesky.h"
#include "model/node_beliefs.h"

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
  double variance = arma::mean(arma::var(fitted.positions(), 1, 1));
  for (std::size_t node = 0; node < shape.nodes; ++node) {
    variance += 1 / (held_precision(state.mixture, node) * static_cast<double>(shape.nodes));
    if (shape.mixed) {
      result.log_overt_precision(node) =
          std::min(model.prior.overt_shape[node],
                   model.prior.overt_rate[node] * std::exp(fitted.log_overt_precision(node)));
    }
  }
  std::fill(result.position(), result.position(shape.nodes), 1 / variance);
  const std::vector<double> precisions = factor_precisions(model, fitted);
  std::copy(precisions.begin(), precisions.end(), &result.factor_mean(0));
  return result.flat();
}

}  // namespace

LinearResponse::LinearResponse(const Model& model, const Engine& engine, const State& state)
    : model_(model),
      engine_(engine),
      state_(state),
      elbo_(model, engine, state),
      motions_(state.parameters.positions(), true),
      stiffness_(elbo_.stiffness()),
      prior_stiffness_(prior_precisions(model, state)) {}

// The gradient at a point averages to 0 over the posterior. The variational variances are too small
// to stand for that average, so they are taken away, and it is taken over realistic errors instead.
arma::vec LinearResponse::bias_tilt() const {
  constexpr int kPairs = 16;
  constexpr double kReach = 0.3;  // of the errors: short, so that only the second order counts
  Parameters sharp = state_.parameters;
  sharp.fill_log_variances(-30);
  NetworkElbo workspace = elbo_.workspace();
  arma::vec at_point;
  elbo_.evaluate(sharp.flat(), at_point, workspace);

  Parameters tilt(sharp.shape(), at_point);
  const NodeBeliefs beliefs(model_, state_, engine_.executor);
  Random random(0);
  arma::vec gradient;
  for (int pair = 0; pair < kPairs; ++pair) {
    const arma::vec error = kReach * beliefs.draw_errors(random).flat();
    for (const double sign : {-1.0, 1.0}) {
      elbo_.evaluate(sharp.flat() + sign * error, gradient, workspace);
      tilt.flat() += (gradient - at_point) / (2 * kPairs * kReach * kReach);
    }
  }
  tilt.fill_log_variances(0);
  return tilt.flat();
}

arma::mat LinearResponse::curvature() const {
  constexpr arma::uword kColumnsPerTask = 32;
  const arma::uword size = stiffness_.n_elem;
  arma::mat columns(size, size);
  engine_.executor.for_each((size - 1) / kColumnsPerTask + 1, [&](std::size_t task) {
    NetworkElbo workspace = elbo_.workspace();
    const arma::uword first = static_cast<arma::uword>(task) * kColumnsPerTask;
    for (arma::uword column = first; column < std::min(size, first + kColumnsPerTask); ++column) {
      arma::vec direction(size, arma::fill::zeros);
      direction[column] = 1;
      columns.col(column) = elbo_.curvature_along(direction, workspace);
    }
  });
  return (columns + columns.t()) / 2;
}

std::optional<LinearResponse::Result> LinearResponse::invert(arma::mat matrix,
                                                             double damping) const {
  matrix.diag() += damping * prior_stiffness_;
  motions_.pin(matrix, stiffness_[0]);
  const Cholesky factor(matrix.memptr(), matrix.n_rows, engine_.executor);
  if (!factor.is_definite()) return std::nullopt;
  matrix.eye();
  engine_.executor.for_each(matrix.n_cols, [&](std::size_t at) {
    engine_.executor.checkpoint();
    double* column = matrix.colptr(static_cast<arma::uword>(at));
    factor.solve_lower(column);
    factor.solve_upper(column);
  });
  motions_.pin(matrix, 0);
  if (!(arma::max(matrix.diag() % prior_stiffness_) < 1 / kFlat)) return std::nullopt;
  return Result{std::move(matrix), damping <= kHarmless};
}

LinearResponse::Result LinearResponse::covariance() const {
  const arma::mat matrix = curvature();
  for (const double damping : kDampings) {
    if (std::optional<Result> result = invert(matrix, damping)) return std::move(*result);
  }
  return {arma::diagmat(1 / stiffness_), false};
}

std::optional<LinearResponse::Result> LinearResponse::solve_damped(const arma::vec& tilt,
                                                                   double damping) const {
  constexpr std::size_t kMostSteps = 1000;
  constexpr double kTolerance = 3e-4;
  // On a large network the error of a pass keeps the residual from falling that far. So it is also
  // enough that the variance of the tilt has stopped growing.
  constexpr std::size_t kWindow = 15;
  constexpr double kLeastGrowth = 1e-4;
  NetworkElbo workspace = elbo_.workspace();
  const auto precondition = [&](const arma::vec& residual) {
    arma::vec scaled = residual / stiffness_;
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
  while (variances.size() <= kMostSteps && !has_settled()) {
    arma::vec product =
        elbo_.curvature_along(direction, workspace) + damping * prior_stiffness_ % direction;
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

LinearResponse::Result LinearResponse::solve(arma::vec tilt) const {
  motions_.remove(tilt.memptr());
  for (const double damping : kDampings) {
    if (std::optional<Result> result = solve_damped(tilt, damping)) return std::move(*result);
  }
  return {tilt / stiffness_, false};
}

}  // namespace mlpcm
