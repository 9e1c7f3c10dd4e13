#ifndef MLPCM_BOUND_TIE_PASS_H
#define MLPCM_BOUND_TIE_PASS_H

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "bound/slopes.h"
#include "bound/tie_batch.h"

namespace mlpcm {

// The terms of law/tie_law.h in one block, under the variational factors. It visits the ties, and
// the pairs of which one dyad was not observed.
class TiePass {
 public:
  TiePass(const Model& model, const Part& part, const Engine& engine);

  // What a pass has gathered. The two vectors are laid out as the law's logs.
  struct Result {
    std::optional<BlockSums> weights;
    std::vector<double> gradient;
    std::vector<double> stiffness;  // a guess at minus the second derivatives
  };

  // The terms of reciprocity are added to `rates`. With a `node`, only its dyads count.
  Result sum(const TieLaw& ties, const Parameters& parameters, BlockSums& rates,
             std::optional<Index> node = std::nullopt) const;

  // For each edge of the block, the mean of its weight's location, and the slope of its term in
  // that. Both are 0 for one that is not a tie, or that is the second listing of a pair.
  struct Scores {
    std::vector<double> locations;
    std::vector<double> slopes;
    std::vector<double> variances;  // of the locations
  };
  [[nodiscard]] Scores scores(const TieLaw& ties, const Parameters& parameters) const;

  // The part of the weights' log probability that no parameter changes.
  [[nodiscard]] double constant() const { return constant_; }

 private:
  struct Pair {
    Index sender;
    Index receiver;
  };
  using Pairs = std::array<std::vector<Pair>, 4>;  // by `PairKind`

  void list_pairs(Index node, bool each_once, std::vector<char>& reverse, Pairs& pairs) const;
  void sum_pairs(const ExpectationTask& task, const TieLaw& ties, const Pairs& pairs,
                 BlockSums& rates, Result& result) const;
  void sum_weights(const ExpectationTask& task, const TieLaw& ties, const std::vector<Index>& edges,
                   Result& result) const;
  // Runs the kernel on the first of `count` edges, and returns how many it took.
  std::size_t weigh(const ExpectationTask& task, const TieLaw& ties, const Field& field,
                    const Index* edges, std::size_t count, WeightBatch& batch) const;

  const Model& model_;
  const Part& part_;
  const Engine& engine_;
  std::vector<Index> ties_;  // the edges that have a weight, with an undirected pair once
  Pairs pairs_;
  std::vector<double> stiffness_;
  double constant_ = 0;
};

}  // namespace mlpcm

#endif
