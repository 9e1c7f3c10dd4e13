#include "compute/cholesky.h"

#include <algorithm>
#include <cmath>

#include "compute/simd.h"

namespace mlpcm {
namespace {

using simd::Real2;

double dot(const double* a, const double* b, std::size_t size) {
  const auto product = [&](std::size_t at) {
    return simd::load<Real2>(a + at) * simd::load<Real2>(b + at);
  };
  Real2 first{};
  Real2 second{};
  std::size_t at = 0;
  for (; at + 8 <= size; at += 8) {
    first += product(at) + product(at + 2);
    second += product(at + 4) + product(at + 6);
  }
  double total = simd::sum(first + second);
  for (; at < size; ++at) total += a[at] * b[at];
  return total;
}

}  // namespace

Cholesky::Cholesky(const double* matrix, std::size_t size, Executor& executor)
    : size_(size), rows_(start(size)) {
  for (std::size_t index = 0; index < size; ++index) {
    if (index % 16 == 15) executor.checkpoint();
    double* row = &rows_[start(index)];
    const double* given = matrix + index * size;
    for (std::size_t column = 0; column < index; ++column) {
      const double* earlier = &rows_[start(column)];
      row[column] = (given[column] - dot(row, earlier, column)) / earlier[column];
    }
    double pivot = given[index] - dot(row, row, index);
    if (!(pivot > 1e-14 * std::abs(given[index]))) {
      is_definite_ = false;
      std::fill_n(row, index, 0.0);
      pivot = given[index] > 0 ? given[index] : 1;
    }
    row[index] = std::sqrt(pivot);
  }
}

void Cholesky::solve_lower(double* x) const {
  for (std::size_t index = 0; index < size_; ++index) {
    const double* row = &rows_[start(index)];
    x[index] = (x[index] - dot(row, x, index)) / row[index];
  }
}

void Cholesky::solve_upper(double* x) const {
  for (std::size_t index = size_; index-- > 0;) {
    const double* row = &rows_[start(index)];
    const double solved = x[index] /= row[index];
    std::size_t at = 0;
    for (; at + 4 <= index; at += 4) {
      simd::add_to(x + at, -solved * simd::load<Real2>(row + at));
      simd::add_to(x + at + 2, -solved * simd::load<Real2>(row + at + 2));
    }
    for (; at < index; ++at) x[at] -= solved * row[at];
  }
}

}  // namespace mlpcm
