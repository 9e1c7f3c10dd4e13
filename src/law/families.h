#ifndef MLPCM_LAW_FAMILIES_H
#define MLPCM_LAW_FAMILIES_H

#include "law/amount.h"
#include "law/binary.h"
#include "law/negative_binomial.h"
#include "law/ordinal.h"
#include "law/poisson.h"

namespace mlpcm {

template <class... Members>
struct FamilyList {};

// The one place where a family is registered.
using Families = FamilyList<Poisson, Binary, NegativeBinomial>;
using TwoPartFamilies = FamilyList<Amount, Ordinal>;

}  // namespace mlpcm

#endif
