#ifndef MLPCM_LAW_PROFILE_H
#define MLPCM_LAW_PROFILE_H

#include "compute/single.h"
#include "law/law.h"

namespace mlpcm::law {

using simd::bits;
using simd::select;
using simd::splat;

// The family's term as a function of the squared distance to the overt position.
template <class Member, class Real>
class Profile {
 public:
  struct Point {
    Term<Real> term;
    Real log_rate;
    Real near_rate;
    Real near_share;  // of the whole rate
  };

  MLPCM_INLINE Profile(const Integrator& integrator, const Dyad<Real>& dyad)
      : law_(integrator.law),
        count_(dyad.count),
        log_rate_(simd::min(dyad.log_rate, splat<Real>(kLargestLogRate))),
        far_rate_(law_.has_background ? simd::exp(log_rate_ + law_.log_background) : Real{}) {}

  [[nodiscard]] MLPCM_INLINE Point at(Real squared_distance) const {
    const Real log_near = log_rate_ - squared_distance;
    const Real near_rate = simd::exp(log_near);
    if (!law_.has_background) {
      return {Member::given(count_, log_near, near_rate, law_.gain_precision), log_near, near_rate,
              splat<Real>(1)};
    }
    const Real rate = near_rate + far_rate_;
    const Real log_rate = simd::log(rate);
    return {Member::given(count_, log_rate, rate, law_.gain_precision), log_rate, near_rate,
            near_rate / rate};
  }

  // So far away that only the background is left. Without one, it holds for a zero alone.
  [[nodiscard]] MLPCM_INLINE Term<Real> beyond() const {
    if (!law_.has_background) return {Real{}, Real{}, Real{}, Real{}};
    return Member::given(count_, log_rate_ + law_.log_background, far_rate_, law_.gain_precision);
  }

  // A bound on how fast the term leaves `beyond()` as the rate grows.
  [[nodiscard]] MLPCM_INLINE Real sensitivity() const {
    return law_.has_background ? 1 + count_ / far_rate_ : splat<Real>(1);
  }

  [[nodiscard]] MLPCM_INLINE Real log_rate() const { return log_rate_; }

 private:
  const Law& law_;
  Real count_;
  Real log_rate_;
  Real far_rate_;
};

}  // namespace mlpcm::law

#endif
