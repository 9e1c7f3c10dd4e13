#ifndef MLPCM_BOUND_MEAN_SUM_H
#define MLPCM_BOUND_MEAN_SUM_H

#include "bound/deal.h"
#include "bound/slopes.h"

namespace mlpcm {

// Subtracts the mean rate of every sender with every receiver of its group, itself included, and
// returns their sum. The log rate must have no dyadic terms. With `rounds` it tries single
// precision, and it sets that flag to whether the rates are low enough for that.
double subtract_mean_rates(const Deal& deal, const Law& law, const Engine& engine, BlockSums& sums,
                           bool& rounds);

}  // namespace mlpcm

#endif
