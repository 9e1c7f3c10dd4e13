#ifndef MLPCM_BOUND_MARGINAL_BOUND_H
#define MLPCM_BOUND_MARGINAL_BOUND_H

#include <vector>

#include "bound/block_pass.h"
#include "bound/network_bound.h"
#include "bound/tie_pass.h"

namespace mlpcm {

// The bound with the overt positions integrated out: the mean of the exact log likelihood under the
// variational factors, less their divergence from the prior. Its peak is the estimate, its
// curvature gives the intervals, and its factors the predictions.
class MarginalBound final : public NetworkBound {
 public:
  MarginalBound(const Model& model, const Engine& engine);

  double evaluate(const Parameters& parameters, Parameters& gradient) override;
  [[nodiscard]] Curvature curvature(const Parameters& parameters,
                                    const Mixture& mixture) const override;
  [[nodiscard]] double resolution() const override;

  // As `evaluate()`, but without the dyads that have no node at `place`. So it changes as the bound
  // does when that node's own parameters move, in a time that is linear in the nodes.
  double evaluate_around(Index place, const Parameters& parameters, Parameters& gradient) const;

  // The mean log likelihood alone. Adds to `gradient`.
  double likelihood(const Parameters& parameters, Parameters& gradient);

 private:
  // Adds the divergences, and checks the result.
  double complete(double likelihood, const Parameters& parameters, Parameters& gradient) const;
  // Replaces the curvature of the points of each walk.
  std::vector<Curvature::Spring> link_curvature(const Parameters& parameters,
                                                const Mixture& mixture, Parameters& own) const;

  const Model& model_;
  const Engine& engine_;
  std::vector<BlockPass> passes_;
  std::vector<TiePass> tie_passes_;
  double constant_ = 0;  // what a density adds to the log probability of the weights
  double edges_ = 0;     // that were observed, with each pair of an undirected block counted once
  std::vector<double> law_stiffness_;  // a guess at the curvature in each of the law's logs
  arma::vec likelihood_slopes_;        // as last evaluated, if the model has a walk
};

// Sets each variance, and each shape of an overt precision, to what the edges suggest.
void guess_spreads(const Model& model, Parameters& parameters);

// At the means of the factors, with the overt positions integrated out.
double log_likelihood(const Model& model, const Engine& engine, Parameters parameters);

// The network's part of PICL, with the overt positions and dispersions integrated out.
double marginal_picl(const Model& model, const Engine& engine, const Parameters& parameters);

}  // namespace mlpcm

#endif
