#ifndef MLPCM_MODEL_PREDICTIVE_H
#define MLPCM_MODEL_PREDICTIVE_H

#include <vector>

#include "model/marginal_dyad.h"
#include "model/node_beliefs.h"

// The law of a new count, averaged over what is not known about the two nodes.

namespace mlpcm {

// How far predictions are widened beyond the posterior, to allow for what the model misses.
struct Widening {
  double stretch = 1;  // multiplies the variance of each gap
  double noise = 0;    // the variance of a gamma factor of each rate
  double level = 0;    // adds to each log rate, to undo what the stretch takes from the total
};

// An equal mixture of laws: at a low and a high dispersion, or at each draw of a sampler.
class Forecast {
 public:
  Forecast(const MarginalDyad& marginal, bool binary) : marginal_(marginal), binary_(binary) {}

  void set(const DyadBelief& belief, const Widening& widening);
  void clear() { laws_.clear(); }
  void add(const DyadLaw& law) { laws_.push_back(law); }

  // Of the count, even where only ties are seen.
  [[nodiscard]] double mean() const;
  [[nodiscard]] double tie_chance() const;
  [[nodiscard]] double log_density(double count) const;

 private:
  const MarginalDyad& marginal_;
  bool binary_;
  std::vector<DyadLaw> laws_;
};

}  // namespace mlpcm

#endif
