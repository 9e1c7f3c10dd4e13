#ifndef MLPCM_BOUND_FIELD_H
#define MLPCM_BOUND_FIELD_H

#include <cstddef>
#include <vector>

#include "bound/kernel.h"
#include "compute/special.h"
#include "model/model.h"

namespace mlpcm {

// The two values that stand for a node's dispersion, and how their logs move with log a.
struct DispersionPair {
  double low = 0;
  double high = 0;
  double low_by_shape = 0;
  double high_by_shape = 0;
  bool is_low_free = true;  // not held at the end of the safe range
  bool is_high_free = true;
};

// One block's nodes at given parameters, by the block's own numbers and on its own scale of
// distance. It borrows its arguments.
class Field {
 public:
  Field(const Part& part, const Parameters& parameters, Component component = Component::kRate);

  [[nodiscard]] const double* position(std::size_t node) const {
    return &positions[node * dimension];
  }

  // Without the sign and the depth, which only a pass needs.
  [[nodiscard]] Blur<double> blur(std::size_t sender, std::size_t receiver, double count) const {
    return {count,
            means.total(sender, receiver),
            variances.total(sender, receiver),
            squared_distance(position(sender), position(receiver), dimension),
            position_variances[sender] + position_variances[receiver],
            dispersions[receiver].low,
            dispersions[receiver].high,
            0,
            0};
  }

  // The log of the mean of a node's factor of the rate.
  [[nodiscard]] double log_weight(std::size_t node, Role role) const {
    return means.of_node(node, role) + variances.of_node(node, role) / 2;
  }

  // A node's part of the mean plus the variance of the log rate.
  [[nodiscard]] double peak(std::size_t node, Role role) const {
    return means.of_node(node, role) + variances.of_node(node, role);
  }

  [[nodiscard]] double pair_peak(std::size_t sender, std::size_t receiver) const {
    return has_pairs ? means.of_pair(sender, receiver) + variances.of_pair(sender, receiver) : 0;
  }

  [[nodiscard]] NodeRows blank_rows() const { return {dispersions.size(), dimension}; }

  const Part& part;
  const RateTerms& terms;
  std::size_t first_factor;
  std::size_t dimension;
  bool has_pairs;
  double scale;
  LogRates means;
  LogRates variances;
  std::vector<double> positions;
  std::vector<double> position_variances;
  std::vector<DispersionPair> dispersions;
  NodeRows senders;
  NodeRows receivers;
};

}  // namespace mlpcm

#endif
