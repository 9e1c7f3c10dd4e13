#include "bound/zero_sample.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace mlpcm {

ZeroReach zero_reach(const Field& field, const ExpectationTask& task, Index receiver,
                     double pair_peak) {
  const Law& law = task.integrator.law;
  const Thresholds& thresholds = task.thresholds;
  const double own_peak = field.peak(receiver, Role::kReceiver) + pair_peak;
  const double spread = field.dispersions[receiver].low + field.dispersions[receiver].high;
  const double blur = thresholds.samples_all ? 2 * field.position_variances[receiver] : 0;
  const double least = thresholds.least + law.half_dimension() * std::log1p(spread + blur);
  return {&thresholds, 2 * field.position_variances[receiver] + spread, least - own_peak,
          (least - thresholds.near) / 2 - own_peak,
          (thresholds.least - thresholds.far) / thresholds.far_power() - own_peak};
}

ZeroSample::ZeroSample(const Field& field, const Deal& deal, std::size_t group)
    : deal_(deal), numbers_(deal.members(group, Role::kSender)) {
  const std::size_t count = numbers_.size();
  const std::size_t stride = (count / kBlockSize + 1) * kBlockSize;
  numbers_.resize(stride, std::numeric_limits<Index>::max());
  cards_.resize(stride);
  runs_ = Aligned<float>(stride * (ReachRow::kPosition + field.dimension));
  for (std::size_t at = 0; at < count; ++at) {
    const Index sender = numbers_[at];
    const auto set = [&](std::size_t run, double value) {
      runs_.data()[run * stride + at] = static_cast<float>(value);
    };
    cards_[at] = deal.card(sender);
    set(ReachRow::kPeak, field.peak(sender, Role::kSender));
    set(ReachRow::kVariance, field.position_variances[sender]);
    for (std::size_t axis = 0; axis < field.dimension; ++axis) {
      set(ReachRow::kPosition + axis, field.position(sender)[axis]);
    }
  }
}

std::size_t ZeroSample::find(const Field& field, const BoundKernel& kernel, const ZeroReach& reach,
                             Index receiver, Index end, std::vector<Index>& found) const {
  found.resize(std::max(found.size(), numbers_.size()));
  return kernel.list_near(
      {field.dimension, numbers_.size(), runs_.data(), numbers_.data(), cards_.data(),
       field.position(receiver), deal_.choice(receiver), reach, end},
      found.data());
}

}  // namespace mlpcm
