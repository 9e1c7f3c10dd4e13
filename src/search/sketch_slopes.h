#ifndef MLPCM_SEARCH_SKETCH_SLOPES_H
#define MLPCM_SEARCH_SKETCH_SLOPES_H

#include <array>
#include <cstddef>
#include <vector>

#include "search/sketch.h"

// The gradient of a sketch's log likelihood, at one draw of its parameters.
namespace mlpcm::sketch {

// A node's position, its effect on the odds, and its effect on the weights.
constexpr std::size_t kEffect = kSketchAxes;
constexpr std::size_t kWeightEffect = kSketchAxes + 1;
using Row = std::array<float, kSketchAxes + 2>;

// What all pairs share. The coefficients of the covariates follow.
enum Shared : std::size_t { kPeak, kBackground, kMeanWeight, kWeightSlope, kLogNoise, kShared };

struct Point {
  std::vector<Row> rows;
  std::vector<double> shared;
};

// Every pair is first taken for a zero, and those that are not are then corrected.
class Slopes {
 public:
  Slopes(const Pairs& pairs, const std::vector<Covariate>& covariates, std::size_t axes);

  // Overwrites `slopes` with an unbiased estimate.
  void estimate(const Point& point, Point& slopes, Random& random);

 private:
  // The pairs among `count` nodes, each of which stands for `weight` pairs.
  void add_zeros(const Index* nodes, std::size_t count, float weight, const Point& point,
                 Point& slopes);
  void add_edges(const Point& point, Point& slopes) const;
  // The covariates' part of the log odds. It leaves their values in `values`.
  double covariate_sum(Index one, Index other, const Point& point, double* values) const;
  void add_covariate_slopes(const double* values, double slope, Point& slopes) const;

  const Pairs& pairs_;
  const std::vector<Covariate>& covariates_;
  std::size_t axes_;
  std::vector<float> weights_;  // of each edge: the log, standardised. Empty if all are equal.
  std::vector<Index> order_;
  std::vector<double> values_;
};

}  // namespace mlpcm::sketch

#endif
