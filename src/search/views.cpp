#include "search/views.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "bound/field.h"
#include "search/lbfgs.h"

namespace mlpcm {
namespace {

struct Sender {
  arma::uword cluster;
  const double* position;
  double variance;
  double count;
  double log_rate;
  const Code* code;  // null unless it has a tie with a weight
  double linear;     // of the weight's location
};

// The log posterior of each cluster's shift from the covert position, and then of the changes to
// the node's two receiver effects.
class ViewObjective final : public Objective {
 public:
  ViewObjective(const TieLaw& ties, const Integrator& integrator,
                const std::vector<Sender>& senders, const double* covert, arma::uword clusters,
                double between, double within)
      : ties_(ties),
        integrator_(integrator),
        senders_(senders),
        covert_(covert),
        dimension_(static_cast<arma::uword>(ties.law.dimension)),
        within_(within),
        precisions_(dimension_ * clusters + 2),
        information_(dimension_, dimension_, clusters),
        dyads_(senders.size()),
        ways_(dimension_, static_cast<arma::uword>(senders.size())) {
    constexpr double kEffectVariance = 4;
    precisions_.fill(1 / between);
    precisions_.tail(2).fill(1 / kEffectVariance);
  }

  double evaluate(const arma::vec& point, arma::vec& gradient) override {
    const arma::uword effects = point.n_elem - 2;
    for (arma::uword at = 0; at < ways_.n_cols; ++at) {
      const Sender& sender = senders_[at];
      double squared_gap = 0;
      for (arma::uword axis = 0; axis < dimension_; ++axis) {
        squared_gap += square(ways_.at(axis, at) = covert_[axis] - sender.position[axis] +
                                                   point[sender.cluster * dimension_ + axis]);
      }
      dyads_[at] = {sender.count, sender.log_rate + point[effects], squared_gap,
                    within_ + sender.variance};
    }
    integrator_.chances(dyads_, chances_);
    gradient = -precisions_ % point;
    stiffness_ = precisions_;
    information_.zeros();
    double value = arma::dot(gradient, point) / 2;
    for (arma::uword at = 0; at < ways_.n_cols; ++at) {
      const Sender& sender = senders_[at];
      std::array<double, 3> slopes{chances_[at].by_squared_gap, chances_[at].by_log_rate, 0};
      value += chances_[at].value;
      if (sender.code != nullptr) value += weigh(sender, dyads_[at], point[effects + 1], slopes);
      for (arma::uword part = 0; part < 2; ++part) {
        gradient[effects + part] += slopes[1 + part];
        stiffness_[effects + part] += square(slopes[1 + part]);
      }
      for (arma::uword axis = 0; axis < dimension_; ++axis) {
        const double slope = 2 * slopes[0] * ways_.at(axis, at);
        gradient[sender.cluster * dimension_ + axis] += slope;
        stiffness_[sender.cluster * dimension_ + axis] += slope * slope;
        for (arma::uword other = 0; other < dimension_; ++other) {
          information_.at(axis, other, sender.cluster) +=
              slope * 2 * slopes[0] * ways_.at(other, at);
        }
      }
    }
    return std::isfinite(value) ? value : kImpossible;
  }

  void accept(double& /*value*/, arma::vec& /*gradient*/) override {
    curvature_ = Curvature(stiffness_);
    accepted_ = information_;
  }
  const Curvature& curvature() override { return curvature_; }

  // By Laplace's method, at the point last accepted. Sets the mean variance of each cluster's
  // shift, and returns the log of the share of the prior's volume that is left.
  double narrowing(arma::vec& variances) const {
    double total = 0;
    variances.zeros(accepted_.n_slices);
    for (arma::uword k = 0; k < accepted_.n_slices; ++k) {
      arma::mat matrix(accepted_.slice_memptr(k), dimension_, dimension_);
      matrix.diag() += precisions_[0];
      // Gauss-Jordan elimination, as LAPACK may not be called from every thread.
      for (arma::uword pivot = 0; pivot < dimension_; ++pivot) {
        const double own = matrix(pivot, pivot);
        total -= std::log(own / precisions_[0]) / 2;
        matrix(pivot, pivot) = 1;
        matrix.row(pivot) /= own;
        for (arma::uword row = 0; row < dimension_; ++row) {
          if (row == pivot) continue;
          const double share = std::exchange(matrix(row, pivot), 0);
          matrix.row(row) -= share * matrix.row(pivot);
        }
      }
      variances[k] = arma::trace(matrix) / dimension_;
    }
    return total;
  }

 private:
  // The log probability of a weight. Adds its slopes in the squared gap and in the effect.
  double weigh(const Sender& sender, const Dyad<double>& dyad, double effect,
               std::array<double, 3>& slopes) const {
    constexpr double kStep = 1e-5;
    const auto location = [&](double gap) {
      return ties_.location(sender.linear + effect, gap, dyad.dispersion);
    };
    const double here = location(dyad.squared_gap);
    const double value = ties_.weights->log_chance(*sender.code, here);
    slopes[2] = (ties_.weights->log_chance(*sender.code, here + kStep) - value) / kStep;
    slopes[0] += slopes[2] * (location(dyad.squared_gap + kStep) - here) / kStep;
    return value;
  }

  const TieLaw& ties_;
  const Integrator& integrator_;
  const std::vector<Sender>& senders_;
  const double* covert_;
  arma::uword dimension_;
  double within_;
  arma::vec precisions_;
  arma::vec stiffness_;
  arma::cube information_;  // the sums of the outer products of the dyads' slopes
  arma::cube accepted_;
  Curvature curvature_;
  std::vector<Dyad<double>> dyads_;
  std::vector<Chance<double>> chances_;
  arma::mat ways_;
};

std::vector<Sender> list_senders(const Field& rates, const Field& locations,
                                 const std::vector<int>& labels, Index receiver) {
  const Part& part = rates.part;
  const Network& network = part.block.network();
  std::vector<const Tie*> ties(network.nodes());
  for (const Tie& tie : network.ties(receiver, Role::kReceiver)) ties[tie.partner] = &tie;
  std::vector<Sender> senders;
  for (const Index node : part.block.members(Role::kSender)) {
    const Tie* const tie = ties[node];
    if (node == receiver || (tie != nullptr && !tie->observed)) continue;
    senders.push_back({static_cast<arma::uword>(labels[node]), rates.position(node),
                       rates.position_variances[node],
                       tie == nullptr ? 0 : network.edges()[tie->edge].count,
                       rates.means.total(node, receiver),
                       tie == nullptr || part.codes.empty() ? nullptr : &part.codes[tie->edge],
                       locations.means.total(node, receiver)});
  }
  return senders;
}

}  // namespace

std::vector<Views> cluster_views(const Model& model, const Engine& engine,
                                 const Parameters& parameters, const std::vector<int>& labels,
                                 arma::uword clusters, const std::vector<Index>& receivers) {
  // The shares of the dispersion that may lie between the clusters, all alike beforehand
  constexpr std::array<double, 3> kShares{0.02, 0.5, 0.98};
  const Part& part = model.parts[0];
  const TieLaw ties = model.tie_law(parameters);
  const Integrator integrator = engine.integrator(ties.law);
  const Field rates(part, parameters);
  const Field locations(part, parameters, part.components().back());
  const auto dimension = static_cast<arma::uword>(rates.dimension);
  std::vector<Views> views(receivers.size());
  engine.executor.for_each(receivers.size(), [&](std::size_t at) {
    engine.executor.checkpoint();
    const Index node = receivers[at];
    const std::vector<Sender> senders = list_senders(rates, locations, labels, node);
    const double dispersion =
        std::exp(-parameters.log_overt_precision(part.block.dispersion(node)));
    std::array<arma::mat, kShares.size()> shifts;
    std::array<arma::vec, kShares.size()> variances;
    arma::vec chances(kShares.size());
    arma::vec point(dimension * clusters + 2, arma::fill::zeros);
    for (arma::uword split = 0; split < kShares.size(); ++split) {
      ViewObjective objective(ties, integrator, senders, rates.position(node), clusters,
                              kShares[split] * dispersion, (1 - kShares[split]) * dispersion);
      chances[split] = maximise(objective, point, {1e-3, 100}).value();
      chances[split] += objective.narrowing(variances[split]);
      shifts[split] = arma::mat(point.memptr(), dimension, clusters);
    }
    chances = arma::exp(chances - chances.max());
    chances /= arma::accu(chances);
    Views& own = views[at];
    own.positions.zeros(dimension, clusters);
    own.variances.zeros(clusters);
    own.between = 0;
    for (arma::uword split = 0; split < kShares.size(); ++split) {
      own.positions += chances[split] * shifts[split];
      own.between += chances[split] * kShares[split];
    }
    for (arma::uword split = 0; split < kShares.size(); ++split) {
      const arma::mat apart = arma::square(shifts[split] - own.positions);
      own.variances += chances[split] * (variances[split] + arma::mean(apart, 0).t());
    }
    own.variances += rates.position_variances[node];
    own.positions.each_col() += arma::vec(rates.position(node), dimension);
  });
  return views;
}

}  // namespace mlpcm
