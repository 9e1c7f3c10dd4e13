#include "fit/geodesic_layout.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace mlpcm {
namespace {

constexpr double kUnreached = -1;

std::vector<Index> draw_pivots(const Network& network, Random& random) {
  const std::size_t wanted = network.nodes() > 20000 ? 32 : 64;
  std::vector<Index> pivots;
  for (Index node = 0; node < network.nodes(); ++node) {
    if (!network.neighbours(node).empty()) pivots.push_back(node);
  }
  const std::size_t count = std::min(wanted, pivots.size());
  for (std::size_t at = 0; at < count; ++at) {
    std::swap(pivots[at], pivots[at + random.below(pivots.size() - at)]);
  }
  pivots.resize(count);
  return pivots;
}

// Breadth-first search. `hops` comes filled with kUnreached.
void count_hops(const Network& network, Index pivot, double* hops) {
  std::vector<Index> queue{pivot};
  hops[pivot] = 0;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Index node = queue[next];
    for (const Role role : {Role::kSender, Role::kReceiver}) {
      for (const Tie& tie : network.ties(node, role)) {
        if (!tie.observed || hops[tie.partner] != kUnreached) continue;
        hops[tie.partner] = hops[node] + 1;
        queue.push_back(tie.partner);
      }
    }
  }
}

}  // namespace

arma::mat geodesic_layout(const Network& network, std::size_t dimension, Random& random,
                          Executor& executor) {
  const std::vector<Index> pivots = draw_pivots(network, random);
  const auto nodes = static_cast<arma::uword>(network.nodes());
  arma::mat hops(nodes, static_cast<arma::uword>(pivots.size()));
  hops.fill(kUnreached);
  executor.for_each(pivots.size(), [&](std::size_t at) {
    executor.checkpoint();
    count_hops(network, pivots[at], hops.colptr(static_cast<arma::uword>(at)));
  });
  hops.replace(kUnreached, hops.max() + 1);
  hops %= hops;
  hops.each_row() -= arma::mean(hops, 0);
  hops.each_col() -= arma::mean(hops, 1);

  arma::vec values;
  arma::mat vectors;
  arma::mat layout(static_cast<arma::uword>(dimension), nodes, arma::fill::zeros);
  if (!arma::eig_sym(values, vectors, hops.t() * hops)) return layout;
  for (arma::uword axis = 0; axis < std::min(layout.n_rows, values.n_elem); ++axis) {
    const arma::uword rank = values.n_elem - 1 - axis;
    if (values[rank] <= 1e-10 * values.back()) break;
    layout.row(axis) = (hops * vectors.col(rank)).t() / std::pow(values[rank], 0.25);
  }
  return layout;
}

}  // namespace mlpcm
