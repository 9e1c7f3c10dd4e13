#ifndef MLPCM_COMPUTE_RADIAL_H
#define MLPCM_COMPUTE_RADIAL_H

#include <cstddef>
#include <vector>

// What it takes to reduce an integral over d-dimensional space to one over the radius.

namespace mlpcm {

// The trapezoid rule's counterpart for the integral over r > 0 of r^(d - 1) times a smooth even
// function, with an error that falls exponentially as the step shrinks. In odd dimensions it is the
// midpoint rule. In even ones that rule is only of second order at the origin, so the nodes move to
// the zeros of the Bessel function J0, divided by pi.
class RadialRule {
 public:
  explicit RadialRule(std::size_t dimension);

  struct Node {
    double radius;  // within 1 of its index
    double weight;
  };
  // For a step of 1. Both fields scale with the step.
  [[nodiscard]] Node node(std::size_t index) const {
    if (index < first_.size()) return first_[index];
    const double place = static_cast<double>(index) + (is_even_ ? 0.75 : 0.5);
    const double bend = is_even_ ? kBend / (place * place) : 0;
    return {place * (1 + bend), 1 - bend};
  }

 private:
  static constexpr double kBend = 0.012665147955292222;  // 1 / (8 pi^2), from McMahon's expansion

  bool is_even_;
  std::vector<Node> first_;
};

// Averages over the unit sphere in d dimensions, under the weight exp(z (cos(angle) - 1)).
class SphereAverage {
 public:
  explicit SphereAverage(std::size_t dimension);

  struct Value {
    double scaled_mass;  // the mean weight, divided by nearness^((d - 1) / 2)
    double shortfall;    // the weighted mean of 1 - cos(angle)
    double nearness;     // falls from 1 like 1 / z
  };
  // For z >= 0, by linear interpolation to a relative 1e-7 or so.
  [[nodiscard]] Value at(double z) const {
    const double nearness = knee_ / (knee_ + z);
    const double place = nearness * kIntervals;
    const auto index = static_cast<std::size_t>(place);
    const double share = place - static_cast<double>(index);
    const Entry& low = table_[index];
    const Entry& high = table_[index + 1];
    return {low.mass + share * (high.mass - low.mass),
            nearness * (low.shortfall + share * (high.shortfall - low.shortfall)), nearness};
  }

 private:
  static constexpr double kIntervals = 4096;

  // Both are scaled so as to be smooth functions of the nearness, even at 0.
  struct Entry {
    double mass;
    double shortfall;
  };

  double knee_;
  std::vector<Entry> table_;
};

}  // namespace mlpcm

#endif
