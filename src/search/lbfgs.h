#ifndef MLPCM_SEARCH_LBFGS_H
#define MLPCM_SEARCH_LBFGS_H

#include <cstddef>
#include <limits>
#include <vector>

#include "compute/curvature.h"

namespace mlpcm {

// A function to maximise.
class Objective {
 public:
  Objective() = default;
  Objective(const Objective&) = delete;
  Objective& operator=(const Objective&) = delete;
  virtual ~Objective() = default;

  // The value at `point`, which may be minus infinity, and the gradient.
  virtual double evaluate(const arma::vec& point, arma::vec& gradient) = 0;

  // Called when the point last evaluated is accepted. An objective with parameters of its own may
  // improve them here, and then revises the value and the gradient.
  virtual void accept(double& /*value*/, arma::vec& /*gradient*/) {}

  // At the point last accepted.
  virtual const Curvature& curvature() = 0;

  // Gains below this are lost in the error of an evaluation.
  [[nodiscard]] virtual double resolution() const { return 0; }
};

struct StoppingRule {
  double tolerance;  // the gain per iteration, averaged over the last few, that counts as none
  std::size_t max_iterations;
  // A climb that is too slow ever to reach this value is given up.
  double target = -std::numeric_limits<double>::infinity();
  bool is_last = false;  // the climb gives a result, and not the start of another
};

struct Climb {
  std::vector<double> values;  // at the start, and after each iteration
  std::size_t evaluations = 0;
  bool converged = false;
  [[nodiscard]] double value() const { return values.back(); }
};

// Preconditioned L-BFGS with a backtracking line search. The value never falls. After a stop
// it returns the last point accepted.
Climb maximise(Objective& objective, arma::vec& point, const StoppingRule& rule);

}  // namespace mlpcm

#endif
