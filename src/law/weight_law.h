#ifndef MLPCM_LAW_WEIGHT_LAW_H
#define MLPCM_LAW_WEIGHT_LAW_H

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "compute/random.h"

// A family in two parts is the binary family, and a law for the weight of each tie. That law
// depends on the dyad through one number, its *location*:
//
//   location = intercept + effects + covariates + slope * log(mean closeness + background)
//
// Each law is a class in a file of its own, and is listed in law/families.h. It is made from its
// `setup`, which R takes from the network, and its own parameters. It has a `kName`, and for a
// vector of ties
//
//   template <class Real> struct Tie {
//     Tie(Real code, const Entries<Real>& entries, const Shared& shared);
//     WeightTerm<Real> at(Real location) const;
//   };

namespace mlpcm {

// A tie's term uses up to this many entries of its law's table.
constexpr std::size_t kEntries = 4;
template <class Value>
using Entries = std::array<Value, kEntries>;

// What all ties of a law are given.
using Shared = std::array<double, 4>;

// A weight as its law reads it.
struct Code {
  double value;
  Entries<std::uint16_t> entries;
};

// The log probability of a weight, without the law's `constant`, and its derivatives.
template <class Real>
struct WeightTerm {
  Real value;
  Real by_location;
  Entries<Real> by_entries;
};

class WeightLaw {
 public:
  WeightLaw() = default;
  WeightLaw(const WeightLaw&) = delete;
  WeightLaw& operator=(const WeightLaw&) = delete;
  virtual ~WeightLaw() = default;

  // It depends on the setup alone.
  [[nodiscard]] virtual Code encode(double weight) const = 0;
  // Adds the derivatives in the parameters, given those in the table.
  virtual void chain(const std::vector<double>& by_table, double* gradient) const = 0;

  // Three guesses from one tie: the location that suits it, how much it says of that, and how much
  // of each parameter.
  [[nodiscard]] virtual double suited_location(const Code& code) const = 0;
  [[nodiscard]] virtual double information(const Code& code) const = 0;
  virtual void add_stiffness(const Code& code, double* stiffness) const = 0;

  [[nodiscard]] virtual double log_chance(const Code& code, double location) const = 0;
  [[nodiscard]] virtual double mean(double location) const = 0;
  [[nodiscard]] virtual double variance(double location) const = 0;
  [[nodiscard]] virtual double draw(double location, Random& random) const = 0;

  std::vector<double> table;
  Shared shared{};
  double constant = 0;  // of each tie's log probability

 protected:
  template <class Member, class Real>
  [[nodiscard]] double log_chance_by(const Code& code, double location) const {
    const Real zero{};
    Entries<Real> entries;
    for (std::size_t at = 0; at < kEntries; ++at) entries[at] = zero + table[code.entries[at]];
    const typename Member::template Tie<Real> tie(zero + code.value, entries, shared);
    return tie.at(zero + location).value[0] + constant;
  }
};

}  // namespace mlpcm

#endif
