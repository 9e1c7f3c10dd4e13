#ifndef MLPCM_BOUND_BLOCK_PASS_H
#define MLPCM_BOUND_BLOCK_PASS_H

#include <cstddef>
#include <utility>
#include <vector>

#include "bound/slopes.h"
#include "bound/zero_sample.h"

namespace mlpcm {

// The mean log likelihood of one block under the variational factors. A sum over all pairs takes
// each dyad for a zero with a small rate, and the edges, the unobserved dyads and the zeros with a
// larger rate are then listed and corrected. With dyadic terms every dyad is listed instead. The
// zeros are those of a `Deal`.
class BlockPass {
 public:
  BlockPass(const Part& part, const Engine& engine);

  // Passes of different blocks may run at once.
  void sum(const Law& law, BlockSums& sums);
  // The dyads of one node alone, without the family's constants.
  void sum_around(Index node, const Law& law, BlockSums& sums) const;

 private:
  void sum_listed(const Law& law, BlockSums& sums) const;
  void sum_all(const Law& law, BlockSums& sums);
  void list_dyads(const ExpectationTask& task, BlockSums& sums) const;

  const Part& part_;
  const Engine& engine_;
  bool rounds_means_;
  Random random_;
  Deal deal_;
  std::vector<std::pair<double, double>> tally_;  // how many dyads have each positive count
};

}  // namespace mlpcm

#endif
