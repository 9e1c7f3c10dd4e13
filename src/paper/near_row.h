#ifndef MLPCM_PAPER_NEAR_ROW_H
#define MLPCM_PAPER_NEAR_ROW_H

#include <array>
#include <cstddef>
#include <vector>

#include "compute/gauss_sum.h"
#include "paper/dyad_row.h"

// The near-linear pass. A lattice sums all pairs as if they had no edge and every overt position
// sat at its covert one. That is nearly so where the rate is small, and the rows correct the rest.
// It needs d <= 3 and a log rate without dyadic terms.

namespace mlpcm {

// The lattice's totals by role and slot, for the variances and log rates of the field.
std::array<std::vector<GaussTotals>, 2> sum_lattice(const DyadField& field, Executor& executor);

// The lattice's sum of exp(log rate - D^2), for PICL.
double lattice_exposure(const DyadField& field, const LogRates& point_rates, Executor& executor);

// One thread's workspace for correcting the lattice's sums, one receiver at a time.
class NearRow {
 public:
  NearRow(const DyadField& field, const Engine& engine);

  [[nodiscard]] PartnerSums empty_sums() const;
  FocusTotals sum_terms(std::size_t node, const Focus& focus, PartnerSums& sums);
  PointTotals sum_points(std::size_t node, const LogRates& point_rates);

 private:
  // Lists the senders of the node's edges, and hides them and its absent dyads from `near()`.
  void open(std::size_t node, const Focus& focus);
  void close(std::size_t node);
  void gather_edges(std::size_t node);
  [[nodiscard]] KernelInput near(const Focus& focus) const;
  [[nodiscard]] KernelInput edges(const Focus& focus) const;
  void scatter_edges(PartnerSums& sums) const;
  // Takes back what the lattice counted for a dyad that is not in the likelihood.
  void remove(std::size_t slot, const Focus& focus, FocusTotals& totals, PartnerSums& sums) const;
  // Calls visit(slot) for the node itself and each sender whose dyad with it is unobserved.
  template <class Visitor>
  void for_each_absent(std::size_t node, Visitor visit) const;

  const DyadField& field_;
  const Engine& engine_;
  const DyadField::Side& senders_;
  std::size_t dimension_;
  std::vector<Index> near_blocks_;
  std::vector<double> log_rate_;
  std::vector<double> no_counts_;
  std::vector<double> scratch_;

  // The senders of the edges, copied side by side and padded to whole blocks.
  std::vector<Index> edge_slots_;
  std::vector<Index> edge_blocks_;
  std::vector<double> edge_values_;
  std::vector<double> edge_sums_;
};

}  // namespace mlpcm

#endif
