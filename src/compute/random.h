#ifndef MLPCM_COMPUTE_RANDOM_H
#define MLPCM_COMPUTE_RANDOM_H

#include <cmath>
#include <cstddef>
#include <cstdint>

#include "compute/special.h"

namespace mlpcm {

// SplitMix64. It is cheap to seed, so each task has a stream of its own, and unlike the standard
// distributions it gives the same draws with every compiler.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  // An independent stream, the same for the same `task` whatever the order of the calls.
  [[nodiscard]] Random stream(std::uint64_t task) const {
    return Random(mix(state_ ^ mix(task + kIncrement)));
  }

  // In the open interval (0, 1).
  double uniform() { return (static_cast<double>(next() >> 12) + 0.5) * 0x1p-52; }

  double normal() {
    const double radius = std::sqrt(-2 * std::log(uniform()));
    return radius * std::cos(6.283185307179586 * uniform());
  }

  // With the scale 1, by the method of Marsaglia and Tsang (2000).
  double gamma(double shape) {
    const double thinning = shape < 1 ? std::pow(uniform(), 1 / shape) : 1;
    const double centre = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
    while (true) {
      const double score = normal();
      const double cube = std::pow(1 + score / std::sqrt(9 * centre), 3);
      if (cube <= 0) continue;
      // So written that a shape of NaN ends the loop too
      if (!(std::log(uniform()) > square(score) / 2 + centre * (1 - cube + std::log(cube)))) {
        return thinning * centre * cube;
      }
    }
  }

  double poisson(double rate) {
    const double score = normal();
    return poisson_quantile(rate, std::erfc(-score / std::sqrt(2.0)) / 2, score);
  }

  std::size_t below(std::size_t bound) { return static_cast<std::size_t>(next() % bound); }
  // The same for a bound under 2^32, without a division.
  std::size_t index(std::size_t bound) {
    return static_cast<std::size_t>((next() >> 32) * bound >> 32);
  }

  // Scrambles the bits of a number.
  static std::uint64_t mix(std::uint64_t z) {
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

 private:
  static constexpr std::uint64_t kIncrement = 0x9e3779b97f4a7c15;

  std::uint64_t next() { return mix(state_ += kIncrement); }

  std::uint64_t state_;
};

}  // namespace mlpcm

#endif
