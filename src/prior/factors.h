#ifndef MLPCM_PRIOR_FACTORS_H
#define MLPCM_PRIOR_FACTORS_H

#include <vector>

#include "model/model.h"

// The priors on the terms of the rate, the dispersions and the law, with their variational factors.

namespace mlpcm {

// The gamma factor of the precision of a group of node effects.
struct EffectPrecision {
  double shape;
  double rate;
};
// `group` counts its factors from the model's first.
EffectPrecision effect_precision(const Prior& prior, const Parameters& parameters,
                                 const EffectGroup& group);

// Those of all parts, counted from the model's first factor.
std::vector<EffectGroup> effect_groups(const Model& model);

// The normal prior of each Gaussian factor, with the precision of effects at its mean.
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

// The same for the size and the background. Their normal factors have the given variance, and the
// likelihood is taken at their means. That overstates it by about half a nat each, which is
// charged.
double law_terms(const Prior& prior, const Parameters& parameters, double variance,
                 Parameters& gradient);

}  // namespace mlpcm

#endif
