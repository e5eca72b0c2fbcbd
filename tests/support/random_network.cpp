#include "tests/support/random_network.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "tests/support/builders.hpp"

namespace loadline::test {
namespace {

constexpr std::size_t kNetworkDays = 50;

/// The standard fixes this engine's output but not that of its distributions, so they are not used.
class Dice {
 public:
  explicit Dice(std::uint32_t seed) : engine_(seed) {}

  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_()) / 0x1p32;
  }
  double log_between(double low, double high) { return low * std::pow(high / low, between(0, 1)); }
  bool chance(double share) { return between(0, 1) < share; }
  std::size_t below(std::size_t count) { return engine_() % count; }

  template <class T>
  void shuffle(std::vector<T>& rows) {
    for (std::size_t left = rows.size(); left > 1; --left) std::swap(rows[left - 1], rows[below(left)]);
  }

 private:
  std::mt19937 engine_;
};

/// Storms and recessions about `typical`; every other series stops for some days, perhaps from the first.
DailySeries random_hydrograph(Dice& dice, double typical) {
  DailySeries series(kNetworkDays);
  double level = 1;
  for (double& value : series) {
    level = 0.05 + 0.7 * level + (dice.chance(0.15) ? dice.log_between(0.5, 20) : 0);
    value = typical * level;
  }
  if (dice.chance(0.5)) {
    const std::size_t first = dice.chance(0.2) ? 0 : dice.below(kNetworkDays - 10);
    std::fill_n(&series[first], 1 + dice.below(10), 0.0);
  }
  return series;
}

void add_random_reach(Dice& dice, Scenario& scenario) {
  const std::size_t index = scenario.reaches.size();
  Reach& reach = scenario.reaches[add_reach(scenario, "r" + std::to_string(index))];
  if (index > 0 && dice.chance(0.85)) reach.downstream = dice.below(index);
  reach.length_m = dice.log_between(100, 10000);
  reach.area_m2 = dice.chance(0.85) ? dice.log_between(1e6, 2e7) : 0;
  reach.channel = {dice.between(0.5, 6), dice.between(0.5, 3), dice.between(0.03, 0.15),
                   dice.log_between(5e-4, 0.05)};
  if (dice.chance(0.2)) (dice.chance(0.5) ? reach.channel.bottom_width_m : reach.channel.side_slope) = 0;
  reach.dispersion_m2_day = dice.chance(0.5) ? dice.log_between(1e2, 1e6) : 0;
  reach.sediment_diameter_m = dice.chance(0.7) ? dice.log_between(5e-7, 5e-6) : 0;
  reach.ph_curve = {dice.between(6.2, 6.8), -dice.between(0.01, 0.03)};
  reach.al_rate = dice.chance(0.7) ? dice.log_between(1e-18, 1e-13) : 0;
  reach.mn_rate = dice.chance(0.7) ? dice.log_between(1, 1e4) : 0;
}

SourceWater random_water(Dice& dice) {
  const double m3_s = dice.log_between(0.001, 0.05);
  switch (dice.below(3)) {
    case 0:
      return DatedFlow{random_hydrograph(dice, m3_s)};
    case 1:
      return LandRunoff{m3_s * 1e8};
    default:
      MonthlyFlow flow;
      for (double& month : flow.m3_s) month = dice.chance(0.1) ? 0 : m3_s * dice.between(0.5, 2);
      return flow;
  }
}

SourceLoad random_load(Dice& dice, double mg_l, bool has_water) {
  const double kg_yr = mg_l * 0.01 * kKgYrPerGS;
  switch (dice.below(has_water ? 5 : 4)) {
    case 0:
      return NoLoad{};
    case 1:
      return ConstantLoad{kg_yr};
    case 2:
      return FlowFollowingLoad{kg_yr};
    case 3:
      return PowerLaw{mg_l / 10, dice.between(-0.5, 0.3)};
    default:
      return Concentration{mg_l};
  }
}

void add_random_source(Dice& dice, Scenario& scenario) {
  const std::size_t reach = dice.below(scenario.reaches.size());
  const bool is_permit = dice.chance(0.3);
  const bool has_water = is_permit || dice.chance(0.6);
  Source& source = add_source(scenario, reach, has_water ? random_water(dice) : NoWater{});
  source.category = is_permit ? kPermits : kMineLand;
  if (dice.chance(0.4)) {
    source.position_m = scenario.reaches[reach].length_m * std::min(1.0, dice.between(0, 1.2));
  }
  for (const Pollutant pollutant : kAllocatedPollutants) {
    const double mg_l = pollutant == kAcidity ? dice.between(-100, 500) : dice.log_between(1, 30);
    source.loads[pollutant] = is_permit ? Concentration{mg_l} : random_load(dice, mg_l, has_water);
  }
}

void add_random_endpoints(Dice& dice, Scenario& scenario) {
  const Margin five_percent{.amount = 0.05, .is_share = true};
  scenario.endpoints = {{.is_ph = true, .min = 5.8, .margin = {.amount = 0.2}},
                        {.pollutant = kFe, .max = 1.5, .margin = five_percent, .average_days = 4},
                        {.pollutant = kAl, .max = 0.75, .margin = five_percent},
                        {.pollutant = kMn, .max = 1}};
  for (Endpoint& endpoint : scenario.endpoints) {
    endpoint.reaches.resize(scenario.reaches.size());
    std::iota(endpoint.reaches.begin(), endpoint.reaches.end(), 0);
    endpoint.along = dice.chance(0.25);
    endpoint.below_flow_m3_s = dice.chance(0.25) ? 0.02 : 0;
    if (dice.chance(0.2)) {
      endpoint.percentile = endpoint.is_ph ? 10 : 90;
    } else if (dice.chance(0.25)) {
      endpoint.exceedances = Exceedances{.count = 1, .years = 0.1};
    }
  }
  scenario.endpoints.push_back({.pollutant = kFe, .max = 0.5, .margin = five_percent, .reaches = {0}});
}

void add_random_chemistry(Dice& dice, ChemistrySettings& chemistry) {
  chemistry.simulate_oxygen = true;
  chemistry.protons_add_acidity = dice.chance(0.25);
  if (dice.chance(0.5)) chemistry.ferric_log_k = dice.between(5, 16);
  Weather& weather = chemistry.weather.emplace();
  for (std::size_t day = 0; day < kNetworkDays; ++day) {
    weather.air_temperature_c.push_back(dice.between(-10, 30));
    weather.wind_m_s.push_back(dice.chance(0.1) ? 0 : dice.between(0, 8));
  }
}

void add_random_reactions(Dice& dice, Reach& reach) {
  reach.al_at_solubility = dice.chance(0.3);
  reach.bacteria_mg_l = dice.chance(0.5) ? dice.log_between(1, 1000) : 0;
  reach.limestone_rate_per_day = dice.chance(0.4) ? dice.log_between(0.1, 100) : 0;
  reach.sediment_demand_g_m2_day = dice.chance(0.5) ? dice.log_between(0.1, 10) : 0;
}

void add_random_qualities(Dice& dice, Source& source) {
  if (dice.chance(0.2)) {
    source.loads[kFe] = DatedLoad{random_hydrograph(dice, 0.1 * kKgYrPerGS)};
    source.loads[Pollutant::fe2] = source.loads[kFe];
  } else if (const auto* iron = std::get_if<Concentration>(&source.loads[kFe])) {
    source.loads[Pollutant::fe2] = Concentration{dice.between(0, 1) * iron->mg_l};
  }
  if (std::holds_alternative<NoWater>(source.water)) return;
  if (dice.chance(0.4))
    source.loads[Pollutant::oxygen] = Concentration{dice.chance(0.5) ? 0 : dice.between(0, 12)};
  if (dice.chance(0.4)) source.loads[Pollutant::temperature] = Concentration{dice.between(0, 35)};
}

}  // namespace

Scenario random_network(std::uint32_t seed) {
  Dice dice(seed);
  Scenario scenario = empty_scenario(kNetworkDays, dice.below(6));
  scenario.gauges[0].runoff_m_s = random_hydrograph(dice, 1e-8);
  for (double& month : scenario.water_temperature_c) month = dice.between(1, 25);
  add_category(scenario, {.id = "aml"});
  add_category(scenario, {.id = "permit", .kind = CategoryKind::point});
  for (const Pollutant metal : {kFe, kAl, kMn}) scenario.categories[kPermits].floor[metal].mg_l = 0.4;

  const std::size_t reaches = 3 + dice.below(7);
  for (std::size_t count = 0; count < reaches; ++count) add_random_reach(dice, scenario);
  for (std::size_t count = 0; count < 2 * reaches; ++count) add_random_source(dice, scenario);
  add_background_sources(scenario, quality(-15, 0.05, 0.05, 0.03));
  add_random_endpoints(dice, scenario);
  return scenario;
}

Scenario with_random_processes(Scenario scenario, std::uint32_t seed) {
  Dice dice(~seed);
  add_random_chemistry(dice, scenario.chemistry);
  for (Reach& reach : scenario.reaches) {
    add_random_reactions(dice, reach);
    // Eq. 18 against fast limestone takes thousands of sub-steps a day; the hard cases have that pair.
    if (scenario.chemistry.protons_add_acidity) reach.limestone_rate_per_day = 0;
  }
  for (Source& source : scenario.sources) add_random_qualities(dice, source);
  return scenario;
}

Scenario with_rows_shuffled(const Scenario& scenario, std::uint32_t seed) {
  Dice dice(seed);
  Scenario shuffled = scenario;
  dice.shuffle(shuffled.reaches);
  dice.shuffle(shuffled.sources);
  const auto move = [&](std::size_t& reach) {
    reach = index_of(shuffled.reaches, scenario.reaches[reach].id);
  };
  for (Reach& reach : shuffled.reaches) {
    if (reach.downstream) move(*reach.downstream);
  }
  for (Source& source : shuffled.sources) move(source.reach);
  for (Endpoint& endpoint : shuffled.endpoints) std::ranges::for_each(endpoint.reaches, move);
  return shuffled;
}

}  // namespace loadline::test
