#include "search/clustering.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "compute/special.h"

namespace mlpcm {
namespace {

struct Candidate {
  Mixture mixture;
  double elbo = -std::numeric_limits<double>::infinity();
};

// k-means++: each centre is a node, drawn in proportion to its squared distance from those so far.
// Keeping the best of a few draws makes it rare that two centres share a cluster.
arma::mat draw_centres(const arma::mat& positions, arma::uword count, int draws, Random& random) {
  arma::mat centres(positions.n_rows, count);
  arma::vec gaps(positions.n_cols, arma::fill::ones);
  for (arma::uword k = 0; k < count; ++k) {
    const arma::vec cumulative = arma::cumsum(gaps);
    arma::vec best_gaps;
    for (int draw = 0; draw < (k == 0 ? 1 : draws); ++draw) {
      const double target = random.uniform() * cumulative.back();
      const auto node = static_cast<arma::uword>(
          std::lower_bound(cumulative.begin(), cumulative.end() - 1, target) - cumulative.begin());
      arma::vec new_gaps(positions.n_cols);
      for (arma::uword other = 0; other < positions.n_cols; ++other) {
        const double gap =
            squared_distance(positions.colptr(other), positions.colptr(node), positions.n_rows);
        new_gaps[other] = k == 0 ? gap : std::min(gap, gaps[other]);
      }
      if (draw == 0 || arma::accu(new_gaps) < arma::accu(best_gaps)) {
        best_gaps = std::move(new_gaps);
        if (!centres.is_empty()) centres.col(k) = positions.col(node);
      }
    }
    gaps = std::move(best_gaps);
  }
  return centres;
}

arma::uword nearest_centre(const double* position, const arma::mat& centres) {
  arma::uword nearest = 0;
  double least = std::numeric_limits<double>::infinity();
  for (arma::uword k = 0; k < centres.n_cols; ++k) {
    const double gap = squared_distance(position, centres.colptr(k), centres.n_rows);
    if (gap < least) nearest = k;
    least = std::min(least, gap);
  }
  return nearest;
}

arma::mat assign_to_nearest(const arma::mat& positions, const arma::mat& centres) {
  arma::mat membership(centres.n_cols, positions.n_cols, arma::fill::zeros);
  for (arma::uword node = 0; node < positions.n_cols; ++node) {
    membership(nearest_centre(positions.colptr(node), centres), node) = 1;
  }
  return membership;
}

void sweep_clusters(Candidate& candidate, const Parameters& parameters, const Prior& prior,
                    int sweeps, Executor& executor) {
  const double tolerance = 1e-6 * parameters.shape().population();
  Mixture& mixture = candidate.mixture;
  update_clusters(mixture.clusters, cluster_totals(mixture.membership, parameters), prior);
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    executor.checkpoint();
    const double entropy = update_memberships(mixture, parameters);
    const std::vector<ClusterTotals> totals = cluster_totals(mixture.membership, parameters);
    update_clusters(mixture.clusters, totals, prior);
    const double elbo = entropy + cluster_terms(mixture.clusters, totals, prior);
    if (elbo - std::exchange(candidate.elbo, elbo) < tolerance) break;
  }
}

// Lloyd's algorithm. Returns the sum of squared distances to the centres.
double settle_centres(const arma::mat& positions, arma::mat& centres) {
  constexpr int kMaxSweeps = 30;
  double squares = std::numeric_limits<double>::infinity();
  for (int sweep = 0; sweep < kMaxSweeps; ++sweep) {
    arma::mat sums(arma::size(centres), arma::fill::zeros);
    arma::rowvec sizes(centres.n_cols, arma::fill::zeros);
    double total = 0;
    for (arma::uword node = 0; node < positions.n_cols; ++node) {
      const arma::uword k = nearest_centre(positions.colptr(node), centres);
      total += squared_distance(positions.colptr(node), centres.colptr(k), positions.n_rows);
      for (arma::uword axis = 0; axis < positions.n_rows; ++axis)
        sums.at(axis, k) += positions.at(axis, node);
      ++sizes[k];
    }
    if (total >= 0.999 * std::exchange(squares, total)) break;
    centres = sums.each_row() / arma::clamp(sizes, 1, arma::datum::inf);
  }
  return squares;
}

}  // namespace

arma::urowvec k_means_labels(const arma::mat& positions, arma::uword clusters, Random& random) {
  arma::mat centres = draw_centres(positions, clusters, 1, random);
  settle_centres(positions, centres);
  return arma::index_max(assign_to_nearest(positions, centres), 0);
}

double within_variance(const arma::mat& positions, std::size_t clusters, const Random& random) {
  constexpr std::size_t kRestarts = 5;
  if (clusters >= positions.n_cols) return 0;
  const auto count = static_cast<arma::uword>(clusters);
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t restart = 0; restart < kRestarts; ++restart) {
    Random stream = random.stream(restart);
    arma::mat centres = draw_centres(positions, count, 4, stream);
    least = std::min(least, settle_centres(positions, centres));
  }
  return least / (positions.n_rows * (positions.n_cols - count));
}

Mixture fit_mixture(const Parameters& parameters, std::size_t clusters, const Prior& prior,
                    const Random& random, Executor& executor) {
  constexpr int kTrialSweeps = 10;
  constexpr int kFinalSweeps = 200;
  // Restarts end early once this many have reached the best optimum so far.
  constexpr int kEnoughHits = 3;
  const double same_optimum = 1e-4 * parameters.shape().population();
  const arma::mat positions = parameters.positions();
  const std::size_t restarts = clusters == 1 ? 1 : positions.n_cols > 5000 ? 4 : 12;
  Candidate best;
  int hits = 0;
  for (std::size_t restart = 0; restart < restarts && hits < kEnoughHits; ++restart) {
    Random stream = random.stream(restart);
    const arma::mat centres = draw_centres(positions, static_cast<arma::uword>(clusters),
                                           restart % 2 == 0 ? 4 : 1, stream);
    Candidate candidate{{prior_clusters(centres, prior), assign_to_nearest(positions, centres)}};
    sweep_clusters(candidate, parameters, prior, kTrialSweeps, executor);
    if (candidate.elbo > best.elbo + same_optimum) hits = 0;
    if (candidate.elbo > best.elbo - same_optimum) ++hits;
    if (restart == 0 || candidate.elbo > best.elbo) best = std::move(candidate);
  }
  sweep_clusters(best, parameters, prior, kFinalSweeps, executor);
  return std::move(best.mixture);
}

}  // namespace mlpcm
