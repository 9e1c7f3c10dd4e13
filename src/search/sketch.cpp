#include "search/sketch.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "search/sketch_slopes.h"
#include "search/spectral.h"

namespace mlpcm {
namespace sketch {
namespace {

// How a fit begins, and how it moves.
struct Schedule {
  double variance;        // of each axis at first, under the prior
  double least_variance;  // that can be learnt
  int steps;
  double rate;  // of the first step. It falls to 0.
  // Over so many steps the prior gains its weight, and for a fifth of them its variances are held.
  int warm_up;
};

class Sketcher {
 public:
  Sketcher(const Pairs& pairs, const std::vector<Covariate>& covariates, std::size_t axes,
           const Schedule& schedule, VectorPath path, Random random, Executor& executor)
      : kernel_(kernel_on(path)),
        slopes_(pairs, covariates, axes, kernel_),
        covariates_(covariates),
        axes_(axes),
        schedule_(schedule),
        random_(random),
        executor_(executor),
        nodes_(pairs.nodes),
        shared_(kShared + covariates.size()),
        normals_(4096),
        point_{std::vector<Row>(pairs.nodes), std::vector<double>(shared_.size())},
        gradient_(point_) {
    for (float& normal : normals_) normal = static_cast<float>(random_.normal());
    std::fill_n(is_used_.begin(), axes, 1);
    is_used_[kEffect] = is_used_[kWeightEffect] = 1;
    variances_.fill(0.5F);
    std::fill_n(variances_.begin(), axes, schedule.variance);
    start(pairs);
    climb([](double /*progress*/, Row& /*variances*/) {});
  }

  // Shrinks all but the `kept` axes to nothing. That is slow, so that nodes can pass each other on
  // the axes that go.
  void press(const std::vector<std::size_t>& kept) {
    const Row learnt = variances_;
    schedule_.steps = 200;
    schedule_.rate = 0.12;
    climb([&](double progress, Row& variances) {
      for (std::size_t axis = 0; axis < axes_; ++axis) {
        const bool goes = std::find(kept.begin(), kept.end(), axis) == kept.end();
        variances[axis] = learnt[axis] * static_cast<float>(goes ? std::exp(-10 * progress) : 1);
      }
    });
  }

  // The axes whose positions explain a given share of their prior variance, or at least so many.
  // The widest comes first.
  [[nodiscard]] std::vector<std::size_t> live_axes(double share, std::size_t least) const {
    std::vector<std::size_t> axes(axes_);
    std::iota(axes.begin(), axes.end(), std::size_t{0});
    std::stable_sort(axes.begin(), axes.end(),
                     [&](std::size_t a, std::size_t b) { return spreads_[a] > spreads_[b]; });
    while (axes.size() > least && signal(axes.back()) < share) axes.pop_back();
    return axes;
  }

  [[nodiscard]] std::vector<double> positions(const std::vector<std::size_t>& axes) const {
    std::vector<double> result;
    for (const Node& node : nodes_) {
      for (const std::size_t axis : axes) result.push_back(node.mean.value[axis]);
    }
    return result;
  }

  [[nodiscard]] double blur(std::size_t axis) const {
    return std::max(variances_[axis] - spreads_[axis], 1e-6F);
  }

 private:
  // `adjust(progress, variances)` may overrule the prior variances that were learnt.
  template <class Adjust>
  void climb(Adjust adjust) {
    for (int step = 0; step < schedule_.steps && executor_.may_go_on(); ++step) {
      const double progress = (step + 0.5) / schedule_.steps;
      ++steps_;
      const double unbiased = std::sqrt(1 - std::pow(0.99, steps_)) / (1 - std::pow(0.9, steps_));
      for (std::size_t at = 0; at < shared_.size(); ++at) {
        const bool is_offset = at >= kShared && covariates_[at - kShared].is_offset;
        point_.shared[at] = is_offset ? 1 : shared_[at].value;
      }
      slopes_.estimate(point_, gradient_, random_);
      move(schedule_.rate * unbiased * (1 - progress));
      adjust(progress, variances_);
    }
  }

  [[nodiscard]] double signal(std::size_t axis) const { return spreads_[axis] / variances_[axis]; }

  void start(const Pairs& pairs) {
    const auto axes = spectral_axes(pairs, axes_, random_, executor_);
    std::vector<double> logs(pairs.nodes, 0.5);
    double ties = 0;
    for (const Edge& edge : pairs.edges) {
      if (!edge.observed()) continue;
      ++logs[edge.sender];
      ++logs[edge.receiver];
      ++ties;
    }
    for (double& degree : logs) degree = std::log(degree);
    const auto size = static_cast<double>(pairs.nodes);
    const double mean = std::accumulate(logs.begin(), logs.end(), 0.0) / size;
    for (std::size_t at = 0; at < pairs.nodes; ++at) {
      Row row{};
      // A few nodes can hold most of an eigenvector.
      for (std::size_t axis = 0; axis < axes_; ++axis) {
        const double spot = std::asinh(axes[at][axis]) + random_.normal() / 8;
        row[axis] = static_cast<float>(std::sqrt(schedule_.variance / 3) * spot);
      }
      row[kEffect] = static_cast<float>((logs[at] - mean) / 2);
      point_.rows[at] = nodes_[at].mean.value = row;
      nodes_[at].log_deviation.value.fill(-2.3F);
    }
    const auto second = static_cast<double>(std::count(pairs.sides.begin(), pairs.sides.end(), 1));
    const double dyads = pairs.sides.empty() ? size * (size - 1) / 2 : second * (size - second);
    const double log_odds = std::log((ties + 0.5) / (dyads - ties + 0.5));
    shared_[kPeak].value = log_odds + 2;
    shared_[kBackground].value = log_odds - 3;
    shared_[kWeightSlope].value = 0.5;
    shared_[kMeanWeight].value = -0.5 * std::log1p(std::exp(log_odds + 1));
  }

  void move(double rate) {
    const double weight = steps_ < schedule_.warm_up ? 1.0 * steps_ / schedule_.warm_up : 1;
    Move step{rate, weight, variances_, is_used_, normals_, random_};
    kernel_.move(step, nodes_, point_, gradient_);
    for (std::size_t at = 0; at < shared_.size(); ++at) {
      Adam<double>& adam = shared_[at];
      // A wide prior, for what the network leaves open
      const double slope = std::exchange(gradient_.shared[at], 0) - adam.value / 25;
      adam.slope += 0.1 * (slope - adam.slope);
      adam.square += 0.01 * (slope * slope + 1e-12 - adam.square);
      adam.value += rate * adam.slope / std::sqrt(adam.square);
    }
    const auto size = static_cast<float>(nodes_.size());
    for (std::size_t at = 0; at < kFields; ++at) {
      spreads_[at] = step.spreads[at] / size;
      if (steps_ <= schedule_.warm_up / 5) continue;
      const double least = at < axes_ ? schedule_.least_variance : 1e-3;
      variances_[at] = std::max(spreads_[at] + step.blurs[at] / size, static_cast<float>(least));
    }
  }

  Kernel kernel_;
  Slopes slopes_;
  const std::vector<Covariate>& covariates_;
  std::size_t axes_;
  Schedule schedule_;
  Random random_;
  Executor& executor_;
  std::vector<Node> nodes_;
  std::vector<Adam<double>> shared_;
  std::vector<float> normals_;
  Point point_;
  Point gradient_;
  Row is_used_{};
  Row variances_{};  // of the prior
  Row spreads_{};    // the mean squares of the means
  int steps_ = 0;
};

}  // namespace
}  // namespace sketch

Sketch draw_sketch(const Pairs& pairs, const std::vector<Covariate>& covariates,
                   const SketchPlan& plan, VectorPath path, Random random, Executor& executor) {
  constexpr std::size_t kUsualAxes = 8;
  const std::size_t axes = std::max(kUsualAxes, plan.least);
  // Wide axes and a prior that comes in slowly keep every hint of a group, even in a small network.
  sketch::Sketcher wide(pairs, covariates, axes, {0.5, 1e-3, 200, 0.04, 200}, path, random,
                        executor);
  const std::vector<std::size_t> hints = wide.live_axes(0.1, 1);
  Sketch result{wide.positions(hints), {}, {}};
  for (const std::size_t axis : hints) result.blur.push_back(wide.blur(axis));
  if (plan.most == 0) return result;

  // But on a sparse network an axis that begins wide lives on by fitting noise. So the layout's
  // axes must grow, from about the variance at which noise alone would begin to make them.
  const auto ties = std::count_if(pairs.edges.begin(), pairs.edges.end(),
                                  [](const Edge& edge) { return edge.observed(); });
  const double least =
      0.3 / std::sqrt(2 * static_cast<double>(ties) / static_cast<double>(pairs.nodes));
  sketch::Sketcher grown(pairs, covariates, axes, {least, least, 300, 0.05, 0}, path,
                         random.stream(0), executor);
  const std::size_t live = grown.live_axes(0.5, 0).size();
  sketch::Sketcher& chosen = live < plan.least ? wide : grown;
  const std::vector<std::size_t> kept =
      chosen.live_axes(2, std::clamp(live, plan.least, plan.most));
  if (chosen.live_axes(0.5, 0).size() > kept.size()) chosen.press(kept);
  result.layout = chosen.positions(kept);
  return result;
}

}  // namespace mlpcm
