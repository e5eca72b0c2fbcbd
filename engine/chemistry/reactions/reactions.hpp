// TAMDL's reactions. Equation numbers are those of Appendix B of the Paint Creek TMDL (2001).
#pragma once

#include "engine/chemistry/reaction.hpp"

namespace loadline {

extern const Reaction kHeatExchange;
extern const Reaction kFerrousOxidation;
extern const Reaction kFerricSettling;
extern const Reaction kAluminumPrecipitation;
extern const Reaction kAluminumSolubility;
extern const Reaction kManganeseOxidation;
extern const Reaction kLimestone;
extern const Reaction kReaeration;
extern const Reaction kSedimentDemand;

}  // namespace loadline
