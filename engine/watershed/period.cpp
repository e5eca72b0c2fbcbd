#include "engine/watershed/period.hpp"

#include <chrono>

namespace loadline {
namespace {

std::chrono::year_month_day calendar_day(int year, int month, int day) {
  return std::chrono::year{year} / month / day;
}

}  // namespace

bool Date::exists(int year, int month, int day) {
  // <chrono> wraps fields that are out of range, so they are bounded first.
  const bool in_range = year >= 1 && year <= 9999 && month >= 1 && month <= 12 && day >= 1 && day <= 31;
  return in_range && calendar_day(year, month, day).ok();
}

Date Date::of(int year, int month, int day) {
  return {static_cast<int>(std::chrono::sys_days{calendar_day(year, month, day)}.time_since_epoch().count())};
}

Date::Civil Date::civil() const {
  const std::chrono::year_month_day date{std::chrono::sys_days{std::chrono::days{days_since_1970}}};
  return {static_cast<int>(date.year()), static_cast<int>(static_cast<unsigned>(date.month())),
          static_cast<int>(static_cast<unsigned>(date.day()))};
}

}  // namespace loadline
