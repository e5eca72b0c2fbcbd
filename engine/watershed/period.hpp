// The simulated days.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace loadline {

inline constexpr double kSecondsPerDay = 86400.0;
inline constexpr double kDaysPerYear = 365.25;
inline constexpr double kKgYrPerGDay = kDaysPerYear / 1000.0;

/// A day of the Gregorian calendar.
struct Date {
  int days_since_1970 = 0;

  struct Civil {
    int year;
    int month;  ///< 1 to 12
    int day;    ///< 1 to 31
  };
  static bool exists(int year, int month, int day);
  static Date of(int year, int month, int day);
  Civil civil() const;

  Date operator+(int days) const { return {days_since_1970 + days}; }
  int operator-(Date earlier) const { return days_since_1970 - earlier.days_since_1970; }
  bool operator==(const Date&) const = default;
  bool operator<(Date later) const { return days_since_1970 < later.days_since_1970; }
};

/// Days are numbered from 0 at `start`. The first `warm_up_days` are simulated but not judged.
struct Period {
  Date start;
  Date end;  ///< Included.
  std::size_t warm_up_days = 0;

  std::size_t days() const { return static_cast<std::size_t>(end - start) + 1; }
  std::size_t judged_days() const { return days() - warm_up_days; }
  Date date_of(std::size_t day) const { return start + static_cast<int>(day); }
};

/// One value for each day of the period, warm-up included. Forcing is constant within a day.
using DailySeries = std::vector<double>;

/// January to December.
using Monthly = std::array<double, 12>;

}  // namespace loadline
