// The processes that a scenario may add to the basic model. Each is off unless it is asked for.
#pragma once

#include <memory>
#include <optional>

#include "engine/watershed/period.hpp"

namespace loadline {

struct EquilibriumSettings;

struct Weather {
  DailySeries air_temperature_c;
  DailySeries wind_m_s;
};

struct ChemistrySettings {
  /// Eq. 4's abiotic constant, mol/L/day. The printed 3.456e10 is 60 times what other sources give.
  double ferrous_abiotic_constant = 3.456e10 / 60;
  /// If set, only ferric iron above 55,847 x 10^(log K - 3 pH) mg/L settles.
  std::optional<double> ferric_log_k;
  /// Limestone in the channel brings the water to no more alkalinity than this. Assumed.
  double limestone_alkalinity_mg_l = 75;
  /// Eq. 18: precipitation adds acidity through the slope of the pH curve. It counts the metals' acidity
  /// twice, and serves only to reproduce old studies.
  bool protons_add_acidity = false;
  /// Oxygen is carried, with reaeration and demand; otherwise it is saturated.
  bool simulate_oxygen = false;
  /// If set, temperature is carried, and exchanges heat with this air; otherwise it is prescribed.
  std::optional<Weather> weather;
  double heat_transfer_coefficient = 1e-5;  ///< Eq. 16's K1.
  /// If set, pH and the metals' fate come from thermodynamics, in place of all of the above and of the
  /// reaches' pH curves and rates. Oxygen and temperature are then not simulated.
  std::shared_ptr<const EquilibriumSettings> equilibrium;
};

}  // namespace loadline
