// The parts of TAMDL's rate laws that depend on temperature alone. Equation numbers are those of
// Appendix B of the Paint Creek TMDL (2001).
#pragma once

namespace loadline {

/// Stokes' law (eq. 6) for particles of specific gravity 2.5, divided by their diameter squared:
/// m/day for each m2. Viscosity is Poiseuille's formula, since eq. 7 as printed is eight times too high.
double settling_per_m_day(double temperature_c);

/// Oxygen in equilibrium with air at sea level (Benson and Krause, 1984): 9.09 mg/L at 20 C.
double oxygen_saturation_mg_l(double temperature_c);

/// Eq. 11: the loss of aluminum per day is al_rate x this / [H+]^3.
double aluminum_coefficient(double temperature_c);

/// Eq. 9: the loss of manganese per day is mn_rate x this x oxygen x ferric iron / [H+]^2.
double manganese_coefficient(double temperature_c);

}  // namespace loadline
