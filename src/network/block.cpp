#include "network/block.h"

#include <algorithm>
#include <utility>

#include "compute/random.h"

namespace mlpcm {

Block::Block(Network network, std::vector<Index> places, std::vector<Index> dispersions,
             std::vector<Index> senders, std::vector<Index> receivers, std::size_t number)
    : network_(std::move(network)),
      places_(std::move(places)),
      dispersions_(std::move(dispersions)),
      members_{std::move(senders), std::move(receivers)},
      keys_(network_.nodes(), 1),
      number_(number) {
  for (std::size_t side = 0; side < 2; ++side) {
    plays_[side].resize(network_.nodes());
    for (const Index node : members_[side]) plays_[side][node] = true;
  }
  for (const Edge& edge : network_.edges()) {
    if (!edge.observed()) continue;
    const auto count = static_cast<std::uint64_t>(std::min(edge.count, 1e18));
    keys_[edge.sender] += Random::mix(2 * count);
    keys_[edge.receiver] += Random::mix(2 * count + 1);
  }
  for (std::uint64_t& key : keys_) key = Random::mix(key);
}

double Block::observed_dyads() const {
  double dyads = 0;
  for (const Index receiver : members(Role::kReceiver)) {
    dyads += static_cast<double>(members(Role::kSender).size());
    if (plays(receiver, Role::kSender)) --dyads;
  }
  for (const Edge& edge : network_.edges()) {
    if (!edge.observed()) --dyads;
  }
  return network_.dyad_weight() * dyads;
}

}  // namespace mlpcm
