#include "bound/dispersion_profile.h"

#include <algorithm>
#include <cmath>

#include "bound/marginal_bound.h"

namespace mlpcm {
namespace {

struct Effect {
  std::size_t factor;
  Index dispersion;  // of its node
};

// The receiver effects of the nodes that receive a tie. The others get a rate of nothing.
std::vector<Effect> free_effects(const Model& model, Parameters& parameters) {
  std::vector<Effect> effects;
  for (const Part& part : model.parts) {
    for (const Index node : part.block.members(Role::kReceiver)) {
      const Network::Ties ties = part.block.network().ties(node, Role::kReceiver);
      const std::size_t own = part.terms.effect(node, Role::kReceiver);
      if (std::none_of(ties.begin(), ties.end(), [](const Tie& tie) { return tie.observed; })) {
        parameters.factor_mean(part.first_factor + own) = -15;
        continue;
      }
      for (const Component component : part.components()) {
        effects.push_back({part.first_factor_of(component) + own, part.block.dispersion(node)});
      }
    }
  }
  return effects;
}

// One step of Newton's method for each. Returns the mean square of the steps, in standard
// deviations.
double refit(const std::vector<Effect>& effects, const Parameters& slopes, Parameters& parameters) {
  constexpr double kLeastCurvature = 0.5;
  double squares = 0;
  for (const auto& [factor, dispersion] : effects) {
    double& log_variance = parameters.factor_log_variance(factor);
    // The slope in a variance is half the mean second derivative.
    const double curvature = std::max(
        -2 * slopes.factor_log_variance(factor) * std::exp(-log_variance), kLeastCurvature);
    const double step = std::clamp(slopes.factor_mean(factor) / curvature, -1.5, 1.5);
    parameters.factor_mean(factor) += step;
    log_variance += std::clamp(-std::log(curvature) - log_variance, -1.0, 1.0);
    squares += curvature * step * step;
  }
  return squares / static_cast<double>(effects.size());
}

}  // namespace

arma::mat dispersion_profile(const Model& model, const Engine& engine, Parameters parameters,
                             const std::vector<double>& values) {
  constexpr int kMostPasses = 6;
  constexpr double kSettled = 0.05;
  const std::size_t count = parameters.shape().dispersions;
  const std::vector<Effect> effects = free_effects(model, parameters);
  MarginalBound bound(model, engine);
  Parameters slopes(parameters.shape());
  arma::mat profile(static_cast<arma::uword>(count), static_cast<arma::uword>(values.size()));
  const auto width = [&](std::size_t at) { return std::log1p(2 * values[at]); };
  // Each effect once it is refitted, and its slope just before
  arma::mat peaks(static_cast<arma::uword>(effects.size()), profile.n_cols);
  arma::mat rests(arma::size(peaks));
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
      if (!(refit(effects, slopes, parameters) > kSettled)) break;
    }
    for (arma::uword node = 0; node < profile.n_rows; ++node) {
      profile(node, at) = -slopes.log_overt_precision(node);
    }
    for (arma::uword own = 0; own < peaks.n_rows; ++own) {
      peaks(own, at) = parameters.factor_mean(effects[own].factor);
      rests(own, at) = slopes.factor_mean(effects[own].factor);
    }
  }
  // Along the path of an effect's peak, the slope hardly depends on how near to it the effect was.
  for (arma::uword at = 0; at < profile.n_cols && profile.n_cols > 1; ++at) {
    const arma::uword low = std::max<arma::uword>(at, 1) - 1;
    const arma::uword high = std::min(at + 1, profile.n_cols - 1);
    const double scale = -std::expm1(-width(at)) / (width(high) - width(low));
    for (arma::uword own = 0; own < peaks.n_rows; ++own) {
      profile(effects[own].dispersion, at) +=
          rests(own, at) * (peaks(own, high) - peaks(own, low)) * scale;
    }
  }
  return profile;
}

}  // namespace mlpcm
