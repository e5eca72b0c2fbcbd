#include "engine/watershed/scenario.hpp"

#include <algorithm>

#include "engine/equilibrium/settings.hpp"

namespace loadline {

bool Controls::any() const {
  const auto is_cut = [](const PerPollutant<double>& left) { return left != PerPollutant<double>::all(1); };
  return std::ranges::any_of(remaining, is_cut) || !std::ranges::all_of(trains, &Train::empty) ||
         std::ranges::any_of(dose_mg_l, [](double dose) { return dose != 0; });
}

const Train& Controls::train_of(std::size_t site) const {
  static const Train kNothing;
  return trains.empty() ? kNothing : trains[site];
}

void scale_flows(Scenario& scenario, double factor) {
  const auto scale = [factor](auto& flows) {
    for (double& flow : flows) flow *= factor;
  };
  for (Gauge& gauge : scenario.gauges) scale(gauge.runoff_m_s);
  for (Reach& reach : scenario.reaches) scale(reach.supplied_flow_m3_s);
  for (Source& source : scenario.sources) {
    if (auto* monthly = std::get_if<MonthlyFlow>(&source.water)) scale(monthly->m3_s);
    if (auto* dated = std::get_if<DatedFlow>(&source.water)) scale(dated->m3_s);
    if (auto* shared = std::get_if<SharedFlow>(&source.water)) shared->scale *= factor;
  }
  for (Site& site : scenario.sites) site.carrier_flow_m3_s *= factor;
  scenario.flow_scale *= factor;
}

// The die-off in fresh water without sunlight is from Mancini (1978).
PerPollutant<AddedPollutant> ready_made_pollutants() {
  PerPollutant<AddedPollutant> added;
  added[Pollutant::fecal_coliform].decay_per_day = 0.8;
  added[Pollutant::selenium].tmdl_by_flow = true;
  return added;
}

PollutantSet carried_pollutants(const Scenario& scenario) {
  PollutantSet carried{Pollutant::net_acidity, Pollutant::fe, Pollutant::al, Pollutant::mn};
  const auto add_if_given = [&](Pollutant pollutant) {
    const auto gives = [&](const Source& source) {
      return !std::holds_alternative<NoLoad>(source.loads[pollutant]);
    };
    if (std::ranges::any_of(scenario.sources, gives)) carried.add(pollutant);
  };
  add_if_given(Pollutant::fe2);
  for (std::size_t index = 0; index < kGivenPollutantCount; ++index) {
    const auto pollutant = static_cast<Pollutant>(index);
    if (!scenario.added[pollutant].name.empty()) carried.add(pollutant);
    if (is_added(pollutant) && !is_declared(pollutant)) add_if_given(pollutant);
    if (scenario.sediment && whole_of(pollutant) == Pollutant::tss) carried.add(pollutant);
  }
  if (const auto& equilibrium = scenario.chemistry.equilibrium) {
    using enum Pollutant;
    for (const Pollutant always : {fe2, carbon, sulfate, calcium, mn_oxide}) carried.add(always);
    for (const Pollutant ion : {magnesium, sodium, potassium}) add_if_given(ion);
    if (equilibrium->reagent == speciation::Reagent::caustic) carried.add(sodium);
  }
  if (scenario.chemistry.simulate_oxygen) carried.add(Pollutant::oxygen);
  if (scenario.chemistry.weather) carried.add(Pollutant::temperature);
  return carried;
}

PollutantSet allocated_pollutants(const Scenario& scenario) {
  PollutantSet allocated;
  for (const Pollutant pollutant : carried_pollutants(scenario)) {
    const bool is_only_an_ion = is_major_ion(pollutant) && scenario.chemistry.equilibrium &&
                                std::ranges::count(scenario.endpoints, pollutant, &Endpoint::pollutant) == 0;
    if (can_be_cut(pollutant) && !is_only_an_ion) allocated.add(pollutant);
  }
  return allocated;
}

const DailySeries& flow_pattern_of(const Scenario& scenario, std::size_t reach) {
  const DailySeries& runoff_m_s = scenario.gauges[scenario.reaches[reach].gauge].runoff_m_s;
  return runoff_m_s.empty() ? scenario.reaches[reach].supplied_flow_m3_s : runoff_m_s;
}

void add_background_sources(Scenario& scenario, const PerPollutant<SourceLoad>& quality) {
  for (std::size_t index = 0; index < scenario.reaches.size(); ++index) {
    const Reach& reach = scenario.reaches[index];
    if (reach.area_m2 <= 0 && !reach.is_supplied()) continue;
    scenario.sources.push_back(
        {.id = "background:" + reach.id,
         .reach = index,
         .category = kBackground,
         .water = reach.is_supplied() ? SourceWater(BalancingFlow{}) : LandRunoff{reach.area_m2},
         .loads = quality});
  }
}

}  // namespace loadline
