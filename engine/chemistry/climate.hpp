// What prescribed temperature and saturated oxygen make of the rate laws. It is the same in every reach.
#pragma once

#include "engine/watershed/period.hpp"

namespace loadline {

struct Climate {
  Monthly settling_per_m_day{};
  Monthly oxygen_mg_l{};
  Monthly aluminum{};   ///< Eq. 11's A7 exp(-E7 / RT).
  Monthly manganese{};  ///< Eq. 9's oxygen x exp(-E6 / RT).

  explicit Climate(const Monthly& water_temperature_c);
};

}  // namespace loadline
