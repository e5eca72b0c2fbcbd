// Each process at steady flow, against its closed form or a Runge-Kutta solution of the published equations.
#include <algorithm>
#include <cmath>
#include <functional>

#include "tests/support/builders.hpp"
#include "tests/support/figures.hpp"
#include "tests/support/reference.hpp"
#include "tests/support/reference_chemistry.hpp"

namespace loadline::test {
namespace {

using enum Pollutant;
using reference::Water;

constexpr double kBatchM3S = 0.1;
constexpr double kSaturatedAt15C = 10.084;  // mg/L of oxygen, from the table in Standard Methods 4500-O.

/// One reach at 15 C, and the water that enters it.
struct Batch {
  Scenario scenario = empty_scenario(3);
  Water inlet;

  Batch() {
    add_reach(scenario, "creek");
    reach().ph_curve.b = -0.05;
    inlet[oxygen] = kSaturatedAt15C;
    inlet[temperature] = 15;
  }
  Reach& reach() { return scenario.reaches[0]; }
  void set_ph(double ph) { inlet[net_acidity] = reference::net_acidity_mg_l(reach().ph_curve, ph); }
  double settling_per_day() { return reference::settling_per_day(reach(), kBatchM3S, 15); }

  /// The worst error in anything carried, with the reach from 0.3 to 30 km long (22 minutes to 1.5 days).
  /// It is a share of the exact value, or of the least that matters if that is more.
  double error_against(const std::function<void(double days, Water& water)>& react) {
    constexpr Water kLeast{{1, 0.01, 0.01, 0.01, 0.01, 0.1, 1}};
    scenario.sources.clear();
    Source& source = add_source(scenario, 0, steady_flow(kBatchM3S));
    for (const Pollutant pollutant : carried_pollutants(scenario))
      source.loads[pollutant] = Concentration{inlet[pollutant]};
    if (inlet[fe2] > 0) source.loads[fe2] = Concentration{inlet[fe2]};
    double worst = 0;
    for (const double length_m : {300.0, 1000.0, 3000.0, 10000.0, 30000.0}) {
      reach().length_m = length_m;
      Water exact = inlet;
      react(reference::travel_days(reach(), kBatchM3S), exact);
      const DailyValues outlet = outlet_of(scenario);
      for (const Pollutant pollutant : carried_pollutants(scenario)) {
        const double scale = std::max(std::abs(exact[pollutant]), kLeast[pollutant]);
        for (const double mg_l : outlet.mg_l[pollutant])
          worst = worse(worst, std::abs(mg_l - exact[pollutant]) / scale);
      }
    }
    return worst;
  }
  double error_against_runge_kutta() {
    return error_against(
        [&](double, Water& water) { water = reference::after_reach(scenario, kBatchM3S, water); });
  }
};

/// Warm, acid, oxygen-poor mine water that limestone carries through neutral, while the air cools it.
Batch every_process() {
  Batch batch;
  batch.inlet = {{60, 25, 5, 3, 20, 4, 24}};
  batch.scenario.chemistry.simulate_oxygen = true;
  batch.scenario.chemistry.weather = Weather{DailySeries(3, 8), DailySeries(3, 1)};
  Reach& reach = batch.reach();
  reach.ph_curve.b = -0.015;
  reach.sediment_diameter_m = 2e-6;
  reach.al_rate = 1e-15;
  reach.mn_rate = 1000;
  reach.bacteria_mg_l = 100;
  reach.limestone_rate_per_day = 2;
  reach.sediment_demand_g_m2_day = 2;
  return batch;
}

TEST_CASE("ferrous iron oxidizes and then settles as Bateman's solution says, from pH 3 to 8.5") {
  for (const double bacteria_mg_l : {0.0, 3000.0}) {
    double worst = 0;
    for (int halves = 6; halves <= 17; ++halves) {
      Batch batch;
      batch.set_ph(halves / 2.0);
      batch.inlet[fe] = 25;
      batch.inlet[fe2] = 20;
      batch.reach().sediment_diameter_m = 2e-6;
      batch.reach().bacteria_mg_l = bacteria_mg_l;
      const double k = reference::ferrous_loss_per_day(halves / 2.0, 15, kSaturatedAt15C, bacteria_mg_l);
      const double s = batch.settling_per_day();
      worst = worse(worst, batch.error_against([&](double days, Water& water) {
        water[fe2] = 20 * std::exp(-k * days);
        water[fe] = water[fe2] + 5 * std::exp(-s * days) +
                    20 * k / (s - k) * (std::exp(-k * days) - std::exp(-s * days));
      }));
    }
    check_within_1_percent(
        bacteria_mg_l > 0 ? "ferrous oxidation, with bacteria" : "ferrous oxidation, abiotic", worst);
  }
}

TEST_CASE("oxygen tends to the balance of reaeration and sediment demand") {
  double worst = 0;
  for (const double slope : {0.0001, 0.001, 0.03}) {  // The last is fast enough for eq. 14's second form.
    for (const double first_mg_l : {2.0, 12.0}) {
      Batch batch;
      batch.scenario.chemistry.simulate_oxygen = true;
      batch.inlet[oxygen] = first_mg_l;
      Reach& reach = batch.reach();
      reach.channel.slope = slope;
      reach.sediment_demand_g_m2_day = 3;
      const double k =
          reference::reaeration_per_day(reach.length_m / reference::travel_days(reach, kBatchM3S),
                                        reference::hydraulic_depth_m(reach.channel, kBatchM3S), 15);
      const double balance =
          kSaturatedAt15C - 3 / reference::hydraulic_radius_m(reach.channel, kBatchM3S) / k;
      REQUIRE(balance > 1);
      worst = worse(worst, batch.error_against([&](double days, Water& water) {
        water[oxygen] = balance + (first_mg_l - balance) * std::exp(-k * days);
      }));
    }
  }
  check_within_1_percent("reaeration and sediment demand", worst);
}

TEST_CASE("oxygen sags below a ferrous discharge and recovers") {
  Batch batch;
  batch.scenario.chemistry.simulate_oxygen = true;
  batch.set_ph(6.8);
  batch.inlet[fe] = batch.inlet[fe2] = 100;
  batch.reach().channel.slope = 0.0002;
  batch.reach().sediment_demand_g_m2_day = 1;
  check_within_1_percent("oxygen sag", batch.error_against_runge_kutta());
  CHECK(outlet_of(batch.scenario).mg_l[oxygen][0] > 8);
  batch.reach().length_m = 1000;
  CHECK(outlet_of(batch.scenario).mg_l[oxygen][0] < 4);
}

TEST_CASE("limestone draws the water toward saturation, and never back") {
  double worst = 0;
  for (const double b : {-0.02, -0.05}) {  // They stop at 75 mg/L of alkalinity, and at pH 8.3.
    for (const double first_mg_l : {500.0, -5.0, -200.0}) {
      Batch batch;
      batch.inlet[net_acidity] = first_mg_l;
      batch.reach().ph_curve.b = b;
      batch.reach().limestone_rate_per_day = 4;
      const double saturated = std::max(-75.0, reference::net_acidity_mg_l(batch.reach().ph_curve, 8.3));
      worst = worse(worst, batch.error_against([&](double days, Water& water) {
        if (first_mg_l > saturated)
          water[net_acidity] = std::lerp(saturated, first_mg_l, std::exp(-4 * days));
      }));
    }
  }
  check_within_1_percent("limestone", worst);
}

TEST_CASE("water follows each day's air temperature and wind") {
  const Weather weather{{25, 5, 30, -10, 12, 20}, {0.3, 0.1, 0.6, 0.2, 0, 4}};
  Scenario scenario = empty_scenario(6);
  scenario.chemistry.weather = weather;
  Reach& reach = scenario.reaches[add_reach(scenario, "creek")];
  reach.length_m = 25000;
  add_source(scenario, 0, steady_flow(kBatchM3S));
  const double stay_days = reference::travel_days(reach, kBatchM3S);
  const double per_wind = 1e-5 * 86400 / reference::hydraulic_depth_m(reach.channel, kBatchM3S);
  // An exponential approach on each day of the stay. Frost draws the water toward 0 C.
  const auto leaving_c = [&](double leaves) {
    double celsius = 15;
    for (double now = leaves - stay_days; now < leaves;) {
      const double until = std::min(leaves, std::floor(now) + 1);
      const auto day = static_cast<std::size_t>(std::max(0.0, now));
      celsius = std::lerp(std::max(0.0, weather.air_temperature_c[day]), celsius,
                          std::exp(-per_wind * weather.wind_m_s[day] * (until - now)));
      now = until;
    }
    return celsius;
  };
  const DailySeries found = outlet_of(scenario).mg_l[temperature];
  double worst = 0;
  for (std::size_t day = 0; day < found.size(); ++day) {
    double mean = 0;
    for (int part = 0; part < 500; ++part)
      mean += leaving_c(static_cast<double>(day) + (part + 0.5) / 500) / 500;
    worst = worse(worst, std::abs(found[day] / mean - 1));
  }
  check_within_1_percent("heat exchange", worst);
}

TEST_CASE("aluminum is held to its solubility") {
  double worst = 0;
  for (const double ph : {4.0, 4.7, 5.0, 5.5, 7.0}) {
    Batch batch;
    batch.set_ph(ph);
    batch.inlet[al] = 20;
    batch.reach().al_at_solubility = true;
    batch.reach().limestone_rate_per_day = 0.2;  // So that the solubility falls along the reach.
    const PhCurve curve = batch.reach().ph_curve;
    worst = worse(worst, batch.error_against([&](double days, Water& water) {
      water[net_acidity] =
          std::lerp(reference::net_acidity_mg_l(curve, 8.3), water[net_acidity], std::exp(-0.2 * days));
      water[al] = std::min(20.0, std::exp(35.071 - 6.9078 * reference::ph(curve, water[net_acidity])));
    }));
  }
  check_within_1_percent("aluminum solubility", worst);
}

TEST_CASE("only ferric iron above its solubility settles") {
  double worst = 0;
  for (const double ph : {2.6, 2.9, 3.2, 3.6, 6.0}) {
    Batch batch;
    batch.set_ph(ph);
    batch.inlet[fe] = 20;
    batch.scenario.chemistry.ferric_log_k = 4.891;
    batch.reach().sediment_diameter_m = 2e-6;
    const double soluble = std::min(20.0, 55847 * std::pow(10, 4.891 - 3 * ph));
    worst = worse(worst, batch.error_against([&](double days, Water& water) {
      water[fe] = std::lerp(soluble, 20, std::exp(-batch.settling_per_day() * days));
    }));
  }
  check_within_1_percent("ferric solubility", worst);
}

TEST_CASE("eq. 18 adds the acidity of what precipitates") {
  double worst = 0;
  for (const double ph : {5.0, 6.2, 7.0}) {
    Batch batch;
    batch.inlet = {{0, 3, 1, 1, 1, kSaturatedAt15C, 15}};
    batch.set_ph(ph);
    batch.scenario.chemistry.protons_add_acidity = true;
    batch.reach().al_rate = 1e-13;
    batch.reach().mn_rate = 1e4;
    worst = worse(worst, batch.error_against_runge_kutta());
  }
  check_within_1_percent("eq. 18", worst);
}

TEST_CASE("with eq. 18, aluminum precipitates until its own protons hold the rest in solution") {
  Batch batch;
  batch.set_ph(5.5);
  batch.inlet[al] = 5;
  batch.scenario.chemistry.protons_add_acidity = true;
  batch.reach().al_at_solubility = true;
  const auto ph_at = [](double mg_l) { return -std::log10(std::pow(10, -5.5) + 3 * (5 - mg_l) / 26981.54); };
  const double left =
      reference::root([&](double mg_l) { return mg_l - std::exp(35.071 - 6.9078 * ph_at(mg_l)); }, 0, 5);
  check_within_1_percent("eq. 18 with aluminum solubility", batch.error_against([&](double, Water& water) {
    water[al] = left;
    water[net_acidity] = reference::net_acidity_mg_l(batch.reach().ph_curve, ph_at(left));
  }));
}

TEST_CASE("all the processes together follow Runge-Kutta") {
  check_within_1_percent("all processes together", every_process().error_against_runge_kutta());
}

}  // namespace
}  // namespace loadline::test
