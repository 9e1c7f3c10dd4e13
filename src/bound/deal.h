#ifndef MLPCM_BOUND_DEAL_H
#define MLPCM_BOUND_DEAL_H

#include <array>
#include <cstddef>
#include <vector>

#include "compute/random.h"
#include "network/block.h"

namespace mlpcm {

// A sample of the dyads keeps one in this many at each further depth.
constexpr std::size_t kTierRatio = 8;

// How many groups a block's nodes need if none is to cost more than a square network of `most`
// nodes. With 0 there is no limit.
std::size_t count_groups(const Block& block, std::size_t most);

// The random sample of a block's zeros that one pass takes. The nodes are dealt into groups, and
// only the zeros within those are taken. With one group, all are.
//
// Within that lie nested samples. Each sender holds a card from a shuffled deck, and each receiver
// has a choice. A dyad's depth is the number of last digits in which the two agree.
class Deal {
 public:
  Deal(const Block& block, std::size_t groups, Random& random);

  [[nodiscard]] std::size_t groups() const { return members_.size(); }
  [[nodiscard]] std::size_t group_of(std::size_t node) const { return groups_[node]; }
  // In rising order.
  [[nodiscard]] const std::vector<Index>& members(std::size_t group, Role role) const {
    return members_[group][static_cast<std::size_t>(role)];
  }
  // One over the chance that two nodes share a group.
  [[nodiscard]] double weight() const { return weight_; }

  [[nodiscard]] Index card(std::size_t sender) const { return cards_[sender]; }
  [[nodiscard]] Index choice(std::size_t receiver) const { return choices_[receiver]; }
  [[nodiscard]] std::size_t depth(std::size_t sender, std::size_t receiver,
                                  std::size_t most) const {
    static_assert(kTierRatio == 1U << 3);
    const Index differences = (card(sender) ^ choice(receiver)) | Index{1} << 3 * most;
    return static_cast<std::size_t>(__builtin_ctz(differences)) / 3;
  }

 private:
  std::vector<Index> groups_;
  std::vector<Index> cards_;
  std::vector<Index> choices_;
  std::vector<std::array<std::vector<Index>, 2>> members_;
  double weight_ = 1;
};

}  // namespace mlpcm

#endif
