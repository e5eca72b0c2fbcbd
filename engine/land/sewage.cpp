#include "engine/land/sewage.hpp"

#include <numeric>

namespace loadline {

double septic_flow_m3_s(double homes, SepticFailures failures) {
  constexpr double kM3PerGallon = 0.003785411784;
  return homes * (50 * failures.complete + 25 * failures.periodic) * kM3PerGallon / kSecondsPerDay;
}

DailySeries overflow_of(const DailySeries& surface_m3_s, const WeatherStation& station, double trigger_mm) {
  // A day's hours may add up to a rounding more than the day's record.
  constexpr double kRoundingMm = 1e-9;
  DailySeries overflow_m3_s(surface_m3_s.size());
  for (std::size_t day = 0; day < surface_m3_s.size(); ++day) {
    const double* first = &station.hours.precipitation_mm[day * kHoursPerDay];
    if (std::accumulate(first, first + kHoursPerDay, 0.0) > trigger_mm + kRoundingMm)
      overflow_m3_s[day] = surface_m3_s[day];
  }
  return overflow_m3_s;
}

}  // namespace loadline
