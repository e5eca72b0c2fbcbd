#include "engine/land/sediment_cuts.hpp"

#include <algorithm>

namespace loadline {

PollutantSet cut_with_sediment(const Source& source) {
  PollutantSet together;
  const auto* sediment = std::get_if<SharedLoad>(&source.loads[Pollutant::tss]);
  for (std::size_t index = 0; sediment != nullptr && index < kGivenPollutantCount; ++index) {
    const auto pollutant = static_cast<Pollutant>(index);
    const auto* load = std::get_if<SharedLoad>(&source.loads[pollutant]);
    if (can_be_cut(pollutant) && load != nullptr && load->kg_yr == sediment->kg_yr) together.add(pollutant);
  }
  return together;
}

void share_sediment_cuts(const Scenario& scenario, Controls& controls) {
  for (std::size_t source = 0; source < controls.remaining.size(); ++source) {
    PerPollutant<double>& remaining = controls.remaining[source];
    const PollutantSet together = cut_with_sediment(scenario.sources[source]);
    double least = 1;
    for (const Pollutant pollutant : together) least = std::min(least, remaining[pollutant]);
    for (const Pollutant pollutant : together) remaining[pollutant] = least;
  }
}

}  // namespace loadline
