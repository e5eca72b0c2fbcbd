#include "engine/watershed/scenario.hpp"

#include <algorithm>

namespace loadline {

bool Controls::any() const {
  const auto is_cut = [](const PerPollutant<double>& left) { return left != PerPollutant<double>::all(1); };
  return std::ranges::any_of(remaining, is_cut) ||
         std::ranges::any_of(dose_mg_l, [](double dose) { return dose != 0; });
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
