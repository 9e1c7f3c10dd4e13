#ifndef MLPCM_COMPUTE_RIGID_MOTIONS_H
#define MLPCM_COMPUTE_RIGID_MOTIONS_H

#include <vector>

#include "compute/linalg.h"

namespace mlpcm {

// The directions in which points move when all of them turn, or shift, together. It acts on vectors
// that begin with the coordinates of those points.
class RigidMotions {
 public:
  // `points` has a column a point. Turns are about the origin.
  RigidMotions(const arma::mat& points, bool with_shifts);

  // Takes the rigid motions out of `x`.
  void remove(double* x) const;
  // Takes them out of the rows and columns of a symmetric matrix, and then gives each of them the
  // eigenvalue `stiffness`.
  void pin(arma::mat& matrix, double stiffness) const;

 private:
  void add(arma::vec direction);

  std::vector<arma::vec> basis_;  // orthonormal
};

}  // namespace mlpcm

#endif
