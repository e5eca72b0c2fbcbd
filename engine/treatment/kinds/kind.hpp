// A family of structures is one file in this folder, one line below, and its rows in all.cpp.
#pragma once

#include <string>

#include "engine/treatment/costs.hpp"

namespace loadline {

struct StructureFamily {
  /// All of the flow passes through: any stated capacity is seen to by the caller. Leaves the solids current.
  void (*treat)(const Setting& setting, const Structure& structure, Water& water);
  Bill (*bill)(const Setting& setting, const Structure& structure);
  /// The site is of a sort that the kind suits, and has some flow.
  std::string (*why_unsuitable)(const Setting& setting, StructureKind kind, const Water& influent);
  SizeRange (*size_range)(const Setting& setting, StructureKind kind, const Water& influent);
};

extern const StructureFamily kClosureFamily;
extern const StructureFamily kLimestoneFamily;
extern const StructureFamily kSlagFamily;
extern const StructureFamily kDoserFamily;
extern const StructureFamily kDamFamily;
extern const StructureFamily kBasinFamily;

}  // namespace loadline
