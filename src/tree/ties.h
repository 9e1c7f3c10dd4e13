#ifndef MLPCM_TREE_TIES_H
#define MLPCM_TREE_TIES_H

#include <cstddef>
#include <vector>

#include "network/pairs.h"

namespace mlpcm {

// The weight of some nodes' ties, by the end that they hold. With two modes those are the sides,
// and else each end has half.
struct Strength {
  double first = 0;
  double second = 0;

  Strength operator+(const Strength& other) const {
    return {first + other.first, second + other.second};
  }
  Strength operator*(double factor) const { return {first * factor, second * factor}; }
};

// The observed ties by node. A weight of 1 is as much evidence as one plain tie.
class Ties {
 public:
  struct Partner {
    Index node;
    double weight;
  };

  explicit Ties(const Pairs& pairs);

  [[nodiscard]] std::size_t nodes() const { return partners_.size(); }
  [[nodiscard]] const std::vector<Partner>& of(std::size_t node) const { return partners_[node]; }
  [[nodiscard]] const Strength& strength(std::size_t node) const { return strengths_[node]; }
  [[nodiscard]] double total() const { return total_; }
  // The weight that degrees alone would put between two sets of nodes. Within one, it is half this.
  [[nodiscard]] double expected(const Strength& one, const Strength& other) const {
    return (one.first * other.second + one.second * other.first) / total_;
  }

 private:
  std::vector<std::vector<Partner>> partners_;
  std::vector<Strength> strengths_;
  double total_ = 0;
};

}  // namespace mlpcm

#endif
