#include "bound/dispersion_profile.h"

#include <algorithm>
#include <cmath>

#include "bound/marginal_bound.h"

namespace mlpcm {
namespace {

// The receiver effects of the nodes that receive a tie. The others get a rate of nothing.
std::vector<std::size_t> free_effects(const Model& model, Parameters& parameters) {
  std::vector<std::size_t> factors;
  for (const Part& part : model.parts) {
    for (const Index node : part.block.members(Role::kReceiver)) {
      const Network::Ties ties = part.block.network().ties(node, Role::kReceiver);
      const std::size_t own = part.terms.effect(node, Role::kReceiver);
      if (std::none_of(ties.begin(), ties.end(), [](const Tie& tie) { return tie.observed; })) {
        parameters.factor_mean(part.first_factor + own) = -15;
        continue;
      }
      for (const Component component : part.components()) {
        factors.push_back(part.first_factor_of(component) + own);
      }
    }
  }
  return factors;
}

// One step of Newton's method for each. Returns the mean square of the steps, in standard
// deviations.
double refit(const std::vector<std::size_t>& factors, const Parameters& slopes,
             Parameters& parameters) {
  constexpr double kLeastCurvature = 0.5;
  double squares = 0;
  for (const std::size_t factor : factors) {
    double& log_variance = parameters.factor_log_variance(factor);
    // The slope in a variance is half the mean second derivative.
    const double curvature = std::max(
        -2 * slopes.factor_log_variance(factor) * std::exp(-log_variance), kLeastCurvature);
    const double step = std::clamp(slopes.factor_mean(factor) / curvature, -1.5, 1.5);
    parameters.factor_mean(factor) += step;
    log_variance += std::clamp(-std::log(curvature) - log_variance, -1.0, 1.0);
    squares += curvature * step * step;
  }
  return squares / static_cast<double>(factors.size());
}

}  // namespace

arma::mat dispersion_profile(const Model& model, const Engine& engine, Parameters parameters,
                             const std::vector<double>& values) {
  constexpr int kMostPasses = 6;
  constexpr double kSettled = 2e-3;
  const std::size_t count = parameters.shape().dispersions;
  const std::vector<std::size_t> factors = free_effects(model, parameters);
  MarginalBound bound(model, engine);
  Parameters slopes(parameters.shape());
  arma::mat profile(static_cast<arma::uword>(count), static_cast<arma::uword>(values.size()));
  const auto width = [&](std::size_t at) { return std::log1p(2 * values[at]); };
  arma::vec before = parameters.flat();
  for (arma::uword at = 0; at < profile.n_cols; ++at) {
    // The effects are nearly linear in the log of the kernel's width.
    const arma::vec last = parameters.flat();
    if (at > 1) {
      parameters.flat() +=
          (last - before) * (width(at) - width(at - 1)) / (width(at - 1) - width(at - 2));
    }
    before = last;
    for (std::size_t node = 0; node < count; ++node) {
      parameters.log_overt_precision(node) = -std::log(values[at]);
      parameters.log_overt_shape(node) = 10;
    }
    for (int pass = 0; pass < kMostPasses; ++pass) {
      slopes.flat().zeros();
      bound.likelihood(parameters, slopes);
      if (!(refit(factors, slopes, parameters) > kSettled)) break;
    }
    for (arma::uword node = 0; node < profile.n_rows; ++node) {
      profile(node, at) = -slopes.log_overt_precision(node);
    }
  }
  return profile;
}

}  // namespace mlpcm
