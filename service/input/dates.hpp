// Dates as text.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "engine/watershed/period.hpp"

namespace loadline {

/// How to read 03/04/1995.
enum class DateOrder : std::uint8_t { month_first, day_first };

/// 1995-03-04, 1995/3/4, 19950304, 4 Mar 1995 or March 4, 1995; with an `order`, also 03/04/1995 and
/// 04.03.1995. A time of midnight may follow.
std::optional<Date> parse_date(std::string_view text, std::optional<DateOrder> order = std::nullopt);

/// "3/4/1995 10:30 AM" without its time.
std::string_view without_time_of_day(std::string_view text);

/// 1995-03-04
std::string format_date(Date date);

}  // namespace loadline
