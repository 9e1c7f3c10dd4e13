#ifndef MLPCM_PAPER_FAST_METHOD_H
#define MLPCM_PAPER_FAST_METHOD_H

#include "search/method.h"

namespace mlpcm {

// The search of the default method, on the paper's ELBO.
extern const Method kFastMethod;

}  // namespace mlpcm

#endif
