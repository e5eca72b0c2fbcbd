#include "engine/land/sediment_cuts.hpp"

#include <algorithm>

namespace loadline {

bool rides_on_sediment(const Source& source, Pollutant pollutant) {
  const auto* load = std::get_if<SharedLoad>(&source.loads[pollutant]);
  const auto* sediment = std::get_if<SharedLoad>(&source.loads[Pollutant::tss]);
  return load != nullptr && sediment != nullptr && load->kg_yr == sediment->kg_yr;
}

void cut_with_sediment(const Scenario& scenario, Controls& controls) {
  for (std::size_t index = 0; index < controls.remaining.size(); ++index) {
    PerPollutant<double>& remaining = controls.remaining[index];
    const Source& source = scenario.sources[index];
    double least = 1;
    for (const Pollutant pollutant : kAllocatedPollutants) {
      if (rides_on_sediment(source, pollutant)) least = std::min(least, remaining[pollutant]);
    }
    for (const Pollutant pollutant : kAllocatedPollutants) {
      if (rides_on_sediment(source, pollutant)) remaining[pollutant] = least;
    }
  }
}

}  // namespace loadline
