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
  }
  for (Site& site : scenario.sites) site.carrier_flow_m3_s *= factor;
  scenario.flow_scale *= factor;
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
  if (const auto& equilibrium = scenario.chemistry.equilibrium) {
    using enum Pollutant;
    for (const Pollutant always : {fe2, carbon, sulfate, calcium, mn_oxide}) carried.add(always);
    for (const Pollutant ion : {magnesium, sodium, potassium, chloride}) add_if_given(ion);
    if (equilibrium->reagent == speciation::Reagent::caustic) carried.add(sodium);
  }
  if (scenario.chemistry.simulate_oxygen) carried.add(Pollutant::oxygen);
  if (scenario.chemistry.weather) carried.add(Pollutant::temperature);
  return carried;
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
