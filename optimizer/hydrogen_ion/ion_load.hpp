// pH as a load of hydrogen ion. Equation numbers are those of Ormsbee, Elshorbagy and Zechman (2004).
#pragma once

namespace loadline {

/// Ionic strength in mol/L for each mg/L of dissolved solids (eq. 8) and each uS/cm (eq. 9).
inline constexpr double kIonicStrengthPerTds = 2.5e-5;
inline constexpr double kIonicStrengthPerConductance = 1.6e-5;
/// One CaCO3 (100 g/mol) takes up two hydrogen ions (eq. 14).
inline constexpr double kCaco3PerHydrogenIon = 50;

/// Of the hydrogen ion at 25 C, by the extended Debye-Huckel law. It stands in for the paper's figure 1.
double hydrogen_activity_coefficient(double ionic_strength_mol_l);

/// Flow x 10^-pH / coefficient, at one gram to the mole (eqs. 6 and 7).
double hydrogen_load_kg_yr(double flow_m3_s, double ph, double activity_coefficient = 1);

}  // namespace loadline
