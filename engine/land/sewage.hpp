// Sewage that reaches a stream untreated (Monongahela TMDL report, sections 3.3.3 and 3.3.4).
#pragma once

#include <array>

#include "engine/land/station.hpp"

namespace loadline {

/// Shares of the homes with septic systems.
struct SepticFailures {
  double periodic = 0;
  double complete = 0;
};
/// Table 3-4's zones: very low, low, medium and high.
inline constexpr std::array<SepticFailures, 4> kSepticZones{
    {{0.03, 0.05}, {0.07, 0.10}, {0.13, 0.24}, {0.19, 0.28}}};

/// A home lets out 50 gallons a day in complete failure and 25 in periodic failure, all year.
double septic_flow_m3_s(double homes, SepticFailures failures);

/// The surface runoff of the days on which more than `trigger_mm` falls. On others, the sewer takes it all.
DailySeries overflow_of(const DailySeries& surface_m3_s, const WeatherStation& station, double trigger_mm);

}  // namespace loadline
