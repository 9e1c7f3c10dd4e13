#ifndef MLPCM_BOUND_BLOCK_PASS_H
#define MLPCM_BOUND_BLOCK_PASS_H

#include <cstddef>
#include <map>
#include <optional>
#include <vector>

#include "bound/slopes.h"

namespace mlpcm {

// The mean log likelihood of one block under the variational factors. A sum over all pairs takes
// each dyad for a zero with a small rate, and the edges, the unobserved dyads and the zeros with a
// larger rate are then listed and corrected. With dyadic terms every dyad is listed instead.
class BlockPass {
 public:
  BlockPass(const Part& part, const Engine& engine, std::size_t dimension);

  struct Result {
    double value;  // minus infinity where the arithmetic is not safe
    double background_information;
  };
  // Adds to `gradient`.
  Result sum(const Law& law, const Parameters& parameters, Parameters& gradient);
  // The same for the dyads of the nodes at one place alone, without the family's constants.
  Result sum_around(Index place, const Law& law, const Parameters& parameters,
                    Parameters& gradient) const;

 private:
  // Bounds on the senders of each cell of the tree.
  struct Cells {
    std::vector<double> peak;
    std::vector<double> variance;
  };
  class Rows;

  [[nodiscard]] Cells place_senders(const Field& field);

  const Part& part_;
  const Engine& engine_;
  SpatialTree tree_;
  std::size_t passes_ = 0;
  std::map<double, double> tally_;  // how many dyads have each positive count
};

}  // namespace mlpcm

#endif
