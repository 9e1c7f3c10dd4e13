#ifndef MLPCM_SEARCH_METHOD_H
#define MLPCM_SEARCH_METHOD_H

#include <functional>
#include <memory>

#include "bound/network_bound.h"
#include "model/model.h"
#include "search/node_terms.h"

namespace mlpcm {

using NodeTermsMaker = std::function<std::unique_ptr<NodeTerms>()>;

// All that the search knows of the bound that it climbs. What these functions make borrows their
// arguments.
struct Method {
  std::unique_ptr<NetworkBound> (*bound)(const Model&, const Engine&, const Shape&);
  // The maker must outlive what it makes.
  NodeTermsMaker (*node_terms)(const Model&, const Engine&, const Parameters&);
  // Given positions and effects, sets the other parameters to values that suit them.
  void (*complete_start)(const Model&, const Engine&, Parameters&);
};

extern const Method kMarginalMethod;

}  // namespace mlpcm

#endif
