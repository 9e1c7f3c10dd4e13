#include "tree/evidence.h"

#include <algorithm>
#include <cmath>

namespace mlpcm {

std::vector<double> tie_evidence(const Ties& ties, const std::vector<double>& shares,
                                 std::size_t clusters, Executor& executor) {
  const auto of = [&](std::size_t node) { return &shares[node * clusters]; };
  // Most nodes have a share in one cluster only.
  std::vector<std::vector<std::size_t>> homes(ties.nodes());
  for (std::size_t node = 0; node < ties.nodes(); ++node) {
    for (std::size_t k = 0; k < clusters; ++k) {
      if (of(node)[k] > 0) homes[node].push_back(k);
    }
  }
  std::vector<Strength> strengths(clusters);
  std::vector<double> inside(clusters);
  for (std::size_t node = 0; node < ties.nodes(); ++node) {
    for (const std::size_t k : homes[node]) {
      strengths[k] = strengths[k] + ties.strength(node) * of(node)[k];
      for (const Ties::Partner& partner : ties.of(node)) {
        inside[k] += partner.weight * of(node)[k] * of(partner.node)[k] / 2;
      }
    }
  }
  // Rates are over what degrees would give. Each has one tie more, so that none is 0.
  double between = ties.total() + 1;
  double expected_between = between;
  std::vector<double> rates(clusters);
  for (std::size_t k = 0; k < clusters; ++k) {
    const double expected = ties.expected(strengths[k], strengths[k]) / 2;
    rates[k] = (inside[k] + 1) / (expected + 1);
    between -= inside[k];
    expected_between -= expected;
  }
  const double outer_rate = between / expected_between;

  std::vector<double> result(shares.size());
  std::vector<double> lifts(clusters);
  std::vector<double> alone(clusters);
  for (std::size_t node = 0; node < ties.nodes(); ++node) {
    if (node % 256 == 0) executor.checkpoint();
    double* own = &result[node * clusters];
    for (std::size_t k = 0; k < clusters; ++k) {
      own[k] = (outer_rate - rates[k]) * ties.expected(ties.strength(node), strengths[k]);
    }
    for (const Ties::Partner& partner : ties.of(node)) {
      double total = 0;
      for (const std::size_t k : homes[partner.node]) {
        const double log_lift = partner.weight * std::log(rates[k] / outer_rate);
        lifts[k] = std::expm1(std::clamp(log_lift, -30.0, 30.0));
        total += alone[k] = of(partner.node)[k] / (1 + of(node)[k] * lifts[k]);
      }
      for (const std::size_t k : homes[partner.node])
        own[k] += std::log1p(alone[k] / total * lifts[k]);
    }
  }
  return result;
}

}  // namespace mlpcm
