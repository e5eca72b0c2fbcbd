#include "bench/generated_network.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "bench/bench.hpp"

namespace loadline::bench {
namespace {

// The standard distributions differ between libraries; the generator does not.
class Dice {
 public:
  double share() { return static_cast<double>(generator_() >> 11) * 0x1p-53; }
  double between(double low, double high) { return low * std::pow(high / low, share()); }

 private:
  std::mt19937_64 generator_{2001};
};

// Each reach splits its catchment at random between two tributaries, a small one more often than not,
// which gives long mainstems. Returns how many reaches each catchment holds.
std::vector<std::size_t> grow_tree(std::size_t count, Dice& dice, std::vector<Reach>& reaches) {
  std::vector<std::size_t> sizes{count};
  reaches.assign(1, {});
  for (std::size_t index = 0; index < sizes.size(); ++index) {
    const std::size_t above = sizes[index] - 1;
    const auto smaller =
        above < 2
            ? 0
            : static_cast<std::size_t>(std::pow(static_cast<double>(above) / 2, std::pow(dice.share(), 2)));
    for (const std::size_t size : {smaller, above - smaller}) {
      if (size == 0) continue;
      sizes.push_back(size);
      reaches.push_back({.downstream = index});
    }
  }
  return sizes;
}

void shape_reach(Reach& reach, std::size_t catchment_reaches, Dice& dice) {
  const double drainage_km2 = 2.5 * static_cast<double>(catchment_reaches);
  reach.length_m = dice.between(500, 5000);
  reach.area_m2 = 1e6 * dice.between(1, 5);
  reach.channel = {.bottom_width_m = 0.7 * std::sqrt(drainage_km2),
                   .side_slope = 2,
                   .manning_n = dice.between(0.04, 0.3) / std::pow(drainage_km2, 0.1),
                   .slope = dice.between(0.03, 0.15) / std::pow(drainage_km2, 0.55)};
  reach.dispersion_m2_day = dice.share() < 0.05 ? 1e5 : 1000;
  reach.sediment_diameter_m = 1e-6 * dice.between(1, 3);
  reach.al_rate = 1e-18;
  reach.mn_rate = 1;
}

std::size_t category_named(const Scenario& scenario, std::string_view id) {
  return static_cast<std::size_t>(std::ranges::find(scenario.categories, id, &Category::id) -
                                  scenario.categories.begin());
}

void add_mines(Scenario& scenario, std::size_t reach, Dice& dice) {
  if (dice.share() < 0.5) {
    const double strength = dice.between(0.02, 5);
    const auto load = [&](double kg_yr) { return ConstantLoad{kg_yr * strength * dice.between(0.5, 2)}; };
    scenario.sources.push_back({.id = "aml-" + std::to_string(reach),
                                .reach = reach,
                                .category = category_named(scenario, "aml"),
                                .loads = {{load(10000), load(600), load(800), load(200)}}});
  }
  if (dice.share() < 0.2) {
    MonthlyFlow flow;
    const double mean_m3_s = dice.between(0.0005, 0.01);
    for (double& month : flow.m3_s) month = mean_m3_s * dice.between(0.5, 2);
    scenario.sources.push_back(
        {.id = "outlet-" + std::to_string(reach),
         .reach = reach,
         .category = category_named(scenario, "permit"),
         .water = flow,
         .loads = {{Concentration{0.14}, Concentration{3.2}, Concentration{4.3}, Concentration{2}}}});
  }
}

}  // namespace

ScenarioFile generated_network(std::size_t reaches, std::size_t days) {
  ScenarioFile file = read_scenario(example_path("paint-creek"));
  Scenario& scenario = file.scenario;
  scenario.period.end = scenario.period.date_of(days - 1);
  DailySeries& runoff = scenario.gauges.front().runoff_m_s;
  const DailySeries record = runoff;
  runoff.resize(days);
  for (std::size_t day = 0; day < days; ++day) runoff[day] = record[day % record.size()];

  Dice dice;
  const std::vector<std::size_t> sizes = grow_tree(reaches, dice, scenario.reaches);
  scenario.sources.clear();
  scenario.sites.clear();
  scenario.controls = {};
  std::vector<std::size_t> trout;
  for (std::size_t index = 0; index < reaches; ++index) {
    scenario.reaches[index].id = std::to_string(index + 1);
    shape_reach(scenario.reaches[index], sizes[index], dice);
    add_mines(scenario, index, dice);
    if (sizes[index] >= 15 && sizes[index] <= 50) trout.push_back(index);
  }
  add_background_sources(
      scenario, {{Concentration{-15}, Concentration{0.05}, Concentration{0.05}, Concentration{0.03}}});
  // Paint Creek's last endpoint is that of its trout water.
  for (Endpoint& endpoint : scenario.endpoints) {
    endpoint.reaches.resize(reaches);
    std::iota(endpoint.reaches.begin(), endpoint.reaches.end(), 0);
  }
  scenario.endpoints.back().reaches = trout;
  return file;
}

}  // namespace loadline::bench
