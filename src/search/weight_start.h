#ifndef MLPCM_SEARCH_WEIGHT_START_H
#define MLPCM_SEARCH_WEIGHT_START_H

#include "model/model.h"

namespace mlpcm {

// Sets the factors of the weights' locations by least squares, given the positions and the law.
void guess_weight_factors(const Model& model, Parameters& parameters);

}  // namespace mlpcm

#endif
