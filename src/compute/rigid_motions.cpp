#include "compute/rigid_motions.h"

#include <cmath>
#include <numeric>
#include <utility>

namespace mlpcm {
namespace {

double along(const arma::vec& direction, const double* x) {
  return std::inner_product(direction.begin(), direction.end(), x, 0.0);
}

}  // namespace

RigidMotions::RigidMotions(const arma::mat& points, bool with_shifts) {
  for (arma::uword axis = 0; with_shifts && axis < points.n_rows; ++axis) {
    arma::mat shift(arma::size(points), arma::fill::zeros);
    shift.row(axis).ones();
    add(arma::vectorise(shift));
  }
  for (arma::uword first = 0; first < points.n_rows; ++first) {
    for (arma::uword second = 0; second < first; ++second) {
      arma::mat turn(arma::size(points), arma::fill::zeros);
      turn.row(first) = points.row(second);
      turn.row(second) = -points.row(first);
      add(arma::vectorise(turn));
    }
  }
}

void RigidMotions::add(arma::vec direction) {
  const double before = along(direction, direction.memptr());
  remove(direction.memptr());
  const double after = along(direction, direction.memptr());
  // Points that span too few dimensions have fewer ways to turn.
  if (after > 1e-16 * before) basis_.emplace_back(direction / std::sqrt(after));
}

void RigidMotions::remove(double* x) const {
  for (const arma::vec& direction : basis_) {
    const double amount = along(direction, x);
    for (arma::uword at = 0; at < direction.n_elem; ++at) x[at] -= amount * direction[at];
  }
}

void RigidMotions::pin(arma::mat& matrix, double stiffness) const {
  for (int side = 0; side < 2; ++side) {
    for (arma::uword column = 0; column < matrix.n_cols; ++column) remove(matrix.colptr(column));
    arma::inplace_trans(matrix);
  }
  for (const arma::vec& direction : basis_) {
    for (arma::uword column = 0; column < direction.n_elem; ++column) {
      matrix.col(column).head(direction.n_elem) += stiffness * direction[column] * direction;
    }
  }
}

}  // namespace mlpcm
