#ifndef MLPCM_PRIOR_PRIOR_H
#define MLPCM_PRIOR_PRIOR_H

#include <vector>

namespace mlpcm {

struct Normal {
  double mean;
  double variance;
};

struct Prior {
  std::vector<double> overt_shape;  // a, by node
  std::vector<double> overt_rate;   // b, by node
  double intercept_mean;            // eta
  double intercept_variance;        // rho^2
  double weight_intercept_variance;
  double centre_variance;            // omega^2
  double precision_shape;            // xi
  double precision_rate;             // psi
  double concentration;              // delta
  double coefficient_variance;       // of a standardised covariate's coefficient
  std::vector<double> effect_shape;  // gamma prior on the precision of each pool of node effects
  std::vector<double> effect_rate;
  double side_shape;  // the same for the positions of a side that has no clusters
  double side_rate;
  std::vector<Normal> law;  // of the logs of the law's parameters, and then of the link logs
  // These dispersions share a rate b that is learnt, in place of their own. Its prior is
  // exponential.
  std::vector<std::size_t> overt_learnt;
  double overt_hyper_rate;
  double overt_constant;  // what the search has left out of the dispersions' terms
};

}  // namespace mlpcm

#endif
