#ifndef MLPCM_MODEL_PARAMETERS_H
#define MLPCM_MODEL_PARAMETERS_H

#include <algorithm>
#include <cstddef>
#include <utility>

#include "compute/linalg.h"

namespace mlpcm {

struct Shape {
  std::size_t nodes;
  std::size_t dimension;
  std::size_t factors;  // Gaussian factors of the log rate; the first is the intercept
  bool mixed;           // MLPCM, not PoisLPCM

  [[nodiscard]] std::size_t size() const {
    return nodes * (dimension + (mixed ? 2 : 1)) + 2 * factors;
  }
  [[nodiscard]] double half_dimension() const { return static_cast<double>(dimension) / 2; }
};

// The variational parameters that move by gradient, as named views on one flat vector. Gradients
// and curvatures have the same layout.
class Parameters {
 public:
  explicit Parameters(Shape shape)
      : Parameters(shape, arma::vec(static_cast<arma::uword>(shape.size()), arma::fill::zeros)) {}
  Parameters(Shape shape, arma::vec values) : shape_(shape), values_(std::move(values)) {}

  [[nodiscard]] const Shape& shape() const { return shape_; }
  [[nodiscard]] const arma::vec& flat() const { return values_; }
  arma::vec& flat() { return values_; }

  // u: the coordinates of `node`, followed by those of the later nodes.
  [[nodiscard]] const double* position(std::size_t node = 0) const {
    return values_.memptr() + node * shape_.dimension;
  }
  double* position(std::size_t node = 0) { return values_.memptr() + node * shape_.dimension; }

  // A copy of all positions, one column a node.
  [[nodiscard]] arma::mat positions() const {
    return {position(), static_cast<arma::uword>(shape_.dimension),
            static_cast<arma::uword>(shape_.nodes)};
  }

  // log sigma^2
  [[nodiscard]] double log_variance(std::size_t node) const { return at(variances() + node); }
  double& log_variance(std::size_t node) { return at(variances() + node); }

  // log g = log(a / b), in the MLPCM only
  [[nodiscard]] double log_overt_precision(std::size_t node) const {
    return at(precisions() + node);
  }
  double& log_overt_precision(std::size_t node) { return at(precisions() + node); }

  // eta, for factor 0
  [[nodiscard]] double factor_mean(std::size_t factor) const { return at(means() + factor); }
  double& factor_mean(std::size_t factor) { return at(means() + factor); }

  // log rho^2, for factor 0
  [[nodiscard]] double factor_log_variance(std::size_t factor) const {
    return at(means() + shape_.factors + factor);
  }
  double& factor_log_variance(std::size_t factor) { return at(means() + shape_.factors + factor); }

  // Sets every log sigma^2 and log rho^2.
  void fill_log_variances(double value) {
    std::fill_n(&log_variance(0), shape_.nodes, value);
    std::fill_n(&factor_log_variance(0), shape_.factors, value);
  }

 private:
  [[nodiscard]] std::size_t variances() const { return shape_.nodes * shape_.dimension; }
  [[nodiscard]] std::size_t precisions() const { return variances() + shape_.nodes; }
  [[nodiscard]] std::size_t means() const { return shape_.size() - 2 * shape_.factors; }
  [[nodiscard]] double at(std::size_t index) const { return values_.memptr()[index]; }
  double& at(std::size_t index) { return values_.memptr()[index]; }

  Shape shape_;
  arma::vec values_;
};

}  // namespace mlpcm

#endif
