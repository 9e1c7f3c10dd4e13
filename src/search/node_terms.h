#ifndef MLPCM_SEARCH_NODE_TERMS_H
#define MLPCM_SEARCH_NODE_TERMS_H

#include <functional>
#include <memory>

#include "model/model.h"
#include "prior/mixture.h"

namespace mlpcm {

// The terms of a network's bound that change with one node, while all others stand still. A point
// is the node's position and, in the MLPCM, its log overt precision. One thread may use it at a
// time.
class NodeTerms {
 public:
  NodeTerms() = default;
  NodeTerms(const NodeTerms&) = delete;
  NodeTerms& operator=(const NodeTerms&) = delete;
  virtual ~NodeTerms() = default;

  virtual void select(Index node) = 0;
  // Up to a constant. Overwrites `gradient`.
  virtual double evaluate(const arma::vec& point, arma::vec& gradient) = 0;
};

// Gives a function that makes one, for whichever bound the state belongs to. It borrows its
// arguments, and must outlive what it makes.
std::function<std::unique_ptr<NodeTerms>()> node_terms_maker(const Model& model,
                                                             const Engine& engine,
                                                             const State& state);

}  // namespace mlpcm

#endif
