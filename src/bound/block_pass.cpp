#include "bound/block_pass.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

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
  Rows(const Field& field, const Deal& deal, const ExpectationTask& task, Slopes& slopes,
       NodeRows& receivers)
      : field_(field),
        deal_(deal),
        task_(task),
        edge_task_{task.integrator, task.thresholds, task.whole || deal.groups() > 1, task.is_fine},
        block_(field.part.block),
        kernel_(bound_kernel(*task.integrator.law.family, task.integrator.path)),
        highest_pair_peak_(field.means.pair_bound() + field.variances.pair_bound()),
        light_edges_(field, edge_task_, DyadKind::kEdge, slopes, receivers),
        heavy_edges_(field, edge_task_, DyadKind::kEdge, slopes, receivers),
        zeros_(field, task, DyadKind::kZero, slopes, receivers),
        deep_zeros_(field, task, DyadKind::kZero, slopes, receivers),
        mean_rates_(field, task, DyadKind::kMeanRate, slopes, receivers),
        is_listed_(block_.network().nodes()) {}

  // Every dyad in which `node` has `role`. With `each_pair_once`, an undirected pair is left to the
  // later of its nodes.
  void add_all(Index node, Role role, bool each_pair_once) {
    open(node, role, each_pair_once);
    std::optional<ZeroReach> reach;
    for (const Index partner : deal_.members(deal_.group_of(node), opposite(role))) {
      if (partner >= end_ || is_listed_[partner]) continue;
      const Index sender = role == Role::kSender ? node : partner;
      const Index receiver = role == Role::kSender ? partner : node;
      if (!reach || receiver != node) reach = zero_reach(field_, task_, receiver);
      const std::size_t depth = deal_.depth(sender, receiver, task_.thresholds.tiers);
      const double gap =
          squared_distance(field_.position(sender), field_.position(receiver), field_.dimension);
      const auto is_near = [&](double pair_peak) {
        const double peak = field_.peak(sender, Role::kSender) + pair_peak;
        return gap < reach->squared(peak, field_.position_variances[sender], depth);
      };
      if (is_near(highest_pair_peak_) && is_near(field_.pair_peak(sender, receiver))) {
        add_zero(sender, receiver, depth);
      } else {
        mean_rates_.push(sender, receiver, -deal_.weight());
      }
    }
    close(node, role);
  }

  // The dyads of a receiver for which the mean rate will not do. `sample` is null if no zero is
  // one.
  void add_corrections(Index receiver, const ZeroSample* sample) {
    open(receiver, Role::kReceiver, true);
    if (block_.plays(receiver, Role::kSender))
      take_back(receiver, receiver, block_.network().dyad_weight());
    if (sample != nullptr) add_zeros(receiver, *sample);
    close(receiver, Role::kReceiver);
  }

  void flush() {
    for (DyadQueue* queue : {&light_edges_, &heavy_edges_, &zeros_, &deep_zeros_, &mean_rates_})
      queue->flush();
  }

 private:
  // Takes a dyad out of the sum of mean rates, if it is in there.
  void take_back(Index sender, Index receiver, double weight) {
    if (task_.whole || deal_.group_of(sender) != deal_.group_of(receiver)) return;
    mean_rates_.push(sender, receiver, weight * deal_.weight());
  }

  // Most deep ones have low rates, and a vector of those is quick.
  void add_zero(Index sender, Index receiver, std::size_t depth) {
    (depth > 0 ? deep_zeros_ : zeros_).push(sender, receiver, deal_.weight(), 0, depth);
  }

  void add_zeros(Index receiver, const ZeroSample& sample) {
    const ZeroReach reach = zero_reach(field_, task_, receiver, highest_pair_peak_);
    const std::size_t count = sample.find(field_, kernel_, reach, receiver, end_, found_);
    // Without a branch, which the edges would make hard to predict
    std::size_t zeros = 0;
    for (std::size_t at = 0; at < count; ++at) {
      found_[zeros] = found_[at];
      zeros += is_listed_[found_[at]] == 0 ? 1U : 0U;
    }
    for (std::size_t at = 0; at < zeros; ++at) {
      add_zero(found_[at], receiver, deal_.depth(found_[at], receiver, task_.thresholds.tiers));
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
        take_back(sender, receiver, network.dyad_weight());
      } else if (tie.partner < end_) {
        const double count = network.edges()[tie.edge].count;
        (count > kLargestSingleCount ? heavy_edges_ : light_edges_)
            .push(sender, receiver, 1, count);
        if (edge_task_.whole) take_back(sender, receiver, 1);
      }
    }
  }

  void close(Index node, Role role) {
    is_listed_[node] = 0;
    for (const Tie& tie : block_.network().ties(node, role)) is_listed_[tie.partner] = 0;
  }

  const Field& field_;
  const Deal& deal_;
  const ExpectationTask& task_;
  ExpectationTask edge_task_;  // with several groups, the sum lacks the mean rates of most edges
  const Block& block_;
  BoundKernel kernel_;
  double highest_pair_peak_;
  DyadQueue light_edges_;
  DyadQueue heavy_edges_;
  DyadQueue zeros_;
  DyadQueue deep_zeros_;
  DyadQueue mean_rates_;  // zeros that need no correction, and dyads that are absent
  std::vector<char> is_listed_;
  std::vector<Index> found_;
  Index end_ = 0;  // partners from here on are left to another row
};

// Does the pass sample each zero's whole term, in place of summing mean rates and correcting them?
bool samples_whole_terms(const Field& field, const Law& law, const Engine& engine) {
  const bool has_corrections = law.has_overt || law.noise() > 0;
  return engine.tiers > 0 && ((engine.avoids_corrections && has_corrections) ||
                              (field.has_pairs && engine.group_nodes > 0));
}

}  // namespace

BlockPass::BlockPass(const Part& part, const Engine& engine)
    : part_(part),
      engine_(engine),
      rounds_means_(engine.rounding > 0),
      random_(part.block.number()),
      deal_(part.block, count_groups(part.block, engine.group_nodes), random_) {
  const Network& network = part.block.network();
  std::map<double, double> tally;
  for (const Edge& edge : network.edges()) {
    if (edge.observed()) tally[edge.count] += network.dyad_weight();
  }
  tally_.assign(tally.begin(), tally.end());
}

void BlockPass::sum(const Law& law, BlockSums& sums) {
  if (engine_.is_noisy) deal_ = Deal(part_.block, deal_.groups(), random_);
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
    const std::size_t depth = deal_.depth(dyad.sender, dyad.receiver, engine_.tiers);
    (dyad.count > 0 ? edges : zeros).push(dyad.sender, dyad.receiver, weight, dyad.count, depth);
  }
  edges.flush();
  zeros.flush();
}

void BlockPass::sum_all(const Law& law, BlockSums& sums) {
  const Field& field = sums.field;
  const Integrator integrator = engine_.integrator(law);
  const bool samples_all = samples_whole_terms(field, law, engine_);
  ExpectationTask task{integrator, Thresholds(law, engine_.small_rate, engine_.tiers, samples_all),
                       samples_all || field.has_pairs, engine_.is_fine};
  if (!task.whole) {
    const double total = subtract_mean_rates(deal_, law, engine_, sums, rounds_means_);
    if (engine_.group_nodes > 0) {
      // Only a trial step goes so far, and to list every dyad would take too long.
      const double largest = tally_.empty() ? 1 : tally_.rbegin()->first;
      if (!(total <
            kLargestMeanSum * largest + 1e3 * static_cast<double>(field.dispersions.size()))) {
        sums.slopes.value = kImpossible;
        return;
      }
    } else if (!(total < std::max(kLargestMeanSum, kSumsPerNat * engine_.rounding))) {
      task.whole = true;
      sums.slopes = Slopes(field);
      sums.receivers = field.blank_rows();
    }
  }
  list_dyads(task, sums);
}

void BlockPass::list_dyads(const ExpectationTask& task, BlockSums& sums) const {
  const Field& field = sums.field;
  const bool lists_all = task.whole && !task.thresholds.samples_all;
  const bool finds_zeros = !lists_all && task.thresholds.near > kNoCorrection;
  std::vector<std::optional<ZeroSample>> samples(deal_.groups());
  // A group's senders stay in the processor's cache while its receivers meet them.
  std::vector<Index> by_group;
  if (finds_zeros) {
    engine_.executor.for_each(
        samples.size(), [&](std::size_t group) { samples[group].emplace(field, deal_, group); });
    for (std::size_t group = 0; group < deal_.groups(); ++group) {
      const std::vector<Index>& own = deal_.members(group, Role::kReceiver);
      by_group.insert(by_group.end(), own.begin(), own.end());
    }
  }
  const std::vector<Index>& members = finds_zeros ? by_group : part_.block.members(Role::kReceiver);

  // A chunk must be worth its own rows for all senders. Runs of receivers go to the chunks in turn,
  // since the later nodes of an undirected network have more of the pairs.
  constexpr std::size_t kRun = 16;
  const std::size_t edges = part_.block.network().edges().size();
  const std::size_t most =
      Chunks(members.size(), task.integrator.law.has_overt ? kRun : 2 * kRun).count;
  const std::size_t worth = std::max<std::size_t>(Chunks(edges, 4 * members.size()).count, 2);
  const std::size_t chunks = lists_all || finds_zeros ? most : std::min(most, worth);
  std::vector<std::optional<Slopes>> parts(chunks);
  engine_.executor.for_each(chunks, [&](std::size_t chunk) {
    Rows rows(field, deal_, task, chunk == 0 ? sums.slopes : parts[chunk].emplace(field),
              sums.receivers);
    for (std::size_t first = chunk * kRun; first < members.size(); first += chunks * kRun) {
      engine_.executor.checkpoint();
      for (std::size_t at = first; at < std::min(first + kRun, members.size()); ++at) {
        if (lists_all) {
          rows.add_all(members[at], Role::kReceiver, true);
        } else {
          const std::optional<ZeroSample>& sample = samples[deal_.group_of(members[at])];
          rows.add_corrections(members[at], sample ? &*sample : nullptr);
        }
      }
    }
    rows.flush();
  });
  for (std::size_t chunk = 1; chunk < chunks; ++chunk) sums.slopes.add(*parts[chunk]);
}

void BlockPass::sum_around(Index node, const Law& law, BlockSums& sums) const {
  const Block& block = part_.block;
  const Integrator integrator = engine_.integrator(law);
  const ExpectationTask task{integrator, Thresholds(law, engine_.small_rate, engine_.tiers), true};
  Rows rows(sums.field, deal_, task, sums.slopes, sums.receivers);
  if (block.plays(node, Role::kReceiver)) rows.add_all(node, Role::kReceiver, false);
  if (block.plays(node, Role::kSender) && block.network().directed()) {
    rows.add_all(node, Role::kSender, false);
  }
  rows.flush();
}

}  // namespace mlpcm
