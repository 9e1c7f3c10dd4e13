#ifndef MLPCM_PAPER_EDGE_TERMS_H
#define MLPCM_PAPER_EDGE_TERMS_H

#include <vector>

#include "model/model.h"
#include "paper/dyad.h"

namespace mlpcm {

// The counts as the Poisson terms of the ELBO see them, with the sums that are linear in them.
struct Counts {
  std::vector<double> by_edge;  // 0 where unobserved
  std::vector<double> sent;     // by node, and times the dyad weight like all below
  std::vector<double> received;
  FactorTotals factors;
  double constant;  // -sum of log y!, or its counterpart for hidden counts
};

// The observed counts. In a binary network they are all 1.
Counts observed_counts(const Model& model);

// For a binary network: the means of the best zero-truncated Poisson factors for the hidden counts.
Counts hidden_counts(const Model& model, const Engine& engine, const Parameters& parameters);

// Whichever of the two the model calls for.
Counts counts_at(const Model& model, const Engine& engine, const Parameters& parameters);

// The listed dyads with their overt positions solved, at the counts that the list gives them.
// In the PoisLPCM the receiver's covert position stands in.
std::vector<SingleDyad> solve_dyads(const Model& model, const Engine& engine,
                                    const Parameters& parameters, const std::vector<Edge>& dyads);

// The observed edges, with the counts of `counts`.
std::vector<Edge> observed_edges(const Network& network, const Counts& counts);

// log(exp(w) - 1), for w = exp(log_rate): the log of the sum of w^n / n! over n >= 1.
double log_positive_mass(double log_rate);

// The mean of a zero-truncated Poisson count.
double positive_mean(double log_rate);

}  // namespace mlpcm

#endif
