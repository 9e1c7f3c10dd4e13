#include "law/tie_law.h"

#include <algorithm>

namespace mlpcm {

TieLaw::TieLaw(const Law& law, const TiePlan& plan, const double* logs)
    : law(law), closeness_slope(plan.closeness_slope ? logs[*plan.closeness_slope] : 0) {
  if (plan.reciprocity) reciprocity = logs[*plan.reciprocity];
  if (law.family->has_weights()) weights = law.family->weight_law(plan.setup, logs + plan.own);
}

double TieLaw::location(double linear, double squared_gap, double dispersion) const {
  const double width = 1 + 2 * dispersion;
  const double near = -squared_gap / width - law.half_dimension() * std::log(width);
  return linear + closeness_slope *
                      (law.has_background ? std::log(std::exp(near) + law.background()) : near);
}

double TieLaw::tie_chance(const PairChances& arising, double reverse) const {
  if (!reciprocity) return arising.forward;
  const double forward = std::clamp(arising.forward, 1e-150, 1 - 1e-15);
  const double backward = std::max(arising.backward, 1e-150);
  const double prompted = (1 - forward) * backward * return_chance(arising.lead);
  const double returned = return_chance(-arising.lead);
  if (std::isnan(reverse)) return forward + prompted;
  if (reverse == 0) return forward * (1 - returned) / (1 - forward * returned);
  const double answered = forward * (1 - backward) * returned;
  return (forward * backward + answered + prompted) / (backward + answered);
}

}  // namespace mlpcm
