#ifndef MLPCM_COMPUTE_CHOLESKY_H
#define MLPCM_COMPUTE_CHOLESKY_H

#include <cstddef>
#include <vector>

#include "compute/executor.h"

namespace mlpcm {

// The factor L of a positive definite matrix L L'. Unlike LAPACK's it can be interrupted, and it
// rounds alike under every BLAS, which a Markov chain needs in order to be repeatable.
class Cholesky {
 public:
  // `matrix` is symmetric, with `size` rows. A row whose pivot is not clearly positive is cut
  // loose from those before it, so that the factor is always usable.
  Cholesky(const double* matrix, std::size_t size, Executor& executor);

  // Whether no row had to be cut loose.
  [[nodiscard]] bool is_definite() const { return is_definite_; }
  // Writes the whole inverse of the matrix.
  void invert(double* inverse, Executor& executor) const;
  // x becomes L^-1 x.
  void solve_lower(double* x) const;
  // x becomes L'^-1 x: from standard normals, a draw whose precision is the matrix.
  void solve_upper(double* x) const;

 private:
  [[nodiscard]] static std::size_t start(std::size_t row) { return row * (row + 1) / 2; }
  // Fills a few rows from `first` on, as far as the column `first`.
  void fill_panel(const double* matrix, std::size_t first);

  std::size_t size_;
  std::vector<double> rows_;
  bool is_definite_ = true;
};

}  // namespace mlpcm

#endif
