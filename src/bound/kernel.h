#ifndef MLPCM_BOUND_KERNEL_H
#define MLPCM_BOUND_KERNEL_H

#include <cstddef>

#include "compute/gauss_sum.h"
#include "law/law.h"

// The contract of the marginal bound's vector code.

namespace mlpcm {

// A dyad as the variational factors blur it. The log rate is normal, and so is the way from one
// covert position to the other. Two equally likely values stand for the dispersion.
template <class Real>
struct Blur {
  Real count;
  Real log_rate;
  Real rate_variance;  // of the log rate
  Real squared_gap;    // between the means of the positions
  Real variance;       // of each coordinate of the way between them
  Real low_dispersion;
  Real high_dispersion;
  Real sign;   // 1 or -1: which half of the eight corners of the blur is visited
  Real depth;  // in the sample of zeros
  Real padding[3];
};

// The mean of a dyad's log probability, without the family's constant, and its derivatives.
template <class Real>
struct Expectation {
  Real value;
  Real by_log_rate;
  Real by_rate_variance;
  Real by_squared_gap;
  Real by_variance;
  Real by_log_low;  // dispersion
  Real by_log_high;
  Real by_log_size;
  Real by_log_background;
  Real rate;  // the mean of the rate given the count, if the term is `whole`
  Real padding;
  Real more_padding;
};

// Of the last kind, the term is the mean rate alone.
enum class DyadKind { kEdge, kZero, kMeanRate };

constexpr double kLogTierRatio = 2.0794415416798357;  // log 8
constexpr double kNoCorrection = -1e4;                // the log of none

// A zero's term is minus its mean rate plus a correction, which is below both the mean rate and
// half the variance that the gain and the overt position give the rate. The correction is left out
// where a bound on it is under exp(least). Above that come `tiers` bands, each eight times as high
// as the last, and then all the rest. In the band next to the rest, one dyad in eight is corrected,
// with the weight 8; in the next, one in 64; and so on. The bands blend, so that the bound stays
// smooth.
struct Thresholds {
  Thresholds(const Law& law, double small_rate, std::size_t tiers);
  double least;
  std::size_t tiers;
  double near;  // the log of half that variance, over the square of the rate
  double far;   // the same for the background's, over the square of the rate at distance 0
  double near_by_log_size;
};

struct ExpectationTask {
  const Integrator& integrator;
  Thresholds thresholds;
  // If not, the mean rate is added to each term: a sum over all pairs has subtracted it.
  bool whole;
  bool is_fine = false;  // by the fine rule of bound/blur_rule.h, whose slopes mean nothing
};

// One receiver's terms of the sum of compute/gauss_sum.h. The senders' arrays are padded to whole
// vectors, and `sender_totals` holds runs of `stride` values: the sum, the variance, then each
// axis.
struct MeanRow {
  std::size_t dimension;
  GaussSide senders;
  double* sender_totals;
  const double* position;
  double variance;
  double log_weight;
};

struct BoundKernel {
  void (*expect)(const ExpectationTask&, DyadKind, const Blur<double>*, std::size_t,
                 Expectation<double>*);
  // Writes the receiver's totals, in the same order.
  void (*sum_means)(const MeanRow&, double* totals);
};

BoundKernel bound_kernel(const Family& family, VectorPath path);
// Null pointers where the platform has no AVX2.
BoundKernel avx2_bound_kernel(const Family& family);

}  // namespace mlpcm

#endif
