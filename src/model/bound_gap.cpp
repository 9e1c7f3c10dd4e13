#include "model/bound_gap.h"

#include <algorithm>
#include <cmath>

#include "compute/special.h"
#include "model/edge_terms.h"
#include "model/marginal_dyad.h"

namespace mlpcm {

// The zeros are not visited. Each edge stands for as many zeros like it as the odds against a tie.
Parameters bound_gap_gradient(const Model& model, const Engine& engine,
                              const Parameters& parameters) {
  // Where a zero is likelier than this, the bound is as good as exact.
  constexpr double kLargestOdds = 100;
  const Shape& shape = parameters.shape();
  Parameters gradient(shape);
  if (!shape.mixed) return gradient;

  const LogRates rates(model.terms, parameters, LogRates::Moment::kMeanOfLog);
  const MarginalDyad marginal(shape.dimension);
  std::vector<Edge> edges = observed_edges(model.network, counts_at(model, engine, parameters));

  for (const bool as_zeros : {false, true}) {
    for (Edge& edge : edges) edge.count = as_zeros ? 0 : edge.count;
    const std::vector<SingleDyad> bounds = solve_dyads(model, engine, parameters, edges);
    for (std::size_t at = 0; at < edges.size(); ++at) {
      if (at % 4096 == 0) engine.executor.checkpoint();
      const Edge& edge = edges[at];
      const SingleDyad& bound = bounds[at];
      const double precision = bound.overt_precision;
      const DyadLaw law{rates.total(edge.sender, edge.receiver), square(bound.gap), 1 / precision};
      const LogChance exact = marginal.observe(edge.count, model.binary, law);
      const double weight = as_zeros ? 1 / std::max(std::expm1(-exact.value), 1 / kLargestOdds) : 1;
      const double stray = bound.gap - bound.distance;

      const double by_log_rate = weight * (exact.by_log_rate - edge.count + bound.rate);
      model.terms.for_each_regressor(edge.sender, edge.receiver, [&](std::size_t factor, double x) {
        gradient.factor_mean(factor) += by_log_rate * x;
      });
      gradient.log_overt_precision(edge.receiver) +=
          weight * (precision * square(stray) / 2 - exact.by_log_dispersion +
                    shape.half_dimension() * (precision * bound.variance - 1));
      const double by_gap = weight * (2 * bound.gap * exact.by_squared_gap + precision * stray);
      for (std::size_t axis = 0; bound.gap > 0 && axis < shape.dimension; ++axis) {
        const double apart =
            parameters.position(edge.sender)[axis] - parameters.position(edge.receiver)[axis];
        gradient.position(edge.sender)[axis] += by_gap * apart / bound.gap;
        gradient.position(edge.receiver)[axis] -= by_gap * apart / bound.gap;
      }
    }
  }
  return gradient;
}

}  // namespace mlpcm
