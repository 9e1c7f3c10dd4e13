#ifndef MLPCM_SEARCH_NODE_TERMS_H
#define MLPCM_SEARCH_NODE_TERMS_H

#include "compute/linalg.h"
#include "compute/spatial_tree.h"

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

}  // namespace mlpcm

#endif
