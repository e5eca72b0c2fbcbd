#include "engine/watershed/scenario.hpp"

#include <algorithm>

namespace loadline {

bool Controls::any() const {
  const auto is_cut = [](const PerPollutant<double>& left) { return left != PerPollutant<double>::all(1); };
  return std::ranges::any_of(remaining, is_cut) ||
         std::ranges::any_of(dose_mg_l, [](double dose) { return dose != 0; });
}

PollutantSet carried_pollutants(const Scenario& scenario) {
  PollutantSet carried{Pollutant::net_acidity, Pollutant::fe, Pollutant::al, Pollutant::mn};
  for (const Source& source : scenario.sources) {
    if (!std::holds_alternative<NoLoad>(source.loads[Pollutant::fe2])) carried.add(Pollutant::fe2);
  }
  if (scenario.chemistry.simulate_oxygen) carried.add(Pollutant::oxygen);
  if (scenario.chemistry.weather) carried.add(Pollutant::temperature);
  return carried;
}

void add_background_sources(Scenario& scenario, const PerPollutant<SourceLoad>& quality) {
  for (std::size_t index = 0; index < scenario.reaches.size(); ++index) {
    const Reach& reach = scenario.reaches[index];
    if (reach.area_m2 <= 0) continue;
    scenario.sources.push_back({.id = "background:" + reach.id,
                                .reach = index,
                                .category = kBackground,
                                .water = LandRunoff{reach.area_m2},
                                .loads = quality});
  }
}

}  // namespace loadline
