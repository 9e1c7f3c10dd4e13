#include "fit/relocation.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "fit/node_moves.h"

namespace mlpcm {
namespace {

// Smaller gains are taken for further convergence, not for another optimum.
constexpr double kRealGain = 0.05;
constexpr std::size_t kPatience = 2;
constexpr std::size_t kGamblesAtOnce = 4;

class Relocator {
 public:
  Relocator(const Model& model, const Engine& engine, State state, const RelocationEffort& effort)
      : model_(model),
        engine_(engine),
        effort_(effort),
        best_(ascend(model, engine, std::move(state), effort.refit)),
        attempts_(model.network.nodes()) {}

  [[nodiscard]] double elbo() const { return best_.climb.value(); }
  Solution take() { return std::move(best_); }

  void run_round(const Random& random) {
    std::vector<Index> nodes(model_.network.nodes());
    std::iota(nodes.begin(), nodes.end(), Index{0});
    std::vector<Move> moves =
        propose_moves(model_, engine_, best_.state, nodes, effort_.trials, random);
    const auto first_loss = std::find_if(moves.begin(), moves.end(),
                                         [](const Move& move) { return move.gain < kRealGain; });
    std::vector<Move> losses(first_loss, moves.end());
    moves.erase(first_loss, moves.end());
    take_gains(std::move(moves));
    gamble(std::move(losses));
  }

 private:
  bool keep_if_better(Solution solution) {
    if (!(solution.climb.value() > elbo())) return false;
    best_ = std::move(solution);
    return true;
  }

  // Each gain assumed that the other nodes stay. Neighbours never move together, and if the rest
  // still get in each other's way, fewer are tried.
  void take_gains(std::vector<Move> moves) {
    for (; !moves.empty(); moves.resize(moves.size() / 3)) {
      State state = best_.state;
      std::vector<bool> pinned(model_.network.nodes());
      for (const Move& move : moves) {
        if (pinned[move.node]) continue;
        move.apply(state.parameters);
        for (const Index neighbour : model_.network.neighbours(move.node)) pinned[neighbour] = true;
      }
      if (keep_if_better(ascend(model_, engine_, std::move(state), effort_.refit))) return;
    }
  }

  void gamble(std::vector<Move> moves) {
    std::stable_sort(moves.begin(), moves.end(), [&](const Move& a, const Move& b) {
      return attempts_[a.node] < attempts_[b.node];
    });
    moves.resize(std::min(moves.size(), effort_.gambles));
    for (std::size_t first = 0; first < moves.size(); first += kGamblesAtOnce) {
      std::vector<std::optional<Solution>> outcomes(std::min(kGamblesAtOnce, moves.size() - first));
      engine_.executor.for_each(outcomes.size(), [&](std::size_t at) {
        State state = best_.state;
        moves[first + at].apply(state.parameters);
        outcomes[at] = ascend(model_, engine_, std::move(state), effort_.refit);
      });
      for (std::size_t at = 0; at < outcomes.size(); ++at) {
        ++attempts_[moves[first + at].node];
        keep_if_better(std::move(*outcomes[at]));
      }
    }
  }

  const Model& model_;
  const Engine& engine_;
  const RelocationEffort& effort_;
  Solution best_;
  std::vector<std::size_t> attempts_;
};

}  // namespace

Solution relocate(const Model& model, const Engine& engine, State state,
                  const RelocationEffort& effort, const Random& random) {
  Relocator relocator(model, engine, std::move(state), effort);
  std::size_t barren = 0;
  for (std::size_t round = 0; round < effort.rounds && barren < kPatience; ++round) {
    const double before = relocator.elbo();
    try {
      relocator.run_round(random.stream(round));
    } catch (const Stopped&) {
      break;
    }
    barren = relocator.elbo() > before + kRealGain ? 0 : barren + 1;
  }
  return relocator.take();
}

}  // namespace mlpcm
