#ifndef MLPCM_COMPUTE_LATTICE_PATCH_H
#define MLPCM_COMPUTE_LATTICE_PATCH_H

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "compute/gauss_sum.h"
#include "compute/simd.h"

// A square piece of a lattice, small enough to stay in the cache. Lengths are in lattice steps.

namespace mlpcm::lattice {

using Corner = std::array<std::int64_t, kMaxLatticeDimension>;

constexpr std::size_t kLongestSide = 64;
constexpr std::size_t side_in(std::size_t dimension) { return dimension == 3 ? 32 : kLongestSide; }

// weight exp(-|x - centre|^2 / (2 variance)), cut off beyond `reach` along each axis.
struct Blob {
  std::array<double, kMaxLatticeDimension> centre;
  double variance;
  double reach;
  double weight;
};

// Sums of a blob times a field, times 1, times x - centre, and times |x - centre|^2.
struct Moments {
  double mass = 0;
  std::array<double, kMaxLatticeDimension> first{};
  double second = 0;
};

// A blob's values within one patch. It is a product over the axes, so only those are tabulated.
class Window {
 public:
  explicit Window(std::size_t dimension) : dimension_(dimension), side_(side_in(dimension)) {
    for (Axis& axis : axes_) axis.value[0] = 1;
  }

  [[nodiscard]] std::size_t patch_size() const {
    return side_ * (dimension_ > 1 ? side_ : 1) * (dimension_ > 2 ? side_ : 1);
  }

  void place(const Blob& blob, const Corner& corner) {
    weight_ = blob.weight;
    const double decay = std::exp(-1 / blob.variance);
    for (std::size_t at = 0; at < dimension_; ++at) {
      Axis& axis = axes_[at];
      const double centre = blob.centre[at] - static_cast<double>(corner[at]);
      const auto within = [&](double x) {
        return static_cast<std::size_t>(std::clamp(x, 0.0, static_cast<double>(side_)));
      };
      axis.first = within(centre - blob.reach + 1);
      axis.last = within(centre + blob.reach + 1);
      if (at == 0) {
        // Rows are summed in whole vectors.
        axis.first -= axis.first % kStep;
        axis.last += (kStep - axis.last % kStep) % kStep;
      }
      // Along an axis the ratio of neighbouring values is geometric, which saves an exp for each.
      double offset = static_cast<double>(axis.first) - centre;
      double value = std::exp(-offset * offset / (2 * blob.variance));
      double ratio = std::exp(-(offset + 0.5) / blob.variance);
      for (std::size_t x = axis.first; x < axis.last; ++x) {
        axis.value[x] = value;
        axis.offset[x] = offset++;
        value *= ratio;
        ratio *= decay;
      }
    }
  }

  void add_to(std::vector<double>& field) const {
    const Axis& across = axes_[0];
    for (std::size_t z = axes_[2].first; z < axes_[2].last; ++z) {
      for (std::size_t y = axes_[1].first; y < axes_[1].last; ++y) {
        const double weight = weight_ * axes_[2].value[z] * axes_[1].value[y];
        double* const row = field.data() + (z * side_ + y) * side_;
        for (std::size_t x = across.first; x < across.last; x += kStep) {
          simd::add_to(row + x, weight * simd::load<Real>(&across.value[x]));
        }
      }
    }
  }

  [[nodiscard]] Moments moments(const std::vector<double>& field) const {
    const Axis& across = axes_[0];
    const Axis& down = axes_[1];
    Real mass{}, first_x{}, first_y{}, first_z{}, second{};
    for (std::size_t z = axes_[2].first; z < axes_[2].last; ++z) {
      const double dz = axes_[2].offset[z];
      for (std::size_t x = across.first; x < across.last; x += kStep) {
        Real column{}, column_first{}, column_second{};
        for (std::size_t y = down.first; y < down.last; ++y) {
          const Real term = down.value[y] * simd::load<Real>(&field[(z * side_ + y) * side_ + x]);
          const Real moved = term * down.offset[y];
          column += term;
          column_first += moved;
          column_second += moved * down.offset[y];
        }
        const Real weight = axes_[2].value[z] * simd::load<Real>(&across.value[x]);
        const Real dx = simd::load<Real>(&across.offset[x]);
        column *= weight;
        mass += column;
        first_x += column * dx;
        first_y += column_first * weight;
        first_z += column * dz;
        second += column * (dx * dx + dz * dz) + column_second * weight;
      }
    }
    const auto total = [&](Real lanes) { return weight_ * simd::sum(lanes); };
    return {total(mass), {total(first_x), total(first_y), total(first_z)}, total(second)};
  }

 private:
  using Real = simd::Real2;
  static constexpr std::size_t kStep = simd::kLanes<Real>;

  // An axis beyond the dimension keeps a single point of value 1.
  struct Axis {
    std::size_t first = 0;
    std::size_t last = 1;
    std::array<double, kLongestSide> value{};
    std::array<double, kLongestSide> offset{};
  };

  std::size_t dimension_;
  std::size_t side_;
  double weight_ = 0;
  std::array<Axis, kMaxLatticeDimension> axes_;
};

}  // namespace mlpcm::lattice

#endif
