#ifndef MLPCM_PAPER_ALGORITHM_H
#define MLPCM_PAPER_ALGORITHM_H

#include <vector>

#include "paper/picl.h"
#include "search/ascent.h"

namespace mlpcm {

// The paper's method keeps its overt positions, which are not the best for its other parameters.
// The dyad i -> j has the index i + j N.
struct PaperSolution {
  Solution solution;
  arma::mat overt_positions;  // one column a dyad; empty in the PoisLPCM
  arma::vec overt_variances;
  PointEstimates estimates;
};

// Algorithm 2 of the paper, or its twin for the PoisLPCM, from the given positions and cluster
// centres (one a column). It stops at the first iteration that gains less than the tolerance.
// The model must have no terms but the intercept. Time and memory are quadratic in N.
PaperSolution run_paper_method(const Model& model, Executor& executor, const arma::mat& positions,
                               const arma::mat& centres, bool mixed, const StoppingRule& rule);

}  // namespace mlpcm

#endif
