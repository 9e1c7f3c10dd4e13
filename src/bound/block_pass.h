#ifndef MLPCM_BOUND_BLOCK_PASS_H
#define MLPCM_BOUND_BLOCK_PASS_H

#include <cstddef>
#include <map>
#include <optional>
#include <vector>

#include "bound/slopes.h"
#include "bound/zero_sample.h"

namespace mlpcm {

// The mean log likelihood of one block under the variational factors. A sum over all pairs takes
// each dyad for a zero with a small rate, and the edges, the unobserved dyads and the zeros with a
// larger rate are then listed and corrected. With dyadic terms every dyad is listed instead.
class BlockPass {
 public:
  BlockPass(const Part& part, const Engine& engine);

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
  const Part& part_;
  const Engine& engine_;
  std::optional<ZeroSample> sample_;  // made when it is first needed
  std::map<double, double> tally_;    // how many dyads have each positive count
};

}  // namespace mlpcm

#endif
