#include "tests/support/builders.hpp"

namespace loadline::test {

Scenario empty_scenario(std::size_t days, std::size_t warm_up_days) {
  const Date start = Date::of(2001, 1, 1);
  Scenario scenario;
  scenario.period = {.start = start, .end = start + static_cast<int>(days - 1), .warm_up_days = warm_up_days};
  scenario.gauges = {{.id = "gauge", .runoff_m_s = DailySeries(days, 1e-8)}};
  return scenario;
}

std::size_t add_reach(Scenario& scenario, const std::string& id, std::optional<std::size_t> downstream) {
  scenario.reaches.push_back(
      {.id = id,
       .downstream = downstream,
       .length_m = 1000,
       .channel = {.bottom_width_m = 2, .side_slope = 2, .manning_n = 0.04, .slope = 0.001}});
  return scenario.reaches.size() - 1;
}

std::size_t add_category(Scenario& scenario, const Category& category) {
  scenario.categories.push_back(category);
  return scenario.categories.size() - 1;
}

Source& add_source(Scenario& scenario, std::size_t reach, const SourceWater& water,
                   const PerPollutant<SourceLoad>& loads) {
  const std::string id = "source-" + std::to_string(scenario.sources.size());
  scenario.sources.push_back({.id = id, .reach = reach, .water = water, .loads = loads});
  return scenario.sources.back();
}

void add_inflow_series(Scenario& scenario, std::size_t reach, Pollutant pollutant, const DailySeries& m3_s,
                       const DailySeries& mg_l) {
  constexpr double kStrongMgL = 100;
  DatedFlow strong;
  DatedFlow clean;
  for (std::size_t day = 0; day < m3_s.size(); ++day) {
    strong.m3_s.push_back(m3_s[day] * (mg_l[day] / kStrongMgL));
    clean.m3_s.push_back(m3_s[day] - strong.m3_s.back());
  }
  add_source(scenario, reach, strong, only(pollutant, Concentration{kStrongMgL}));
  add_source(scenario, reach, clean);
}

MonthlyFlow steady_flow(double m3_s) {
  MonthlyFlow flow;
  flow.m3_s.fill(m3_s);
  return flow;
}

PerPollutant<SourceLoad> only(Pollutant pollutant, const SourceLoad& load) {
  PerPollutant<SourceLoad> loads;
  loads[pollutant] = load;
  return loads;
}

PerPollutant<SourceLoad> quality(double acidity_mg_l, double fe_mg_l, double al_mg_l, double mn_mg_l) {
  PerPollutant<SourceLoad> loads;
  loads[kAcidity] = Concentration{acidity_mg_l};
  loads[kFe] = Concentration{fe_mg_l};
  loads[kAl] = Concentration{al_mg_l};
  loads[kMn] = Concentration{mn_mg_l};
  return loads;
}

Controls no_controls(const Scenario& scenario) {
  Controls controls;
  controls.remaining.assign(scenario.sources.size(), PerPollutant<double>::all(1));
  controls.dose_mg_l.assign(scenario.reaches.size(), 0);
  return controls;
}

DailyValues outlet_of(const Scenario& scenario, std::size_t reach) {
  return simulate(scenario).reaches.at(reach).outlet.value();
}

}  // namespace loadline::test
