#ifndef MLPCM_LAW_FAMILY_H
#define MLPCM_LAW_FAMILY_H

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

// A family turns a dyad's rate into the law of what is observed. Each is a struct in a file of its
// own, and is listed in law/families.h. It has a static member for each field of `Family` from
// `name` to `draw_gain`, and
//
//   template <class Real> Term<Real> given(Real count, Real log_rate, Real rate, double precision);
//   template <class Real> Growth<Real> growth(Real count, double k, double precision);
//
// Every family hides a count that is Poisson at the rate times a gain, whose mean is 1. Where the
// gain is random, `precision` is one over its variance. law/weight_law.h has the families that give
// each tie a weight.

namespace mlpcm {

class WeightLaw;

// The log probability of an observation at a known rate, without the family's `constant`.
template <class Real>
struct Term {
  Real value;
  Real slope;  // in the log rate
  Real bend;   // minus the second derivative
  Real by_log_gain;
};

// exp(value) is rate^count times a power series in the rate, which begins with 1. This is the ratio
// of its k-th coefficient to the one before, and the derivative of the log of that ratio.
template <class Real>
struct Growth {
  Real ratio;
  Real by_log_gain;
};

// The caller's source of randomness, used on the calling thread only.
struct Draws {
  double (*uniform)();
  double (*normal)();
  double (*poisson)(double mean);
  double (*gamma)(double shape, double scale);
};

// The part of a log probability that does not depend on the rate.
struct Constant {
  double value;
  double by_log_gain;
};

struct Family {
  std::size_t index;  // in the list of families, and so in each table of kernels
  const char* name;
  bool has_gain;
  bool sees_only_ties;                // an observation says only whether the count was at least 1
  bool is_linear;                     // `given` is linear in the log rate and the rate, taken apart
  double (*noise)(double precision);  // the variance of the gain
  Constant (*constant)(double count, double precision);
  // With `weighted`, in proportion to its value: the gain of a dyad known to have had an event.
  double (*draw_gain)(const Draws&, double precision, bool weighted);
  // These two are for a family in two parts, whose other fields are those of the binary one.
  std::unique_ptr<const WeightLaw> (*weight_law)(const std::vector<double>& setup,
                                                 const double* parameters) = nullptr;
  std::size_t weight_index = 0;  // in the list of such families

  [[nodiscard]] bool has_weights() const { return weight_law != nullptr; }
  // What is seen of a hidden count.
  [[nodiscard]] double observed(double count) const {
    return sees_only_ties && count > 1 ? 1 : count;
  }
};

// Throws if there is none.
const Family& family_named(const std::string& name);

}  // namespace mlpcm

#endif
