#include "search/sketch_slopes.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace mlpcm::sketch {
namespace {

float both_ways(const Covariate& covariate, Index one, Index other) {
  return static_cast<float>((covariate.at(one, other) + covariate.at(other, one)) / 2);
}

Edges list_edges(const Pairs& pairs, const std::vector<Covariate>& covariates) {
  double ties = 0;
  double mean = 0;
  double squares = 0;
  for (const Edge& edge : pairs.edges) {
    if (!edge.observed()) continue;
    const double gap = std::log(edge.count) - mean;
    mean += gap / ++ties;
    squares += gap * (std::log(edge.count) - mean);
  }
  const std::size_t size = (pairs.edges.size() + kWidest - 1) / kWidest * kWidest;
  Edges edges{std::vector<Index>(size),
              std::vector<Index>(size),
              std::vector<float>(size),
              std::vector<float>(size),
              std::vector<float>(squares < 1e-9 ? 0 : size),
              std::vector<float>(size * covariates.size())};
  for (std::size_t at = 0; at < pairs.edges.size(); ++at) {
    const Edge& edge = pairs.edges[at];
    edges.one[at] = edge.sender;
    edges.other[at] = edge.receiver;
    (edge.observed() ? edges.is_tie : edges.is_unseen)[at] = 1;
    if (edge.observed() && !edges.weights.empty()) {
      edges.weights[at] =
          static_cast<float>((std::log(edge.count) - mean) / std::sqrt(squares / ties));
    }
    for (std::size_t term = 0; term < covariates.size(); ++term) {
      edges.regressors[term * size + at] = both_ways(covariates[term], edge.sender, edge.receiver);
    }
  }
  return edges;
}

}  // namespace

Slopes::Slopes(const Pairs& pairs, const std::vector<Covariate>& covariates, std::size_t axes,
               const Kernel& kernel)
    : pairs_(pairs),
      covariates_(covariates),
      axes_(axes),
      kernel_(kernel),
      edges_(list_edges(pairs, covariates)),
      order_(pairs.nodes),
      regressors_(Batch::kLength * Batch::kLength * covariates.size()) {
  std::iota(order_.begin(), order_.end(), Index{0});
  list_regressors(order_.data(), std::min(pairs.nodes, Batch::kLength));
}

void Slopes::estimate(const Point& point, Point& slopes, Random& random) {
  const std::size_t nodes = pairs_.nodes;
  const std::size_t batches = (nodes + Batch::kLength - 1) / Batch::kLength;
  for (std::size_t at = nodes; batches > 1 && at > 1; --at) {
    std::swap(order_[at - 1], order_[random.index(at)]);
  }
  for (std::size_t batch = 0; batch < batches; ++batch) {
    const std::size_t first = nodes * batch / batches;
    const std::size_t count = nodes * (batch + 1) / batches - first;
    if (batches > 1) list_regressors(&order_[first], count);
    kernel_.add_zeros(
        {&order_[first], count, static_cast<double>(nodes - 1) / static_cast<double>(count - 1),
         axes_, pairs_.sides.empty() ? nullptr : pairs_.sides.data(), regressors_.data()},
        point, slopes);
  }
  kernel_.add_edges(edges_, point, slopes);
}

void Slopes::list_regressors(const Index* nodes, std::size_t count) {
  for (std::size_t term = 0; term < covariates_.size(); ++term) {
    float* const square = &regressors_[term * Batch::kLength * Batch::kLength];
    for (std::size_t one = 0; one < count; ++one) {
      for (std::size_t other = 0; other < one; ++other) {
        square[one * Batch::kLength + other] = square[other * Batch::kLength + one] =
            both_ways(covariates_[term], nodes[one], nodes[other]);
      }
    }
  }
}

}  // namespace mlpcm::sketch
