#include "engine/simulation/model.hpp"

#include "engine/chemistry/kinetics.hpp"
#include "engine/equilibrium/assumed_ions.hpp"
#include "engine/equilibrium/water_batch.hpp"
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
  if (scenario.chemistry.equilibrium)
    equilibrium = std::make_shared<StreamSolvers>(*scenario.chemistry.equilibrium);
  for (const Reach& reach : scenario.reaches) {
    takes_sub_steps.push_back(equilibrium || !Kinetics({scenario, reach, carried}).is_basic());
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
  if (std::optional<DailySeries> assumed =
          equilibrium ? assumed_load(*this, source, pollutant) : std::nullopt)
    return load.add_shared(std::make_shared<const DailySeries>(std::move(*assumed)));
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
  const double dose_mg_l = place.start_m == 0 ? controls.dose_of(place.reach) : 0;
  if (pollutant == Pollutant::net_acidity) {
    load.add_series(stream_m3_day, -dose_mg_l);
  } else if (equilibrium) {
    load.add_series(stream_m3_day,
                    dose_mg_l * brought_by(scenario.chemistry.equilibrium->reagent)[pollutant]);
  }
  return load;
}

DailySum Model::source_load(std::size_t source, Pollutant pollutant, double remaining) const {
  DailySum load(scenario, calendar);
  add_source(load, source, pollutant, remaining);
  return load;
}

std::string Model::place_and_day(std::size_t segment, std::size_t day) const {
  const Date::Civil date = scenario.period.date_of(day).civil();
  const auto two_digits = [](int number) { return (number < 10 ? "-0" : "-") + std::to_string(number); };
  return "in reach '" + reach_of(segment).id + "' on " + std::to_string(date.year) + two_digits(date.month) +
         two_digits(date.day);
}

bool Model::treats_the_stream(const Controls& controls) const {
  for (std::size_t site = 0; site < controls.trains.size(); ++site) {
    if (scenario.sites[site].in_stream() && !controls.trains[site].empty()) return true;
  }
  return false;
}

PollutantSet Model::needed_for(Pollutant pollutant, const Controls& controls) const {
  const bool follows_heat =
      scenario.added[pollutant].decay_per_day > 0 && carried.has(Pollutant::temperature);
  if ((is_coupled_ && !is_added(pollutant)) || follows_heat || treats_the_stream(controls)) return carried;
  if (whole_of(pollutant) == Pollutant::tss && scenario.sediment)
    return {Pollutant::tss, Pollutant::sand, Pollutant::silt};
  PollutantSet needed{pollutant};
  if (pollutant == Pollutant::al || pollutant == Pollutant::mn) needed.add(Pollutant::net_acidity);
  if (pollutant == Pollutant::mn) needed.add(Pollutant::fe);
  return needed;
}

}  // namespace loadline
