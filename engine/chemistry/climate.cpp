#include "engine/chemistry/climate.hpp"

#include "engine/chemistry/rate_laws.hpp"

namespace loadline {

Climate::Climate(const Monthly& water_temperature_c) {
  for (std::size_t month = 0; month < 12; ++month) {
    const double temperature_c = water_temperature_c[month];
    settling_per_m_day[month] = loadline::settling_per_m_day(temperature_c);
    oxygen_mg_l[month] = oxygen_saturation_mg_l(temperature_c);
    aluminum[month] =
        kAluminumMultiplier * std::exp(arrhenius_exponent(kAluminumActivationKjMol, temperature_c));
    manganese[month] =
        oxygen_mg_l[month] * std::exp(arrhenius_exponent(kManganeseActivationKjMol, temperature_c));
  }
}

}  // namespace loadline
