#ifndef MLPCM_TREE_CONSENSUS_H
#define MLPCM_TREE_CONSENSUS_H

#include <vector>

namespace mlpcm {

// The cluster of each node, from 0.
using Labels = std::vector<int>;

// The mean adjusted Rand index between one division and others.
double mean_agreement(const Labels& labels, const std::vector<Labels>& others);

// For each node, the overlap (Jaccard's index) of its cluster with the most similar one of another
// division, on average over `others`.
std::vector<double> cluster_overlaps(const Labels& labels, const std::vector<Labels>& others);

// The division that several agree on, all with as many clusters. It begins as the most central of
// them. Each node then joins the cluster that holds most of the nodes that it was put with, for as
// long as no cluster is lost.
Labels consensus(const std::vector<Labels>& divisions);

}  // namespace mlpcm

#endif
