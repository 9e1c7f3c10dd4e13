// Sketches, and the divisions that make the tree of clusters. R/core-pairs.R describes the problem.

#include <optional>

#include "convert.h"
#include "search/sketch.h"
#include "tree/divisions.h"
#include "tree/evidence.h"

using Rcpp::Named;

namespace {

// The elements `from`, `to` and the named weight.
mlpcm::Pairs as_pairs(const Rcpp::List& problem, const char* weight) {
  const Rcpp::List edges = problem["edges"];
  return {
      mlpcm::as_size(problem["n"]),
      mlpcm::as_edges(Rcpp::List::create(Named("from") = edges["from"], Named("to") = edges["to"],
                                         Named("weight") = edges[weight])),
      problem["sides"]};
}

// From the coordinates of each node in turn to a row a node.
Rcpp::NumericMatrix as_rows(const std::vector<double>& values, std::size_t nodes) {
  const auto rows = static_cast<int>(nodes);
  return Rcpp::transpose(
      Rcpp::NumericMatrix(static_cast<int>(values.size()) / rows, rows, values.begin()));
}

std::vector<double> from_rows(const Rcpp::NumericMatrix& rows) {
  return Rcpp::as<std::vector<double>>(Rcpp::transpose(rows));
}

}  // namespace

// Each task has a `seed`, and the elements of a `SketchPlan`.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_sketch(const Rcpp::List& problem, const Rcpp::List& tasks) {
  const mlpcm::Pairs pairs = as_pairs(problem, "count");
  const auto covariates = mlpcm::as_covariates(problem["covariates"], pairs.nodes);
  std::vector<std::pair<mlpcm::SketchPlan, mlpcm::Random>> plans;
  for (SEXP element : tasks) {
    const Rcpp::List task(element);
    plans.emplace_back(
        mlpcm::SketchPlan{mlpcm::as_size(task["least"]), mlpcm::as_size(task["most"])},
        mlpcm::as_random(task["seed"]));
  }
  mlpcm::Executor executor(mlpcm::as_size(problem["threads"]), mlpcm::make_poll(problem["tick"]));
  const mlpcm::VectorPath path = mlpcm::path_named(problem["kernel"]);
  std::vector<std::optional<mlpcm::Sketch>> sketches(plans.size());
  try {
    executor.for_each(plans.size(), [&](std::size_t at) {
      if (at > 0 && !executor.may_go_on()) return;
      sketches[at] =
          draw_sketch(pairs, covariates, plans[at].first, path, plans[at].second, executor);
    });
  } catch (const mlpcm::Stopped&) {
    // The sketches that had begun have left what they had.
  }
  Rcpp::List results;
  for (const std::optional<mlpcm::Sketch>& sketch : sketches) {
    if (!sketch) continue;
    results.push_back(Rcpp::List::create(Named("map") = as_rows(sketch->map, pairs.nodes),
                                         Named("blur") = sketch->blur,
                                         Named("layout") = as_rows(sketch->layout, pairs.nodes)));
  }
  return results;
}

// Each of `sketches` has a `map` and its `blur`. For each division it gives the `labels`, each
// start's scores for the `ties` and the `map`, the `stability` and the `overlaps`. After a stop it
// gives none.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_divide(const Rcpp::List& problem, const Rcpp::List& sketches,
                       const std::vector<int>& sizes, const Rcpp::IntegerVector& seed) {
  std::vector<mlpcm::Map> maps;
  for (SEXP element : sketches) {
    const Rcpp::List sketch(element);
    maps.push_back({from_rows(sketch["map"]), sketch["blur"]});
  }
  mlpcm::Executor executor(mlpcm::as_size(problem["threads"]), mlpcm::make_poll(problem["tick"]));
  std::vector<mlpcm::Division> divisions;
  try {
    divisions = divide(mlpcm::Ties(as_pairs(problem, "weight")), maps, sizes,
                       mlpcm::as_random(seed), executor);
  } catch (const mlpcm::Stopped&) {
    // Half a tree is of no use.
  }
  Rcpp::List results;
  for (mlpcm::Division& division : divisions) {
    for (int& label : division.labels) ++label;
    results.push_back(Rcpp::List::create(
        Named("labels") = division.labels, Named("ties") = division.tie_scores,
        Named("map") = division.map_scores, Named("stability") = division.stability,
        Named("overlaps") = division.overlaps));
  }
  return results;
}

// `shares` and the result have a row a node and a column a cluster.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix core_tie_evidence(const Rcpp::List& problem,
                                      const Rcpp::NumericMatrix& shares) {
  const mlpcm::Ties ties(as_pairs(problem, "weight"));
  mlpcm::Executor executor(1, mlpcm::make_poll(R_NilValue));
  return as_rows(
      tie_evidence(ties, from_rows(shares), static_cast<std::size_t>(shares.ncol()), executor),
      ties.nodes());
}
