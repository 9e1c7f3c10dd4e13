#ifndef MLPCM_LAW_ORDINAL_H
#define MLPCM_LAW_ORDINAL_H

#include <algorithm>
#include <cmath>
#include <vector>

#include "compute/simd.h"
#include "law/weight_law.h"

namespace mlpcm {

// A rating is the interval between two cut points in which the location, plus logistic noise,
// falls. The setup is the rising list of ratings. The first cut point is 0, and the parameters are
// the logs of the gaps between them. The table has the cut points, between two that are out of
// reach.
class Ordinal final : public WeightLaw {
 public:
  static constexpr const char* kName = "ordinal";

  Ordinal(const std::vector<double>& setup, const double* parameters) : ratings_(setup) {
    table = {-kBeyond};
    for (std::size_t at = 1; at < ratings_.size(); ++at) {
      table.push_back(at == 1 ? 0 : table.back() + std::exp(parameters[at - 2]));
    }
    table.push_back(table.back() + 2 * kBeyond);
  }

  template <class Real>
  class Tie {
   public:
    MLPCM_INLINE Tie(Real /*level*/, const Entries<Real>& cuts, const Shared& /*shared*/)
        : lower_(cuts[0]), upper_(cuts[1]) {
      const Real width = simd::max(1 - simd::exp(lower_ - upper_), simd::splat<Real>(1e-300));
      log_width_ = simd::log(width);
      by_gap_ = 1 / width - 1;
    }

    // The difference of two logistic functions, as a product that does not cancel.
    [[nodiscard]] MLPCM_INLINE WeightTerm<Real> at(Real location) const {
      const Real above = location - lower_;
      const Real below = upper_ - location;
      const Real first = simd::exp(-simd::abs(above));
      const Real second = simd::exp(-simd::abs(below));
      const Real one = simd::splat<Real>(1);
      const Real by_above = simd::select(simd::bits(above > 0), first, one) / (1 + first);
      const Real by_below = simd::select(simd::bits(below > 0), second, one) / (1 + second);
      return {simd::min(above, Real{}) + simd::min(below, Real{}) + log_width_ -
                  simd::log((1 + first) * (1 + second)),
              by_above - by_below,
              {-by_above - by_gap_, by_below + by_gap_}};
    }

   private:
    Real lower_;
    Real upper_;
    Real log_width_;
    Real by_gap_;
  };

  [[nodiscard]] Code encode(double weight) const override {
    const auto level = static_cast<std::uint16_t>(
        std::lower_bound(ratings_.begin(), ratings_.end() - 1, weight) - ratings_.begin());
    return {static_cast<double>(level), {level, static_cast<std::uint16_t>(level + 1)}};
  }

  void chain(const std::vector<double>& by_table, double* gradient) const override {
    double higher = 0;
    for (std::size_t at = ratings_.size(); at-- > 2;) {
      higher += by_table[at];
      gradient[at - 2] += higher * (table[at] - table[at - 1]);
    }
  }

  [[nodiscard]] double suited_location(const Code& code) const override {
    if (ratings_.size() == 1) return 0;
    const std::size_t level = code.entries[0];
    if (level == 0) return -1.5;
    return level + 1 == ratings_.size() ? table[level] + 1.5
                                        : (table[level] + table[level + 1]) / 2;
  }

  [[nodiscard]] double information(const Code& /*code*/) const override { return 0.25; }

  void add_stiffness(const Code& code, double* stiffness) const override {
    const std::size_t level = code.entries[0];
    if (level > 0 && level + 1 < ratings_.size()) stiffness[level - 1] += 1;
  }

  [[nodiscard]] double log_chance(const Code& code, double location) const override {
    return log_chance_by<Ordinal, simd::Real2>(code, location);
  }

  [[nodiscard]] double mean(double location) const override {
    return average(location, [](double rating) { return rating; });
  }

  [[nodiscard]] double variance(double location) const override {
    const double centre = mean(location);
    return average(location, [&](double rating) { return square(rating - centre); });
  }

  [[nodiscard]] double draw(double location, Random& random) const override {
    const double point = location - std::log(1 / random.uniform() - 1);
    const auto cut = std::lower_bound(table.begin() + 1, table.end() - 1, point);
    return ratings_[static_cast<std::size_t>(cut - table.begin()) - 1];
  }

 private:
  static constexpr double kBeyond = 1e6;

  template <class Function>
  [[nodiscard]] double average(double location, Function function) const {
    double total = function(ratings_[0]);
    for (std::size_t at = 1; at < ratings_.size(); ++at) {
      total += (function(ratings_[at]) - function(ratings_[at - 1])) /
               (1 + std::exp(std::min(table[at] - location, 700.0)));
    }
    return total;
  }

  std::vector<double> ratings_;
};

}  // namespace mlpcm

#endif
