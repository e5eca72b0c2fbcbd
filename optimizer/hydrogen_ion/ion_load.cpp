#include "optimizer/hydrogen_ion/ion_load.hpp"

#include <cmath>

#include "engine/watershed/period.hpp"

namespace loadline {

// log10(coefficient) = -A sqrt(I) / (1 + B a sqrt(I))
double hydrogen_activity_coefficient(double ionic_strength_mol_l) {
  constexpr double kA = 0.509;
  constexpr double kBPerAngstrom = 0.328;
  constexpr double kIonSizeAngstrom = 9;
  const double root = std::sqrt(ionic_strength_mol_l);
  return std::pow(10.0, -kA * root / (1 + kBPerAngstrom * kIonSizeAngstrom * root));
}

double hydrogen_load_kg_yr(double flow_m3_s, double ph, double activity_coefficient) {
  const double kg_m3 = std::pow(10.0, -ph) / activity_coefficient;
  return kg_m3 * flow_m3_s * kSecondsPerDay * kDaysPerYear;
}

}  // namespace loadline
