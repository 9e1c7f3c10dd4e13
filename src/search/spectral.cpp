#include "search/spectral.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "compute/single.h"

namespace mlpcm {
namespace {

using sketch::kFields;
using sketch::Row;

void add_row(Row& total, float share, const Row& row) {
  using Number = simd::Single<simd::Real2>;
  MLPCM_UNROLL
  for (std::size_t field = 0; field < kFields; field += simd::kLanes<Number>) {
    simd::add_to(&total[field], simd::load<Number>(&row[field]) * share);
  }
}

// Gram-Schmidt on the first `count` columns
void make_orthogonal(std::vector<Row>& rows, std::size_t count) {
  for (std::size_t column = 0; column < count; ++column) {
    std::array<double, kFields> products{};
    for (const Row& row : rows) {
      for (std::size_t at = 0; at < kFields; ++at) products[at] += row[column] * row[at];
    }
    const double square = products[column] / static_cast<double>(rows.size());
    const bool is_live = square > 1e-16;
    Row overlaps{};
    for (std::size_t later = column + 1; is_live && later < count; ++later) {
      overlaps[later] = static_cast<float>(products[later] / products[column]);
    }
    const auto scale = static_cast<float>(is_live ? 1 / std::sqrt(square) : 0);
    for (Row& row : rows) {
      const float own = row[column];
      add_row(row, -own, overlaps);
      row[column] = own * scale;
    }
  }
}

}  // namespace

std::vector<Row> spectral_axes(const Pairs& pairs, std::size_t axes, Random& random,
                               Executor& executor) {
  constexpr int kRounds = 6;
  constexpr int kSweeps = 5;  // a round. So few leave the axes well apart.
  std::vector<Edge> ties;
  std::vector<double> degrees(pairs.nodes);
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

  std::vector<Row> rows(pairs.nodes);
  std::vector<Row> before(pairs.nodes);
  for (std::size_t node = 0; node < pairs.nodes; ++node) {
    rows[node][0] = static_cast<float>(degrees[node] / mean);
    for (std::size_t at = 1; at <= axes; ++at) rows[node][at] = static_cast<float>(random.normal());
  }
  for (int round = 0; round < kRounds && (round == 0 || executor.may_go_on()); ++round) {
    for (int sweep = 0; sweep < kSweeps; ++sweep) {
      rows.swap(before);
      // The shift keeps negative eigenvalues, which two modes have, from leading.
      for (std::size_t node = 0; node < pairs.nodes; ++node) {
        add_row(rows[node] = {}, 0.3F, before[node]);
      }
      for (const Edge& tie : ties) {
        add_row(rows[tie.sender], static_cast<float>(tie.count), before[tie.receiver]);
        add_row(rows[tie.receiver], static_cast<float>(tie.count), before[tie.sender]);
      }
    }
    make_orthogonal(rows, axes + 1);
  }
  for (Row& row : rows) std::rotate(row.begin(), row.begin() + 1, row.end());
  return rows;
}

}  // namespace mlpcm
