// From a bill of quantities to a present value.
#pragma once

#include "engine/treatment/catalog.hpp"
#include "engine/treatment/treatment.hpp"

namespace loadline {

/// What a structure is made of and uses up.
struct Bill {
  Estimate quantities;  ///< Without its life and costs.
  double stone_m3 = 0;  ///< The limestone or slag that has to be placed.
  double restored_m = 0;
  double reagent_usd_kg = 0;
  double acid_per_stone = kNoLimit;  ///< The mass of acid that spends a unit mass of its stone.
};

/// The present value of a dollar a year, at today's prices, paid at the end of each of `years`.
double yearly_factor(const Economics& economics, double years);
/// That of a dollar paid after each life that ends before the horizon.
double replacement_factor(const Economics& economics, double life_years);

/// Stone that is spent before the structure's life ends is made up as it dissolves. So the cost is continuous
/// in the size, and a smaller structure never costs more.
Estimate priced(const Catalog& catalog, StructureKind kind, const Bill& bill);

}  // namespace loadline
