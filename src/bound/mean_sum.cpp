#include "bound/mean_sum.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <vector>

#include "compute/chunks.h"

namespace mlpcm {
namespace {

// One side of the sum. A receiver with overt positions is two points, one for each dispersion.
struct Points {
  enum Run : std::size_t { kLogWeight, kVariance, kPosition };

  Points(const Field& field, const std::vector<Index>& members, Role role, bool doubled)
      : members(members),
        copies(doubled ? 2 : 1),
        count(members.size() * copies),
        // An odd number of blocks keeps the runs apart in the cache.
        stride(((count / kBlockSize + 1) | 1) * kBlockSize),
        values(stride * (kPosition + field.dimension)),
        totals(values.size()) {
    std::fill_n(values.data(), stride, -1e4);
    for (std::size_t at = 0; at < count; ++at) {
      const Index node = members[at / copies];
      double* const point = values.data() + at;
      point[kLogWeight * stride] = field.log_weight(node, role) - (doubled ? std::log(2.0) : 0);
      point[kVariance * stride] = field.position_variances[node] + dispersion(field, at);
      for (std::size_t axis = 0; axis < field.dimension; ++axis) {
        point[(kPosition + axis) * stride] = field.position(node)[axis];
      }
    }
  }

  [[nodiscard]] double dispersion(const Field& field, std::size_t at) const {
    const DispersionPair& pair = field.dispersions[members[at / copies]];
    return copies == 1 ? 0 : at % 2 == 0 ? pair.low : pair.high;
  }
  [[nodiscard]] double value(std::size_t run, std::size_t at) const {
    return values.data()[run * stride + at];
  }
  double& total(std::size_t run, std::size_t at) { return totals.data()[run * stride + at]; }
  [[nodiscard]] double highest_log_weight() const {
    return *std::max_element(values.data(), values.data() + stride);
  }

  const std::vector<Index>& members;
  std::size_t copies;
  std::size_t count;
  std::size_t stride;
  Aligned<double> values;  // as `MeanRow` takes them, like the next
  Aligned<double> totals;
};

// Where both sides are alike, a pair from different blocks is taken once and counts twice.
template <class Number>
void sum_exactly(void (*kernel)(const MeanRow<Number>&, double*), std::size_t dimension,
                 bool is_symmetric, std::size_t chunks, Executor& executor, Points& senders,
                 Points& receivers) {
  // So many senders stay in the first cache while a block of receivers meets them.
  constexpr std::size_t kTile = 32 * kBlockSize;
  using Point = std::array<double, Points::kPosition + kMaxDimension>;
  const std::size_t runs = Points::kPosition + dimension;
  Aligned<Number> values(senders.values.size());
  values.add(senders.values);
  const std::size_t blocks = (receivers.count + kBlockSize - 1) / kBlockSize;
  std::vector<Aligned<Number>> parts(chunks);
  const auto add_block = [&](std::size_t first, Number* sender_totals) {
    const std::size_t count = std::min(kBlockSize, receivers.count - first);
    std::array<Point, kBlockSize> points, totals{};
    const auto meet = [&](std::size_t start, std::size_t end, double log_times) {
      for (std::size_t at = 0; at < count; ++at) {
        for (std::size_t run = 0; run < runs; ++run)
          points[at][run] = receivers.value(run, first + at);
        points[at][Points::kLogWeight] += log_times;
      }
      for (; start < end; start += kTile) {
        for (std::size_t at = 0; at < count; ++at) {
          kernel({dimension, std::min(kTile, end - start), senders.stride, values.data() + start,
                  sender_totals + start, points[at].data()},
                 totals[at].data());
        }
      }
    };
    if (is_symmetric) meet(0, first, std::log(2.0));
    meet(is_symmetric ? first : 0, is_symmetric ? first + count : senders.count, 0);
    for (std::size_t at = 0; at < count; ++at) {
      for (std::size_t run = 0; run < runs; ++run)
        receivers.total(run, first + at) = totals[at][run];
    }
  };
  executor.for_each(chunks, [&](std::size_t chunk) {
    parts[chunk] = Aligned<Number>(values.size());
    for (std::size_t block = chunk; block < blocks; block += chunks) {
      if (block / chunks % 4 == 3) executor.checkpoint();
      add_block(block * kBlockSize, parts[chunk].data());
    }
  });
  senders.totals = Aligned<double>(values.size());
  for (const Aligned<Number>& part : parts) senders.totals.add(part);
}

// About how far single precision leaves the sum out. It is infinite beyond its range.
double rounding_error(const Points& senders, Points& receivers) {
  const double peak = senders.highest_log_weight() + receivers.highest_log_weight();
  double squares = 0;
  for (std::size_t at = 0; at < receivers.count; ++at) squares += square(receivers.total(0, at));
  return peak < 60 ? 1e-7 * std::sqrt(squares) : std::numeric_limits<double>::infinity();
}

double total_weight(const Points& points) {
  double total = 0;
  for (std::size_t at = 0; at < points.count; ++at)
    total += std::exp(points.value(Points::kLogWeight, at));
  return total;
}

// `far_weight` is the background times the other side's total weight. Returns the sum.
double subtract(const Field& field, Points& points, Role role, double weight, double far_weight,
                NodeRows& slopes) {
  const double signed_weight = role == Role::kSender ? weight : -weight;
  double total = 0;
  for (std::size_t at = 0; at < points.count; ++at) {
    const Index node = points.members[at / points.copies];
    const double far =
        far_weight > 0 ? far_weight * std::exp(points.value(Points::kLogWeight, at)) : 0;
    const double mean = weight * (points.total(0, at) + far);
    const double by_variance = weight * points.total(Points::kVariance, at);
    double* values = slopes.of(node);
    values[NodeRows::kLogRate] -= mean;
    values[NodeRows::kRateVariance] -= mean / 2;
    values[NodeRows::kVariance] -= by_variance;
    if (points.copies == 2) {
      values[NodeRows::kLow + at % 2] -= by_variance * points.dispersion(field, at);
    }
    for (std::size_t axis = 0; axis < field.dimension; ++axis) {
      values[NodeRows::kPosition + axis] -=
          signed_weight * points.total(Points::kPosition + axis, at);
    }
    total += mean;
  }
  return total;
}

struct GroupSum {
  double total;
  double background;  // its part of that
  bool rounds;
};

GroupSum subtract_group(const Deal& deal, std::size_t group, const Law& law, const Engine& engine,
                        BlockSums& sums, bool rounds) {
  const Field& field = sums.field;
  const Network& network = field.part.block.network();
  Points from(field, deal.members(group, Role::kSender), Role::kSender, false);
  Points to(field, deal.members(group, Role::kReceiver), Role::kReceiver, law.has_overt);
  const BoundKernel kernel = bound_kernel(*law.family, engine.path);
  const bool is_symmetric = !network.directed() && !law.has_overt;
  // Many groups share the threads among themselves.
  const std::size_t chunks = deal.groups() > 1 ? 1 : Chunks(to.count, 96).count;
  const auto sum = [&](auto row_kernel) {
    sum_exactly(row_kernel, law.dimension, is_symmetric, chunks, engine.executor, from, to);
    return rounding_error(from, to);
  };
  // With a margin, as a sum that has to be repeated costs more than one in double precision.
  if (!rounds || !(sum(kernel.sum_single_means) < 2 * engine.rounding)) {
    rounds = sum(kernel.sum_means) < engine.rounding;
  }
  // The background does not depend on distance, so its sum is a product.
  const double sent = law.has_background ? total_weight(from) : 0;
  const double received = law.has_background ? total_weight(to) : 0;
  const double weight = network.dyad_weight() * deal.weight();
  subtract(field, from, Role::kSender, weight, law.background() * received, sums.slopes.senders);
  return {subtract(field, to, Role::kReceiver, weight, law.background() * sent, sums.receivers),
          weight * law.background() * sent * received, rounds};
}

}  // namespace

double subtract_mean_rates(const Deal& deal, const Law& law, const Engine& engine, BlockSums& sums,
                           bool& rounds) {
  std::vector<GroupSum> parts(deal.groups());
  engine.executor.for_each(parts.size(), [&](std::size_t group) {
    parts[group] = subtract_group(deal, group, law, engine, sums, rounds);
  });
  double total = 0;
  rounds = true;
  for (const GroupSum& part : parts) {
    total += part.total;
    sums.slopes.by_log_background -= part.background;
    rounds = rounds && part.rounds;
  }
  sums.slopes.value -= total;
  return total;
}

}  // namespace mlpcm
