#include "search/lbfgs.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <utility>

#include "compute/executor.h"

namespace mlpcm {
namespace {

constexpr std::size_t kGainWindow = 5;
constexpr int kMaxBacktracks = 25;
constexpr double kSufficientGain = 1e-4;
// No coordinate moves further in one iteration. Positions and log parameters share this scale.
constexpr double kLongestStep = 2;

// A long memory saves many iterations where parameters are confounded, as node effects are with
// positions, unless the curvature knows that. On a large network it would cost as much as the
// passes.
std::size_t memory_for(std::size_t parameters, const Curvature& curvature) {
  return parameters < 20000 && !curvature.has_blocks() ? 40 : 12;
}

// Four sums at once, which the BLAS that comes with R does not do.
double inner(const arma::vec& a, const arma::vec& b) {
  std::array<double, 4> sums{};
  arma::uword at = 0;
  for (; at + 4 <= a.n_elem; at += 4) {
    for (arma::uword lane = 0; lane < 4; ++lane) sums[lane] += a[at + lane] * b[at + lane];
  }
  for (; at < a.n_elem; ++at) sums[0] += a[at] * b[at];
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

// The recent steps, and the inverse Hessian that they imply.
class Memory {
 public:
  [[nodiscard]] bool empty() const { return pairs_.empty(); }

  void forget() {
    pairs_.clear();
    scale_ = 1;
  }

  void remember(arma::vec step, arma::vec change, const Curvature& curvature) {
    const double product = inner(step, change);
    const double length = curvature.inverse_form(change);
    if (product > 1e-10 * length) {
      if (pairs_.size() == memory_for(step.n_elem, curvature)) pairs_.pop_front();
      pairs_.push_back({std::move(step), std::move(change), 1 / product, 0});
      scale_ = product / length;
    } else {
      // The slope did not flatten along the step, so a longer one is in order.
      scale_ = std::min(2 * scale_, 1e6);
    }
  }

  arma::vec direction(const arma::vec& gradient, const Curvature& curvature) {
    arma::vec result = gradient;
    for (auto pair = pairs_.rbegin(); pair != pairs_.rend(); ++pair) {
      pair->share = pair->inverse_product * inner(pair->step, result);
      result -= pair->share * pair->change;
    }
    result = curvature.solve(std::move(result), scale_);
    for (const Pair& pair : pairs_) {
      result += (pair.share - pair.inverse_product * inner(pair.change, result)) * pair.step;
    }
    return result;
  }

 private:
  struct Pair {
    arma::vec step;
    arma::vec change;  // in minus the gradient
    double inverse_product;
    double share;
  };

  std::deque<Pair> pairs_;
  double scale_ = 1;
};

struct Point {
  arma::vec position;
  arma::vec gradient;
  double value;
};

// Clipping spares the other coordinates when a few want to leap. Shrinking is the safe fallback.
arma::vec limit(const arma::vec& direction, const arma::vec& gradient) {
  const double longest = arma::abs(direction).max();
  if (longest <= kLongestStep) return direction;
  const arma::vec clipped = arma::clamp(direction, -kLongestStep, kLongestStep);
  const arma::vec shrunk = direction * (kLongestStep / longest);
  return inner(clipped, gradient) > inner(shrunk, gradient) ? clipped : shrunk;
}

bool search_line(Objective& objective, const Point& from, const arma::vec& direction, Point& to,
                 std::size_t& evaluations) {
  const double slope = inner(direction, from.gradient);
  const double rounding = 1e-14 * std::abs(from.value) + objective.resolution();
  double step = 1;
  for (int tries = 0; tries < kMaxBacktracks && step * slope > rounding; ++tries) {
    to.position = from.position + step * direction;
    to.value = objective.evaluate(to.position, to.gradient);
    ++evaluations;
    const double gain = to.value - from.value;
    if (gain >= kSufficientGain * step * slope) return true;
    // The peak of the parabola through what is known. It is rounded, so that a constant in the
    // values cannot change the path.
    const double peak = std::clamp(step * slope / (2 * (step * slope - gain)), 0.1, 0.5);
    step *= std::round(1024 * peak) / 1024;
  }
  return false;
}

bool has_levelled_off(const std::vector<double>& values, double tolerance) {
  const auto gain_in_last = [&](std::size_t steps) {
    return values.back() - *(values.end() - 1 - static_cast<std::ptrdiff_t>(steps));
  };
  if (values.size() > kGainWindow && gain_in_last(kGainWindow) < kGainWindow * tolerance) {
    return true;
  }
  // Gains that fall off fast need no such wait: all that is left to gain can be foreseen.
  constexpr std::size_t kSpan = 3;
  constexpr double kFastFall = 0.15;  // the last span's share of the gain in the last two
  if (values.size() <= 2 * kSpan || gain_in_last(1) >= tolerance) return false;
  const double fall = gain_in_last(kSpan) / gain_in_last(2 * kSpan);
  return fall < kFastFall && fall * gain_in_last(kSpan) < tolerance;
}

// Gains fall off at least like one over the number of iterations, so twice as many again at the
// present pace is a generous guess at all that is left.
bool is_hopeless(const std::vector<double>& values, const StoppingRule& rule) {
  constexpr std::size_t kLeastAhead = 50;
  const std::size_t done = values.size() - 1;
  if (done < 2 * kGainWindow) return false;
  const double pace = (values[done] - values[done - kGainWindow]) / kGainWindow;
  const std::size_t ahead = std::min(std::max(kLeastAhead, 2 * done), rule.max_iterations - done);
  return values[done] + pace * static_cast<double>(ahead) < rule.target;
}

void iterate(Objective& objective, Point& current, const StoppingRule& rule, Climb& climb) {
  Point trial = current;
  Memory memory;
  while (!climb.converged && climb.values.size() <= rule.max_iterations) {
    const Curvature& curvature = objective.curvature();
    const arma::vec direction =
        limit(memory.direction(current.gradient, curvature), current.gradient);
    if (!search_line(objective, current, direction, trial, climb.evaluations)) {
      // When even the plain gradient leads nowhere higher, this is the top to within rounding.
      climb.converged = memory.empty();
      memory.forget();
      continue;
    }
    memory.remember(trial.position - current.position, current.gradient - trial.gradient,
                    curvature);
    std::swap(current, trial);
    objective.accept(current.value, current.gradient);
    climb.values.push_back(current.value);
    climb.converged = has_levelled_off(climb.values, rule.tolerance);
    if (is_hopeless(climb.values, rule)) break;
  }
}

}  // namespace

Climb maximise(Objective& objective, arma::vec& point, const StoppingRule& rule) {
  Point current{point, arma::vec(point.n_elem), 0};
  current.value = objective.evaluate(current.position, current.gradient);
  Climb climb{{current.value}, 1, false};
  if (!std::isfinite(current.value)) return climb;
  objective.accept(current.value, current.gradient);
  climb.values[0] = current.value;

  try {
    iterate(objective, current, rule, climb);
  } catch (const Stopped&) {
    climb.converged = false;
  }
  point = std::move(current.position);
  return climb;
}

}  // namespace mlpcm
