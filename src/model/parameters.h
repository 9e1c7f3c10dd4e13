#ifndef MLPCM_MODEL_PARAMETERS_H
#define MLPCM_MODEL_PARAMETERS_H

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

#include "compute/linalg.h"
#include "law/rate_terms.h"

namespace mlpcm {

struct Shape {
  std::size_t nodes;                // positions: a node that drifts has one for each period
  std::size_t dimension;            // 0 for no map
  std::size_t factors;              // Gaussian factors of the log rate; the first is the intercept
  bool mixed;                       // MLPCM, not PoisLPCM
  bool marginal;                    // for the marginal bound, not the paper's ELBO
  std::size_t law_parameters;       // see `Law::parameters()` and `TiePlan`
  std::size_t dispersions;          // in the MLPCM: one for each node, or each node and layer
  std::size_t link_parameters = 0;  // see `Links`
  // Any one of a node's positions is equally likely to be the one drawn from the mixture, so each
  // counts there with this weight. It is null if all weights are 1.
  std::shared_ptr<const std::vector<double>> weights{};

  [[nodiscard]] double weight(std::size_t node) const {
    return weights == nullptr ? 1 : (*weights)[node];
  }
  [[nodiscard]] double population() const {
    return weights == nullptr ? static_cast<double>(nodes)
                              : std::accumulate(weights->begin(), weights->end(), 0.0);
  }
  // Without a map, dyads see all nodes at one point of a line.
  [[nodiscard]] std::size_t dyad_dimension() const { return std::max<std::size_t>(dimension, 1); }
  [[nodiscard]] std::size_t overt_nodes() const { return mixed ? dispersions : 0; }

  // Where each block of the parameters begins. The positions come first.
  [[nodiscard]] std::size_t log_variances() const { return nodes * dimension; }
  [[nodiscard]] std::size_t log_overt_precisions() const { return log_variances() + nodes; }
  [[nodiscard]] std::size_t log_overt_shapes() const {
    return log_overt_precisions() + overt_nodes();
  }
  [[nodiscard]] std::size_t factor_means() const {
    return log_overt_shapes() + (marginal ? overt_nodes() : 0);
  }
  [[nodiscard]] std::size_t factor_log_variances() const { return factor_means() + factors; }
  [[nodiscard]] std::size_t law_logs() const { return factor_log_variances() + factors; }
  [[nodiscard]] std::size_t link_logs() const { return law_logs() + law_parameters; }
  [[nodiscard]] std::size_t size() const { return link_logs() + link_parameters; }
  [[nodiscard]] double half_dimension() const { return static_cast<double>(dimension) / 2; }
};

// The variational parameters that move by gradient, as named views on one flat vector. Gradients
// and curvatures have the same layout.
class Parameters {
 public:
  explicit Parameters(const Shape& shape)
      : Parameters(shape, arma::vec(static_cast<arma::uword>(shape.size()), arma::fill::zeros)) {}
  Parameters(const Shape& shape, arma::vec values) : shape_(shape), values_(std::move(values)) {}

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
  [[nodiscard]] double log_variance(std::size_t node) const {
    return at(shape_.log_variances() + node);
  }
  double& log_variance(std::size_t node) { return at(shape_.log_variances() + node); }

  // log g = log(a / b), in the MLPCM only
  [[nodiscard]] double log_overt_precision(std::size_t node) const {
    return at(shape_.log_overt_precisions() + node);
  }
  double& log_overt_precision(std::size_t node) { return at(shape_.log_overt_precisions() + node); }

  // log a, in the marginal bound of the MLPCM only
  [[nodiscard]] double log_overt_shape(std::size_t node) const {
    return at(shape_.log_overt_shapes() + node);
  }
  double& log_overt_shape(std::size_t node) { return at(shape_.log_overt_shapes() + node); }

  // eta, for factor 0
  [[nodiscard]] double factor_mean(std::size_t factor) const {
    return at(shape_.factor_means() + factor);
  }
  double& factor_mean(std::size_t factor) { return at(shape_.factor_means() + factor); }

  // log rho^2, for factor 0
  [[nodiscard]] double factor_log_variance(std::size_t factor) const {
    return at(shape_.factor_log_variances() + factor);
  }
  double& factor_log_variance(std::size_t factor) {
    return at(shape_.factor_log_variances() + factor);
  }

  // The log rates of the block whose factors begin at `first`.
  [[nodiscard]] LogRates log_rates(const RateTerms& terms, LogRates::Moment moment,
                                   std::size_t first = 0) const {
    const double* values = values_.memptr() + first;
    return {terms, values + shape_.factor_means(), values + shape_.factor_log_variances(), moment};
  }

  [[nodiscard]] const double* law_logs() const { return values_.memptr() + shape_.law_logs(); }
  double* law_logs() { return values_.memptr() + shape_.law_logs(); }

  [[nodiscard]] const double* link_logs() const { return values_.memptr() + shape_.link_logs(); }
  double* link_logs() { return values_.memptr() + shape_.link_logs(); }

  // Far beyond any fit, yet near enough that no product in a kernel overflows.
  [[nodiscard]] bool is_in_safe_range() const {
    const auto within = [](const double* first, const double* last, double limit) {
      return std::all_of(first, last, [&](double x) { return std::abs(x) < limit; });
    };
    return within(position(), position(shape_.nodes), 1e6) &&
           within(position(shape_.nodes), values_.end(), 70);
  }

  // Sets every log sigma^2 and log rho^2.
  void fill_log_variances(double value) {
    std::fill_n(&log_variance(0), shape_.nodes, value);
    std::fill_n(&factor_log_variance(0), shape_.factors, value);
  }

 private:
  [[nodiscard]] double at(std::size_t index) const { return values_.memptr()[index]; }
  double& at(std::size_t index) { return values_.memptr()[index]; }

  Shape shape_;
  arma::vec values_;
};

}  // namespace mlpcm

#endif
