#include "engine/simulation/model.hpp"

#include "engine/transport/dispersion.hpp"

namespace loadline {

Model::Model(const Scenario& scenario_to_run)
    : scenario(scenario_to_run),
      network(scenario),
      calendar(scenario.period),
      climate(scenario.water_temperature_c, calendar),
      flows(route_water(scenario, network, calendar)),
      tube_counts(choose_tube_counts(scenario, network, flows)),
      segment_of_source(scenario.sources.size()),
      endpoints_of_reach(scenario.reaches.size()),
      carried{Pollutant::net_acidity, Pollutant::fe, Pollutant::al, Pollutant::mn} {
  for (std::size_t segment = 0; segment < network.segments.size(); ++segment) {
    for (const std::size_t source : network.segments[segment].sources) segment_of_source[source] = segment;
  }
  for (std::size_t endpoint = 0; endpoint < scenario.endpoints.size(); ++endpoint) {
    for (const std::size_t reach : scenario.endpoints[endpoint].reaches)
      endpoints_of_reach[reach].push_back(endpoint);
  }
}

DailySum Model::segment_load(std::size_t segment, Pollutant pollutant, const Controls& controls) const {
  const Segment& place = network.segments[segment];
  const std::span<const double> stream_m3_day = flows[segment].inflow_m3_day;
  DailySum load(scenario, calendar);
  for (const std::size_t source : place.sources) {
    load.add_load(scenario.sources[source], pollutant, controls.remaining_of(source, pollutant),
                  stream_m3_day);
  }
  if (pollutant == Pollutant::net_acidity && place.start_m == 0) {
    load.add_series(stream_m3_day, -controls.dose_of(place.reach));
  }
  return load;
}

DailySum Model::source_load(std::size_t source, Pollutant pollutant, double remaining) const {
  DailySum load(scenario, calendar);
  load.add_load(scenario.sources[source], pollutant, remaining,
                flows[segment_of_source[source]].inflow_m3_day);
  return load;
}

PollutantSet Model::needed_for(Pollutant pollutant) const {
  PollutantSet needed{pollutant};
  if (pollutant == Pollutant::al || pollutant == Pollutant::mn) needed.add(Pollutant::net_acidity);
  if (pollutant == Pollutant::mn) needed.add(Pollutant::fe);
  return needed;
}

}  // namespace loadline
