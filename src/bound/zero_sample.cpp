#include "bound/zero_sample.h"

#include <utility>

namespace mlpcm {

ZeroReach::ZeroReach(const Field& field, const Law& law, const Thresholds& thresholds,
                     Index receiver)
    : thresholds_(thresholds), own_peak_(field.peak(receiver, Role::kReceiver)) {
  const double spread = field.dispersions[receiver].low + field.dispersions[receiver].high;
  own_variance_ = field.position_variances[receiver] + spread / 2;
  thinning_ = law.has_overt ? law.half_dimension() * std::log1p(spread) : 0;
}

ZeroSample::ZeroSample(const Block& block, std::size_t tiers, std::size_t dimension)
    : block_(block) {
  for (std::size_t tier = 0, groups = 1; tier <= tiers; ++tier, groups *= kTierRatio) {
    std::vector<std::vector<Index>> dealt(groups);
    for (const Index sender : block.members(Role::kSender)) {
      dealt[block.card(sender) % groups].push_back(sender);
    }
    tiers_.emplace_back();
    for (std::vector<Index>& senders : dealt) {
      const std::size_t count = std::max<std::size_t>(senders.size(), 1);
      tiers_.back().push_back({std::move(senders), SpatialTree(count, dimension)});
    }
  }
}

void ZeroSample::place(const Field& field, Executor& executor) {
  constexpr std::size_t kPassesPerTreeRebuild = 10;
  const bool rebuilds = passes_++ % kPassesPerTreeRebuild == 0;
  executor.for_each(tiers_.size(), [&](std::size_t tier) {
    for (Group& group : tiers_[tier]) {
      if (!group.senders.empty()) place(field, rebuilds, group);
    }
  });
}

void ZeroSample::place(const Field& field, bool rebuilds, Group& group) {
  std::vector<double> points;
  points.reserve(group.senders.size() * field.dimension);
  for (const Index node : group.senders) {
    points.insert(points.end(), field.position(node), field.position(node) + field.dimension);
  }
  if (rebuilds) {
    group.tree.rebuild(points.data());
  } else {
    group.tree.refit(points.data());
  }
  group.peak.assign(group.tree.slots(), -std::numeric_limits<double>::infinity());
  group.variance.assign(group.tree.slots(), 0);
  for (std::size_t at = 0; at < group.senders.size(); ++at) {
    group.peak[group.tree.slot_of(at)] = field.peak(group.senders[at], Role::kSender);
    group.variance[group.tree.slot_of(at)] = field.position_variances[group.senders[at]];
  }
  group.cell_peak = group.tree.cell_maxima(group.peak);
  group.cell_variance = group.tree.cell_maxima(group.variance);
}

}  // namespace mlpcm
