#ifndef MLPCM_FIT_LINEAR_RESPONSE_H
#define MLPCM_FIT_LINEAR_RESPONSE_H

#include <optional>

#include "compute/rigid_motions.h"
#include "model/elbo.h"

// Linear response: the posterior covariance of the parameters is how far their variational means
// move when the posterior is tilted, which is the inverse of minus the Hessian of the ELBO. Rigid
// motions of the positions are left out. Vectors have the layout of `Parameters`.

namespace mlpcm {

class LinearResponse {
 public:
  // The overt positions and the clusters follow the parameters; the memberships stay.
  LinearResponse(const Model& model, const Engine& engine, const State& state);

  struct Result {
    arma::mat values;
    bool is_sound;  // not if the ELBO had to be bent into a peak, or the solver gave up
  };
  // The whole covariance, at two passes over the dyads for each parameter.
  [[nodiscard]] Result covariance() const;
  // The covariance times `tilt`, by conjugate gradients at two passes a step.
  [[nodiscard]] Result solve(arma::vec tilt) const;

  // The tilt whose response leads from the variational means to the posterior's, to second order.
  [[nodiscard]] arma::vec bias_tilt() const;

  // A guess at the diagonal of minus the Hessian.
  [[nodiscard]] const arma::vec& stiffness() const { return stiffness_; }

 private:
  [[nodiscard]] arma::vec gradient_at(arma::vec point, NetworkElbo& elbo) const;
  // Minus the Hessian times `direction`, by a central difference of gradients.
  arma::vec curvature_along(const arma::vec& direction, NetworkElbo& elbo) const;
  [[nodiscard]] arma::mat curvature() const;
  // These add `damping` times the prior's precision. They fail if the ELBO still has no peak.
  [[nodiscard]] std::optional<Result> invert(arma::mat matrix, double damping) const;
  [[nodiscard]] std::optional<Result> solve_damped(const arma::vec& tilt, double damping) const;

  const Model& model_;
  const Engine& engine_;
  const State& state_;
  RigidMotions motions_;
  arma::vec stiffness_;
  arma::vec prior_stiffness_;
};

}  // namespace mlpcm

#endif
