#ifndef MLPCM_NETWORK_BLOCK_H
#define MLPCM_NETWORK_BLOCK_H

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "network/network.h"

namespace mlpcm {

// A set of senders times a set of receivers. One network is one square block, two modes are one
// rectangular block, and layers or periods are a block each. A block numbers its own nodes.
class Block {
 public:
  // `number` gives each block its own sample of the dyads.
  // Every edge must lead from a sender to a receiver. In an undirected block those are one set.
  Block(Network network, std::vector<Index> places, std::vector<Index> dispersions,
        std::vector<Index> senders, std::vector<Index> receivers, std::size_t number);

  [[nodiscard]] const Network& network() const { return network_; }
  // Which of the model's positions a node has. Blocks may share them.
  [[nodiscard]] Index place(std::size_t node) const { return places_[node]; }
  // The same for its dispersion.
  [[nodiscard]] Index dispersion(std::size_t node) const { return dispersions_[node]; }
  [[nodiscard]] const std::vector<Index>& members(Role role) const {
    return members_[static_cast<std::size_t>(role)];
  }
  [[nodiscard]] bool plays(std::size_t node, Role role) const {
    return plays_[static_cast<std::size_t>(role)][node];
  }
  // Bits that look random, and depend on the node's counts alone: not on its name or number.
  [[nodiscard]] std::uint64_t key(std::size_t node) const { return keys_[node]; }
  [[nodiscard]] std::size_t number() const { return number_; }
  // Each pair of an undirected block counts once.
  [[nodiscard]] double observed_dyads() const;

 private:
  Network network_;
  std::vector<Index> places_;
  std::vector<Index> dispersions_;
  std::array<std::vector<Index>, 2> members_;
  std::array<std::vector<bool>, 2> plays_;
  std::vector<std::uint64_t> keys_;
  std::size_t number_;
};

}  // namespace mlpcm

#endif
