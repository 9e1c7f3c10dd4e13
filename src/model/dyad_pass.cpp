#include "model/dyad_pass.h"

#include <optional>
#include <utility>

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
    received_[node] = weight_ * totals.rate;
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

}  // namespace

PassTotals sum_dyads(const DyadField& field, const Engine& engine, Parameters& gradient) {
  const Chunks chunks(field.model.network.nodes());
  Collector collector(field, gradient);
  std::vector<std::optional<PartnerSums>> senders(chunks.count);
  std::vector<double> values(chunks.count);
  engine.executor.for_each(chunks.count, [&](std::size_t chunk) {
    DyadRow row(field, engine, Role::kReceiver);
    PartnerSums sums = row.empty_sums();
    double value = 0;
    for (std::size_t slot = chunks.start(chunk); slot < chunks.start(chunk + 1); ++slot) {
      if (slot % 64 == 0) engine.executor.checkpoint();
      const Index node = field.tree.point_in(slot);
      const FocusTotals totals = row.sum_terms(node, field.focus(node, Role::kReceiver), sums);
      collector.add_receiver(slot, totals);
      value += totals.value;
    }
    values[chunk] = value;
    senders[chunk] = std::move(sums);
  });
  for (std::size_t slot = 0; slot < chunks.nodes; ++slot) collector.add_sender(slot, senders);
  double value = 0;
  for (const double part : values) value += part;
  return {field.model.network.dyad_weight() * value, collector.rates(senders)};
}

}  // namespace mlpcm
