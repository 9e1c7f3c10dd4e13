#include "fit/starts.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "compute/gauss_sum.h"
#include "compute/special.h"
#include "fit/clustering.h"
#include "fit/geodesic_layout.h"

namespace mlpcm {
namespace {

constexpr std::size_t kLift = 2;

void add_noise(arma::mat& positions, double deviation, Random& random) {
  for (double& coordinate : positions) coordinate += deviation * random.normal();
}

// Under the model an edge spans a squared distance of about d / 2.
void scale_to_edges(arma::mat& positions, const Network& network) {
  double squares = 0;
  double edges = 0;
  for (const Edge& edge : network.edges()) {
    if (!edge.observed()) continue;
    squares += squared_distance(positions.colptr(edge.sender), positions.colptr(edge.receiver),
                                positions.n_rows);
    ++edges;
  }
  if (squares > 0) positions *= std::sqrt(edges * positions.n_rows / 2 / squares);
}

arma::mat principal_axes(arma::mat positions, std::size_t dimension) {
  positions.each_col() -= arma::mean(positions, 1);
  arma::vec values;
  arma::mat vectors;
  const auto kept = static_cast<arma::uword>(dimension);
  if (!arma::eig_sym(values, vectors, positions * positions.t())) return positions.head_rows(kept);
  return vectors.tail_cols(kept).t() * positions;
}

// Sets the intercept so that the expected counts add up to the observed ones.
void match_total(const Model& model, const Engine& engine, Parameters& parameters) {
  // So low that no overt position is repelled, and the total is proportional to exp(intercept).
  constexpr double kProbe = -6;
  parameters.factor_mean(0) = kProbe;
  NetworkElbo elbo(model, engine, parameters.shape());
  Parameters gradient(parameters.shape());
  elbo.evaluate(parameters, gradient);
  const double shift = std::log(elbo.counts().factors.linear[0] / elbo.expected_counts().linear[0]);
  parameters.factor_mean(0) = std::isfinite(shift) ? std::clamp(kProbe + shift, -30.0, 30.0) : 0;
}

}  // namespace

State state_at(const Model& model, const Engine& engine, arma::mat positions, bool mixed,
               Random& random) {
  const Shape shape = model.shape(positions.n_rows, mixed);
  const Counts counts = observed_counts(model);
  Parameters parameters(shape);
  add_noise(positions, 1e-3, random);
  std::copy(positions.begin(), positions.end(), parameters.position());
  for (std::size_t node = 0; node < shape.nodes; ++node) {
    double held = 2 * counts.received[node];
    if (mixed) {
      const double precision =
          std::clamp(model.prior.overt_shape[node] / model.prior.overt_rate[node], 0.1, 1e12);
      parameters.log_overt_precision(node) = std::log(precision);
      held = precision * model.network.observers(node);
    }
    parameters.log_variance(node) = -std::log(1 + 2 * counts.sent[node] + held);
  }
  const std::vector<double> prior_precisions = factor_precisions(model, parameters);
  for (std::size_t factor = 0; factor < shape.factors; ++factor) {
    parameters.factor_log_variance(factor) =
        -std::log(1 + prior_precisions[factor] + counts.factors.quadratic[factor]);
  }
  match_total(model, engine, parameters);
  Mixture mixture = fit_mixture(parameters, 1, model.prior, random, engine.executor);
  return {std::move(parameters), std::move(mixture)};
}

State prepare_start(const Model& model, const Engine& engine, const Shape& shape,
                    const Recipe& recipe, const StoppingRule& rule, Random random) {
  const std::size_t highest = engine.near_rate > 0 ? kMaxLatticeDimension : kMaxDimension;
  const std::size_t dimension = std::min(shape.dimension + (recipe.lifted ? kLift : 0), highest);
  arma::mat positions(static_cast<arma::uword>(dimension), static_cast<arma::uword>(shape.nodes),
                      arma::fill::zeros);
  if (!recipe.random) {
    positions = geodesic_layout(model.network, dimension, random, engine.executor);
    scale_to_edges(positions, model.network);
  }
  add_noise(positions, recipe.random ? 0.5 : 0.05, random);

  const auto settle = [&](bool mixed) {
    State state = state_at(model, engine, positions, mixed, random);
    return ascend(model, engine, std::move(state), rule).state.parameters.positions();
  };
  const bool mixed_first = shape.mixed && !recipe.covert_first;
  if (dimension > shape.dimension) positions = principal_axes(settle(mixed_first), shape.dimension);
  if (shape.mixed && recipe.covert_first) positions = settle(false);
  return state_at(model, engine, std::move(positions), shape.mixed, random);
}

}  // namespace mlpcm
