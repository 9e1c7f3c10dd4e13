#include "search/spectral.h"

#include <cmath>
#include <numeric>

namespace mlpcm {
namespace {

using Axis = std::vector<double>;

// Gram-Schmidt
void make_orthogonal(std::vector<Axis>& axes) {
  const auto mean_product = [](const Axis& a, const Axis& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0) / static_cast<double>(a.size());
  };
  for (std::size_t at = 0; at < axes.size(); ++at) {
    Axis& axis = axes[at];
    for (std::size_t earlier = 0; earlier < at; ++earlier) {
      const double overlap = mean_product(axis, axes[earlier]);
      for (std::size_t node = 0; node < axis.size(); ++node) {
        axis[node] -= overlap * axes[earlier][node];
      }
    }
    const double length = std::sqrt(mean_product(axis, axis));
    for (double& value : axis) value = length > 1e-8 ? value / length : 0;
  }
}

}  // namespace

std::vector<std::vector<double>> spectral_axes(const Pairs& pairs, std::size_t axes, Random& random,
                                               Executor& executor) {
  constexpr int kSweeps = 30;
  std::vector<Edge> ties;
  Axis degrees(pairs.nodes);
  for (const Edge& edge : pairs.edges) {
    if (!edge.observed()) continue;
    ties.push_back({edge.sender, edge.receiver, std::log1p(edge.count)});
    degrees[edge.sender] += ties.back().count;
    degrees[edge.receiver] += ties.back().count;
  }
  const double mean =
      std::accumulate(degrees.begin(), degrees.end(), 0.0) / static_cast<double>(pairs.nodes);
  for (Edge& tie : ties) {
    tie.count /= std::sqrt((degrees[tie.sender] + mean) * (degrees[tie.receiver] + mean));
  }

  std::vector<Axis> result(axes + 1, degrees);
  for (std::size_t at = 1; at <= axes; ++at) {
    for (double& value : result[at]) value = random.normal();
  }
  for (int sweep = 0; sweep < kSweeps && (sweep == 0 || executor.may_go_on()); ++sweep) {
    for (Axis& axis : result) {
      // The shift keeps negative eigenvalues, which two modes have, from leading.
      const Axis before = axis;
      for (double& value : axis) value *= 0.3;
      for (const Edge& tie : ties) {
        axis[tie.sender] += tie.count * before[tie.receiver];
        axis[tie.receiver] += tie.count * before[tie.sender];
      }
    }
    make_orthogonal(result);
  }
  result.erase(result.begin());
  return result;
}

}  // namespace mlpcm
