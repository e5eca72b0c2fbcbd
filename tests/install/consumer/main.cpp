// 0.1 m3/s at 10 mg/L of iron, under a limit of 2 mg/L: by hand, a fifth of the load may remain.
#include <cmath>
#include <cstdio>
#include <exception>

#include "optimizer/allocation/allocation.hpp"

int main() try {
  using loadline::Pollutant;
  const loadline::Date start = loadline::Date::of(2001, 1, 1);
  loadline::Scenario scenario;
  scenario.period = {.start = start, .end = start + 9, .warm_up_days = 2};
  scenario.gauges = {{.id = "gauge", .runoff_m_s = loadline::DailySeries(10, 1e-8)}};
  scenario.reaches = {
      {.id = "creek", .length_m = 1000, .channel = {.bottom_width_m = 2, .manning_n = 0.04, .slope = 0.01}}};
  scenario.categories.push_back({.id = "mine"});
  loadline::MonthlyFlow flow;
  flow.m3_s.fill(0.1);
  scenario.sources = {{.id = "portal", .category = 1, .water = flow}};
  scenario.sources[0].loads[Pollutant::fe] = loadline::Concentration{10};
  scenario.endpoints = {{.pollutant = Pollutant::fe, .max = 2, .reaches = {0}}};

  const loadline::Allocation allocation = loadline::allocate_top_down(scenario, {.order = {{1}}});
  return std::abs(allocation.controls.remaining_of(0, Pollutant::fe) - 0.2) < 1e-3 ? 0 : 1;
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
