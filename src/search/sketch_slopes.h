#ifndef MLPCM_SEARCH_SKETCH_SLOPES_H
#define MLPCM_SEARCH_SKETCH_SLOPES_H

#include <cstddef>
#include <vector>

#include "search/sketch.h"
#include "search/sketch_step.h"

// The gradient of a sketch's log likelihood, at one draw of its parameters.
namespace mlpcm::sketch {

// Every pair is first taken for a zero, and those that are not are then corrected. The zeros are
// those within random batches of nodes.
class Slopes {
 public:
  Slopes(const Pairs& pairs, const std::vector<Covariate>& covariates, std::size_t axes,
         const Kernel& kernel);

  // Adds an unbiased estimate to `slopes`.
  void estimate(const Point& point, Point& slopes, Random& random);

 private:
  void list_regressors(const Index* nodes, std::size_t count);

  const Pairs& pairs_;
  const std::vector<Covariate>& covariates_;
  std::size_t axes_;
  Kernel kernel_;
  Edges edges_;
  std::vector<Index> order_;
  std::vector<float> regressors_;  // of a batch
};

}  // namespace mlpcm::sketch

#endif
