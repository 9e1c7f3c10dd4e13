#ifndef MLPCM_PRIOR_FACTORS_H
#define MLPCM_PRIOR_FACTORS_H

#include <vector>

#include "model/model.h"

// The priors on the terms of the rate, the dispersions and the law, with their variational factors.

namespace mlpcm {

// The gamma factor of the precision of one pool of node effects.
struct EffectPrecision {
  double shape;
  double rate;
};
EffectPrecision effect_precision(const Model& model, const Parameters& parameters,
                                 std::size_t pool);
// What the precisions of all pools add to a bound.
double pool_terms(const Model& model, const Parameters& parameters);

// The normal prior of each Gaussian factor, with the precision of effects at its mean. An
// effect that a walk leads to has none here.
struct FactorPrior {
  double mean;
  double precision;
  bool is_effect;
};
std::vector<FactorPrior> factor_priors(const Model& model, const Parameters& parameters);

// Minus the divergence of the Gaussian factors from their priors. Adds its gradient.
double factor_terms(const Model& model, const Parameters& parameters, Parameters& gradient);

// The same for the gamma factors of the overt precisions, in the marginal bound.
double overt_terms(const Prior& prior, const Parameters& parameters, Parameters& gradient);

// The mean log prior of the positions that stay out of the mixture. Adds its gradient.
double unclustered_terms(const Model& model, const Parameters& parameters, Parameters& gradient);

// The same as `factor_terms()` for the parameters of the law. Their normal factors have the given
// variance, and the likelihood is taken at their means. That overstates it by about half a nat
// each, which is charged. The link logs are treated alike, as if each were known to a tenth.
double law_terms(const Prior& prior, const Parameters& parameters, double variance,
                 Parameters& gradient);

}  // namespace mlpcm

#endif
