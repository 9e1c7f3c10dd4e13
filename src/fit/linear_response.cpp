#include "fit/linear_response.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "compute/cholesky.h"
#include "fit/ascent.h"
#include "model/bound_gap.h"
#include "model/node_beliefs.h"

namespace mlpcm {
namespace {

// The largest move of a difference, in conditional standard deviations: long enough to drown the
// error of a pass, and short enough for the ELBO to be quadratic.
constexpr double kStride = 0.02;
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
      motions_(state.parameters.positions(), true),
      stiffness_(guess_curvature(model, state.parameters, state.mixture,
                                 counts_at(model, engine, state.parameters))
                     .flat()),
      prior_stiffness_(prior_precisions(model, state)) {}

arma::vec LinearResponse::gradient_at(arma::vec point, NetworkElbo& elbo) const {
  engine_.executor.checkpoint();
  const arma::mat& membership = state_.mixture.membership;
  const Parameters moved(state_.parameters.shape(), std::move(point));
  Parameters gradient(moved.shape());
  if (!std::isfinite(elbo.evaluate(moved, gradient))) gradient.flat().zeros();
  Clusters clusters = state_.mixture.clusters;
  update_clusters(clusters, cluster_totals(membership, moved), model_.prior);
  add_mixture_gradient(clusters, membership, moved, gradient);
  return std::move(gradient.flat());
}

arma::vec LinearResponse::curvature_along(const arma::vec& direction, NetworkElbo& elbo) const {
  const arma::vec& point = state_.parameters.flat();
  const double step = kStride / arma::abs(direction % arma::sqrt(stiffness_)).max();
  const arma::vec behind = gradient_at(point - step * direction, elbo);
  return (behind - gradient_at(point + step * direction, elbo)) / (2 * step);
}

// The exact gradient averages to 0 over the posterior. The ELBO's differs from that average in two
// ways: it is a bound, and it averages over variational variances that are too small. So those are
// taken away, and the gradient is averaged over realistic errors instead.
arma::vec LinearResponse::bias_tilt() const {
  constexpr int kPairs = 16;
  constexpr double kReach = 0.3;  // of the errors: short, so that only the second order counts
  const Shape& shape = state_.parameters.shape();
  const auto fill_variances = [&](Parameters& parameters, double value) {
    std::fill_n(&parameters.log_variance(0), shape.nodes, value);
    std::fill_n(&parameters.factor_log_variance(0), shape.factors, value);
  };
  Parameters sharp = state_.parameters;
  fill_variances(sharp, -30);
  NetworkElbo elbo(model_, engine_, shape);
  const arma::vec at_fit = gradient_at(state_.parameters.flat(), elbo);
  const arma::vec at_point = gradient_at(sharp.flat(), elbo);

  Parameters tilt = bound_gap_gradient(model_, engine_, sharp);
  tilt.flat() += at_point - at_fit;
  const NodeBeliefs beliefs(model_, state_, engine_.executor);
  Random random(0);
  for (int pair = 0; pair < kPairs; ++pair) {
    const arma::vec error = kReach * beliefs.draw_errors(random).flat();
    for (const double sign : {-1.0, 1.0}) {
      tilt.flat() += (gradient_at(sharp.flat() + sign * error, elbo) - at_point) /
                     (2 * kPairs * kReach * kReach);
    }
  }
  fill_variances(tilt, 0);
  return tilt.flat();
}

arma::mat LinearResponse::curvature() const {
  constexpr arma::uword kColumnsPerTask = 32;
  const arma::uword size = stiffness_.n_elem;
  arma::mat columns(size, size);
  engine_.executor.for_each((size - 1) / kColumnsPerTask + 1, [&](std::size_t task) {
    NetworkElbo elbo(model_, engine_, state_.parameters.shape());
    const arma::uword first = static_cast<arma::uword>(task) * kColumnsPerTask;
    for (arma::uword column = first; column < std::min(size, first + kColumnsPerTask); ++column) {
      arma::vec direction(size, arma::fill::zeros);
      direction[column] = 1;
      columns.col(column) = curvature_along(direction, elbo);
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
  NetworkElbo elbo(model_, engine_, state_.parameters.shape());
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
    arma::vec product = curvature_along(direction, elbo) + damping * prior_stiffness_ % direction;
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
