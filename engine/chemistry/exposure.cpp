#include "engine/chemistry/exposure.hpp"

#include "engine/chemistry/rate_laws.hpp"

namespace loadline {

Climate::Climate(const Monthly& water_temperature_c, const Calendar& calendar) {
  Monthly aluminum_rate{};
  Monthly manganese_rate{};
  for (std::size_t month = 0; month < 12; ++month) {
    const double temperature_c = water_temperature_c[month];
    settling_per_m_day[month] = loadline::settling_per_m_day(temperature_c);
    oxygen_mg_l[month] = oxygen_saturation_mg_l(temperature_c);
    aluminum_rate[month] =
        kAluminumMultiplier * std::exp(arrhenius_exponent(kAluminumActivationKjMol, temperature_c));
    manganese_rate[month] =
        oxygen_mg_l[month] * std::exp(arrhenius_exponent(kManganeseActivationKjMol, temperature_c));
  }
  for (std::size_t day = 0; day < calendar.days(); ++day) {
    aluminum.add_day(aluminum_rate[calendar.month_of(day)]);
    manganese.add_day(manganese_rate[calendar.month_of(day)]);
  }
}

}  // namespace loadline
