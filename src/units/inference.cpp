// Compiled as one: see Makevars.

// NOLINTBEGIN(bugprone-suspicious-include)
#include "sample/alignment.cpp"
#include "sample/nuts.cpp"
#include "sample/posterior.cpp"
#include "sample/posterior_dyads.cpp"
#include "sample/posterior_links.cpp"
#include "sample/sampler.cpp"
#include "search/ascent.cpp"
#include "search/clustering.cpp"
#include "search/lbfgs.cpp"
#include "search/method.cpp"
#include "search/node_moves.cpp"
#include "search/relocation.cpp"
#include "search/starts.cpp"
#include "search/travel.cpp"
#include "search/views.cpp"
#include "search/weight_start.cpp"
// NOLINTEND(bugprone-suspicious-include)
