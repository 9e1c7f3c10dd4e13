#ifndef MLPCM_LAW_INTERVAL_H
#define MLPCM_LAW_INTERVAL_H

#include <array>
#include <cstddef>
#include <functional>
#include <vector>

#include "compute/executor.h"
#include "law/forecast.h"

// Intervals for dyads, from draws of their parameters. All dyads share the random numbers, so the
// interval of one does not depend on which others are asked for.

namespace mlpcm {

// A standard normal step, seen from a line: its part along the line, and its square across it.
struct Scatter {
  double along;
  double across;

  // A squared gap, after one end has taken this step with the given variance along each axis.
  [[nodiscard]] double apply(double squared_gap, double variance) const;
};

// The random numbers that turn a dyad's parameters into one new observation.
struct Luck {
  Scatter overt;
  double gain;   // see law/family.h
  double level;  // uniform: the quantile of the Poisson count
  double score;  // the standard normal quantile at that level
};

struct IntervalRequest {
  Forecast::Kind kind;
  std::array<double, 2> tails;
  std::size_t draws;
  // One a draw, for the interval of a new observation. With none, it is that of the forecast.
  std::vector<Luck> luck;
};

// The least of the values that at least `share` of them do not exceed. It reorders them.
double sample_quantile(std::vector<double>& values, double share);

using DyadAtDraw = std::function<Dyad<double>(std::size_t dyad, std::size_t draw)>;

// The lower ends of all dyads, and then the upper ones. The draws take the integrators in turn.
std::vector<double> dyad_intervals(const IntervalRequest& request,
                                   const std::vector<Integrator>& integrators, std::size_t dyads,
                                   const DyadAtDraw& dyad_at, Executor& executor);

}  // namespace mlpcm

#endif
