#ifndef MLPCM_LAW_FORECAST_H
#define MLPCM_LAW_FORECAST_H

#include <cstddef>
#include <vector>

#include "law/law.h"

namespace mlpcm {

// The law of a new observation at each of some dyads, as a mixture of the law at several values of
// the parameters: the points of a quadrature rule, or the draws of a sampler.
class Forecast {
 public:
  enum class Kind { kMean, kTieChance, kLogDensity };

  // Where only ties are seen, the mean is the chance of one.
  Forecast(Kind kind, const Family& family, std::size_t dyads);

  // Then the forecast is linear in the rate.
  [[nodiscard]] bool is_mean_rate() const { return kind_ == Kind::kMean; }
  // The weights must add up to 1. Counts matter to the log density only.
  void add(const Integrator& integrator, double weight, const std::vector<Dyad<double>>& dyads);
  [[nodiscard]] const std::vector<double>& values() const { return values_; }

 private:
  void add_log_chance(std::size_t at, double weight, double log_chance);

  Kind kind_;
  std::vector<double> values_;
  std::vector<std::size_t> listed_;
  std::vector<Dyad<double>> dyads_;
  std::vector<Chance<double>> chances_;
};

}  // namespace mlpcm

#endif
