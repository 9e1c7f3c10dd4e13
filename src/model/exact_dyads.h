#ifndef MLPCM_MODEL_EXACT_DYADS_H
#define MLPCM_MODEL_EXACT_DYADS_H

#include <array>
#include <vector>

#include "model/marginal_dyad.h"
#include "model/model.h"

// The ELBO gives each overt position a round normal factor, where a high rate or count makes its
// posterior a ring. Its peak then has too low an intercept, and too sharp a curvature. So intervals
// take those dyads from the exact likelihood, and only the rest from the ELBO.

namespace mlpcm {

// The edges, and the zeros whose rate varies enough with the overt position to loosen the bound.
// The PoisLPCM has none.
std::vector<Edge> loosely_bounded_dyads(const Model& model, const Parameters& parameters,
                                        Executor& executor);

// `network` with `dyads` unobserved.
Network without_dyads(const Network& network, const std::vector<Edge>& dyads);

// The log likelihood of some dyads at the variational means, with overt positions integrated out.
class ExactDyads {
 public:
  // The curvature is taken at `centre`, which it borrows.
  ExactDyads(const Model& model, std::vector<Edge> dyads, const Parameters& centre,
             Executor& executor);

  [[nodiscard]] const std::vector<Edge>& dyads() const { return dyads_; }

  // Returns the value up to a constant, and adds to `gradient`.
  double add_terms(const Parameters& parameters, Parameters& gradient) const;
  // Adds minus the Hessian times `direction`.
  void add_curvature(const Parameters& direction, Parameters& product) const;

 private:
  // Moves of, or slopes in, a dyad's log rate, squared gap and log dispersion.
  using Local = std::array<double, 3>;
  struct Bend {
    std::array<Local, 3> hessian;
    double by_squared_gap;
  };

  // Calls work(index, law) for each dyad, on any thread.
  template <class Work>
  void for_each_law(const Parameters& parameters, Work work) const;
  [[nodiscard]] Bend bend_at(double count, const DyadLaw& law) const;
  void add_slopes(const Edge& dyad, const Local& slopes, const Parameters& parameters,
                  Parameters& gradient) const;

  const Model& model_;
  std::vector<Edge> dyads_;
  const Parameters& centre_;
  Executor& executor_;
  MarginalDyad marginal_;
  std::vector<Bend> bends_;
};

}  // namespace mlpcm

#endif
