#include "compute/cholesky.h"

#include <algorithm>
#include <array>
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

// One row of several right-hand sides, which are solved at once so that the factor is read less
// often.
constexpr std::size_t kPanel = 8;
using Panel = std::array<Real2, kPanel / 2>;

void subtract(Panel& from, double weight, const Panel& row) {
  from = {from[0] - weight * row[0], from[1] - weight * row[1], from[2] - weight * row[2],
          from[3] - weight * row[3]};
}

Panel combine(const double* weights, const Panel* rows, std::size_t size) {
  Panel total{};
  for (std::size_t at = 0; at < size; ++at) subtract(total, -weights[at], rows[at]);
  return total;
}

}  // namespace

Cholesky::Cholesky(const double* matrix, std::size_t size, Executor& executor)
    : size_(size), rows_(start(size)) {
  for (std::size_t index = 0; index < size; ++index) {
    if (index % kPanel == 0 && index > 0) {
      executor.checkpoint();
      fill_panel(matrix, index);
    }
    double* row = &rows_[start(index)];
    const double* given = matrix + index * size;
    for (std::size_t column = index - index % kPanel; column < index; ++column) {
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

void Cholesky::fill_panel(const double* matrix, std::size_t first) {
  std::vector<Panel> x(first, Panel{});
  for (std::size_t column = 0; column < first; ++column) {
    const double* earlier = &rows_[start(column)];
    const Panel known = combine(earlier, x.data(), column);
    for (std::size_t at = 0; at < std::min(kPanel, size_ - first); ++at) {
      const double given = matrix[(first + at) * size_ + column];
      const double value = (given - known[at / 2][at % 2]) / earlier[column];
      x[column][at / 2][at % 2] = value;
      rows_[start(first + at) + column] = value;
    }
  }
}

void Cholesky::invert(double* inverse, Executor& executor) const {
  // By symmetry each column is needed only from its diagonal down.
  executor.for_each((size_ + kPanel - 1) / kPanel, [&](std::size_t panel) {
    executor.checkpoint();
    const std::size_t first = panel * kPanel;
    std::vector<Panel> x(size_ - first, Panel{});
    for (std::size_t index = 0; index < x.size(); ++index) {
      const double* row = &rows_[start(first + index) + first];
      Panel value = combine(row, x.data(), index);
      if (index < kPanel) value[index / 2][index % 2] -= 1;
      for (std::size_t pair = 0; pair < kPanel / 2; ++pair)
        x[index][pair] = -value[pair] / row[index];
    }
    for (std::size_t index = x.size(); index-- > 0;) {
      const double* row = &rows_[start(first + index) + first];
      Panel solved = x[index];
      for (Real2& pair : solved) pair /= row[index];
      for (std::size_t at = 0; at < index; ++at) subtract(x[at], row[at], solved);
      for (std::size_t column = 0; column < std::min(kPanel, index + 1); ++column) {
        const double value = solved[column / 2][column % 2];
        inverse[(first + column) * size_ + first + index] = value;
        inverse[(first + index) * size_ + first + column] = value;
      }
    }
  });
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
