#ifndef MLPCM_PRIOR_PICL_H
#define MLPCM_PRIOR_PICL_H

#include "model/model.h"
#include "prior/mixture.h"

// The priors' terms of the partially integrated complete likelihood.

namespace mlpcm {

// The log density of centred Gaussian values whose gamma-distributed precision is integrated out.
double student_term(double shape, double rate, double half_count, double squares);

double picl_of_effects(const Model& model, const Parameters& parameters);
// With each node in its most probable cluster.
double picl_of_clusters(const Prior& prior, const State& state);

}  // namespace mlpcm

#endif
