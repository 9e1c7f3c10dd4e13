#ifndef MLPCM_COMPUTE_LANES_H
#define MLPCM_COMPUTE_LANES_H

#include <array>
#include <cstddef>

#include "compute/simd.h"

// Between records of doubles in memory and records of vectors, with a lane for each of them.

namespace mlpcm::simd {

// Four doubles from each of the given places.
template <class Real>
MLPCM_INLINE std::array<Real, 4> gather(const std::array<const double*, kLanes<Real>>& rows) {
  if constexpr (kLanes<Real> == 2) {
    return transposed<Real>({load<Real>(rows[0]), load<Real>(rows[1]), load<Real>(rows[0] + 2),
                             load<Real>(rows[1] + 2)});
  } else {
    return transposed<Real>(
        {load<Real>(rows[0]), load<Real>(rows[1]), load<Real>(rows[2]), load<Real>(rows[3])});
  }
}

// The four doubles that begin at each lane's `index` in a table of pairs.
template <class Real>
MLPCM_INLINE std::array<Real, 4> look_up(const double* pairs, Real index) {
  const Bits<Real> whole = bits(index + 0x1p52) & 0xffffffff;
  if constexpr (kLanes<Real> == 2) {
    return gather<Real>({pairs + 2 * whole[0], pairs + 2 * whole[1]});
  } else {
    return gather<Real>(
        {pairs + 2 * whole[0], pairs + 2 * whole[1], pairs + 2 * whole[2], pairs + 2 * whole[3]});
  }
}

// A record has a multiple of four fields. Lanes beyond the `count` of rows repeat the last one.
template <class Real, template <class> class Record>
MLPCM_INLINE Record<Real> load_rows(const Record<double>* rows, std::size_t count) {
  constexpr std::size_t kGroups = sizeof(Record<double>) / (4 * sizeof(double));
  static_assert(sizeof(Record<double>) == kGroups * 4 * sizeof(double));
  std::array<const double*, kLanes<Real>> starts{};
  MLPCM_UNROLL
  for (std::size_t lane = 0; lane < kLanes<Real>; ++lane) {
    starts[lane] = reinterpret_cast<const double*>(rows + (lane < count ? lane : count - 1));
  }
  Record<Real> record;
  Real* fields = reinterpret_cast<Real*>(&record);
  MLPCM_UNROLL
  for (std::size_t group = 0; group < kGroups; ++group) {
    const std::array<Real, 4> loaded = gather<Real>(starts);
    // Vector by vector: GCC copies a whole array in halves, which stalls the next load.
    MLPCM_UNROLL
    for (std::size_t field = 0; field < 4; ++field) fields[4 * group + field] = loaded[field];
    MLPCM_UNROLL
    for (const double*& start : starts) start += 4;
  }
  return record;
}

template <class Real, template <class> class Record>
MLPCM_INLINE void store_rows(const Record<Real>& record, Record<double>* rows, std::size_t count) {
  constexpr std::size_t kGroups = sizeof(Record<double>) / (4 * sizeof(double));
  const Real* fields = reinterpret_cast<const Real*>(&record);
  MLPCM_UNROLL
  for (std::size_t group = 0; group < kGroups; ++group, fields += 4) {
    const std::array<Real, 4> turned =
        transposed<Real>({fields[0], fields[1], fields[2], fields[3]});
    MLPCM_UNROLL
    for (std::size_t lane = 0; lane < kLanes<Real>; ++lane) {
      if (lane >= count) break;
      double* row = reinterpret_cast<double*>(rows + lane) + 4 * group;
      store(row, turned[lane]);
      if constexpr (kLanes<Real> == 2) store(row + 2, turned[lane + 2]);
    }
  }
}

}  // namespace mlpcm::simd

#endif
