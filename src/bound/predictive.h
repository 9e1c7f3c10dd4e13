#ifndef MLPCM_BOUND_PREDICTIVE_H
#define MLPCM_BOUND_PREDICTIVE_H

#include <algorithm>
#include <vector>

#include "bound/field.h"
#include "law/forecast.h"
#include "law/interval.h"
#include "model/model.h"

// What the factors of the marginal bound say of listed dyads of one block.

namespace mlpcm {

// What new values of its covariates add to one linear part of a dyad.
struct Shift {
  double mean;
  double variance;

  [[nodiscard]] Blur<double> apply(Blur<double> blur) const {
    blur.log_rate += mean;
    blur.rate_variance = std::max(blur.rate_variance + variance, 0.0);
    return blur;
  }
};

// What a dyad to predict has beyond the fitted factors.
struct Amendment {
  Shift rate;
  Shift location;
  double one_jump;  // the chance that at least one of its ends has jumped since it was seen
  double two_jumps;
  double reverse;  // 1 for a tie, 0 for none, or NaN
};

// The law of a new observation, averaged over the factors. It leaves jumps to the caller.
std::vector<double> predict_dyads(const Model& model, const Engine& engine, const Part& part,
                                  const Parameters& parameters, const std::vector<Edge>& dyads,
                                  const std::vector<Amendment>& amendments, Forecast::Kind kind);

// The random numbers that draw a dyad's parameters from the factors.
struct FactorDraw {
  double log_rate;  // standard normal, as is the next
  double log_dispersion;
  Scatter positions;
  double jumps;  // uniform

  [[nodiscard]] Dyad<double> apply(const Law& law, const Blur<double>& blur,
                                   const Amendment& amendment, double jump_variance) const;
};

// As `dyad_intervals()`, under the factors. A jump adds `jump_variance` along each axis.
std::vector<double> predict_intervals(const Model& model, const Engine& engine, const Part& part,
                                      const Parameters& parameters, const std::vector<Edge>& dyads,
                                      const std::vector<Amendment>& amendments,
                                      const IntervalRequest& request,
                                      const std::vector<FactorDraw>& draws, double jump_variance);

// What is known of a dyad once its count has been seen.
struct Hindsight {
  double gap;       // between the covert positions
  double distance;  // from the sender to the mean overt position, along the line to the receiver
  double variance;  // of a coordinate of the overt position
  double rate;      // its mean
};

std::vector<Hindsight> explain_dyads(const Model& model, const Engine& engine, const Part& part,
                                     const Parameters& parameters, const std::vector<Edge>& dyads);

}  // namespace mlpcm

#endif
