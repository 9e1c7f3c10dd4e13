#ifndef MLPCM_CONVERT_H
#define MLPCM_CONVERT_H

#include <cstddef>

#include "compute/linalg.h"
#include "compute/random.h"
#include "fit/ascent.h"
#include "model/model.h"

// Between R's lists and the core's types. R/core.R describes the lists, and R has checked them.

namespace mlpcm {

// The core's view of one call from R. It borrows the covariates from `problem`.
class Call {
 public:
  explicit Call(const Rcpp::List& problem);

  [[nodiscard]] Model model(const Rcpp::List& prior) const;
  [[nodiscard]] const Engine& engine() const { return engine_; }
  [[nodiscard]] Executor& executor() const { return engine_.executor; }
  [[nodiscard]] const Shape& shape() const { return shape_; }
  [[nodiscard]] const RateTerms& terms() const { return terms_; }

  // The mixture may be left out.
  [[nodiscard]] State state(const Rcpp::List& parameters) const;
  [[nodiscard]] Rcpp::List wrap(const Model& model, const State& state) const;
  [[nodiscard]] Rcpp::List wrap(const Model& model, const Solution& solution) const;

 private:
  Network network_;
  RateTerms terms_;
  Shape shape_;
  bool binary_;
  Executor executor_;
  Engine engine_;
};

const DyadKernel& kernel_named(const std::string& name);
StoppingRule as_rule(const Rcpp::List& rule);
// A seed and the numbers of the streams to take from it, one within the other.
Random as_random(const Rcpp::IntegerVector& path);
// Node numbers, which start at 1 in R.
std::vector<Edge> as_edges(const Rcpp::List& edges);
std::size_t as_size(SEXP value);

}  // namespace mlpcm

#endif
