// How much reaction a stay in the stream amounts to.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "engine/watershed/calendar.hpp"

namespace loadline {

/// The integral over time of a rate that is constant within each day. Time is in days from the period's
/// start; before it, the first day's rate holds.
class RunningIntegral {
 public:
  void reserve(std::size_t days) { totals_.reserve(days + 1); }
  void add_day(double rate) { totals_.push_back(totals_.back() + rate); }

  /// `time` is no later than the end of the last day added.
  double at(double time) const {
    const auto last = static_cast<std::ptrdiff_t>(totals_.size()) - 2;
    const std::ptrdiff_t day = std::clamp(static_cast<std::ptrdiff_t>(time), std::ptrdiff_t{0}, last);
    const double* total = totals_.data() + day;
    return total[0] + (time - static_cast<double>(day)) * (total[1] - total[0]);
  }
  double between(double from, double to) const { return std::max(0.0, at(to) - at(from)); }

 private:
  std::vector<double> totals_{0};
};

/// What prescribed temperature and saturated oxygen make of the rate laws. It is the same in every reach.
struct Climate {
  Monthly settling_per_m_day{};
  Monthly oxygen_mg_l{};
  RunningIntegral aluminum;   ///< Of eq. 11's A7 exp(-E7 / RT).
  RunningIntegral manganese;  ///< Of eq. 9's oxygen x exp(-E6 / RT).

  Climate(const Monthly& water_temperature_c, const Calendar& calendar);
};

}  // namespace loadline
