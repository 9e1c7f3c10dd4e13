#include "paper/near_row.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compute/special.h"

namespace mlpcm {
namespace {

GaussSide lattice_side(const DyadField& field, const std::vector<double>& variance,
                       const std::vector<double>& log_weight) {
  return {field.parameters.shape().nodes, field.position.data(), field.tree.slots(),
          variance.data(), log_weight.data()};
}

}  // namespace

std::array<std::vector<GaussTotals>, 2> sum_lattice(const DyadField& field, Executor& executor) {
  const auto side = [&](Role role) {
    return lattice_side(field, field.side(role).variance, field.side(role).log_rate);
  };
  return gauss_sum(
      {field.parameters.shape().dimension, {side(Role::kSender), side(Role::kReceiver)}}, executor);
}

double lattice_exposure(const DyadField& field, const LogRates& point_rates, Executor& executor) {
  const std::size_t nodes = field.parameters.shape().nodes;
  const std::vector<double> zeros(nodes);
  std::vector<double> sending(nodes);
  std::vector<double> receiving(nodes);
  for (std::size_t slot = 0; slot < nodes; ++slot) {
    sending[slot] = point_rates.of_node(field.tree.point_in(slot), Role::kSender);
    receiving[slot] = point_rates.of_node(field.tree.point_in(slot), Role::kReceiver);
  }
  const auto totals =
      gauss_sum({field.parameters.shape().dimension,
                 {lattice_side(field, zeros, sending), lattice_side(field, zeros, receiving)}},
                executor);
  double exposure = 0;
  for (const GaussTotals& sender : totals[0]) exposure += sender.sum;
  return exposure;
}

NearRow::NearRow(const DyadField& field, const Engine& engine)
    : field_(field),
      engine_(engine),
      senders_(field.side(Role::kSender)),
      dimension_(field.parameters.shape().dimension),
      log_rate_(senders_.log_rate),
      no_counts_(field.tree.slots()) {}

PartnerSums NearRow::empty_sums() const {
  return {field_.tree.slots(), dimension_, field_.model.terms.coefficients()};
}

template <class Visitor>
void NearRow::for_each_absent(std::size_t node, Visitor visit) const {
  visit(field_.tree.slot_of(node));
  for (const Tie& tie : field_.model.network.ties(node, Role::kReceiver)) {
    if (!tie.observed) visit(field_.tree.slot_of(tie.partner));
  }
}

void NearRow::open(std::size_t node, const Focus& focus) {
  gather_edges(node);
  near_blocks_.clear();
  if (!field_.parameters.shape().mixed) return;
  const double headroom =
      focus.log_rate - std::log(engine_.near_rate) -
      field_.parameters.shape().half_dimension() * std::log(1 + 2 * focus.variance);
  const auto reach = [&](std::size_t cell) {
    const double width = 1 + 2 * (focus.variance + senders_.cell_variance[cell]);
    return width * (headroom + senders_.cell_log_rate[cell]);
  };
  field_.tree.list_blocks(focus.position, reach, near_blocks_);
  if (near_blocks_.empty()) return;
  for (const Index slot : edge_slots_) log_rate_[slot] = kAbsentLogRate;
  for_each_absent(node, [&](std::size_t slot) { log_rate_[slot] = kAbsentLogRate; });
}

void NearRow::close(std::size_t node) {
  if (near_blocks_.empty()) return;
  for (const Index slot : edge_slots_) log_rate_[slot] = senders_.log_rate[slot];
  for_each_absent(node, [&](std::size_t slot) { log_rate_[slot] = senders_.log_rate[slot]; });
}

// `edge_values_` holds runs of counts, log rates, variances and then each axis.
void NearRow::gather_edges(std::size_t node) {
  edge_slots_.clear();
  edge_values_.clear();
  for (const Tie& tie : field_.model.network.ties(node, Role::kReceiver)) {
    if (!tie.observed) continue;
    edge_slots_.push_back(field_.tree.slot_of(tie.partner));
    edge_values_.push_back(field_.counts[tie.edge]);
  }
  edge_blocks_.resize((edge_slots_.size() + kBlockSize - 1) / kBlockSize);
  std::iota(edge_blocks_.begin(), edge_blocks_.end(), Index{0});
  const std::size_t run = edge_blocks_.size() * kBlockSize;
  edge_values_.resize(run * (3 + dimension_));
  double* const values = edge_values_.data();
  std::fill_n(values + run, run, kAbsentLogRate);
  for (std::size_t at = 0; at < edge_slots_.size(); ++at) {
    const Index slot = edge_slots_[at];
    values[run + at] = senders_.log_rate[slot];
    values[2 * run + at] = senders_.variance[slot];
    for (std::size_t axis = 0; axis < dimension_; ++axis) {
      values[(3 + axis) * run + at] = field_.position[axis * field_.tree.slots() + slot];
    }
  }
}

KernelInput NearRow::near(const Focus& focus) const {
  const Partners partners{field_.tree.slots(), field_.position.data(), senders_.variance.data(),
                          log_rate_.data(), no_counts_.data()};
  return {dimension_,  field_.parameters.shape().mixed, engine_.tolerance, focus, partners,
          near_blocks_};
}

KernelInput NearRow::edges(const Focus& focus) const {
  const std::size_t run = edge_blocks_.size() * kBlockSize;
  const double* const values = edge_values_.data();
  const Partners partners{run, values + 3 * run, values + 2 * run, values + run, values};
  return {dimension_,  field_.parameters.shape().mixed, engine_.tolerance, focus, partners,
          edge_blocks_};
}

// `edge_sums_` holds runs of rates, variances and then each axis.
void NearRow::scatter_edges(PartnerSums& sums) const {
  const std::size_t run = edge_blocks_.size() * kBlockSize;
  for (std::size_t at = 0; at < edge_slots_.size(); ++at) {
    const Index slot = edge_slots_[at];
    sums.rate[slot] += edge_sums_[at];
    sums.variance[slot] += edge_sums_[run + at];
    for (std::size_t axis = 0; axis < dimension_; ++axis) {
      sums.position[axis * field_.tree.slots() + slot] += edge_sums_[(2 + axis) * run + at];
    }
  }
}

void NearRow::remove(std::size_t slot, const Focus& focus, FocusTotals& totals,
                     PartnerSums& sums) const {
  const double* const sender = field_.parameters.position(field_.tree.point_in(slot));
  const double half_d = field_.parameters.shape().half_dimension();
  const double width = 1 + 2 * (focus.variance + senders_.variance[slot]);
  const double t = squared_distance(sender, focus.position, dimension_) / width;
  const double rate =
      std::exp(focus.log_rate + senders_.log_rate[slot] - t - half_d * std::log(width));
  const double repulsion = 2 * rate / width;
  totals.value += rate;
  totals.rate -= rate;
  sums.rate[slot] -= rate;
  totals.variance -= repulsion * (half_d - t);
  sums.variance[slot] -= repulsion * (half_d - t);
  for (std::size_t axis = 0; axis < dimension_; ++axis) {
    const double force = repulsion * (sender[axis] - focus.position[axis]);
    totals.position[axis] += force;
    sums.position[axis * field_.tree.slots() + slot] -= force;
  }
}

FocusTotals NearRow::sum_terms(std::size_t node, const Focus& focus, PartnerSums& sums) {
  open(node, focus);
  FocusTotals totals;
  if (!near_blocks_.empty()) {
    totals = dyad_kernel(engine_.path)
                 .sum_corrections(near(focus), engine_.near_rate,
                                  {sums.position.data(), sums.variance.data(), sums.rate.data()});
  }
  if (!edge_blocks_.empty()) {
    const std::size_t run = edge_blocks_.size() * kBlockSize;
    edge_sums_.assign(run * (2 + dimension_), 0);
    double* const first = edge_sums_.data();
    totals += dyad_kernel(engine_.path)
                  .sum_corrections(edges(focus), engine_.near_rate,
                                   {first + 2 * run, first + run, first});
    scatter_edges(sums);
  }
  for_each_absent(node, [&](std::size_t slot) { remove(slot, focus, totals, sums); });
  close(node);
  return totals;
}

PointTotals NearRow::sum_points(std::size_t node, const LogRates& point_rates) {
  const Focus focus = field_.focus(node, Role::kReceiver);
  const auto point_rate = [&](std::size_t slot) {
    return point_rates.total(field_.tree.point_in(slot), node);
  };
  PointTotals totals;
  const auto correct = [&](KernelInput input) {
    const PointTotals solved = dyad_kernel(engine_.path).sum_points(input, scratch_.data());
    input.mixed = false;
    totals.exposure +=
        solved.exposure - dyad_kernel(engine_.path).sum_points(input, scratch_.data()).exposure;
    totals.displacement += solved.displacement;
  };
  open(node, focus);
  scratch_.resize(field_.tree.slots());
  for (const Index block : near_blocks_) {
    for (std::size_t slot = block * kBlockSize; slot < (block + 1) * kBlockSize; ++slot) {
      scratch_[slot] = log_rate_[slot] == kAbsentLogRate ? kAbsentLogRate : point_rate(slot);
    }
  }
  correct(near(focus));
  std::fill_n(scratch_.begin(), edge_blocks_.size() * kBlockSize, kAbsentLogRate);
  std::transform(edge_slots_.begin(), edge_slots_.end(), scratch_.begin(), point_rate);
  correct(edges(focus));
  for_each_absent(node, [&](std::size_t slot) {
    const double* const sender = field_.parameters.position(field_.tree.point_in(slot));
    totals.exposure -=
        std::exp(point_rate(slot) - squared_distance(sender, focus.position, dimension_));
  });
  close(node);
  return totals;
}

}  // namespace mlpcm
