#ifndef MLPCM_SAMPLE_ALIGNMENT_H
#define MLPCM_SAMPLE_ALIGNMENT_H

#include "sample/posterior.h"

namespace mlpcm {

struct AlignedDraw {
  arma::vec values;      // a point, but ending in all the proportions instead of their logits
  arma::mat membership;  // a column a node
};

// Moves a draw rigidly to lie nearest to `fitted`, and numbers its clusters to agree best with it.
AlignedDraw align_draw(const Posterior& posterior, const arma::vec& point, const State& fitted);

// For each row of a square matrix a column of its own, such that the total cost is least.
arma::uvec cheapest_assignment(const arma::mat& cost);

}  // namespace mlpcm

#endif
