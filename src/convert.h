#ifndef MLPCM_CONVERT_H
#define MLPCM_CONVERT_H

#include <cstddef>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "compute/linalg.h"
#include "compute/random.h"
#include "model/model.h"
#include "search/ascent.h"

// Between R's lists and the core's types. R/core-problem.R describes the lists, and R has checked
// them.

namespace mlpcm {

using Numbers = std::vector<double>;

template <class Function>
Numbers tabulate(std::size_t count, Function value_at) {
  Numbers values(count);
  for (std::size_t at = 0; at < count; ++at) values[at] = value_at(at);
  return values;
}

// R has a row for each position, and the core a column. Without a map there are no coordinates,
// and Armadillo would take the address of the first.
inline arma::mat turned(const arma::mat& matrix) {
  return matrix.is_empty() ? arma::mat(matrix.n_cols, matrix.n_rows) : arma::mat(matrix.t());
}

// The core's view of one call from R. It borrows the covariates from `problem`.
class Call {
 public:
  explicit Call(const Rcpp::List& problem);

  [[nodiscard]] Model model(const Rcpp::List& prior) const;
  [[nodiscard]] const Method& method() const;
  [[nodiscard]] const Engine& engine() const { return engine_; }
  [[nodiscard]] Executor& executor() const { return engine_.executor; }
  [[nodiscard]] const Shape& shape() const { return shape_; }
  [[nodiscard]] const Links& links() const { return links_; }
  // Those of the first block.
  [[nodiscard]] const Network& network() const { return parts_[0].block.network(); }
  [[nodiscard]] const RateTerms& terms() const { return parts_[0].terms; }
  // With its parameters at no particular value.
  [[nodiscard]] Law law() const {
    return {&family_, shape_.mixed, has_background_, shape_.dyad_dimension()};
  }
  [[nodiscard]] const TiePlan& ties() const { return ties_; }

  // The mixture may be left out.
  [[nodiscard]] State state(const Rcpp::List& parameters) const {
    return state(parameters, shape_);
  }
  // The same for the parameters of another model, or of the paper's ELBO.
  [[nodiscard]] State foreign_state(const Rcpp::List& parameters) const;
  [[nodiscard]] Rcpp::List wrap(const Model& model, const State& state) const;
  [[nodiscard]] Rcpp::List wrap(const Model& model, const Solution& solution) const;

 private:
  [[nodiscard]] Numbers by_slot(const Numbers& by_cell) const;
  [[nodiscard]] State state(const Rcpp::List& parameters, const Shape& shape) const;

  const Family& family_;
  TiePlan ties_;
  std::vector<Part> parts_;
  Links links_;
  std::vector<Index> slots_;  // R has a dispersion for each node in each layer, and some may be one
  bool has_background_;
  Shape shape_;
  Executor executor_;
  Engine engine_;
};

// The places from 1 of each block of a vector, by name. `starts` gives where each block begins, and
// `size` where the last one ends.
Rcpp::List wrap_layout(const std::vector<std::pair<std::string, std::size_t>>& starts,
                       std::size_t size);

// Lets R see an interrupt, then asks `tick`, if there is one, whether to stop.
std::function<bool()> make_poll(const Rcpp::RObject& tick);
// They borrow their values from `terms`.
std::vector<Covariate> as_covariates(const Rcpp::List& terms, std::size_t nodes);
VectorPath path_named(const std::string& name);
StoppingRule as_rule(const Rcpp::List& rule);
// A seed and the numbers of the streams to take from it, one within the other.
Random as_random(const Rcpp::IntegerVector& path);
// Node numbers, which start at 1 in R.
std::vector<Edge> as_edges(const Rcpp::List& edges);
std::size_t as_size(SEXP value);

}  // namespace mlpcm

#endif
