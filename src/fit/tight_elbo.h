#ifndef MLPCM_FIT_TIGHT_ELBO_H
#define MLPCM_FIT_TIGHT_ELBO_H

#include "model/elbo.h"
#include "model/exact_dyads.h"

namespace mlpcm {

// The function whose peak and curvature give the intervals: the ELBO, with the exact likelihood for
// the dyads of model/exact_dyads.h. Overt positions and clusters follow the parameters, and the
// memberships stay. So do the MLPCM's variances, on which the exact likelihood says nothing.
class TightElbo {
 public:
  // It borrows its arguments.
  TightElbo(const Model& model, const Engine& engine, const State& state);
  TightElbo(const TightElbo&) = delete;
  TightElbo& operator=(const TightElbo&) = delete;

  // Each thread needs one of its own, for the two functions below.
  [[nodiscard]] NetworkElbo workspace() const;

  // Up to a constant, or minus infinity. Overwrites `gradient`.
  double evaluate(const arma::vec& point, arma::vec& gradient, NetworkElbo& workspace) const;
  // Minus the Hessian at the state, times `direction`. It takes two passes over the dyads.
  [[nodiscard]] arma::vec curvature_along(const arma::vec& direction, NetworkElbo& workspace) const;

  // A guess at the diagonal of minus the Hessian.
  [[nodiscard]] const arma::vec& stiffness() const { return stiffness_; }

  // Climbs from the state to the nearest peak.
  [[nodiscard]] State peak() const;

 private:
  double bounded_terms(const Parameters& parameters, Parameters& gradient,
                       NetworkElbo& workspace) const;
  [[nodiscard]] Clusters clusters_at(const std::vector<ClusterTotals>& totals) const;

  const Engine& engine_;
  const State& state_;
  ExactDyads exact_;
  Network rest_;
  Model rest_model_;
  arma::vec stiffness_;
  arma::vec is_free_;  // 1 or 0 for each parameter
};

}  // namespace mlpcm

#endif
