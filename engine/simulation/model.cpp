#include "engine/simulation/model.hpp"

#include "engine/chemistry/kinetics.hpp"
#include "engine/transport/dispersion.hpp"

namespace loadline {

Model::Model(const Scenario& scenario_to_run, Routing routing)
    : scenario(scenario_to_run),
      network(scenario),
      calendar(scenario.period),
      climate(scenario.water_temperature_c),
      flows(route_water(scenario, network, calendar, routing)),
      tube_counts(choose_tube_counts(scenario, network, flows)),
      segment_of_source(scenario.sources.size()),
      segment_of_site(scenario.sites.size()),
      site_of_source(scenario.sources.size()),
      endpoints_of_reach(scenario.reaches.size()),
      carried(carried_pollutants(scenario)) {
  for (const Reach& reach : scenario.reaches) {
    takes_sub_steps.push_back(!Kinetics({scenario, reach, carried}).is_basic());
    is_coupled_ = is_coupled_ || takes_sub_steps.back();
  }
  for (std::size_t segment = 0; segment < network.segments.size(); ++segment) {
    for (const std::size_t source : network.segments[segment].sources) segment_of_source[source] = segment;
    for (const std::size_t site : network.segments[segment].sites) {
      segment_of_site[site] = segment;
      for (const std::size_t source : scenario.sites[site].sources) site_of_source[source] = site;
    }
  }
  for (std::size_t endpoint = 0; endpoint < scenario.endpoints.size(); ++endpoint) {
    for (const std::size_t reach : scenario.endpoints[endpoint].reaches)
      endpoints_of_reach[reach].push_back(endpoint);
  }
  for (std::size_t index = 0; index < scenario.sources.size(); ++index) {
    if (!std::holds_alternative<BalancingFlow>(scenario.sources[index].water)) continue;
    DatedFlow gain;
    for (const double m3_day : flows[segment_of_source[index]].gained_m3_day)
      gain.m3_s.push_back(m3_day / kSecondsPerDay);
    balancing_.emplace(index, scenario.sources[index]).first->second.water = std::move(gain);
  }
}

const Source& Model::source(std::size_t index) const {
  const Source& given = scenario.sources[index];
  return std::holds_alternative<BalancingFlow>(given.water) ? balancing_.at(index) : given;
}

void Model::add_source(DailySum& load, std::size_t source, Pollutant pollutant, double remaining) const {
  const Source& entering = this->source(source);
  load.add_load(entering, pollutant, remaining, flows[segment_of_source[source]].inflow_m3_day);
  if (gives_concentration(entering.loads[pollutant])) return;
  if (pollutant == Pollutant::temperature) load.add_water_times(entering, scenario.water_temperature_c);
  if (pollutant == Pollutant::oxygen) load.add_water_times(entering, climate.oxygen_mg_l);
}

DailySum Model::segment_load(std::size_t segment, Pollutant pollutant, const Controls& controls) const {
  const Segment& place = network.segments[segment];
  const std::span<const double> stream_m3_day = flows[segment].inflow_m3_day;
  DailySum load(scenario, calendar);
  for (const std::size_t source : place.sources) {
    if (site_of_source[source] && !controls.train_of(*site_of_source[source]).empty()) continue;
    add_source(load, source, pollutant, controls.remaining_of(source, pollutant));
  }
  for (const std::size_t site : place.sites) {
    if (scenario.sites[site].in_stream() || controls.train_of(site).empty()) continue;
    const std::shared_ptr<const Effluents::Loads> effluent = effluents_.of(*this, site, controls);
    load.add_shared({effluent, &(*effluent)[pollutant]});
  }
  if (pollutant == Pollutant::net_acidity && place.start_m == 0) {
    load.add_series(stream_m3_day, -controls.dose_of(place.reach));
  }
  return load;
}

DailySum Model::source_load(std::size_t source, Pollutant pollutant, double remaining) const {
  DailySum load(scenario, calendar);
  add_source(load, source, pollutant, remaining);
  return load;
}

bool Model::treats_the_stream(const Controls& controls) const {
  for (std::size_t site = 0; site < controls.trains.size(); ++site) {
    if (scenario.sites[site].in_stream() && !controls.trains[site].empty()) return true;
  }
  return false;
}

PollutantSet Model::needed_for(Pollutant pollutant, const Controls& controls) const {
  if (is_coupled_ || treats_the_stream(controls)) return carried;
  PollutantSet needed{pollutant};
  if (pollutant == Pollutant::al || pollutant == Pollutant::mn) needed.add(Pollutant::net_acidity);
  if (pollutant == Pollutant::mn) needed.add(Pollutant::fe);
  return needed;
}

}  // namespace loadline
