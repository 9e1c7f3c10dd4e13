#include "law/forecast.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace mlpcm {

Forecast::Forecast(Kind kind, const Family& family, std::size_t dyads)
    : kind_(kind == Kind::kMean && family.sees_only_ties ? Kind::kTieChance : kind),
      values_(dyads, kind == Kind::kLogDensity ? -std::numeric_limits<double>::infinity() : 0) {}

void Forecast::add_log_chance(std::size_t at, double weight, double log_chance) {
  // The error of the integral must not take a probability above 1.
  log_chance = std::min(log_chance, 0.0);
  if (kind_ == Kind::kTieChance) {
    values_[at] = std::min(values_[at] - weight * std::expm1(log_chance), 1.0);
    return;
  }
  const double added = std::log(weight) + log_chance;
  const double sum =
      std::max(values_[at], added) + std::log1p(std::exp(-std::abs(values_[at] - added)));
  values_[at] = std::min(sum, 0.0);
}

void Forecast::add(const Integrator& integrator, double weight,
                   const std::vector<Dyad<double>>& dyads) {
  // Below this the chance of a tie is the mean rate, to the accuracy of the integral.
  constexpr double kTinyRate = 1e-8;
  const Law& law = integrator.law;
  listed_.clear();
  dyads_.clear();
  for (std::size_t at = 0; at < dyads.size(); ++at) {
    Dyad<double> dyad = dyads[at];
    const double mean = std::exp(std::min(dyad.log_rate, kLargestLogRate)) *
                        (law.closeness(dyad.squared_gap, dyad.dispersion) + law.background());
    if (kind_ == Kind::kMean) {
      values_[at] += weight * mean;
      continue;
    }
    dyad.count = kind_ == Kind::kLogDensity ? law.family->observed(dyad.count) : 0;
    if (dyad.count == 0 && mean < kTinyRate) {
      add_log_chance(at, weight, -mean);
    } else {
      listed_.push_back(at);
      dyads_.push_back(dyad);
    }
  }
  integrator.chances(dyads_, chances_);
  for (std::size_t at = 0; at < listed_.size(); ++at) {
    add_log_chance(
        listed_[at], weight,
        chances_[at].value + law.family->constant(dyads_[at].count, law.gain_precision).value);
  }
}

}  // namespace mlpcm
