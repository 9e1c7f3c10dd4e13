#include "law/families.h"

#include <stdexcept>
#include <vector>

namespace mlpcm {
namespace {

template <class... Members>
std::vector<Family> describe(FamilyList<Members...> /*list*/) {
  std::size_t index = 0;
  return {Family{index++, Members::kName, Members::kHasSize, Members::kSeesOnlyTies,
                 Members::kIsLinear, Members::noise, Members::constant, Members::draw_gain}...};
}

}  // namespace

const Family& family_named(const std::string& name) {
  static const std::vector<Family> kFamilies = describe(Families{});
  for (const Family& family : kFamilies) {
    if (name == family.name) return family;
  }
  throw std::invalid_argument("There is no family " + name + ".");
}

}  // namespace mlpcm
