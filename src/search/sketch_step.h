#ifndef MLPCM_SEARCH_SKETCH_STEP_H
#define MLPCM_SEARCH_SKETCH_STEP_H

#include <array>
#include <cstddef>
#include <vector>

#include "compute/cpu.h"
#include "compute/random.h"
#include "network/network.h"

// The contract of the vector code that takes one step of a sketch.
namespace mlpcm::sketch {

constexpr std::size_t kAxes = 10;
// A node's position, its effect on the odds, and its effect on the weights.
constexpr std::size_t kEffect = kAxes;
constexpr std::size_t kWeightEffect = kAxes + 1;
constexpr std::size_t kFields = kAxes + 2;
constexpr std::size_t kWidest = 16;  // vector
struct alignas(64) Row : std::array<float, kWidest> {};

// What all pairs share. The coefficients of the covariates follow.
enum Shared : std::size_t { kPeak, kBackground, kMeanWeight, kWeightSlope, kLogNoise, kShared };

// One draw of the parameters, or the slopes there.
struct Point {
  std::vector<Row> rows;
  std::vector<double> shared;
};

// Some nodes, each of whose pairs is taken for `weight` zeros.
struct Batch {
  static constexpr std::size_t kLength = 128;

  const Index* nodes;
  std::size_t count;
  double weight;
  std::size_t axes;         // that are in use
  const int* sides;         // by node, or null for one mode
  const float* regressors;  // for each covariate, a square of `kLength` rows
};

// The pairs that are not zeros, padded to whole vectors with pairs that are of neither kind.
struct Edges {
  std::vector<Index> one;
  std::vector<Index> other;
  std::vector<float> is_tie;
  std::vector<float> is_unseen;
  std::vector<float> weights;     // the logs, standardised. Empty if all are equal.
  std::vector<float> regressors;  // of each covariate in turn
};

// Adam (Kingma and Ba, 2015) keeps running means of the slope and of its square.
template <class Value>
struct Adam {
  Value value{};
  Value slope{};
  Value square{};
};

// The normal factors of one node's row.
struct Node {
  Adam<Row> mean;
  Adam<Row> log_deviation;
};

struct Move {
  double rate;
  double prior_weight;
  Row variances;  // of the prior
  Row is_used;
  const std::vector<float>& normals;  // a draw is a run of these, far quicker than new ones
  Random& random;
  // The results: sums of the squared means, and of the variances.
  Row spreads{};
  Row blurs{};
};

struct Kernel {
  // These two add to the slopes.
  void (*add_zeros)(const Batch&, const Point&, Point& slopes);
  void (*add_edges)(const Edges&, const Point&, Point& slopes);
  // Climbs the slopes of the rows, clears them, and draws the next rows.
  void (*move)(Move&, std::vector<Node>&, Point&, Point& slopes);
};

Kernel kernel_on(VectorPath path);

}  // namespace mlpcm::sketch

#endif
