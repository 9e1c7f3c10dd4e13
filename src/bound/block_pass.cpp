#include "bound/block_pass.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "bound/mean_sum.h"
#include "compute/chunks.h"
#include "compute/special.h"

namespace mlpcm {
namespace {

// The listed dyads take their mean rates back out of the sum over all pairs. Beyond this sum, the
// rounding of that difference would show.
constexpr double kLargestMeanSum = 1e8;
// The same where the engine allows for some rounding.
constexpr double kSumsPerNat = 1e14;

// One thread's workspace for listing dyads, a node at a time.
class Rows {
 public:
  Rows(const Field& field, const ExpectationTask& task, Slopes& slopes, NodeRows& receivers)
      : field_(field),
        task_(task),
        block_(field.part.block),
        kernel_(bound_kernel(*task.integrator.law.family, task.integrator.path)),
        highest_pair_peak_(field.means.pair_bound() + field.variances.pair_bound()),
        light_edges_(field, task, DyadKind::kEdge, slopes, receivers),
        heavy_edges_(field, task, DyadKind::kEdge, slopes, receivers),
        zeros_(field, task, DyadKind::kZero, slopes, receivers),
        mean_rates_(field, task, DyadKind::kMeanRate, slopes, receivers),
        is_listed_(block_.network().nodes()) {}

  // Every dyad in which `node` has `role`. With `each_pair_once`, an undirected pair is left to the
  // later of its nodes.
  void add_all(Index node, Role role, bool each_pair_once) {
    open(node, role, each_pair_once);
    std::optional<ZeroReaches> reaches;
    for (const Index partner : block_.members(opposite(role))) {
      if (partner >= end_ || is_listed_[partner]) continue;
      const Index sender = role == Role::kSender ? node : partner;
      const Index receiver = role == Role::kSender ? partner : node;
      if (!reaches || receiver != node) reaches.emplace(field_, task_, receiver);
      const std::size_t depth = block_.depth(sender, receiver, task_.thresholds.tiers);
      const double gap =
          squared_distance(field_.position(sender), field_.position(receiver), field_.dimension);
      const auto is_near = [&](double pair_peak) {
        const double peak = field_.peak(sender, Role::kSender) + pair_peak;
        return gap < reaches->at(depth).squared(peak, field_.position_variances[sender]);
      };
      if (is_near(highest_pair_peak_) && is_near(field_.pair_peak(sender, receiver))) {
        zeros_.push(sender, receiver, 1, 0, depth);
      } else {
        mean_rates_.push(sender, receiver, -1);
      }
    }
    close(node, role);
  }

  // The dyads of a receiver for which the mean rate will not do. `sample` is null if no zero is
  // one.
  void add_corrections(Index receiver, const ZeroSample* sample) {
    open(receiver, Role::kReceiver, true);
    if (!task_.whole && block_.plays(receiver, Role::kSender)) add_absent(receiver, receiver);
    if (sample != nullptr) add_zeros(receiver, *sample);
    close(receiver, Role::kReceiver);
  }

  void flush() {
    for (DyadQueue* queue : {&light_edges_, &heavy_edges_, &zeros_, &mean_rates_}) queue->flush();
  }

 private:
  // Takes a dyad back out of the sum over all pairs.
  void add_absent(Index sender, Index receiver) {
    mean_rates_.push(sender, receiver, block_.network().dyad_weight());
  }

  void add_zeros(Index receiver, const ZeroSample& sample) {
    const ZeroReaches reaches(field_, task_, receiver, highest_pair_peak_);
    for (std::size_t depth = 0; depth <= task_.thresholds.tiers; ++depth) {
      const std::size_t count =
          sample.find(field_, kernel_, reaches.at(depth), receiver, depth, end_, space_);
      // Without a branch, which the edges would make hard to predict
      Index* const found = space_.found.data();
      std::size_t zeros = 0;
      for (std::size_t at = 0; at < count; ++at) {
        found[zeros] = found[at];
        zeros += is_listed_[found[at]] == 0 ? 1U : 0U;
      }
      for (std::size_t at = 0; at < zeros; ++at) zeros_.push(found[at], receiver, 1, 0, depth);
    }
  }

  void open(Index node, Role role, bool each_pair_once) {
    const Network& network = block_.network();
    end_ = each_pair_once && !network.directed() ? node : static_cast<Index>(network.nodes());
    is_listed_[node] = 1;
    for (const Tie& tie : network.ties(node, role)) {
      is_listed_[tie.partner] = 1;
      const Index sender = role == Role::kSender ? node : tie.partner;
      const Index receiver = role == Role::kSender ? tie.partner : node;
      if (!tie.observed) {
        if (!task_.whole) add_absent(sender, receiver);
      } else if (tie.partner < end_) {
        const double count = network.edges()[tie.edge].count;
        (count > kLargestSingleCount ? heavy_edges_ : light_edges_)
            .push(sender, receiver, 1, count);
      }
    }
  }

  void close(Index node, Role role) {
    is_listed_[node] = 0;
    for (const Tie& tie : block_.network().ties(node, role)) is_listed_[tie.partner] = 0;
  }

  const Field& field_;
  const ExpectationTask& task_;
  const Block& block_;
  BoundKernel kernel_;
  double highest_pair_peak_;
  DyadQueue light_edges_;
  DyadQueue heavy_edges_;
  DyadQueue zeros_;
  DyadQueue mean_rates_;  // zeros that need no correction, and dyads that are absent
  std::vector<char> is_listed_;
  ZeroSample::Workspace space_;
  Index end_ = 0;  // partners from here on are left to another row
};

}  // namespace

BlockPass::BlockPass(const Part& part, const Engine& engine)
    : part_(part), engine_(engine), rounds_means_(engine.rounding > 0) {
  const Network& network = part.block.network();
  std::map<double, double> tally;
  for (const Edge& edge : network.edges()) {
    if (edge.observed()) tally[edge.count] += network.dyad_weight();
  }
  tally_.assign(tally.begin(), tally.end());
}

void BlockPass::sum(const Law& law, BlockSums& sums) {
  if (part_.listed) {
    sum_listed(law, sums);
  } else {
    sum_all(law, sums);
  }
  for (const auto& [count, dyads] : tally_) {
    const Constant constant = law.family->constant(count, law.gain_precision);
    sums.slopes.value += dyads * constant.value;
    sums.slopes.by_log_gain += dyads * constant.by_log_gain;
  }
}

void BlockPass::sum_listed(const Law& law, BlockSums& sums) const {
  const Integrator integrator = engine_.integrator(law);
  const ExpectationTask task{integrator, Thresholds(law, engine_.small_rate, engine_.tiers), true};
  DyadQueue edges(sums.field, task, DyadKind::kEdge, sums.slopes, sums.receivers);
  DyadQueue zeros(sums.field, task, DyadKind::kZero, sums.slopes, sums.receivers);
  std::size_t done = 0;
  for (const auto& [dyad, weight] : *part_.listed) {
    if (done++ % 4096 == 0) engine_.executor.checkpoint();
    const std::size_t depth = part_.block.depth(dyad.sender, dyad.receiver, engine_.tiers);
    (dyad.count > 0 ? edges : zeros).push(dyad.sender, dyad.receiver, weight, dyad.count, depth);
  }
  edges.flush();
  zeros.flush();
}

void BlockPass::sum_all(const Law& law, BlockSums& sums) {
  const Field& field = sums.field;
  Slopes& slopes = sums.slopes;
  NodeRows& receivers = sums.receivers;
  const Integrator integrator = engine_.integrator(law);
  const bool samples_all = choose_bulk(field, law, engine_) == Bulk::kSample;
  ExpectationTask task{integrator, Thresholds(law, engine_.small_rate, engine_.tiers, samples_all),
                       samples_all || field.has_pairs, engine_.is_fine};
  if (!task.whole) {
    const double total = subtract_mean_rates(field, law, engine_, slopes, receivers, rounds_means_);
    if (engine_.near_rate > 0) {
      // Only a trial step of the optimiser goes so far, and the lattice has no digits left there.
      const double largest = tally_.empty() ? 1 : tally_.rbegin()->first;
      if (!(total <
            kLargestMeanSum * largest + 1e3 * static_cast<double>(field.dispersions.size()))) {
        slopes.value = kImpossible;
        return;
      }
    } else if (!(total < std::max(kLargestMeanSum, kSumsPerNat * engine_.rounding))) {
      task.whole = true;
      slopes = Slopes(field);
      receivers = field.blank_rows();
    }
  }
  const bool corrects_zeros = (samples_all || !task.whole) && task.thresholds.near > kNoCorrection;
  if (corrects_zeros) {
    if (!sample_) sample_.emplace(part_.block, engine_.tiers, field.dimension);
    sample_->place(field, engine_.executor);
  }

  const std::vector<Index>& members =
      corrects_zeros ? sample_->receivers() : part_.block.members(Role::kReceiver);
  const Chunks chunks(members.size(), law.has_overt ? 8 : 24);
  std::vector<std::optional<Slopes>> parts(chunks.count);
  engine_.executor.for_each(chunks.count, [&](std::size_t chunk) {
    Rows rows(field, task, parts[chunk].emplace(field), receivers);
    for (std::size_t at = chunks.start(chunk); at < chunks.start(chunk + 1); ++at) {
      if (at % 16 == 0) engine_.executor.checkpoint();
      if (task.whole && !samples_all) {
        rows.add_all(members[at], Role::kReceiver, true);
      } else {
        rows.add_corrections(members[at], corrects_zeros ? &*sample_ : nullptr);
      }
    }
    rows.flush();
  });
  for (const std::optional<Slopes>& part : parts) slopes.add(*part);
}

void BlockPass::sum_around(Index node, const Law& law, BlockSums& sums) const {
  const Block& block = part_.block;
  const Integrator integrator = engine_.integrator(law);
  const ExpectationTask task{integrator, Thresholds(law, engine_.small_rate, engine_.tiers), true};
  Rows rows(sums.field, task, sums.slopes, sums.receivers);
  if (block.plays(node, Role::kReceiver)) rows.add_all(node, Role::kReceiver, false);
  if (block.plays(node, Role::kSender) && block.network().directed()) {
    rows.add_all(node, Role::kSender, false);
  }
  rows.flush();
}

}  // namespace mlpcm
