#include "sample/alignment.h"

#include <algorithm>
#include <limits>
#include <vector>

namespace mlpcm {

// The Hungarian method: each row enters along the shortest path of reduced costs to a free column.
arma::uvec cheapest_assignment(const arma::mat& cost) {
  constexpr double kFar = std::numeric_limits<double>::infinity();
  const arma::uword size = cost.n_rows;
  const arma::uword none = size;  // as a column, it holds the row that is entering
  arma::vec row_price(size, arma::fill::zeros);
  arma::vec column_price(size + 1, arma::fill::zeros);
  std::vector<arma::uword> owner(size + 1, none);
  std::vector<arma::uword> previous(size + 1, none);
  for (arma::uword entering = 0; entering < size; ++entering) {
    std::vector<double> slack(size + 1, kFar);
    std::vector<bool> reached(size + 1, false);
    arma::uword column = none;
    owner[none] = entering;
    while (owner[column] != none) {
      reached[column] = true;
      const arma::uword row = owner[column];
      arma::uword nearest = none;
      for (arma::uword other = 0; other < size; ++other) {
        if (reached[other]) continue;
        const double reduced = cost(row, other) - row_price[row] - column_price[other];
        if (reduced < slack[other]) {
          slack[other] = reduced;
          previous[other] = column;
        }
        if (nearest == none || slack[other] < slack[nearest]) nearest = other;
      }
      const double shift = slack[nearest];
      for (arma::uword other = 0; other <= size; ++other) {
        if (reached[other]) {
          row_price[owner[other]] += shift;
          column_price[other] -= shift;
        } else {
          slack[other] -= shift;
        }
      }
      column = nearest;
    }
    for (; column != none; column = previous[column]) owner[column] = owner[previous[column]];
  }
  arma::uvec columns(size);
  for (arma::uword column = 0; column < size; ++column) columns[owner[column]] = column;
  return columns;
}

AlignedDraw align_draw(const Posterior& posterior, const arma::vec& point, const State& fitted) {
  const PointLayout& layout = posterior.layout();
  arma::mat membership;
  posterior.assign(point, membership);
  const arma::uvec order = cheapest_assignment(-fitted.mixture.membership * membership.t());

  arma::mat target = fitted.parameters.positions();
  const arma::vec target_middle = arma::mean(target, 1);
  target.each_col() -= target_middle;
  const arma::mat positions(point.memptr(), target.n_rows, target.n_cols);
  const arma::vec middle = arma::mean(positions, 1);
  arma::mat left;
  arma::mat right;
  arma::vec values;
  arma::mat turn(target.n_rows, target.n_rows, arma::fill::eye);
  if (arma::svd(left, values, right, target * positions.t())) turn = left * right.t();

  AlignedDraw aligned{arma::resize(point, point.n_elem + 1, 1), membership.rows(order)};
  const auto write = [&](const arma::mat& block, std::size_t first) {
    std::copy(block.begin(), block.end(), aligned.values.begin() + first);
  };
  const auto moved = [&](const arma::mat& points) -> arma::mat {
    const arma::mat turned = turn * (points.each_col() - middle);
    return turned.each_col() + target_middle;
  };
  const arma::mat centres(point.memptr() + layout.centres, target.n_rows, order.n_elem);
  const arma::vec log_precisions(point.memptr() + layout.log_precisions, order.n_elem);
  const arma::vec proportions(posterior.proportions(point));
  write(moved(positions), 0);
  write(moved(centres.cols(order)), layout.centres);
  write(log_precisions(order), layout.log_precisions);
  write(proportions(order), layout.logits);
  return aligned;
}

}  // namespace mlpcm
