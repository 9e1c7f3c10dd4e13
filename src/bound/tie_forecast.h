#ifndef MLPCM_BOUND_TIE_FORECAST_H
#define MLPCM_BOUND_TIE_FORECAST_H

#include <vector>

#include "bound/predictive.h"

// What the factors say of listed dyads of one block, where the model has terms of law/tie_law.h.

namespace mlpcm {

// `kConditional` is the mean given a tie, and `kSquare` the mean square.
enum class TieOutcome { kMean, kTieChance, kLogDensity, kConditional, kSquare };

// It borrows its arguments, as those of `predict_dyads()`.
class TieForecast {
 public:
  TieForecast(const Model& model, const Engine& engine, const Part& part,
              const Parameters& parameters, const std::vector<Edge>& dyads,
              const std::vector<Amendment>& amendments);

  [[nodiscard]] std::vector<double> values(TieOutcome outcome) const;
  // As `predict_intervals()`.
  [[nodiscard]] std::vector<double> intervals(TieOutcome outcome, const IntervalRequest& request,
                                              const std::vector<FactorDraw>& draws,
                                              double jump_variance) const;

 private:
  [[nodiscard]] std::vector<double> tie_chances() const;
  // The blur of a dyad, of its reverse, and of its weight's location.
  [[nodiscard]] Blur<double> forward(std::size_t at) const;
  [[nodiscard]] Blur<double> backward(std::size_t at) const;
  [[nodiscard]] Blur<double> located(std::size_t at) const;
  // The mean, given a tie, of a function of the location, by steps of at most `spacing` in that.
  template <class Function>
  [[nodiscard]] double given_tie(std::size_t at, double spacing, Function function) const;

  const Model& model_;
  const Engine& engine_;
  const Part& part_;
  const Parameters& parameters_;
  const std::vector<Edge>& dyads_;
  const std::vector<Amendment>& amendments_;
  TieLaw ties_;
  Field rates_;
  Field locations_;  // the same again, under a family in one part
};

}  // namespace mlpcm

#endif
