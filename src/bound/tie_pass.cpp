#include "bound/tie_pass.h"

#include <algorithm>
#include <cmath>

#include "compute/chunks.h"

namespace mlpcm {
namespace {

// What one chunk of a list has gathered. Its dyads may have any receivers.
struct Share {
  explicit Share(const Field& field) : slopes(field), receivers(field.blank_rows()) {}

  void add(const SlopeSums& sums) {
    by_parameter.total += sums.total;
    by_parameter.squares += sums.squares;
  }

  Slopes slopes;
  NodeRows receivers;
  SlopeSums by_parameter;
  std::vector<double> by_table;
};

// Calls run(share, chunk, chunks) on the threads, and adds the shares up in order.
template <class Run>
Share in_chunks(std::size_t dyads, Executor& executor, BlockSums& sums, Run run) {
  // A chunk must be worth its own rows for all nodes.
  const std::size_t count =
      Chunks(dyads, std::max<std::size_t>(512, 2 * sums.field.dispersions.size())).count;
  std::vector<std::optional<Share>> shares(count);
  const auto run_one = [&](std::size_t at) { run(shares[at].emplace(sums.field), at, count); };
  if (count == 1) {
    run_one(0);
  } else {
    executor.for_each(count, run_one);
  }
  for (std::size_t at = 0; at < count; ++at) {
    sums.slopes.add(shares[at]->slopes);
    sums.receivers.add(shares[at]->receivers);
    if (at == 0) continue;
    shares[0]->add(shares[at]->by_parameter);
    for (std::size_t entry = 0; entry < shares[0]->by_table.size(); ++entry) {
      shares[0]->by_table[entry] += shares[at]->by_table[entry];
    }
  }
  return std::move(*shares[0]);
}

void note(std::size_t place, const SlopeSums& sums, TiePass::Result& result) {
  result.gradient[place] += sums.total;
  result.stiffness[place] += sums.squares;
}

}  // namespace

TiePass::TiePass(const Model& model, const Part& part, const Engine& engine)
    : model_(model), part_(part), engine_(engine), stiffness_(model.prior.law.size()) {
  const Network& network = part.block.network();
  if (model.ties.reciprocity) {
    std::vector<char> reverse(network.nodes());
    for (Index node = 0; node < network.nodes(); ++node) list_pairs(node, true, reverse, pairs_);
  }
  if (!part.weight_terms) return;
  const std::vector<double> zeros(model.prior.law.size() + 1);
  const auto law = model.family.weight_law(model.ties.setup, zeros.data());
  for (Index at = 0; at < network.edges().size(); ++at) {
    const Edge& edge = network.edges()[at];
    if (!edge.observed() || (!network.directed() && edge.sender > edge.receiver)) continue;
    ties_.push_back(at);
    law->add_stiffness(part.codes[at], stiffness_.data() + model.ties.own);
  }
  constant_ = law->constant * static_cast<double>(ties_.size());
}

// `reverse` is all zeros before and after.
void TiePass::list_pairs(Index node, bool each_once, std::vector<char>& reverse,
                         Pairs& pairs) const {
  enum Seen : char { kZero, kTie, kUnseen, kDone };
  const Network& network = part_.block.network();
  const auto add = [&](Index partner, char out, char in) {
    if ((each_once && partner < node) || (out == kUnseen && in == kUnseen)) return;
    const bool leads = in == kUnseen || out == kTie;
    const char first = leads ? out : in;
    const char second = leads ? in : out;
    const PairKind kind = second == kZero  ? PairKind::kTieAndZero
                          : second == kTie ? PairKind::kTieAndTie
                          : first == kTie  ? PairKind::kTieAndUnseen
                                           : PairKind::kZeroAndUnseen;
    pairs[static_cast<std::size_t>(kind)].push_back(leads ? Pair{node, partner}
                                                          : Pair{partner, node});
  };
  const Network::Ties received = network.ties(node, Role::kReceiver);
  for (const Tie& tie : received) reverse[tie.partner] = tie.observed ? kTie : kUnseen;
  for (const Tie& tie : network.ties(node, Role::kSender)) {
    add(tie.partner, tie.observed ? kTie : kUnseen, reverse[tie.partner]);
    if (reverse[tie.partner] != kZero) reverse[tie.partner] = kDone;
  }
  for (const Tie& tie : received) {
    if (reverse[tie.partner] != kDone) add(tie.partner, kZero, reverse[tie.partner]);
    reverse[tie.partner] = kZero;
  }
}

TiePass::Result TiePass::sum(const TieLaw& ties, const Parameters& parameters, BlockSums& rates,
                             std::optional<Index> node) const {
  Result result{std::nullopt, std::vector<double>(stiffness_.size()), stiffness_};
  if (!ties.reciprocity && !ties.weights) return result;
  const Network& network = part_.block.network();
  const Integrator integrator = engine_.integrator(ties.law);
  const ExpectationTask task{integrator, Thresholds(ties.law, 1, 0), true, engine_.is_fine};
  if (ties.reciprocity) {
    Pairs own;
    std::vector<char> reverse(node ? network.nodes() : 0);
    if (node) list_pairs(*node, false, reverse, own);
    sum_pairs(task, ties, node ? own : pairs_, rates, result);
  }
  if (!ties.weights) return result;
  std::vector<Index> own;
  for (const Role role : {Role::kSender, Role::kReceiver}) {
    if (!node) break;
    for (const Tie& tie : network.ties(*node, role)) {
      const Edge& edge = network.edges()[tie.edge];
      if (tie.observed && (network.directed() || edge.sender < edge.receiver))
        own.push_back(tie.edge);
    }
  }
  result.weights.emplace(part_, parameters, Component::kWeight);
  sum_weights(task, ties, node ? own : ties_, result);
  return result;
}

void TiePass::sum_pairs(const ExpectationTask& task, const TieLaw& ties, const Pairs& pairs,
                        BlockSums& rates, Result& result) const {
  const Field& field = rates.field;
  const auto run = [&](Share& share, std::size_t chunk, std::size_t chunks) {
    const auto empty = [&] {
      return batch_into(field, DyadKind::kEdge, share.slopes, share.receivers);
    };
    PairBatch batch{PairKind::kTieAndZero, empty(), empty()};
    for (std::size_t kind = 0; kind < pairs.size(); ++kind) {
      batch.kind = static_cast<PairKind>(kind);
      const std::size_t end = pairs[kind].size() * (chunk + 1) / chunks;
      for (std::size_t at = pairs[kind].size() * chunk / chunks; at < end;) {
        engine_.executor.checkpoint();
        for (; at < end && batch.forward.size < DyadBatch::kLength; ++at) {
          const auto [sender, receiver] = pairs[kind][at];
          enter(field, batch.forward, {sender, receiver, 1}, 1, 0);
          enter(field, batch.backward, {receiver, sender, 1}, 1, 0);
        }
        for (DyadBatch* dyads : {&batch.forward, &batch.backward}) complete_batch(field, *dyads);
        pair_kernel(engine_.path)(task, ties, batch);
        for (DyadBatch* dyads : {&batch.forward, &batch.backward})
          take_batch(field, *dyads, share.slopes);
        share.add(batch.by_reciprocity);
      }
    }
  };
  std::size_t count = 0;
  for (const std::vector<Pair>& own : pairs) count += own.size();
  note(*model_.ties.reciprocity, in_chunks(count, engine_.executor, rates, run).by_parameter,
       result);
}

std::size_t TiePass::weigh(const ExpectationTask& task, const TieLaw& ties, const Field& field,
                           const Index* edges, std::size_t count, WeightBatch& batch) const {
  engine_.executor.checkpoint();
  count = std::min(count, DyadBatch::kLength);
  for (std::size_t at = 0; at < count; ++at) {
    const Edge& edge = part_.block.network().edges()[edges[at]];
    const Code& code = part_.codes[edges[at]];
    enter(field, batch.dyads, {edge.sender, edge.receiver, code.value}, 1, 0);
  }
  for (std::size_t at = 0; at < count || at % kBlockSize != 0; ++at) {
    const Code& code = part_.codes[edges[std::min(at, count - 1)]];
    for (std::size_t entry = 0; entry < kEntries; ++entry) {
      batch.entries[entry][at] = ties.weights->table[code.entries[entry]];
    }
  }
  complete_batch(field, batch.dyads);
  weight_kernel(model_.family, engine_.path)(task, ties, batch);
  return count;
}

void TiePass::sum_weights(const ExpectationTask& task, const TieLaw& ties,
                          const std::vector<Index>& edges, Result& result) const {
  const Field& field = result.weights->field;
  const auto run = [&](Share& share, std::size_t chunk, std::size_t chunks) {
    share.by_table.resize(ties.weights->table.size());
    WeightBatch batch{batch_into(field, DyadKind::kEdge, share.slopes, share.receivers)};
    const std::size_t end = edges.size() * (chunk + 1) / chunks;
    for (std::size_t first = edges.size() * chunk / chunks; first < end;) {
      const std::size_t count = weigh(task, ties, field, &edges[first], end - first, batch);
      for (std::size_t at = 0; at < count; ++at, ++first) {
        const Code& code = part_.codes[edges[first]];
        for (std::size_t entry = 0; entry < kEntries; ++entry) {
          share.by_table[code.entries[entry]] += batch.by_entries[entry][at];
        }
      }
      take_batch(field, batch.dyads, share.slopes);
      share.add(batch.by_closeness_slope);
    }
  };
  const Share total = in_chunks(edges.size(), engine_.executor, *result.weights, run);
  const TiePlan& plan = model_.ties;
  if (plan.closeness_slope) note(*plan.closeness_slope, total.by_parameter, result);
  ties.weights->chain(total.by_table, result.gradient.data() + plan.own);
}

TiePass::Scores TiePass::scores(const TieLaw& ties, const Parameters& parameters) const {
  const Field field(part_, parameters, Component::kWeight);
  const Integrator integrator = engine_.integrator(ties.law);
  const ExpectationTask task{integrator, Thresholds(ties.law, 1, 0), true};
  const std::vector<double> zeros(part_.codes.size());
  Scores scores{zeros, zeros, zeros};
  WeightBatch batch{empty_batch(field, DyadKind::kEdge)};
  for (std::size_t first = 0; first < ties_.size(); batch.dyads.size = 0) {
    const std::size_t count = weigh(task, ties, field, &ties_[first], ties_.size() - first, batch);
    for (std::size_t at = 0; at < count; ++at) {
      const Index edge = ties_[first++];
      const Blur<double> blur = field.blur(batch.dyads.sender[at], batch.dyads.receiver[at], 0);
      const double spread = 2 * ties.law.half_dimension() * blur.variance;
      const auto location = [&](double squared_gap) {
        return ties.location(blur.log_rate, std::max(squared_gap, 0.0),
                             std::sqrt(blur.low_dispersion * blur.high_dispersion));
      };
      const double centre = blur.squared_gap + spread;
      const double reach = std::sqrt(2 * blur.variance * (2 * blur.squared_gap + spread));
      scores.locations[edge] = location(centre);
      scores.slopes[edge] = batch.dyads.by_log_rate[at];
      scores.variances[edge] =
          blur.rate_variance + square(location(centre + reach) - location(centre - reach)) / 4;
    }
  }
  return scores;
}

}  // namespace mlpcm
