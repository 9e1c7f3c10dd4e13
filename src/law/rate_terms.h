#ifndef MLPCM_LAW_RATE_TERMS_H
#define MLPCM_LAW_RATE_TERMS_H

#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "network/block.h"

// The part of the log rate that is not distance: a sum of independent Gaussian factors, each times
// a regressor. The factors are the intercept, the covariates' coefficients, then the node effects.

namespace mlpcm {

struct Covariate {
  enum class Kind { kSender, kReceiver, kSum, kSame, kAbsoluteDifference, kMatrix };

  Kind kind;
  const double* values;  // one a node, NaN if unknown, or a column-major matrix; not owned
  std::size_t nodes;
  double centre;  // the regressor is (raw - centre) / scale
  double scale;
  double lowest;  // bounds on the regressor
  double highest;
  bool is_offset;  // its coefficient is 1, and it has no factor

  [[nodiscard]] bool dyadic() const { return kind != Kind::kSender && kind != Kind::kReceiver; }
  // An unknown value counts as the centre, so that it says nothing of the coefficient.
  [[nodiscard]] double at(std::size_t sender, std::size_t receiver) const {
    const double value = raw(sender, receiver);
    return std::isnan(value) ? 0 : (value - centre) * (1 / scale);
  }

  [[nodiscard]] double raw(std::size_t sender, std::size_t receiver) const {
    switch (kind) {
      case Kind::kSender:
        return values[sender];
      case Kind::kReceiver:
        return values[receiver];
      case Kind::kSum:
        return values[sender] + values[receiver];
      case Kind::kSame:
        if (std::isunordered(values[sender], values[receiver])) return centre;
        return static_cast<int>(values[sender] == values[receiver]);
      case Kind::kAbsoluteDifference:
        return std::abs(values[sender] - values[receiver]);
      case Kind::kMatrix:
        break;
    }
    return values[sender + receiver * nodes];
  }
};

// For each factor, sums over dyads of a weight times its regressor, and times its square.
struct FactorTotals {
  explicit FactorTotals(std::size_t factors) : linear(factors), quadratic(factors) {}
  std::vector<double> linear;
  std::vector<double> quadratic;
  double offset = 0;
};

class RateTerms {
 public:
  // A node has an effect for each role that it plays. In an undirected block it has one, whichever
  // end of the pair it is.
  RateTerms(const Block& block, const std::vector<Covariate>& covariates, bool sender_effects,
            bool receiver_effects);

  [[nodiscard]] std::size_t factors() const { return coefficients_ + owners_.size(); }
  // How many factors are the intercept or a covariate's coefficient.
  [[nodiscard]] std::size_t coefficients() const { return coefficients_; }
  // The node of each factor that follows those.
  [[nodiscard]] const std::vector<Index>& effect_owners() const { return owners_; }
  // The factor of a node's effect, or 0 if it has none in that role.
  [[nodiscard]] std::size_t effect(std::size_t node, Role role) const {
    return effects_[static_cast<std::size_t>(role)][node];
  }
  [[nodiscard]] bool has_dyadic_terms() const { return !dyadic_.empty(); }

  // Adds weights that have been summed over each sender's and each receiver's dyads.
  void add_node_totals(const std::vector<double>& sent, const std::vector<double>& received,
                       FactorTotals& totals) const;
  // Adds what the node totals cannot tell: one dyad's share in the dyadic terms.
  void add_dyad_totals(std::size_t sender, std::size_t receiver, double weight,
                       FactorTotals& totals) const;

  // For many dyads at once: the regressors of each dyadic term in turn, and the totals from those.
  void list_regressors(const Index* senders, const Index* receivers, std::size_t count,
                       std::vector<double>& regressors) const;
  void add_dyad_totals(const std::vector<double>& regressors, const double* weights,
                       FactorTotals& totals) const;

  // Calls visit(factor, regressor) for each factor in one dyad's log rate.
  template <class Visit>
  void for_each_regressor(std::size_t sender, std::size_t receiver, Visit visit) const {
    visit(std::size_t{0}, 1.0);
    for (const std::vector<Term>* terms : {&nodal_, &dyadic_}) {
      for (const Term& term : *terms) {
        if (!term.covariate.is_offset) visit(term.factor, term.covariate.at(sender, receiver));
      }
    }
    if (effects_[0][sender] > 0) visit(effects_[0][sender], 1.0);
    if (effects_[1][receiver] > 0) visit(effects_[1][receiver], 1.0);
  }

 private:
  friend class LogRates;

  struct Term {
    Covariate covariate;
    std::size_t factor;
  };

  static void add(const Term& term, double regressor, double weight, FactorTotals& totals);

  std::size_t nodes_;
  std::size_t coefficients_ = 1;
  std::vector<Term> nodal_;
  std::vector<Term> dyadic_;
  std::vector<Index> owners_;
  // By role: the factor of each node's effect, or 0, and the nodes that do not play the role.
  std::array<std::vector<std::size_t>, 2> effects_;
  std::array<std::vector<Index>, 2> outsiders_;
};

// A moment of the log rates, as a sender's part plus a receiver's part plus a dyad's part. In a
// role that a node does not play, its rate is 0.
class LogRates {
 public:
  enum class Moment { kMeanOfLog, kVarianceOfLog, kLogOfMean };

  // The arrays have a value for each factor. `kMeanOfLog` reads no variance.
  LogRates(const RateTerms& terms, const double* means, const double* log_variances, Moment moment);

  [[nodiscard]] double of_node(std::size_t node, Role role) const {
    return role == Role::kSender ? sender_[node] : receiver_[node];
  }
  [[nodiscard]] double of_pair(std::size_t sender, std::size_t receiver) const;
  // From `RateTerms::list_regressors()`.
  void of_pairs(const std::vector<double>& regressors, double* values) const;
  [[nodiscard]] double pair_bound() const;
  [[nodiscard]] double total(std::size_t sender, std::size_t receiver) const {
    return sender_[sender] + receiver_[receiver] + of_pair(sender, receiver);
  }

 private:
  struct Slope {
    const Covariate* covariate;
    double mean;
    double spread;
    [[nodiscard]] double times(double x) const { return x * (mean + spread * x); }
  };

  std::vector<double> sender_;
  std::vector<double> receiver_;
  std::vector<Slope> dyadic_;
};

}  // namespace mlpcm

#endif
