#ifndef MLPCM_PAPER_DYAD_PASS_H
#define MLPCM_PAPER_DYAD_PASS_H

#include "paper/dyad_row.h"

namespace mlpcm {

struct PassTotals {
  double value;
  FactorTotals rates;  // weighted by the expected counts
};

// Sums the kernel's terms over all observed dyads, and adds their gradient in the positions,
// variances and overt precisions to `gradient`.
PassTotals sum_dyads(const DyadField& field, const Engine& engine, Parameters& gradient);

}  // namespace mlpcm

#endif
