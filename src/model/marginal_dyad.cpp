#include "model/marginal_dyad.h"

#include <algorithm>
#include <cmath>

#include "compute/simd.h"
#include "compute/special.h"

namespace mlpcm {
namespace {

using simd::Real2;

constexpr double kTolerance = 2e-8;
// Below this the overt position is the covert one, to rounding.
constexpr double kLeastDispersion = 1e-13;
// No count comes near such a rate, and the cap keeps every product finite.
constexpr double kLargestLogRate = 100;

// A count at a known rate, which is Poisson, or negative binomial if there is noise.
struct GivenRate {
  GivenRate(double count, double log_rate, double noise) : rate(std::exp(log_rate)) {
    if (noise == 0) {
      value = count * log_rate - rate;
      slope = count - rate;
    } else {
      value = count * log_rate - (count + 1 / noise) * std::log1p(noise * rate);
      slope = (count - rate) / (1 + noise * rate);
    }
  }
  double rate;
  double value;  // the log probability, but for `count_constant()`
  double slope;  // its derivative in the log rate
};

// The same for a tie.
GivenRate tie_given_rate(double log_rate, double noise) {
  GivenRate given(0, log_rate, noise);
  if (log_rate < -30) {
    given.value = log_rate;
    given.slope = 1;
  } else {
    const double chance = -std::expm1(given.value);
    given.value = std::log(chance);
    given.slope *= (chance - 1) / chance;
  }
  return given;
}

// The distance to the overt position at which a count's integrand peaks, roughly. The equation is
// convex in the squared distance, so Newton's method climbs to it from below.
double peak_distance(double count, const DyadLaw& law, double gap) {
  const double level = count + 0.5 / law.dispersion;
  const double pull = 0.5 * gap / law.dispersion;
  double squared = std::max({square(pull / level), law.log_rate - std::log(level), 1e-12});
  for (int step = 0; step < 50; ++step) {
    const double rate = std::exp(law.log_rate - squared);
    const double drawn = pull / std::sqrt(squared);
    const double excess = std::log((rate + drawn) / level);
    const double change = excess * (rate + drawn) / (rate + drawn / (2 * squared));
    if (!(change > 0)) break;
    squared += change;
    if (change * excess * level < 0.05 && excess < 0.1) break;
  }
  return std::sqrt(squared);
}

// With noise the equation is only monotone, so it takes bisection.
double noisy_peak_distance(double count, const DyadLaw& law, double gap) {
  double low = gap / (1 + 2 * count * law.dispersion);
  double high =
      std::max(2 * gap, std::sqrt(std::max(0.0, law.log_rate + std::log(4 * law.dispersion))));
  for (int step = 0; step < 60; ++step) {
    const double middle = (low + high) / 2;
    const double rate = std::exp(law.log_rate - square(middle));
    const double rise =
        2 * (rate - count) / (1 + law.noise * rate) + (gap / middle - 1) / law.dispersion;
    if (std::abs(rise) * high * (high - low) < 0.5) break;
    (rise > 0 ? low : high) = middle;
  }
  return (low + high) / 2;
}

// A tie is certain inside the radius where the rate is 1, and as likely as the rate outside it.
double tie_peak_distance(const DyadLaw& law, double gap) {
  return std::clamp(std::sqrt(std::max(law.log_rate, 0.0)), gap / (1 + 2 * law.dispersion), gap);
}

// A step that resolves the Gaussian, the Poisson peak, and the cliff where the rate passes 1.
double step_size(double count, const DyadLaw& law, double peak, double rate) {
  const double damping = 1 / (1 + law.noise * rate);
  const double sharpness = rate * (1 + law.noise * count) * square(damping);
  const double curvature =
      1 / law.dispersion + 2 * std::max(count - rate, 0.0) * damping + 4 * square(peak) * sharpness;
  const double cliff = std::max(0.0, law.log_rate - std::log1p(rate));
  return 6.283185307179586 /
         std::sqrt(36 * curvature + 400 * std::sqrt(1 + sharpness) + 440 * cliff);
}

}  // namespace

double count_constant(double count, double noise) {
  if (count <= 1) return 0;
  const double constant = -log_gamma(count + 1);
  if (noise == 0) return constant;
  return constant + log_gamma(count + 1 / noise) - log_gamma(1 / noise) + count * std::log(noise);
}

MarginalDyad::MarginalDyad(std::size_t dimension)
    : dimension_(dimension),
      half_d_(static_cast<double>(dimension) / 2),
      log_surface_((1 - half_d_) * std::log(2.0) - log_gamma(half_d_)),
      rule_(dimension),
      sphere_(dimension) {}

double MarginalDyad::log_mean(const DyadLaw& law) const {
  const double width = 1 + 2 * law.dispersion;
  return law.log_rate - law.squared_gap / width - half_d_ * std::log(width);
}

LogChance MarginalDyad::tie(const DyadLaw& law) const {
  if (law.dispersion > kLeastDispersion) return chance({1, true}, law);
  const GivenRate tie =
      tie_given_rate(std::min(law.log_rate - law.squared_gap, kLargestLogRate), law.noise);
  return {tie.value, tie.slope, -tie.slope, 0};
}

LogChance MarginalDyad::kernel(double count, const DyadLaw& law) const {
  if (law.dispersion > kLeastDispersion) return chance({count, false}, law);
  const GivenRate given(count, std::min(law.log_rate - law.squared_gap, kLargestLogRate),
                        law.noise);
  return {given.value, given.slope, -given.slope, 0};
}

LogChance MarginalDyad::chance(Event event, DyadLaw law) const {
  law.log_rate = std::min(law.log_rate, kLargestLogRate);
  if (const std::optional<LogChance> summed = by_series(event, law)) return *summed;
  if (event.count > 0 || law.squared_gap + 2 * half_d_ * law.dispersion < law.log_rate + 1) {
    return by_quadrature(event, law);
  }
  // A likely zero has a wide integrand, and its complement a narrow one.
  const LogChance tie = by_quadrature({1, true}, law);
  const double zero = -std::expm1(tie.value);
  const double odds = (zero - 1) / zero;
  return {std::log(zero), odds * tie.by_log_rate, odds * tie.by_squared_gap,
          odds * tie.by_log_dispersion};
}

// Expands exp(-rate) in powers of the rate, whose means have a closed form. The error is below the
// last term taken. Gives up if the terms fall too slowly, or would cancel.
std::optional<LogChance> MarginalDyad::by_series(Event event, const DyadLaw& law) const {
  constexpr double kMostTerms = 32;
  // Below this rate the terms may rise at first, but are sure to fall in time.
  constexpr double kSafeLogRate = 1.9;
  const bool may_grow = law.log_rate > kSafeLogRate || law.noise > 0;
  const double spread = 2 * law.dispersion;
  const double first_width = 1 + spread * event.count;
  const double first_narrowing = 1 / first_width;
  const double first_reach = event.count * first_narrowing;

  // Two terms at a time.
  Real2 total{1, 0};
  Real2 by_power{event.count, 0};
  Real2 by_reach{first_reach, 0};
  Real2 by_squared_reach{square(first_reach), 0};
  Real2 coefficient{1, 1};
  double last_size = 0.5;
  for (Real2 k{1, 2}; k[1] <= kMostTerms; k += 2) {
    const Real2 power = event.count + k;
    const Real2 narrowing = 1 / (1 + spread * power);
    const Real2 reach = power * narrowing;
    const Real2 ratio = (law.noise * (1 - power) - 1) / (event.is_tie ? k + 1 : k);
    coefficient = coefficient[1] * Real2{ratio[0], ratio[0] * ratio[1]};
    const Real2 term =
        coefficient * simd::half_power(first_width * narrowing, dimension_) *
        simd::exp(k * (law.log_rate - first_narrowing * law.squared_gap * narrowing));
    total += term;
    by_power += term * power;
    by_reach += term * reach;
    by_squared_reach += term * reach * reach;
    const double sum = simd::sum(total);
    if (term[1] < kTolerance * sum) {
      double value = std::log(sum);
      if (event.count > 0) {
        value += event.count * law.log_rate - first_reach * law.squared_gap -
                 half_d_ * std::log(first_width);
      }
      const double share = 1 / sum;
      return LogChance{
          value, share * simd::sum(by_power), -share * simd::sum(by_reach),
          share * spread * simd::sum(law.squared_gap * by_squared_reach - half_d_ * by_reach)};
    }
    if (may_grow && term[1] > last_size) break;
    last_size = term[1];
  }
  return std::nullopt;
}

// Integrates over the distance from the sender to the overt position. The integrand has one peak,
// so the sum walks away from it in each direction until the terms vanish.
LogChance MarginalDyad::by_quadrature(Event event, const DyadLaw& law) const {
  const double precision = 1 / law.dispersion;
  const double gap = std::max(std::sqrt(law.squared_gap), 1e-9);
  const auto given_at = [&](double radius) {
    const double log_rate = law.log_rate - square(radius);
    return event.is_tie ? tie_given_rate(log_rate, law.noise)
                        : GivenRate(event.count, log_rate, law.noise);
  };
  const double peak = event.is_tie    ? tie_peak_distance(law, gap)
                      : law.noise > 0 ? noisy_peak_distance(event.count, law, gap)
                                      : peak_distance(event.count, law, gap);
  const GivenRate at_peak = given_at(peak);
  const double step =
      step_size(event.count, law, peak, event.is_tie ? std::min(at_peak.rate, 1.0) : at_peak.rate);
  const double height = at_peak.value - precision * square(peak - gap) / 2;

  double total = 0;
  double by_log_rate = 0;
  double by_gap = 0;
  double by_spread = 0;
  const auto add = [&](std::size_t index) {
    const RadialRule::Node node = rule_.node(index);
    const double radius = step * node.radius;
    const GivenRate given = given_at(radius);
    const SphereAverage::Value sphere = sphere_.at(radius * gap * precision);
    double weight = node.weight * sphere.scaled_mass *
                    std::exp(given.value - precision * square(radius - gap) / 2 - height);
    const double surface = radius * std::sqrt(sphere.nearness);
    for (std::size_t axis = 1; axis < dimension_; ++axis) weight *= surface;
    total += weight;
    by_log_rate += weight * given.slope;
    by_gap += weight * (radius - gap - radius * sphere.shortfall);
    by_spread += weight * (square(radius - gap) / 2 + radius * gap * sphere.shortfall);
    return weight > kTolerance * total;
  };
  const auto middle = static_cast<std::size_t>(peak / step);
  for (std::size_t index = middle; add(index);) ++index;
  for (std::size_t index = middle; index > 0 && add(index - 1);) --index;

  return {height + std::log(total * step) + half_d_ * std::log(precision) + log_surface_,
          by_log_rate / total, precision * by_gap / (2 * gap * total),
          precision * by_spread / total - half_d_};
}

}  // namespace mlpcm
