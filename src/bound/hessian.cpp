#include "bound/hessian.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace mlpcm {

Hessian::Hessian(const Model& model, const Engine& engine, const State& state)
    : model_(model), engine_(engine), state_(state), bound_(model, engine) {
  Parameters gradient(state.parameters.shape());
  bound_.evaluate(state.parameters, gradient);
  guess_ = bound_.curvature(state.parameters, state.mixture);
  stiffness_ = guess_.diagonal();
  add_mixture_slopes(state.parameters, gradient);
  gradient_ = std::move(gradient.flat());
}

void Hessian::add_mixture_slopes(const Parameters& parameters, Parameters& gradient) const {
  const arma::mat& membership = state_.mixture.membership;
  Clusters clusters = state_.mixture.clusters;
  update_clusters(clusters, cluster_totals(membership, parameters), model_.prior);
  add_mixture_gradient(clusters, membership, parameters, gradient);
}

template <class Evaluate>
arma::vec Hessian::difference(const arma::vec& direction, const arma::vec* here,
                              Evaluate evaluate) const {
  // The largest move, in conditional standard deviations: long enough to drown the error of a pass,
  // and short enough for the bound to be quadratic.
  // A one-sided difference must be shorter.
  const double stride = here != nullptr ? 0.001 : 0.02;
  const Shape& shape = state_.parameters.shape();
  const double length = arma::abs(direction % arma::sqrt(stiffness_)).max();
  if (length == 0) return arma::vec(direction.n_elem, arma::fill::zeros);
  const double step = stride / length;
  const auto find_slopes = [&](double way, Parameters& gradient) {
    engine_.executor.checkpoint();
    const Parameters moved(shape, state_.parameters.flat() + way * direction);
    if (!std::isfinite(evaluate(moved, gradient))) return false;
    add_mixture_slopes(moved, gradient);
    return true;
  };
  Parameters ahead(shape);
  Parameters behind(shape);
  if (!find_slopes(step, ahead)) return direction % stiffness_;
  if (here != nullptr) return (*here - ahead.flat()) / step;
  if (!find_slopes(-step, behind)) return direction % stiffness_;
  return (behind.flat() - ahead.flat()) / (2 * step);
}

arma::vec Hessian::times(const arma::vec& direction, bool is_rough) {
  return difference(direction, is_rough ? &gradient_ : nullptr,
                    [&](const Parameters& moved, Parameters& gradient) {
                      return bound_.evaluate(moved, gradient);
                    });
}

std::vector<std::optional<Index>> Hessian::owners() const {
  const Shape& shape = state_.parameters.shape();
  std::vector<std::optional<Index>> owners(shape.size());
  // An effect that belongs to no block moves no dyad, so any place will do for it.
  std::fill_n(owners.begin(), shape.law_logs(), Index{0});
  for (const Part& part : model_.parts) {
    for (std::size_t node = 0; node < part.block.network().nodes(); ++node) {
      const Index place = part.block.place(node);
      std::fill_n(owners.data() + place * shape.dimension, shape.dimension, place);
      owners[shape.log_variances() + place] = place;
      if (!shape.mixed) continue;
      // A drifting node may have one dispersion for all its places.
      const auto owner = shape.dispersions < shape.nodes ? std::nullopt : std::optional(place);
      owners[shape.log_overt_precisions() + part.block.dispersion(node)] = owner;
      owners[shape.log_overt_shapes() + part.block.dispersion(node)] = owner;
    }
    for (const std::size_t first : {shape.factor_means(), shape.factor_log_variances()}) {
      for (const Component component : part.components()) {
        std::optional<Index>* next = std::fill_n(&owners[first + part.first_factor_of(component)],
                                                 part.terms.coefficients(), std::nullopt);
        for (const Index node : part.terms.effect_owners()) *next++ = part.block.place(node);
      }
    }
  }
  // Nor do the parameters of a walk move any.
  std::fill(owners.begin() + static_cast<std::ptrdiff_t>(shape.link_logs() + model_.links.scales),
            owners.end(), Index{0});
  return owners;
}

arma::mat Hessian::whole() {
  const std::vector<std::optional<Index>> places = owners();
  const arma::uword size = stiffness_.n_elem;
  const auto unit = [&](arma::uword column) {
    arma::vec direction(size, arma::fill::zeros);
    direction[column] = 1;
    return direction;
  };
  arma::mat columns(size, size);
  engine_.executor.for_each(size, [&](std::size_t at) {
    const std::optional<Index> place = places[at];
    if (!place) return;
    const auto column = static_cast<arma::uword>(at);
    columns.col(column) =
        difference(unit(column), nullptr, [&](const Parameters& moved, Parameters& slopes) {
          return bound_.evaluate_around(*place, moved, slopes);
        });
  });
  for (arma::uword column = 0; column < size; ++column) {
    if (!places[column]) columns.col(column) = times(unit(column), false);
  }
  return (columns + columns.t()) / 2;
}

}  // namespace mlpcm
