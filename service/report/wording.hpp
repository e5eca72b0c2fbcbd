// The names and phrases that tables, result.json and summaries share.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "optimizer/allocation/allocation.hpp"

namespace loadline {

std::string_view name_of(Bound bound);
std::string_view name_of(CutScope scope);
std::string_view name_of(CutLimit limit);
/// "WLA" or "LA"
std::string_view allocation_name(CategoryKind kind);

/// "iron"
std::string_view plain_name(Pollutant pollutant);
/// The same, or the name that the scenario declares.
std::string_view plain_name(const Scenario& scenario, Pollutant pollutant);
/// "iron" or "pH"
std::string_view plain_name(const Endpoint& endpoint);
/// Why a load is not cut further: "at its floor".
std::string_view plain_name(CutLimit limit);

/// "mg/L"; "counts/100mL", "C" for temperature, or "s.u." for pH.
std::string_view unit_of(const Endpoint& endpoint);
/// " mg/L"; nothing for pH.
std::string unit_after_number(const Endpoint& endpoint);
/// What is judged: "highest 4-day mean".
std::string statistic_of(const Endpoint& endpoint, Bound bound);
/// The day that sets a verdict's value; none where no day could be judged.
std::optional<Date> date_of(const Scenario& scenario, const Verdict& verdict);

/// "1 reach", "6,000 reaches"
std::string counted(std::size_t count, std::string_view one, std::string_view many);

}  // namespace loadline
