// Keys that can have no effect, because the process that they belong to is off.
#include <algorithm>

#include "service/input/sections/section.hpp"

namespace loadline {
namespace {

bool is_on(Process process, const Scenario& scenario) {
  const auto in_any_reach = [&](double Reach::*setting) {
    return std::ranges::any_of(scenario.reaches, [&](const Reach& reach) { return reach.*setting > 0; });
  };
  switch (process) {
    case Process::ferrous_iron:
      return carried_pollutants(scenario).has(Pollutant::fe2);
    case Process::oxygen:
      return scenario.chemistry.simulate_oxygen;
    case Process::temperature:
      return scenario.chemistry.weather.has_value();
    case Process::limestone:
      return in_any_reach(&Reach::limestone_rate_per_day);
    case Process::equilibrium:
      return scenario.chemistry.equilibrium != nullptr;
    case Process::empirical:
      return scenario.chemistry.equilibrium == nullptr;
    case Process::settling:
      break;
  }
  return in_any_reach(&Reach::sediment_diameter_m);
}

}  // namespace

std::string_view what_turns_on(Process process) {
  constexpr auto kTexts = std::to_array<std::string_view>(
      {"fe2 in a source or the background", "'oxygen: simulated' under chemistry", "a weather section",
       "a reach with a limestone_rate", "a reach with a sediment_diameter",
       "'model: equilibrium' under chemistry", "'model: empirical' under chemistry"});
  return kTexts.at(static_cast<std::size_t>(process));
}

void warn_of_idle_keys(const Draft& draft) {
  for (const auto& [name, need] : draft.needs) {
    const auto& [value, process] = need;
    if (is_on(process, draft.file.scenario)) continue;
    value.warn(std::string(what_turns_on(process)) + " as well; without that, this key has no effect");
  }
}

}  // namespace loadline
