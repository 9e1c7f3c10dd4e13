#include "bound/deal.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace mlpcm {

std::size_t count_groups(const Block& block, std::size_t most) {
  if (most == 0) return 1;
  const double size = std::sqrt(static_cast<double>(block.members(Role::kSender).size()) *
                                static_cast<double>(block.members(Role::kReceiver).size()));
  return static_cast<std::size_t>(std::max(std::ceil(size / static_cast<double>(most)), 1.0));
}

Deal::Deal(const Block& block, std::size_t groups, Random& random)
    : groups_(block.network().nodes()),
      cards_(groups_.size()),
      choices_(groups_.size()),
      members_(groups) {
  for (Index node = 0; node < cards_.size(); ++node) {
    cards_[node] = node;
    std::swap(cards_[node], cards_[random.below(node + 1)]);
    choices_[node] = static_cast<Index>(random.below(std::size_t{1} << 30));
  }
  const auto count = static_cast<Index>(groups);
  for (Index node = 0; node < cards_.size(); ++node) {
    groups_[node] = cards_[node] % count;
    cards_[node] /= count;
    for (const Role role : {Role::kSender, Role::kReceiver}) {
      if (!block.plays(node, role)) continue;
      members_[groups_[node]][static_cast<std::size_t>(role)].push_back(node);
    }
  }
  if (groups == 1) return;
  // Some groups have one node more than the others.
  const std::size_t nodes = cards_.size();
  const std::size_t least = nodes / groups;
  const std::size_t dyads = least * (groups * (least - 1) + 2 * (nodes % groups));
  weight_ = static_cast<double>(nodes * (nodes - 1)) / static_cast<double>(dyads);
}

}  // namespace mlpcm
