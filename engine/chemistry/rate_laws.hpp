// The constants and small formulas of TAMDL's rate laws. Equation numbers are those of Appendix B of the
// Paint Creek TMDL (2001).
#pragma once

#include <cmath>

#include "engine/watershed/period.hpp"

namespace loadline {

inline constexpr double kAluminumMultiplier = 3160;  ///< Eq. 11's A7, mol3/L3/day.
inline constexpr double kAluminumActivationKjMol = 58.2;
inline constexpr double kManganeseActivationKjMol = 107.987;
inline constexpr double kDefaultFerricLogK = 4.891;  ///< Amorphous Fe(OH)3.

/// -E / RT. TAMDL's constants were fitted with 273, not 273.15.
inline double arrhenius_exponent(double activation_kj_mol, double temperature_c) {
  return -activation_kj_mol / (8.314e-3 * (temperature_c + 273));
}

/// Stokes' law (eq. 6) for particles of specific gravity 2.5, divided by their diameter squared:
/// m/day for each m2. Viscosity is Poiseuille's formula, since eq. 7 as printed is eight times too high.
inline double settling_per_m_day(double temperature_c) {
  const double fluidity_s_m2 = (1 + temperature_c * (0.0337 + 0.000221 * temperature_c)) / 1.792e-6;
  return 4.0684e9 * (2.5 - 1) / kSecondsPerDay * fluidity_s_m2;
}

/// Oxygen in equilibrium with air at sea level (Benson and Krause, 1984): 9.09 mg/L at 20 C.
inline double log_oxygen_saturation(double temperature_c) {
  const double x = 1 / (temperature_c + 273.15);
  return -139.34411 + x * (1.575701e5 + x * (-6.642308e7 + x * (1.243800e10 - x * 8.621949e11)));
}
inline double oxygen_saturation_mg_l(double temperature_c) {
  return std::exp(log_oxygen_saturation(temperature_c));
}

/// Eq. 12.
inline double aluminum_solubility_mg_l(double ph) {
  return std::exp(35.071 - 6.9078 * ph);
}

/// Fe(OH)3 + 3 H+ = Fe3+ + 3 H2O. The papers give no law for it.
inline double ferric_solubility_mg_l(double ph, double log_k) {
  return 55847 * std::pow(10.0, log_k - 3 * ph);
}

}  // namespace loadline
