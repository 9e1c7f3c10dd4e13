#ifndef MLPCM_BOUND_ZERO_SAMPLE_H
#define MLPCM_BOUND_ZERO_SAMPLE_H

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include "bound/field.h"

// Finds the zeros whose correction is taken, as `Thresholds` describes, in a time that follows
// their number. The senders of each tier are dealt into groups, eight times as many as in the tier
// before, and each group has a k-d tree. A receiver meets one group of each tier.

namespace mlpcm {

// Which zeros of one receiver may reach a threshold. It errs on the side of too many.
class ZeroReach {
 public:
  ZeroReach(const Field& field, const Law& law, const Thresholds& thresholds, Index receiver);

  // The squared gap within which a dyad of that depth counts. `peak` is the part of the log rate's
  // mean plus variance that is not the receiver's.
  [[nodiscard]] double squared(double peak, double variance, std::size_t depth) const {
    const double least =
        thresholds_.least + kLogTierRatio * static_cast<double>(thresholds_.tiers - depth);
    peak += own_peak_;
    if (2 * peak + thresholds_.far > least) return std::numeric_limits<double>::infinity();
    const double spread = 2 * (variance + own_variance_);
    return std::min((1 + spread) * (peak - thinning_ - least),
                    (0.5 + spread) * (2 * peak - thinning_ + thresholds_.near - least));
  }

 private:
  const Thresholds& thresholds_;
  double own_peak_;
  double own_variance_;
  double thinning_;
};

class ZeroSample {
 public:
  ZeroSample(const Block& block, std::size_t tiers, std::size_t dimension);

  // Moves the trees to the field's senders.
  void place(const Field& field, Executor& executor);

  // Calls visit(sender) for each sender whose dyad with `receiver` would count if it were a zero.
  // `blocks` is workspace. The log rate must have no dyadic terms.
  template <class Visit>
  void for_each_sender(const Field& field, const ZeroReach& reach, Index receiver,
                       std::vector<Index>& blocks, Visit visit) const {
    const double* origin = field.position(receiver);
    for (std::size_t tier = 0; tier < tiers_.size(); ++tier) {
      const Group& group = tiers_[tier][block_.choice(receiver) % tiers_[tier].size()];
      if (group.senders.empty()) continue;
      group.tree.list_blocks(
          origin,
          [&](std::size_t cell) {
            return reach.squared(group.cell_peak[cell], group.cell_variance[cell], tier);
          },
          blocks);
      for (const Index near : blocks) {
        const std::size_t last = std::min((near + 1) * kBlockSize, group.senders.size());
        for (std::size_t slot = near * kBlockSize; slot < last; ++slot) {
          const Index sender = group.senders[group.tree.point_in(slot)];
          // A deeper dyad is met again in a later tier, with a longer reach.
          if (squared_distance(field.position(sender), origin, field.dimension) <
                  reach.squared(group.peak[slot], group.variance[slot], tier) &&
              block_.depth(sender, receiver, tiers_.size() - 1) == tier) {
            visit(sender);
          }
        }
      }
    }
  }

 private:
  struct Group {
    std::vector<Index> senders;
    SpatialTree tree;
    std::vector<double> peak{};  // by slot, like the next
    std::vector<double> variance{};
    std::vector<double> cell_peak{};  // the largest in each cell, like the next
    std::vector<double> cell_variance{};
  };

  static void place(const Field& field, bool rebuilds, Group& group);

  const Block& block_;
  std::vector<std::vector<Group>> tiers_;
  std::size_t passes_ = 0;
};

}  // namespace mlpcm

#endif
