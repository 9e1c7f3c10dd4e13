#include "bound/field.h"

#include <algorithm>
#include <cmath>

namespace mlpcm {
namespace {

// The mean of the log dispersion, plus and minus its standard deviation.
DispersionPair dispersion_pair(double log_precision, double log_shape) {
  // A vague prior can put either far beyond any distance.
  constexpr double kLargestLog = 25;
  const double shape = std::exp(log_shape);
  const double centre = log_shape - digamma(shape) - log_precision;
  const double variance = trigamma(shape);
  const double deviation = std::sqrt(variance);
  const double centre_by_shape = 1 - shape * variance;
  const double deviation_by_shape = shape * tetragamma(shape) / (2 * deviation);
  const auto held = [&](double log) {
    return std::exp(std::clamp(log, -kLargestLog, kLargestLog));
  };
  return {held(centre - deviation),
          held(centre + deviation),
          centre_by_shape - deviation_by_shape,
          centre_by_shape + deviation_by_shape,
          std::abs(centre - deviation) < kLargestLog,
          std::abs(centre + deviation) < kLargestLog};
}

}  // namespace

Field::Field(const Part& part, const Parameters& parameters, Component component)
    : part(part),
      terms(part.terms_of(component)),
      first_factor(part.first_factor_of(component)),
      dimension(parameters.shape().dyad_dimension()),
      has_pairs(terms.has_dyadic_terms()),
      scale(part.scale.at(parameters.link_logs())),
      means(parameters.log_rates(terms, LogRates::Moment::kMeanOfLog, first_factor)),
      variances(parameters.log_rates(terms, LogRates::Moment::kVarianceOfLog, first_factor)),
      positions(part.block.network().nodes() * dimension),
      position_variances(part.block.network().nodes()),
      dispersions(part.block.network().nodes()),
      senders(blank_rows()),
      receivers(blank_rows()) {
  // The rule for a distance needs some blur, even without a map.
  constexpr double kPointVariance = 1e-6;
  const std::size_t axes = parameters.shape().dimension;
  for (std::size_t node = 0; node < dispersions.size(); ++node) {
    const Index place = part.block.place(node);
    for (std::size_t axis = 0; axis < axes; ++axis) {
      positions[node * dimension + axis] = scale * parameters.position(place)[axis];
    }
    position_variances[node] =
        axes == 0 ? kPointVariance : scale * scale * std::exp(parameters.log_variance(place));
    if (parameters.shape().mixed) {
      const Index own = part.block.dispersion(node);
      dispersions[node] =
          dispersion_pair(parameters.log_overt_precision(own), parameters.log_overt_shape(own));
    }
    for (const Role role : {Role::kSender, Role::kReceiver}) {
      const bool sends = role == Role::kSender;
      double* row = (sends ? senders : receivers).of(node);
      row[NodeRows::kLogRate] = means.of_node(node, role);
      row[NodeRows::kRateVariance] = variances.of_node(node, role);
      row[NodeRows::kVariance] = position_variances[node];
      for (std::size_t axis = 0; axis < dimension; ++axis) {
        row[NodeRows::kPosition + axis] = (sends ? 1 : -1) * position(node)[axis];
      }
    }
    receivers.of(node)[NodeRows::kLow] = dispersions[node].low;
    receivers.of(node)[NodeRows::kHigh] = dispersions[node].high;
  }
}

}  // namespace mlpcm
