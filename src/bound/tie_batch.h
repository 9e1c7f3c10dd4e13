#ifndef MLPCM_BOUND_TIE_BATCH_H
#define MLPCM_BOUND_TIE_BATCH_H

#include "bound/kernel.h"
#include "law/tie_law.h"

// The contract of the vector code for the terms of law/tie_law.h.

namespace mlpcm {

// Of the dyads' slopes in one parameter.
struct SlopeSums {
  double total = 0;
  double squares = 0;
};

// The log rates of `dyads` are the linear parts of their locations, and their counts are codes.
struct WeightBatch {
  DyadBatch dyads;
  Entries<DyadBatch::Values> entries{};  // of the table, for each tie
  Entries<DyadBatch::Values> by_entries{};
  SlopeSums by_closeness_slope{};
};

// What was seen of a pair's forward dyad, and then of its reverse.
enum class PairKind { kTieAndZero, kTieAndTie, kTieAndUnseen, kZeroAndUnseen };

// A pair's term is what reciprocity adds to the terms of its two dyads. `forward` has the totals.
struct PairBatch {
  PairKind kind;
  DyadBatch forward;
  DyadBatch backward;
  SlopeSums by_reciprocity{};
};

using WeightKernel = void (*)(const ExpectationTask&, const TieLaw&, WeightBatch&);
using PairKernel = void (*)(const ExpectationTask&, const TieLaw&, PairBatch&);

WeightKernel weight_kernel(const Family& family, VectorPath path);
PairKernel pair_kernel(VectorPath path);

}  // namespace mlpcm

#endif
