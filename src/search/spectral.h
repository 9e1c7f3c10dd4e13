#ifndef MLPCM_SEARCH_SPECTRAL_H
#define MLPCM_SEARCH_SPECTRAL_H

#include <cstddef>
#include <vector>

#include "compute/executor.h"
#include "compute/random.h"
#include "network/pairs.h"
#include "search/sketch_step.h"

namespace mlpcm {

// Roughly the leading eigenvectors of the normalised adjacency matrix, after the one that follows
// the degrees. The mean degree is added to each degree, or they would sit on small fringes (Qin and
// Rohe, 2013). They are the first columns of a row a node, and have a mean square of 1 or 0.
std::vector<sketch::Row> spectral_axes(const Pairs& pairs, std::size_t axes, Random& random,
                                       Executor& executor);

}  // namespace mlpcm

#endif
