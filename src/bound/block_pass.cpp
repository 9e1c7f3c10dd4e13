#include "bound/block_pass.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "bound/mean_sum.h"
#include "compute/chunks.h"

namespace mlpcm {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();
constexpr std::size_t kPassesPerTreeRebuild = 10;
// The listed dyads take their mean rates back out of the sum over all pairs. Beyond this sum, the
// rounding of that difference would show.
constexpr double kLargestMeanSum = 1e8;

// A node's part of what `Thresholds` is about.
double peak_of(const Field& field, std::size_t node, Role role) {
  return field.means.of_node(node, role) + field.variances.of_node(node, role);
}

}  // namespace

// One thread's workspace for listing dyads, a node at a time.
class BlockPass::Rows {
 public:
  Rows(const Field& field, const ExpectationTask& task, Slopes& slopes, NodeSlopes& receivers)
      : field_(field),
        task_(task),
        block_(field.part.block),
        edges_(field, task, DyadKind::kEdge, 1, slopes, receivers),
        zeros_(field, task, DyadKind::kZero, 1, slopes, receivers),
        absent_(field, task, DyadKind::kAbsent, block_.network().dyad_weight(), slopes, receivers),
        is_listed_(block_.network().nodes()) {}

  // Every dyad in which `node` has `role`. With `each_pair_once`, an undirected pair is left to the
  // later of its nodes.
  void add_all(Index node, Role role, bool each_pair_once) {
    open(node, role, each_pair_once);
    for (const Index partner : block_.members(opposite(role))) {
      if (partner < end_ && !is_listed_[partner]) push(zeros_, node, role, partner, 0);
    }
    close(node, role);
  }

  // The dyads of a receiver for which the mean rate will not do. `cells` is null if no zero is one.
  void add_corrections(Index receiver, const SpatialTree& tree, const Cells* cells) {
    open(receiver, Role::kReceiver, true);
    if (block_.plays(receiver, Role::kSender)) push(absent_, receiver, Role::kReceiver, receiver, 0);
    if (cells != nullptr) add_near_zeros(receiver, tree, *cells);
    close(receiver, Role::kReceiver);
  }

  void flush() {
    for (DyadQueue* queue : {&edges_, &zeros_, &absent_}) queue->flush();
  }

 private:
  void push(DyadQueue& queue, Index node, Role role, Index partner, double count) {
    const Index sender = role == Role::kSender ? node : partner;
    const Index receiver = role == Role::kSender ? partner : node;
    queue.push(sender, receiver, field_.blur(sender, receiver, count));
  }

  void open(Index node, Role role, bool each_pair_once) {
    const Network& network = block_.network();
    end_ = each_pair_once && !network.directed() ? node : static_cast<Index>(network.nodes());
    is_listed_[node] = 1;
    for (const Tie& tie : network.ties(node, role)) {
      is_listed_[tie.partner] = 1;
      if (!tie.observed) {
        if (!task_.whole) push(absent_, node, role, tie.partner, 0);
      } else if (tie.partner < end_) {
        push(edges_, node, role, tie.partner, network.edges()[tie.edge].count);
      }
    }
  }

  void close(Index node, Role role) {
    is_listed_[node] = 0;
    for (const Tie& tie : block_.network().ties(node, role)) is_listed_[tie.partner] = 0;
  }

  void add_near_zeros(Index receiver, const SpatialTree& tree, const Cells& cells) {
    const DispersionPair& pair = field_.dispersions[receiver];
    const double own_peak = peak_of(field_, receiver, Role::kReceiver);
    const double own_width =
        1 + 4 * field_.position_variances[receiver] + 2 * (pair.low + pair.high);
    const auto reach = [&](double sender_peak, double sender_variance) {
      const double peak = own_peak + sender_peak;
      return peak > task_.thresholds.far
                 ? kNever
                 : (peak - task_.thresholds.near) * (own_width + 4 * sender_variance);
    };
    const double* origin = field_.position(receiver);
    tree.list_blocks(
        origin, [&](std::size_t cell) { return reach(cells.peak[cell], cells.variance[cell]); },
        near_blocks_);
    const std::vector<Index>& senders = block_.members(Role::kSender);
    for (const Index near : near_blocks_) {
      const std::size_t last = std::min((near + 1) * kBlockSize, senders.size());
      for (std::size_t slot = near * kBlockSize; slot < last; ++slot) {
        const Index sender = senders[tree.point_in(slot)];
        if (sender >= end_ || is_listed_[sender]) continue;
        if (squared_distance(field_.position(sender), origin, field_.dimension) <
            reach(peak_of(field_, sender, Role::kSender), field_.position_variances[sender])) {
          push(zeros_, receiver, Role::kReceiver, sender, 0);
        }
      }
    }
  }

  const Field& field_;
  const ExpectationTask& task_;
  const Block& block_;
  DyadQueue edges_;
  DyadQueue zeros_;
  DyadQueue absent_;
  std::vector<char> is_listed_;
  std::vector<Index> near_blocks_;
  Index end_ = 0;  // partners from here on are left to another row
};

BlockPass::BlockPass(const Part& part, const Engine& engine, std::size_t dimension)
    : part_(part), engine_(engine), tree_(part.block.members(Role::kSender).size(), dimension) {
  const Network& network = part.block.network();
  for (const Edge& edge : network.edges()) {
    if (edge.observed()) tally_[edge.count] += network.dyad_weight();
  }
}

BlockPass::Cells BlockPass::place_senders(const Field& field) {
  const std::vector<Index>& senders = part_.block.members(Role::kSender);
  std::vector<double> points;
  points.reserve(senders.size() * field.dimension);
  for (const Index node : senders) {
    points.insert(points.end(), field.position(node), field.position(node) + field.dimension);
  }
  if (passes_++ % kPassesPerTreeRebuild == 0) {
    tree_.rebuild(points.data());
  } else {
    tree_.refit(points.data());
  }
  std::vector<double> peaks(tree_.slots(), -kNever);
  std::vector<double> variances(tree_.slots());
  for (std::size_t at = 0; at < senders.size(); ++at) {
    peaks[tree_.slot_of(at)] = peak_of(field, senders[at], Role::kSender);
    variances[tree_.slot_of(at)] = field.position_variances[senders[at]];
  }
  return {tree_.cell_maxima(peaks), tree_.cell_maxima(variances)};
}

BlockPass::Result BlockPass::sum(const Law& law, const Parameters& parameters,
                                 Parameters& gradient) {
  const Field field(part_, parameters);
  const Integrator integrator = engine_.integrator(law);
  ExpectationTask task{integrator, Thresholds(law, engine_.small_rate), field.has_pairs};
  Slopes slopes(field);
  NodeSlopes receivers(field, Role::kReceiver);
  if (!task.whole) {
    const double total = subtract_mean_rates(field, law, engine_, slopes, receivers);
    if (engine_.near_rate > 0) {
      // Only a trial step of the optimiser goes so far, and the lattice has no digits left there.
      const double largest = tally_.empty() ? 1 : tally_.rbegin()->first;
      if (!(total < kLargestMeanSum * largest + 1e3 * static_cast<double>(tree_.slots()))) return {-kNever, 0};
    } else if (!(total < kLargestMeanSum)) {
      task.whole = true;
      slopes = Slopes(field);
      receivers = NodeSlopes(field, Role::kReceiver);
    }
  }
  std::optional<Cells> cells;
  if (!task.whole && task.thresholds.near < kNever) cells = place_senders(field);

  const std::vector<Index>& members = part_.block.members(Role::kReceiver);
  const Chunks chunks(members.size(), law.has_overt ? 8 : 24);
  std::vector<std::optional<Slopes>> parts(chunks.count);
  engine_.executor.for_each(chunks.count, [&](std::size_t chunk) {
    Rows rows(field, task, parts[chunk].emplace(field), receivers);
    for (std::size_t at = chunks.start(chunk); at < chunks.start(chunk + 1); ++at) {
      if (at % 16 == 0) engine_.executor.checkpoint();
      if (task.whole) {
        rows.add_all(members[at], Role::kReceiver, true);
      } else {
        rows.add_corrections(members[at], tree_, cells ? &*cells : nullptr);
      }
    }
    rows.flush();
  });
  for (const std::optional<Slopes>& part : parts) slopes.add(*part);
  for (const auto& [count, dyads] : tally_) {
    const Constant constant = law.family->constant(count, law.size);
    slopes.value += dyads * constant.value;
    slopes.by_log_size += dyads * constant.by_log_size;
  }
  add_gradient(field, law, parameters, slopes, receivers, gradient);
  return {slopes.value, slopes.background_information};
}

BlockPass::Result BlockPass::sum_around(Index place, const Law& law, const Parameters& parameters,
                                        Parameters& gradient) const {
  const Block& block = part_.block;
  const Field field(part_, parameters);
  const Integrator integrator = engine_.integrator(law);
  const ExpectationTask task{integrator, Thresholds(law, engine_.small_rate), true};
  Slopes slopes(field);
  NodeSlopes receivers(field, Role::kReceiver);
  Rows rows(field, task, slopes, receivers);
  for (Index node = 0; node < block.network().nodes(); ++node) {
    if (block.place(node) != place) continue;
    if (block.plays(node, Role::kReceiver)) rows.add_all(node, Role::kReceiver, false);
    if (block.plays(node, Role::kSender) && block.network().directed()) {
      rows.add_all(node, Role::kSender, false);
    }
  }
  rows.flush();
  add_gradient(field, law, parameters, slopes, receivers, gradient);
  return {slopes.value, slopes.background_information};
}

}  // namespace mlpcm
