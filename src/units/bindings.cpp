// Compiled as one: see Makevars.

// NOLINTBEGIN(bugprone-suspicious-include)
#include "bindings_dispersion.cpp"
#include "bindings_model.cpp"
#include "bindings_predict.cpp"
#include "bindings_response.cpp"
#include "bindings_sampler.cpp"
#include "bindings_search.cpp"
#include "bindings_tree.cpp"
#include "convert.cpp"
#include "convert_problem.cpp"
#include "convert_state.cpp"
// NOLINTEND(bugprone-suspicious-include)
