// What a scenario says of equilibrium chemistry in the stream. Equation numbers in this folder are those of
// section 3.5 of the Monongahela River TMDL technical report (2014).
#pragma once

#include "engine/speciation/analysis.hpp"
#include "engine/watershed/period.hpp"

namespace loadline {

struct StreamProcesses {
  bool co2_exchange = true;
  bool iron_oxidation = true;
  bool photoreduction = true;
  bool manganese_oxidation = true;
  bool mineral_kinetics = true;
  bool settling = true;
  bool bed = true;  ///< Without it, what settles is gone for good.
  bool sorption = true;
  bool clay_exchange = true;
};

struct EquilibriumSettings {
  speciation::Thermodynamics constants = speciation::default_thermodynamics();
  speciation::Solid aluminum_solid = speciation::AluminumControl{}.solid;
  StreamProcesses processes;
  /// What an allocation's added alkalinity is made of.
  speciation::Reagent reagent = speciation::Reagent::limestone;
  double air_co2_atm = 3.16e-4;     ///< Eq. 2.
  double source_co2_atm = 3.16e-3;  ///< In the water of a source whose carbon is not given. Assumed.
  Monthly sunlight_w_m2{};          ///< Eq. 20, as a mean over day and night.
  double cloud_share = 0;
  double photoreduction_m2_w_day = 0.015;  ///< Eq. 20's R. Assumed.
  double manganese_rate_factor = 1;        ///< Times eq. 21, which leaves out catalysis.
  double gypsum_mol_m2_day = 0;            ///< Eq. 15's rate.
  double jurbanite_mol_m2_day = 0;
  double bed_dissolution_per_day = 0.1;  ///< Of the active layer, in water far from saturation. Assumed.
  double burial_per_day = 0.05;          ///< Eq. 22. Assumed.
};

}  // namespace loadline
