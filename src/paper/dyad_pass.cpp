#include "paper/dyad_pass.h"

#include <numeric>
#include <optional>
#include <utility>

#include "paper/near_row.h"

namespace mlpcm {
namespace {

// Turns the kernel's totals for one node and role into gradients in the log parameters.
class Collector {
 public:
  Collector(const DyadField& field, Parameters& gradient)
      : field_(field),
        gradient_(gradient),
        weight_(field.model.network.dyad_weight()),
        sent_(field.model.network.nodes()),
        received_(field.model.network.nodes()) {}

  void add_receiver(std::size_t slot, const FocusTotals& totals) {
    const Index node = field_.tree.point_in(slot);
    for (std::size_t axis = 0; axis < gradient_.shape().dimension; ++axis) {
      gradient_.position(node)[axis] += weight_ * totals.position[axis];
    }
    const double slope = weight_ * totals.variance * field_.side(Role::kReceiver).variance[slot];
    if (gradient_.shape().mixed) {
      gradient_.log_overt_precision(node) -= slope;
    } else {
      gradient_.log_variance(node) += slope;
    }
    received_[node] += weight_ * totals.rate;
  }

  void add_sender(std::size_t slot, const std::vector<std::optional<PartnerSums>>& chunks) {
    const Index node = field_.tree.point_in(slot);
    const double variance = field_.side(Role::kSender).variance[slot];
    for (const std::optional<PartnerSums>& sums : chunks) {
      for (std::size_t axis = 0; axis < gradient_.shape().dimension; ++axis) {
        gradient_.position(node)[axis] +=
            weight_ * sums->position[axis * field_.tree.slots() + slot];
      }
      gradient_.log_variance(node) += weight_ * variance * sums->variance[slot];
      sent_[node] += weight_ * sums->rate[slot];
    }
  }

  [[nodiscard]] FactorTotals rates(const std::vector<std::optional<PartnerSums>>& chunks) const {
    const RateTerms& terms = field_.model.terms;
    FactorTotals totals(terms.factors());
    terms.add_node_totals(sent_, received_, totals);
    for (const std::optional<PartnerSums>& sums : chunks) {
      for (std::size_t factor = 0; factor < terms.coefficients(); ++factor) {
        totals.linear[factor] += weight_ * sums->dyadic.linear[factor];
        totals.quadratic[factor] += weight_ * sums->dyadic.quadratic[factor];
      }
    }
    return totals;
  }

 private:
  const DyadField& field_;
  Parameters& gradient_;
  double weight_;
  std::vector<double> sent_;
  std::vector<double> received_;
};

// Sums every receiver's row, with a workspace from `make_row()` for each chunk.
template <class MakeRow>
double sum_rows(const DyadField& field, Executor& executor, MakeRow make_row, Collector& collector,
                std::vector<std::optional<PartnerSums>>& senders) {
  const Chunks chunks(field.model.network.nodes());
  senders.resize(chunks.count);
  std::vector<double> values(chunks.count);
  executor.for_each(chunks.count, [&](std::size_t chunk) {
    auto row = make_row();
    PartnerSums sums = row.empty_sums();
    double value = 0;
    for (std::size_t slot = chunks.start(chunk); slot < chunks.start(chunk + 1); ++slot) {
      if (slot % 64 == 0) executor.checkpoint();
      const Index node = field.tree.point_in(slot);
      const FocusTotals totals = row.sum_terms(node, field.focus(node, Role::kReceiver), sums);
      collector.add_receiver(slot, totals);
      value += totals.value;
    }
    values[chunk] = value;
    senders[chunk] = std::move(sums);
  });
  return std::accumulate(values.begin(), values.end(), 0.0);
}

// The ELBO subtracts the lattice's sum, which is that of the expected counts.
double add_lattice(const DyadField& field, Executor& executor, Collector& collector,
                   PartnerSums& sums) {
  const auto [senders, receivers] = sum_lattice(field, executor);
  double value = 0;
  for (std::size_t slot = 0; slot < senders.size(); ++slot) {
    FocusTotals totals{-receivers[slot].sum, {}, -receivers[slot].variance, receivers[slot].sum};
    for (std::size_t axis = 0; axis < field.parameters.shape().dimension; ++axis) {
      totals.position[axis] = -receivers[slot].position[axis];
      sums.position[axis * field.tree.slots() + slot] -= senders[slot].position[axis];
    }
    sums.variance[slot] -= senders[slot].variance;
    sums.rate[slot] += senders[slot].sum;
    collector.add_receiver(slot, totals);
    value += totals.value;
  }
  return value;
}

}  // namespace

PassTotals sum_dyads(const DyadField& field, const Engine& engine, Parameters& gradient) {
  Collector collector(field, gradient);
  std::vector<std::optional<PartnerSums>> senders;
  double value = 0;
  if (engine.near_rate > 0) {
    value = sum_rows(
        field, engine.executor, [&] { return NearRow(field, engine); }, collector, senders);
    value += add_lattice(field, engine.executor, collector, *senders.front());
  } else {
    value = sum_rows(
        field, engine.executor, [&] { return DyadRow(field, engine, Role::kReceiver); }, collector,
        senders);
  }
  for (std::size_t slot = 0; slot < field.model.network.nodes(); ++slot) {
    collector.add_sender(slot, senders);
  }
  return {field.model.network.dyad_weight() * value, collector.rates(senders)};
}

}  // namespace mlpcm
