#ifndef MLPCM_BOUND_DISPERSION_PROFILE_H
#define MLPCM_BOUND_DISPERSION_PROFILE_H

#include <vector>

#include "model/model.h"

namespace mlpcm {

// What each node's received ties say of its dispersion, whatever its size.
//
// Given the senders, the dyads of different receivers are independent. So one pass with all nodes
// at one dispersion gives each node's own slope there. The receiver effects, which the model must
// have, are first refitted under a flat prior.
//
// Returns the slope of the mean log likelihood in the log dispersion, with a row a dispersion of
// the model and a column for each of the rising `values`.
arma::mat dispersion_profile(const Model& model, const Engine& engine, Parameters parameters,
                             const std::vector<double>& values);

}  // namespace mlpcm

#endif
