#ifndef MLPCM_BOUND_KERNEL_H
#define MLPCM_BOUND_KERNEL_H

#include <array>
#include <cstddef>
#include <vector>

#include "bound/node_rows.h"
#include "compute/gauss_sum.h"
#include "compute/spatial_tree.h"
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
  Real by_log_gain;
  Real by_log_background;
  Real rate;        // the mean of the rate given the count, if the term is `whole`
  Real mean_share;  // of the mean rate, which is yet to be added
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
//
// With `samples_all` it is the zero's whole term that is sampled so, by its mean rate, and the
// lowest band has no lower end. No sum over all pairs is then needed.
struct Thresholds {
  Thresholds(const Law& law, double small_rate, std::size_t tiers, bool samples_all = false);
  bool samples_all;
  double least;
  std::size_t tiers;
  double near;  // the log of half that variance, over the square of the rate
  double far;   // the same for the background's, over the square of the rate at distance 0
  double near_by_log_gain;

  // The power of the rate at distance 0 that `far` goes with.
  [[nodiscard]] double far_power() const { return samples_all ? 1 : 2; }
};

struct ExpectationTask {
  const Integrator& integrator;
  Thresholds thresholds;
  // If not, the mean rate is added to each term: a sum over all pairs has subtracted it.
  bool whole;
  bool is_fine = false;  // by the fine rule of bound/blur_rule.h, whose slopes mean nothing
};

// Dyads of one kind. Up to a whole number of blocks, `size` is followed by dyads of weight 0.
struct DyadBatch {
  static constexpr std::size_t kLength = 8 * kBlockSize;
  using Values = std::array<double, kLength>;
  struct Totals {
    double value;
    double by_log_gain;
    double by_log_background;
    double background_information;  // the sum of the squares of the dyads' slopes in it
  };

  DyadKind kind;
  std::size_t width;  // of the next four, which are `NodeRows`
  const double* sender_rows;
  const double* receiver_rows;
  double* sender_slopes;  // added to, like the next, unless it is null
  double* receiver_slopes;

  std::size_t size = 0;
  std::array<Index, kLength> sender{}, receiver{};
  Values count{}, sign{}, depth{}, weight{};
  Values pair_log_rate{}, pair_variance{};  // of the dyadic terms
  std::vector<double> regressors{};         // of those

  // The results. All but `rate` are weighted.
  Totals totals{};
  Values rate{}, by_log_rate{}, by_rate_variance{};
};

// One receiver's terms of a sum of mean rates. A point is its log weight, its variance
// and its position, and its totals are its terms and their slopes in the last two. The senders have
// a run of `stride` numbers for each of those, padded to whole blocks.
template <class Number>
struct MeanRow {
  std::size_t dimension;
  std::size_t count;
  std::size_t stride;
  const Number* senders;
  Number* sender_totals;
  const double* receiver;
};

// Which zeros of one receiver may reach a threshold. It errs on the side of too many. A `peak` is
// the part of the log rate's mean plus variance that is not the receiver's.
struct ZeroReach {
  const Thresholds* thresholds;
  double spread;  // twice the receiver's variance, with that of its overt positions
  // The peaks at which each bound on the correction reaches the lowest threshold, at distance 0.
  double least_mean;
  double least_square;
  double least_far;

  // The squared gap within which a dyad of this depth counts.
  [[nodiscard]] double squared(double peak, double variance, std::size_t depth) const;
};

// One receiver's search for the zeros that count.
struct ReachRow {
  // The senders have a run of `stride` values for each of these.
  enum Run : std::size_t { kPeak, kVariance, kPosition };

  std::size_t dimension;
  std::size_t stride;
  const float* senders;
  const Index* numbers;  // rising
  const Index* cards;    // of bound/deal.h, like `choice`
  const double* origin;
  Index choice;
  ZeroReach reach;
  Index end;  // senders with this number or a higher one are left out
};

struct BoundKernel {
  void (*add_batch)(const ExpectationTask&, DyadBatch&);
  // These two add to the receiver's totals.
  void (*sum_means)(const MeanRow<double>&, double* totals);
  void (*sum_single_means)(const MeanRow<float>&, double* totals);
  // Writes the senders' numbers, and returns how many there are.
  std::size_t (*list_near)(const ReachRow&, Index* found);
};

BoundKernel bound_kernel(const Family& family, VectorPath path);

}  // namespace mlpcm

#endif
