#include "law/families.h"

#include <algorithm>
#include <stdexcept>
#include <vector>

namespace mlpcm {
namespace {

template <class... Members>
std::vector<Family> describe(FamilyList<Members...> /*list*/) {
  std::size_t index = 0;
  return {Family{index++, Members::kName, Members::kHasGain, Members::kSeesOnlyTies,
                 Members::kIsLinear, Members::noise, Members::constant, Members::draw_gain}...};
}

template <class Member>
std::unique_ptr<const WeightLaw> make_law(const std::vector<double>& setup,
                                          const double* parameters) {
  return std::make_unique<Member>(setup, parameters);
}

template <class... Members>
std::vector<Family> with_two_parts(std::vector<Family> families, FamilyList<Members...> /*list*/) {
  Family family = *std::find_if(families.begin(), families.end(),
                                [](const Family& one) { return one.sees_only_ties; });
  const auto add = [&](const char* name, auto make) {
    family.name = name;
    family.weight_law = make;
    families.push_back(family);
    ++family.weight_index;
  };
  (add(Members::kName, make_law<Members>), ...);
  return families;
}

}  // namespace

const Family& family_named(const std::string& name) {
  static const std::vector<Family> kFamilies =
      with_two_parts(describe(Families{}), TwoPartFamilies{});
  for (const Family& family : kFamilies) {
    if (name == family.name) return family;
  }
  throw std::invalid_argument("There is no family " + name + ".");
}

}  // namespace mlpcm
