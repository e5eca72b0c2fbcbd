// The dose of a reagent that brings a water to a pH.
#include <cmath>

#include "engine/speciation/analysis.hpp"

namespace loadline::speciation {

Amounts amounts_in(Reagent reagent) {
  Amounts amounts;
  amounts[reagent == Reagent::caustic ? Component::na : Component::ca] = 1;
  if (reagent == Reagent::limestone) {
    amounts[Component::co3] = 1;
  } else {
    amounts[Component::h] = reagent == Reagent::caustic ? -1 : -2;
  }
  return amounts;
}

double grams_per_mole(Reagent reagent) {
  constexpr std::array kGrams{56.077, 74.093, 39.997, 2 * kGramsCaco3PerEquivalent};
  return kGrams.at(static_cast<std::size_t>(reagent));
}

// The pH rises with the dose but stands nearly still while a solid forms, so the search is by halving.
Dose dose_to_reach(const EquilibriumSolver& solver, const Water& water, Reagent reagent, double ph) {
  constexpr double kFirstMolKg = 1e-5;
  constexpr double kMostMolKg = 1;
  const Amounts added = amounts_in(reagent);
  WarmStart start;
  const auto treat = [&](double mol_kg) {
    Water dosed = water;
    for (const Component component : kComponents) dosed.totals[component] += mol_kg * added[component];
    const Equilibrium treated = solver.solve(dosed, start);
    return Dose{treated.solved && treated.ph >= ph, mol_kg, treated};
  };
  const auto is_enough = [&](const Dose& dose) {
    const bool is_saturated =
        reagent == Reagent::limestone && dose.treated.saturation_index[Solid::calcite] > -1e-6;
    return dose.reached || is_saturated || !dose.treated.solved;
  };

  Dose low = treat(0);
  if (is_enough(low)) return low;
  Dose high = treat(kFirstMolKg);
  while (!is_enough(high)) {
    if (high.mol_kg > kMostMolKg) return high;
    low = high;
    high = treat(2 * low.mol_kg);
  }
  for (int halving = 0; halving < 30; ++halving) {
    const Dose middle = treat((low.mol_kg + high.mol_kg) / 2);
    (is_enough(middle) ? high : low) = middle;
  }
  return high.treated.solved ? high : low;
}

}  // namespace loadline::speciation
