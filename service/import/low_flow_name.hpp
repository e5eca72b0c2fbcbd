// Low-flow statistics as users write them.
#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <string_view>

#include "engine/hydrology/low_flow.hpp"
#include "service/input/text.hpp"
#include "service/input/units.hpp"

namespace loadline {

inline constexpr std::string_view kLowFlowForm = "mQn, such as 7Q10, of 1 to 365 days and 1.1 to 1000 years";
/// With fewer years there is a warning.
inline constexpr std::size_t kUsualLowFlowYears = 10;

/// "7Q10"
inline std::optional<LowFlowStatistic> parse_low_flow(std::string_view text) {
  const std::optional<NumberAndUnit> days = split_quantity(text);
  if (!days || !lower_case(days->unit).starts_with('q')) return std::nullopt;
  const double years = parse_number(days->unit.substr(1)).value_or(0);
  if (days->number < 1 || days->number > 365 || days->number != std::floor(days->number) || years < 1.1 ||
      years > 1000)
    return std::nullopt;
  return LowFlowStatistic{static_cast<std::size_t>(days->number), years};
}

}  // namespace loadline
