// Allocating and designing for dissolved aluminum. The expected doses come from scanning fresh simulations.
#include <algorithm>

#include "engine/equilibrium/guides.hpp"
#include "optimizer/parameters/scenario_parameter.hpp"
#include "service/calibration/monitoring.hpp"
#include "tests/service/input_support.hpp"

namespace loadline::test::dissolved_aluminum {
namespace {

// One reach of acid water with 5 mg/L of aluminum.
ScenarioFile acid_creek(Texts changes) {
  changes.insert(
      {{"period", "{start: 2020-01-01, end: 2020-01-02}"},
       {"chemistry", "{model: equilibrium}"},
       {"equilibrium", "{aluminum_solid: gibbsite}"},
       {"reach_defaults", "{length: 200 m, bottom_width: 1 m, manning_n: 0.04, slope: 0.01}"},
       {"reaches", "[{id: run}]"},
       {"sources", "[{id: portal, reach: run, category: aml, flow: 10 L/s, net_acidity: 60, al: 5}]"},
       {"categories", "{aml: {kind: nonpoint, max_reduction: 0%}}"},
       {"endpoints", "[{pollutant: al_dissolved, max: 0.087 mg/L}]"},
       {"allocation", "{order: [[aml]], add_alkalinity: true}"}});
  return read_small(changes);
}

bool meets_with(Scenario scenario, double dose_mg_l) {
  scenario.controls.dose_mg_l = {dose_mg_l};
  return simulate(scenario).met();
}

TEST_CASE("top-down finds the least dose in the narrow range between too acid and too alkaline") {
  const ScenarioFile file = acid_creek({{"equilibrium", "{aluminum_solid: gibbsite, reagent: caustic}"}});
  double least_mg_l = 0;
  while (least_mg_l < 100 && !meets_with(file.scenario, least_mg_l)) least_mg_l += 0.5;
  CHECK_FALSE(meets_with(file.scenario, 1.5 * least_mg_l));
  const Allocation allocation = allocate_top_down(file.scenario, file.allocation);
  CHECK(allocation.met());
  CHECK(allocation.controls.dose_mg_l[0] <= least_mg_l * 1.001);
  CHECK(allocation.controls.dose_mg_l[0] > least_mg_l - 0.5);
}

TEST_CASE("where no pH holds the aluminum, its total is cut to the criterion") {
  Texts changes{{"equilibrium", ""}, {"water_temperature", "5"}};
  const ScenarioFile fixed = acid_creek(changes);
  CHECK_FALSE(with_aluminum_held_by_ph(fixed.scenario));
  CHECK_FALSE(allocate_top_down(fixed.scenario, fixed.allocation).met());

  changes["categories"] = "{aml: {kind: nonpoint}}";
  const ScenarioFile file = acid_creek(changes);
  for (const Allocation& allocation : {allocate_top_down(file.scenario, file.allocation),
                                       allocate_optimally(file.scenario, file.allocation).allocation}) {
    CHECK(allocation.met());
    CHECK(5 * (1 - allocation.controls.remaining[0][Pollutant::al]) == near(5 - 0.087, 1e-3));
  }
}

TEST_CASE("the optimal method raises pH where that weighs less than cutting aluminum") {
  const ScenarioFile file = acid_creek({{"categories", "{aml: {kind: nonpoint, weight: {al: 100}}}"}});
  const OptimalAllocation optimal = allocate_optimally(file.scenario, file.allocation);
  CHECK(optimal.allocation.met());
  CHECK(optimal.top_down.controls.remaining[0][Pollutant::al] < 0.02);
  CHECK(optimal.allocation.controls.remaining[0][Pollutant::al] == 1);
}

TEST_CASE("a design meets pH and dissolved aluminum, and would not with 10% less") {
  const ScenarioFile file =
      acid_creek({{"sites", "[{id: portal, sources: portal, kinds: [lime_doser]}]"},
                  {"endpoints", "[{pollutant: al_dissolved, max: 0.087 mg/L}, {pollutant: ph, min: 6}]"}});
  const Design design = design_treatment(file.scenario, {});
  REQUIRE(design.met());
  Scenario smaller = file.scenario;
  smaller.controls = design.controls;
  CHECK(simulate(smaller).met());
  smaller.controls.trains.at(0).at(0).size *= 0.9;
  CHECK_FALSE(simulate(smaller).met());
}

TEST_CASE("a pond settles aluminum from neutral water, but not from overdosed water") {
  const auto left_mg_l = [](const std::string& dose) {
    const ScenarioFile file =
        acid_creek({{"sites", "[{id: portal, sources: portal}]"},
                    {"structures", "[{site: portal, kind: lime_doser, alkalinity: " + dose +
                                       "}, {site: portal, kind: settling_pond, area: 1 ha}]"}});
    return simulate(file.scenario).reaches[0].outlet->mg_l[Pollutant::al].back();
  };
  CHECK(left_mg_l("20 Mg/yr") < 0.05);
  CHECK(left_mg_l("60 Mg/yr") == near(5, 1e-6));
}

TEST_CASE("West Virginia's 2014 limits are on dissolved aluminum under equilibrium chemistry") {
  const ScenarioFile file = acid_creek({{"period", "{start: 2020-01-01, end: 2020-01-09}"},
                                        {"endpoints", ""},
                                        {"criteria", "[{name: wv-2014-trout}]"}});
  CHECK(std::ranges::count(file.scenario.endpoints, "al_dissolved", &Endpoint::name) == 2);
  CHECK(std::ranges::count(file.scenario.endpoints, "al", &Endpoint::name) == 0);
}

TEST_CASE("mistakes in equilibrium chemistry are reported with their lines") {
  const Texts::value_type on{"chemistry", "{model: equilibrium}"};
  check_messages(messages_of({{"endpoints", "[{pollutant: al_dissolved, max: 1}]"}}),
                 {":1: error: found pollutant 'al_dissolved'; expected al, or 'model: equilibrium'"});
  check_messages(messages_of({on, {"equilibrium", "{aluminum_solid: calcite}"}}),
                 {":2: error: found aluminum_solid 'calcite'"});
  check_messages(messages_of({on, {"equilibrium", "{without: [rain]}"}}), {":2: error"});
  check_messages(messages_of({{"chemistry", "{model: equilibrium, oxygen: simulated}"}}),
                 {":1: error: found oxygen"});
  check_messages(messages_of({{"background", "{sulfate: 20}"}}), {":1: warning"});
}

TEST_CASE("calibration compares the equilibrium pH, and refuses the parameters of the curve") {
  // 5 mg/L of acidity is 0.1 mmol/L of strong acid, which has pH 4.
  const ScenarioFile file =
      acid_creek({{"sources", "[{id: portal, reach: run, category: aml, flow: 10 L/s, net_acidity: 50}]"},
                  {"stations", "[{id: mouth, reach: run}]"},
                  {"samples",
                   "[{station: mouth, date: 2020-01-01, pollutant: ph, value: 4}, {station: mouth, date: "
                   "2020-01-02, pollutant: ph, value: 4}]"},
                  {"calibration", "{parameters: [{name: net_acidity_load, min: 0.01, max: 2}]}"}});
  const Monitoring& monitoring = *file.monitoring;
  const calibration::Calibration fitted =
      calibration::calibrate(file.scenario, monitoring.stations, monitoring.samples, monitoring.options, {});
  CHECK(fitted.fitting.values.at(0).value == near(0.1, 0.02));
  CHECK_THROWS_AS(find_parameter(file.scenario, "ph_shift"), UnknownParameter);
}

TEST_CASE("both allocators meet the example's endpoints" * doctest::test_suite("slow")) {
  const ScenarioFile file = read_scenario(source_dir() / "scenarios/dissolved-aluminum");
  CHECK(file.warnings.empty());
  const OptimalAllocation optimal = allocate_optimally(file.scenario, file.allocation);
  CHECK_FALSE(optimal.top_down.baseline.met());
  CHECK(optimal.top_down.met());
  CHECK(optimal.allocation.met());
}

}  // namespace
}  // namespace loadline::test::dissolved_aluminum
