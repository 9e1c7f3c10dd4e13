#ifndef MLPCM_LAW_TIE_LAW_H
#define MLPCM_LAW_TIE_LAW_H

#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "law/law.h"
#include "law/weight_law.h"

// What a model says of ties beyond their rates: that one may prompt its return, and what it weighs.
// Neither changes the chance that a pair has no tie, so both cost time for the edges alone.
//
// Ties first arise at their rates. One that has no reverse then prompts it, with the log odds
//   reciprocity + (log rate of the reverse - own log rate) / 2,
// where both log rates are taken at distance 0.

namespace mlpcm {

// What is fixed of that during a fit. The places are among the law's logs.
struct TiePlan {
  std::optional<std::size_t> reciprocity;
  std::optional<std::size_t> closeness_slope;  // of the location, on the log closeness
  std::optional<std::size_t> effect_slope;     // of a node's effect on weights, on that on ties
  std::size_t own = 0;                         // where those of the weight's law begin
  std::vector<double> setup;
};

constexpr double kReturnSlope = 0.5;

// The chances of two ties, in the two directions of a pair.
struct PairChances {
  double forward;
  double backward;
  double lead;  // of the forward log rate
};

// At given parameters.
class TieLaw {
 public:
  TieLaw(const Law& law, const TiePlan& plan, const double* logs);

  [[nodiscard]] double location(double linear, double squared_gap, double dispersion) const;
  // That a tie prompts one whose log rate is higher by `lead`.
  [[nodiscard]] double return_chance(double lead) const {
    return 1 / (1 + std::exp(-*reciprocity - kReturnSlope * lead));
  }
  // Of the forward tie once returns are counted, given a `reverse` of 0, 1 or NaN.
  [[nodiscard]] double tie_chance(const PairChances& arising, double reverse) const;

  Law law;
  std::optional<double> reciprocity;
  double closeness_slope;
  std::unique_ptr<const WeightLaw> weights;  // null unless the family has two parts
};

}  // namespace mlpcm

#endif
