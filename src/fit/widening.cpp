#include "fit/widening.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

namespace mlpcm {
namespace {

constexpr double kSampleSize = 2500;  // of the edges, and of the zeros
constexpr std::size_t kMostCandidates = 1000000;
constexpr double kClearGain = 3;  // in log score, over as many edges as the sample has

// A place on the ladders of stretch and noise. Each rung doubles.
using Rungs = std::pair<int, int>;
constexpr Rungs kTopRungs{6, 11};

Widening widening_at(Rungs rungs) {
  return {std::ldexp(1.0, rungs.first), rungs.second == 0 ? 0 : std::ldexp(1.0, rungs.second - 7)};
}

struct Drawn {
  Edge dyad;
  double weight;  // how many dyads it stands for
};

// A systematic sample, in proportion to the weights that the candidates come with.
std::vector<Drawn> thin(const std::vector<Drawn>& candidates, double scale, Random& random) {
  double total = 0;
  for (const Drawn& candidate : candidates) total += candidate.weight;
  const bool keeps_all = static_cast<double>(candidates.size()) <= kSampleSize;
  std::vector<Drawn> sample;
  double filled = random.uniform();
  for (const Drawn& candidate : candidates) {
    const double chance = keeps_all ? 1 : std::min(1.0, kSampleSize * candidate.weight / total);
    filled += chance;
    if (filled < 1) continue;
    filled -= 1;
    sample.push_back({candidate.dyad, scale / chance});
  }
  return sample;
}

std::vector<Drawn> sample_edges(const Network& network, Random& random) {
  std::vector<Drawn> candidates;
  for (const Edge& edge : network.edges()) {
    if (edge.observed()) candidates.push_back({edge, 1});
  }
  return thin(candidates, 1, random);
}

// Most zeros are so likely that they tell nothing, so the less likely ones are favoured.
std::vector<Drawn> sample_zeros(const Model& model, const NodeBeliefs& beliefs,
                                const MarginalDyad& marginal, Random& random, Executor& executor) {
  const std::size_t nodes = model.network.nodes();
  const std::size_t each = std::clamp<std::size_t>(kMostCandidates / nodes, 1, nodes);
  Forecast forecast(marginal, model.binary);
  std::vector<Drawn> candidates;
  std::vector<std::size_t> tied_to(nodes, nodes);
  for (Index sender = 0; sender < nodes; ++sender) {
    executor.checkpoint();
    tied_to[sender] = sender;
    for (const Tie& tie : model.network.ties(sender, Role::kSender)) tied_to[tie.partner] = sender;
    for (std::size_t at = 0; at < each; ++at) {
      const auto receiver = static_cast<Index>(each == nodes ? at : random.below(nodes));
      if (tied_to[receiver] == sender) continue;
      forecast.set(beliefs.of(sender, receiver), widening_at({2, 0}));
      candidates.push_back({{sender, receiver, 0}, std::clamp(forecast.mean(), 1e-12, 1.0)});
    }
  }
  return thin(candidates, static_cast<double>(nodes) / static_cast<double>(each), random);
}

class LeftOutScore {
 public:
  LeftOutScore(const Model& model, const NodeBeliefs& beliefs, const MarginalDyad& marginal,
               bool mutual, std::vector<Drawn> sample, Executor& executor)
      : blank_(marginal, model.binary), sample_(std::move(sample)), executor_(executor) {
    for (const Drawn& drawn : sample_) {
      seen_.push_back(beliefs.of(drawn.dyad.sender, drawn.dyad.receiver));
      unseen_.push_back(beliefs.without(drawn.dyad, mutual, marginal));
    }
    plain_total_ = expected_total({});
  }

  // With the level that keeps the expected total.
  [[nodiscard]] Widening levelled(Rungs rungs) const {
    Widening widening = widening_at(rungs);
    const double level = std::log(plain_total_ / expected_total(widening));
    if (std::isfinite(level)) widening.level = level;
    return widening;
  }

  double at(Rungs rungs) {
    const auto [known, is_new] = scores_.try_emplace(rungs);
    if (is_new) known->second = score(levelled(rungs));
    return known->second;
  }

 private:
  [[nodiscard]] double expected_total(const Widening& widening) const {
    Forecast forecast = blank_;
    double total = 0;
    for (std::size_t at = 0; at < sample_.size(); ++at) {
      forecast.set(seen_[at], widening);
      total += sample_[at].weight * forecast.mean();
    }
    return total;
  }

  [[nodiscard]] double score(const Widening& widening) const {
    constexpr std::size_t kChunks = 8;
    std::vector<double> totals(kChunks);
    executor_.for_each(kChunks, [&](std::size_t chunk) {
      executor_.checkpoint();
      Forecast forecast = blank_;
      double total = 0;
      for (std::size_t at = chunk; at < sample_.size(); at += kChunks) {
        forecast.set(unseen_[at], widening);
        total += sample_[at].weight * forecast.log_density(sample_[at].dyad.count);
      }
      totals[chunk] = total;
    });
    return std::accumulate(totals.begin(), totals.end(), 0.0);
  }

  Forecast blank_;
  std::vector<Drawn> sample_;
  Executor& executor_;
  std::vector<DyadBelief> seen_;
  std::vector<DyadBelief> unseen_;
  double plain_total_ = 0;
  std::map<Rungs, double> scores_;
};

// Climbs two rungs at a time, and then one.
Rungs climb(LeftOutScore& score) {
  Rungs best{0, 0};
  for (const int stride : {2, 1}) {
    for (Rungs from{-1, -1}; from != best;) {
      from = best;
      for (const Rungs& step : {Rungs{stride, 0}, {0, stride}, {-stride, 0}, {0, -stride}}) {
        const Rungs trial{std::clamp(best.first + step.first, 0, kTopRungs.first),
                          std::clamp(best.second + step.second, 0, kTopRungs.second)};
        if (score.at(trial) > score.at(best)) best = trial;
      }
    }
  }
  return best;
}

}  // namespace

Widening choose_widening(const Model& model, const NodeBeliefs& beliefs,
                         const MarginalDyad& marginal, bool mutual, Random random,
                         Executor& executor) {
  std::vector<Drawn> sample = sample_edges(model.network, random);
  const double copies = mutual || !model.network.directed() ? 2 : 1;
  const double clear_gain = kClearGain * std::max(copies, sample.empty() ? 1 : sample[0].weight);
  const std::vector<Drawn> zeros = sample_zeros(model, beliefs, marginal, random, executor);
  sample.insert(sample.end(), zeros.begin(), zeros.end());
  LeftOutScore score(model, beliefs, marginal, mutual, std::move(sample), executor);
  const Rungs best = climb(score);
  return score.at(best) > score.at({0, 0}) + clear_gain ? score.levelled(best) : Widening{};
}

}  // namespace mlpcm
