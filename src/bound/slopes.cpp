#include "bound/slopes.h"

#include <cmath>

namespace mlpcm {

Slopes::Slopes(const Field& field)
    : senders(field.blank_rows()),
      by_log_rate(field.terms.coefficients()),
      by_rate_variance(field.terms.coefficients()) {}

void Slopes::add(const Slopes& other) {
  value += other.value;
  by_log_gain += other.by_log_gain;
  by_log_background += other.by_log_background;
  background_information += other.background_information;
  senders.add(other.senders);
  for (std::size_t factor = 0; factor < by_log_rate.linear.size(); ++factor) {
    by_log_rate.linear[factor] += other.by_log_rate.linear[factor];
    by_rate_variance.quadratic[factor] += other.by_rate_variance.quadratic[factor];
  }
}

void BlockSums::add_gradient(const Law& law, const Parameters& parameters, Parameters& gradient) {
  const std::size_t nodes = field.dispersions.size();
  double by_log_scale = 0;
  for (std::size_t node = 0; node < nodes && parameters.shape().dimension > 0; ++node) {
    const Index place = field.part.block.place(node);
    const double* received = receivers.of(node);
    for (std::size_t axis = 0; axis < field.dimension; ++axis) {
      const double slope = slopes.senders.of(node)[NodeRows::kPosition + axis] -
                           received[NodeRows::kPosition + axis];
      gradient.position(place)[axis] += field.scale * slope;
      by_log_scale += slope * field.position(node)[axis];
    }
    const double by_log_variance =
        field.position_variances[node] *
        (slopes.senders.of(node)[NodeRows::kVariance] + received[NodeRows::kVariance]);
    gradient.log_variance(place) += by_log_variance;
    by_log_scale += 2 * by_log_variance;
    if (!law.has_overt) continue;
    const DispersionPair& pair = field.dispersions[node];
    const double by_low = pair.is_low_free ? received[NodeRows::kLow] : 0;
    const double by_high = pair.is_high_free ? received[NodeRows::kHigh] : 0;
    const Index own = field.part.block.dispersion(node);
    gradient.log_overt_precision(own) -= by_low + by_high;
    gradient.log_overt_shape(own) += by_low * pair.low_by_shape + by_high * pair.high_by_shape;
  }
  field.part.scale.add_slope(by_log_scale, gradient.link_logs());

  const RateTerms& terms = field.terms;
  const auto complete = [&](FactorTotals& totals, NodeRows::Column column) {
    std::vector<double> sent(nodes);
    std::vector<double> received(nodes);
    for (std::size_t node = 0; node < nodes; ++node) {
      sent[node] = slopes.senders.of(node)[column];
      received[node] = receivers.of(node)[column];
    }
    totals.linear.resize(terms.factors());
    totals.quadratic.resize(terms.factors());
    terms.add_node_totals(sent, received, totals);
  };
  complete(slopes.by_log_rate, NodeRows::kLogRate);
  complete(slopes.by_rate_variance, NodeRows::kRateVariance);
  for (std::size_t own = 0; own < terms.factors(); ++own) {
    const std::size_t factor = field.first_factor + own;
    gradient.factor_mean(factor) += slopes.by_log_rate.linear[own];
    gradient.factor_log_variance(factor) +=
        slopes.by_rate_variance.quadratic[own] * std::exp(parameters.factor_log_variance(factor));
  }
  law.add_to(slopes.by_log_gain, slopes.by_log_background, gradient.law_logs());
}

DyadBatch empty_batch(const Field& field, DyadKind kind) {
  return {kind,   field.senders.width(), field.senders.of(0), field.receivers.of(0), nullptr,
          nullptr};
}

DyadBatch batch_into(const Field& field, DyadKind kind, Slopes& slopes, NodeRows& receivers) {
  DyadBatch batch = empty_batch(field, kind);
  batch.sender_slopes = slopes.senders.of(0);
  batch.receiver_slopes = receivers.of(0);
  return batch;
}

void complete_batch(const Field& field, DyadBatch& batch) {
  if (field.has_pairs) {
    field.terms.list_regressors(batch.sender.data(), batch.receiver.data(), batch.size,
                                batch.regressors);
    field.means.of_pairs(batch.regressors, batch.pair_log_rate.data());
    field.variances.of_pairs(batch.regressors, batch.pair_variance.data());
  }
  for (std::size_t at = batch.size; at % kBlockSize != 0; ++at) {
    batch.sender[at] = batch.sender[at - 1];
    batch.receiver[at] = batch.receiver[at - 1];
    for (DyadBatch::Values* values :
         {&batch.count, &batch.sign, &batch.depth, &batch.pair_log_rate, &batch.pair_variance}) {
      (*values)[at] = (*values)[at - 1];
    }
    batch.weight[at] = 0;
  }
}

void evaluate_batch(const Field& field, const ExpectationTask& task, DyadBatch& batch) {
  complete_batch(field, batch);
  bound_kernel(*task.integrator.law.family, task.integrator.path).add_batch(task, batch);
}

void take_batch(const Field& field, DyadBatch& batch, Slopes& slopes) {
  slopes.value += batch.totals.value;
  slopes.by_log_gain += batch.totals.by_log_gain;
  slopes.by_log_background += batch.totals.by_log_background;
  if (batch.kind == DyadKind::kEdge) {
    slopes.background_information += batch.totals.background_information;
  }
  if (field.has_pairs) {
    field.terms.add_dyad_totals(batch.regressors, batch.by_log_rate.data(), slopes.by_log_rate);
    field.terms.add_dyad_totals(batch.regressors, batch.by_rate_variance.data(),
                                slopes.by_rate_variance);
  }
  batch.size = 0;
}

DyadQueue::DyadQueue(const Field& field, const ExpectationTask& task, DyadKind kind, Slopes& slopes,
                     NodeRows& receivers)
    : field_(field),
      task_(task),
      slopes_(slopes),
      batch_(batch_into(field, kind, slopes, receivers)) {}

void DyadQueue::flush() {
  if (batch_.size == 0) return;
  evaluate_batch(field_, task_, batch_);
  take_batch(field_, batch_, slopes_);
}

}  // namespace mlpcm
