#ifndef MLPCM_FIT_LINEAR_RESPONSE_H
#define MLPCM_FIT_LINEAR_RESPONSE_H

#include <optional>

#include "compute/rigid_motions.h"
#include "fit/tight_elbo.h"

// Linear response: the posterior covariance of the parameters is how far their variational means
// move when the posterior is tilted, which is the inverse of minus the Hessian of the tight ELBO.
// Rigid motions of the positions are left out. Vectors have the layout of `Parameters`.

namespace mlpcm {

class LinearResponse {
 public:
  // `state` should be at the peak of the tight ELBO.
  LinearResponse(const Model& model, const Engine& engine, const State& state);

  struct Result {
    arma::mat values;
    bool is_sound;  // not if the ELBO had to be bent into a peak, or the solver gave up
  };
  // The whole covariance, at two passes over the dyads for each parameter.
  [[nodiscard]] Result covariance() const;
  // The covariance times `tilt`, by conjugate gradients at two passes a step.
  [[nodiscard]] Result solve(arma::vec tilt) const;

  // The tilt whose response leads from the state to the posterior means, to second order.
  [[nodiscard]] arma::vec bias_tilt() const;

  // A guess at the diagonal of minus the Hessian.
  [[nodiscard]] const arma::vec& stiffness() const { return stiffness_; }

 private:
  [[nodiscard]] arma::mat curvature() const;
  // These add `damping` times the prior's precision. They fail if the ELBO still has no peak.
  [[nodiscard]] std::optional<Result> invert(arma::mat matrix, double damping) const;
  [[nodiscard]] std::optional<Result> solve_damped(const arma::vec& tilt, double damping) const;

  const Model& model_;
  const Engine& engine_;
  const State& state_;
  TightElbo elbo_;
  RigidMotions motions_;
  const arma::vec& stiffness_;
  arma::vec prior_stiffness_;
};

}  // namespace mlpcm

#endif
