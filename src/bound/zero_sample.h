#ifndef MLPCM_BOUND_ZERO_SAMPLE_H
#define MLPCM_BOUND_ZERO_SAMPLE_H

#include <cstddef>
#include <vector>

#include "bound/deal.h"
#include "bound/field.h"

// Finds the zeros whose correction is taken, as `Thresholds` describes.

namespace mlpcm {

// `pair_peak` bounds what the dyadic terms add to a peak.
ZeroReach zero_reach(const Field& field, const ExpectationTask& task, Index receiver,
                     double pair_peak = 0);

// The senders of one group, laid out for a vector to search. It borrows `deal`.
class ZeroSample {
 public:
  ZeroSample(const Field& field, const Deal& deal, std::size_t group);

  // Lists in `found` the senders below `end` whose dyad with `receiver` would count if it were a
  // zero. Returns how many.
  std::size_t find(const Field& field, const BoundKernel& kernel, const ZeroReach& reach,
                   Index receiver, Index end, std::vector<Index>& found) const;

 private:
  const Deal& deal_;
  std::vector<Index> numbers_;  // as `ReachRow` takes them, like the next two
  std::vector<Index> cards_;
  Aligned<float> runs_;
};

}  // namespace mlpcm

#endif
