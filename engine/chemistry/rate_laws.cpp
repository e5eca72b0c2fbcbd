#include "engine/chemistry/rate_laws.hpp"

#include <cmath>

#include "engine/watershed/period.hpp"

namespace loadline {
namespace {

// exp(-E / RT). TAMDL's constants were fitted with 273, not 273.15.
double arrhenius(double activation_kj_mol, double temperature_c) {
  return std::exp(-activation_kj_mol / (8.314e-3 * (temperature_c + 273)));
}

}  // namespace

double settling_per_m_day(double temperature_c) {
  const double viscosity_m2_s = 1.792e-6 / (1 + temperature_c * (0.0337 + 0.000221 * temperature_c));
  return 4.0684e9 * (2.5 - 1) / (viscosity_m2_s * kSecondsPerDay);
}

double oxygen_saturation_mg_l(double temperature_c) {
  const double x = 1 / (temperature_c + 273.15);
  return std::exp(-139.34411 + x * (1.575701e5 + x * (-6.642308e7 + x * (1.243800e10 - x * 8.621949e11))));
}

double aluminum_coefficient(double temperature_c) {
  return 3160 * arrhenius(58.2, temperature_c);
}

double manganese_coefficient(double temperature_c) {
  return arrhenius(107.987, temperature_c);
}

}  // namespace loadline
