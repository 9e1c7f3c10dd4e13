#ifndef MLPCM_BOUND_LINEAR_RESPONSE_H
#define MLPCM_BOUND_LINEAR_RESPONSE_H

#include <optional>

#include "bound/hessian.h"
#include "compute/rigid_motions.h"

// Linear response: the posterior covariance of the parameters is how far their variational means
// move when the posterior is tilted, which is the inverse of minus the Hessian of the marginal
// bound. Rigid motions of the positions are left out. Vectors have the layout of `Parameters`.

namespace mlpcm {

class LinearResponse {
 public:
  // `state` should be at the peak of the marginal bound.
  LinearResponse(const Model& model, const Engine& engine, const State& state);

  struct Result {
    arma::mat values;
    bool is_sound;  // not if the bound had to be bent into a peak, or the solver gave up
  };
  [[nodiscard]] Result covariance();
  // The covariance times `tilt`, by conjugate gradients at one pass a step.
  [[nodiscard]] Result solve(arma::vec tilt, std::size_t most_steps);

  // A guess at the diagonal of minus the Hessian.
  [[nodiscard]] const arma::vec& stiffness() const { return stiffness_; }

 private:
  // Adds `damping` times the prior's precision. It fails if the bound still has no peak.
  [[nodiscard]] std::optional<Result> invert(arma::mat matrix, double damping) const;

  const Engine& engine_;
  Hessian hessian_;
  RigidMotions motions_;
  const arma::vec& stiffness_;
  arma::vec prior_stiffness_;
};

}  // namespace mlpcm

#endif
