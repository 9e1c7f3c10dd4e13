#ifndef MLPCM_COMPUTE_GOLDEN_SECTION_H
#define MLPCM_COMPUTE_GOLDEN_SECTION_H

#include <algorithm>
#include <utility>

namespace mlpcm {

// The maximum of a function that rises and then falls on [lower, upper], by golden section.
template <class Function>
double highest_value(Function function, double lower, double upper) {
  constexpr double kGolden = 0.6180339887498949;
  double left = upper - kGolden * (upper - lower);
  double right = lower + kGolden * (upper - lower);
  double at_left = function(left);
  double at_right = function(right);
  while (upper - lower > 1e-7) {
    if (at_left < at_right) {
      lower = std::exchange(left, right);
      right = lower + kGolden * (upper - lower);
      at_left = std::exchange(at_right, function(right));
    } else {
      upper = std::exchange(right, left);
      left = upper - kGolden * (upper - lower);
      at_right = std::exchange(at_left, function(left));
    }
  }
  return std::max(at_left, at_right);
}

}  // namespace mlpcm

#endif
