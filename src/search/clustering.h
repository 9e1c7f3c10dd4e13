#ifndef MLPCM_SEARCH_CLUSTERING_H
#define MLPCM_SEARCH_CLUSTERING_H

#include <cstddef>

#include "compute/executor.h"
#include "compute/random.h"
#include "prior/mixture.h"

namespace mlpcm {

// The best of several mixtures of `clusters` components, fitted to positions that stay fixed.
Mixture fit_mixture(const Parameters& parameters, std::size_t clusters, const Prior& prior,
                    const Random& random, Executor& executor);

// The cluster of each of `positions` (one a column), after one run of k-means.
arma::urowvec k_means_labels(const arma::mat& positions, arma::uword clusters, Random& random);

// The variance along one axis within the best k-means clusters of `positions` (one a column).
double within_variance(const arma::mat& positions, std::size_t clusters, const Random& random);

}  // namespace mlpcm

#endif
