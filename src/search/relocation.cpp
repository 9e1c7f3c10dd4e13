#include "search/relocation.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "search/clustering.h"
#include "search/node_moves.h"

namespace mlpcm {
namespace {

// Smaller gains are taken for further convergence, not for another optimum.
constexpr double kRealGain = 0.05;
// How many rounds in a row may gain nothing. One gain shows that there are other optima to find.
constexpr std::size_t kPatience = 1;
constexpr std::size_t kPatienceOnceRugged = 4;
constexpr std::size_t kRefitsAtOnce = 4;

// A group that hangs on the rest by a few edges can settle the wrong way round, and no single node
// can mend that. This mirrors a random k-means cluster, in a line towards the middle of the layout.
void mirror_region(Parameters& parameters, Random random) {
  const arma::mat positions = parameters.positions();
  const auto clusters = static_cast<arma::uword>(2 + random.below(7));
  const arma::urowvec labels =
      k_means_labels(positions, std::min(clusters, positions.n_cols), random);
  const arma::uvec members =
      arma::find(labels == labels[static_cast<arma::uword>(random.below(labels.n_elem))]);
  const arma::vec centre = arma::mean(positions.cols(members), 1);
  const arma::vec inward = arma::normalise(arma::mean(positions, 1) - centre);
  arma::vec normal(centre.n_elem);
  for (double& coordinate : normal) coordinate = random.normal();
  if (normal.n_elem > 1) normal -= inward * arma::dot(inward, normal);
  normal = arma::normalise(normal);
  for (const arma::uword node : members) {
    const arma::vec mirrored =
        positions.col(node) - 2 * normal * arma::dot(normal, positions.col(node) - centre);
    std::copy(mirrored.begin(), mirrored.end(), parameters.position(node));
  }
}

class Relocator {
 public:
  Relocator(const Method& method, const Model& model, const Engine& engine, State state,
            const RelocationEffort& effort)
      : method_(method),
        model_(model),
        engine_(engine),
        effort_(effort),
        best_(ascend(method, model, engine, std::move(state), effort.refit)),
        attempts_(model.network.nodes()) {}

  [[nodiscard]] double elbo() const { return best_.climb.value(); }
  Solution take() { return std::move(best_); }

  void run_round(const Random& random) {
    std::vector<Index> nodes(model_.network.nodes());
    std::iota(nodes.begin(), nodes.end(), Index{0});
    std::vector<Move> moves =
        propose_moves(method_, model_, engine_, best_.state, nodes, effort_.trials, random);
    const auto first_loss = std::find_if(moves.begin(), moves.end(),
                                         [](const Move& move) { return move.gain < kRealGain; });
    std::vector<Move> losses(first_loss, moves.end());
    moves.erase(first_loss, moves.end());
    take_gains(std::move(moves));
    gamble(std::move(losses));
    try_changes(effort_.mirrors, [&](std::size_t at, Parameters& parameters) {
      mirror_region(parameters, random.stream(model_.network.nodes() + at));
    });
  }

 private:
  [[nodiscard]] Solution challenge(State state) const {
    StoppingRule rule = effort_.refit;
    rule.target = elbo();
    return ascend(method_, model_, engine_, std::move(state), rule);
  }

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
      if (keep_if_better(challenge(std::move(state)))) return;
    }
  }

  void gamble(std::vector<Move> moves) {
    std::stable_sort(moves.begin(), moves.end(), [&](const Move& a, const Move& b) {
      return attempts_[a.node] < attempts_[b.node];
    });
    moves.resize(std::min(moves.size(), effort_.gambles));
    for (const Move& move : moves) ++attempts_[move.node];
    try_changes(moves.size(),
                [&](std::size_t at, Parameters& parameters) { moves[at].apply(parameters); });
  }

  // Refits after each of change(0, parameters) to change(count - 1, parameters), a few at a time.
  template <class Change>
  void try_changes(std::size_t count, Change change) {
    for (std::size_t first = 0; first < count; first += kRefitsAtOnce) {
      std::vector<std::optional<Solution>> outcomes(std::min(kRefitsAtOnce, count - first));
      engine_.executor.for_each(outcomes.size(), [&](std::size_t at) {
        State state = best_.state;
        change(first + at, state.parameters);
        outcomes[at] = challenge(std::move(state));
      });
      for (std::optional<Solution>& outcome : outcomes) keep_if_better(std::move(*outcome));
    }
  }

  const Method& method_;
  const Model& model_;
  const Engine& engine_;
  const RelocationEffort& effort_;
  Solution best_;
  std::vector<std::size_t> attempts_;
};

}  // namespace

Solution relocate(const Method& method, const Model& model, const Engine& engine, State state,
                  const RelocationEffort& effort, const Random& random) {
  Relocator relocator(method, model, engine, std::move(state), effort);
  std::size_t barren = 0;
  std::size_t patience = kPatience;
  for (std::size_t round = 0; round < effort.rounds && barren < patience; ++round) {
    const double before = relocator.elbo();
    try {
      relocator.run_round(random.stream(round));
    } catch (const Stopped&) {
      break;
    }
    const bool gained = relocator.elbo() > before + kRealGain;
    barren = gained ? 0 : barren + 1;
    if (gained) patience = kPatienceOnceRugged;
  }
  return relocator.take();
}

}  // namespace mlpcm
