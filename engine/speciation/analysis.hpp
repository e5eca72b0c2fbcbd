// From a field analysis to component totals, and from those to the dose of a reagent.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "engine/speciation/equilibrium.hpp"

namespace loadline::speciation {

/// A filtered sample, in mol/kg and eq/kg. Its carbonate comes from the first of these that is given and
/// can fix it: the alkalinity, the net acidity, or else the pressure of CO2.
struct Analysis {
  double ph = 7;
  double temperature_c = 25;
  Amounts dissolved;  ///< Those of H and CO3 are not read.
  std::optional<double> alkalinity_eq_kg;
  std::optional<double> net_acidity_eq_kg;  ///< See net_acidity_of.
  double log_pco2_atm = -3.4;

  // Ions that were not measured, and are to be estimated. Each is added to what `dissolved` holds.
  std::optional<Component> acid_metal;        ///< Carries the acidity that the rest do not explain.
  std::optional<Component> balancing_cation;  ///< One of these two makes the water neutral.
  std::optional<Component> balancing_anion;
};

enum class CarbonateBasis : std::uint8_t { alkalinity, acidity, co2_pressure };

struct AnalysedWater {
  std::string conflict;  ///< Why no water has this analysis, as "found ...; expected ..."; or empty.
  CarbonateBasis basis = CarbonateBasis::co2_pressure;
  Equilibrium as_sampled;  ///< At the measured pH, with no solid. Its `dissolved` are the totals.
  // Each ion at its full charge, and the net charge of H, OH and carbonate on the side of its sign.
  double cations_eq_kg = 0;
  double anions_eq_kg = 0;
};

AnalysedWater totals_from(const Thermodynamics& constants, const Analysis& analysis);

enum class Reagent : std::uint8_t {
  quicklime,      ///< CaO
  hydrated_lime,  ///< Ca(OH)2
  caustic,        ///< NaOH
  limestone       ///< CaCO3
};

/// What one mole adds to the totals.
Amounts amounts_in(Reagent reagent);
double grams_per_mole(Reagent reagent);

struct Dose {
  bool reached = false;  ///< If not, the rest describe the highest pH that the reagent gives.
  double mol_kg = 0;     ///< 0 if the water is already at the pH, or above it.
  Equilibrium treated;
};

/// The least pure reagent that brings the water to the pH, with the solver's solids. Limestone stops
/// dissolving at saturation, whether or not the solver allows calcite.
Dose dose_to_reach(const EquilibriumSolver& solver, const Water& water, Reagent reagent, double ph);

}  // namespace loadline::speciation
