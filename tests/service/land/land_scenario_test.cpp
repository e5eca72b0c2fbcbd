// Land from a scenario's words to its results. Expected values are worked by hand on pavement that holds no
// water, from which all the rain runs off.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "engine/land/landscape.hpp"
#include "optimizer/parameters/scenario_parameter.hpp"
#include "service/cli/command_line.hpp"
#include "tests/service/input_support.hpp"
#include "tests/service/output_support.hpp"

namespace loadline::test::output::land_scenarios {
namespace {

using enum Pollutant;

// 12 mm on each of ten days, from a square kilometre.
constexpr double kRainM3Yr = 12'000 * 365.25;

std::string rainy_days(const std::string& fifth = "12") {
  std::string csv = "date,precipitation (mm),evaporation (mm)\n";
  for (int day = 1; day <= 10; ++day)
    csv += fmt::format("2020-01-{:02},{},0\n", day, day == 5 ? fifth : "12");
  return csv;
}

// `land` starts on line 1, and `more` follows its fourth line.
std::string paved(const std::string& areas, const std::string& more = "", const std::string& use = "") {
  return "land:\n  stations: [{id: sky, file: rain.csv, latitude: 39, snow: none, storm_hours: 24}]\n"
         "  uses: [{id: lot, category: urban, impervious: true, cepsc: 0 in" +
         use + "}]\n  areas: [" + areas + "]\n" + more +
         R"(period: {start: 2020-01-01, end: 2020-01-10, warm_up: 2 d}
reaches: [{id: run, area: 1 km2, length: 100 m, bottom_width: 2 m, slope: 0.01}]
categories: {urban: {kind: nonpoint}, sewer: {kind: point}}
)";
}

const std::string kWholeLot = "{reach: run, lot: 1 km2}";

ScenarioFile read_land(const std::string& yaml) {
  return read_scenario(InputFolder(Texts{{"scenario.yaml", yaml}, {"rain.csv", rainy_days()}}).path());
}

std::vector<std::string> land_messages(const std::string& yaml, const std::string& rain = rainy_days()) {
  std::vector<std::string> messages =
      InputFolder(Texts{{"scenario.yaml", yaml}, {"rain.csv", rain}}).messages();
  std::erase_if(messages, [](const std::string& message) { return has(message, ": note: "); });
  return messages;
}

double kg_yr_of(const Scenario& scenario, const Simulation& simulation, const std::string& source,
                Pollutant pollutant) {
  const auto found = std::ranges::find(scenario.sources, source, &Source::id);
  REQUIRE_MESSAGE(found != scenario.sources.end(), source);
  return simulation.sources[static_cast<std::size_t>(found - scenario.sources.begin())].kg_yr[pollutant];
}

std::string run_or_fail(const std::vector<std::string>& words) {
  std::ostringstream out;
  std::ostringstream err;
  REQUIRE_MESSAGE(run_command_line(words, {out, err, false}) == ExitStatus::done, err.str());
  return out.str();
}

TEST_CASE("an MS4 gets the WLA of its area, and wet deposition adds to the runoff's own") {
  const ScenarioFile file = read_land(
      paved("{reach: run, lot: 75 ha}, {reach: run, lot: 25 ha, ms4: TOWN}",
            "  ms4_category: sewer\n  quality: [{land_use: lot, pollutant: chloride, surface: 38}]\n"
            "  deposition: [{pollutant: chloride, wet: 2}]\n"));
  const Allocation allocation = allocate_top_down(file.scenario, file.allocation);
  CHECK(allocation.allocated.reaches[0].mean_flow_m3_s == near(12'000.0 / 86400, 1e-4));
  const auto row = std::ranges::find(allocation.tmdl, chloride, &TmdlRow::pollutant);
  REQUIRE(row != allocation.tmdl.end());
  CHECK(row->wla_kg_yr == near(0.25 * 0.04 * kRainM3Yr, 1e-4));
  CHECK(row->la_kg_yr == near(0.75 * 0.04 * kRainM3Yr, 1e-4));
}

TEST_CASE("a first step to a TSS concentration cuts the iron in that sediment too") {
  const ScenarioFile file = read_land(paved(kWholeLot, "  subwatersheds: [{fe_potency: 80 lb/ton}]\n",
                                            ", kser: 0.05, jser: 1, nvsi: 100 g/m2/d, affix: 0") +
                                      "first_steps: [{category: urban, tss: 100 mg/L}]\n");
  const Allocation allocation = allocate_top_down(file.scenario, file.allocation);
  CHECK(kg_yr_of(file.scenario, allocation.baseline, "lot:run:surface", tss) > 0.2 * kRainM3Yr);
  CHECK(kg_yr_of(file.scenario, allocation.allocated, "lot:run:surface", tss) == near(0.1 * kRainM3Yr, 1e-4));
  CHECK(kg_yr_of(file.scenario, allocation.allocated, "lot:run:surface", fe) ==
        near(0.004 * kRainM3Yr, 1e-4));
}

TEST_CASE("outlets, overflows and a construction allowance have the loads of their water") {
  const ScenarioFile file = read_land(paved(
      "{reach: run, lot: 70 ha}",
      R"(  outlets: [{id: pit, reach: run, category: sewer, land_use: lot, area: 20 ha, pump: 10 L/s, fe: 3}]
  overflows:
    - {id: low, reach: run, category: sewer, land_use: lot, area: 5 ha, trigger: 10 mm, fe: 1}
    - {id: high, reach: run, category: sewer, land_use: lot, area: 5 ha, trigger: 15 mm, fe: 1}
  construction: {land_use: lot, category: sewer}
  subwatersheds: [{construction: 2.5%}]
)"));
  const Simulation simulation = simulate(file.scenario);
  CHECK(kg_yr_of(file.scenario, simulation, "pit", fe) == near(0.2 * 0.003 * kRainM3Yr, 1e-4));
  CHECK(kg_yr_of(file.scenario, simulation, "pit:pumped", fe) == near(0.003 * 864 * 365.25, 1e-9));
  CHECK(kg_yr_of(file.scenario, simulation, "low", fe) == near(0.05 * 0.001 * kRainM3Yr, 1e-4));
  CHECK(kg_yr_of(file.scenario, simulation, "high", fe) == 0);
  CHECK(kg_yr_of(file.scenario, simulation, "construction:run", tss) == near(0.025 * 0.1 * kRainM3Yr, 1e-4));
}

TEST_CASE("the sediment target is the reference's yield over the watershed's area") {
  const Scratch scratch;
  put(scratch / "lot/rain.csv", rainy_days());
  put(scratch / "lot/scenario.yaml", paved(kWholeLot,
                                           "  quality: [{land_use: lot, pollutant: tss, surface: 50}]\n"
                                           "  sediment_reference: {yield: 1095.75 kg/ha/yr}\n"));
  run_or_fail({"simulate", (scratch / "lot").string(), "--out", (scratch / "out").string()});
  // The load is 0.05 x kRainM3Yr = 219.15 Mg/yr.
  CHECK(lines_of(text_of(scratch / "out/sediment_targets.csv")).at(1) == "run,1,109.575,219.15,50");
}

TEST_CASE("mistakes in the land name their file and line") {
  check_messages(land_messages(paved(kWholeLot)), {});
  check_messages(land_messages(paved(kWholeLot), rainy_days("")),
                 {"rain.csv:7: warning: found no precipitation for 2020-01-05"});
  check_messages(land_messages(paved(kWholeLot) + "max_gap: 0\n", rainy_days("NA")),
                 {"rain.csv:7: error: found no precipitation"});
  check_messages(land_messages(paved(kWholeLot), rainy_days("-3")),
                 {"rain.csv:6: error: found precipitation '-3'"});
  check_messages(land_messages(paved("{reach: run, lot: 95 ha}")),
                 {"scenario.yaml:4: warning: found land that adds up to 0.95 km2"});
  check_messages(land_messages(paved("{reach: run, lot: 50 ha}")),
                 {"scenario.yaml:4: error: found land that adds up to 0.5 km2"});
  check_messages(land_messages(paved(kWholeLot) + "endpoints: [{pollutant: fe, max: 1, below_flow: 7Q10}]\n"),
                 {"scenario.yaml:8: error: found below_flow '7Q10'"});
  check_messages(land_messages(paved(kWholeLot) + "hydrology: {runoff: 1 mm/d}\n"),
                 {"warning: found land in every reach"});
  check_messages(land_messages(paved(kWholeLot, "", ", nsur: 4")),
                 {"scenario.yaml:3: error: found nsur '4'"});
  check_messages(
      land_messages(paved(kWholeLot, "  quality: [{land_use: lot, pollutant: fe, build_up: 2 mg/L}]\n")),
      {"scenario.yaml:5: error: found build_up '2 mg/L'"});
}

TEST_CASE("a land use that is changed by name gives what a scenario written with that value gives") {
  const auto with_soil = [](const std::string& infilt) {
    std::string yaml = paved(
        kWholeLot, "  quality: [{land_use: lot, pollutant: net_acidity, surface: 10, groundwater: -30}]\n");
    return read_land(yaml.replace(yaml.find("impervious: true"), 16, "infilt: " + infilt)).scenario;
  };
  Scenario changed = with_soil("0.2 in/h");
  const DailyValues before = *simulate(changed).reaches[0].outlet;
  set_parameter(changed, find_parameter(changed, "net_acidity_load"), 2);
  set_parameter(changed, find_parameter(changed, "infilt@use:lot"), 0.02);
  refresh_land(changed);
  Scenario written = with_soil("0.02 in/h");
  const double plain_kg_yr = kg_yr_of(written, simulate(written), "lot:run:surface", net_acidity);
  const Simulation after = simulate(changed);
  CHECK(after.reaches[0].outlet->flow_m3_s.back() ==
        near(simulate(written).reaches[0].outlet->flow_m3_s.back(), 1e-9));
  CHECK(after.reaches[0].outlet->flow_m3_s.back() > 1.1 * before.flow_m3_s.back());
  CHECK(kg_yr_of(changed, after, "lot:run:surface", net_acidity) == near(2 * plain_kg_yr, 1e-9));
  CHECK(kg_yr_of(changed, after, "lot:run:subsurface", net_acidity) ==
        near(kg_yr_of(written, simulate(written), "lot:run:subsurface", net_acidity), 1e-9));
}

TEST_CASE("screen grades a station, and potency finds the slope that the samples were made with") {
  const Scratch scratch;
  fs::current_path(scratch.path());
  std::string csv = "station,date,TSS (mg/L),Total Fe (mg/L),pH\n";
  for (int day = 1; day <= 6; ++day)
    csv += fmt::format("A,2020-01-0{},{},{},4\n", day, 10 * day, 0.25 + 0.5 * day);
  put("./samples.csv", csv);
  run_or_fail({"potency", "samples.csv", "--out", "fit"});
  CHECK(lines_of(text_of("fit/potency.csv")).at(1) == "A,6,0.05,0.25,1,1,0.05");
  run_or_fail({"screen", "samples.csv", "--out", "grades"});
  CHECK(has(text_of("grades/screening.csv"), "A,acidity,ph,s.u.,6,4,definite"));
}

TEST_CASE("the mixed example fails for each pollutant, and its allocation reads back as met" *
          doctest::test_suite("slow")) {
  const Scratch scratch;
  fs::current_path(scratch.path());
  run_or_fail({"allocate", (source_dir() / "scenarios/mixed-land-use").string(), "--out", "out"});
  const nlohmann::json result = nlohmann::json::parse(text_of("out/result.json"));
  for (const char* pollutant : {"fe", "al_dissolved", "ph", "chloride", "selenium", "fecal_coliform"}) {
    CHECK_MESSAGE(std::ranges::any_of(result["endpoints"],
                                      [&](const nlohmann::json& row) {
                                        return row["pollutant"] == pollutant && row["baseline_met"] == false;
                                      }),
                  std::string(pollutant));
  }
  for (const nlohmann::json& row : result["budget"]) CHECK(std::abs(row["error"].get<double>()) < 1e-6);
  CHECK(simulate(read_scenario("out/scenario").scenario).met());
}

// The criteria are those of Table 4-1 of the Monongahela report.
TEST_CASE("calibrated on ten years of the Big Coal River, the land meets every criterion on the next ten" *
          needs_shared() * doctest::test_suite("slow")) {
  const Scratch scratch;
  fs::current_path(scratch.path());
  fs::copy(source_dir() / "scenarios/big-coal", "coal");
  const std::string record = (shared_dir() / "data/flow/mopex_03198500_big_coal.dly").string();
  run_or_fail({"import", "weather", record, "--out", "coal"});
  run_or_fail({"import", "flow", record, "--gauge-area", "391 mi2", "--out", "coal"});
  CHECK(has(run_or_fail({"calibrate", "coal/river.yaml", "--out", "out"}), "18 of 18 errors in the volume"));
  const nlohmann::json result = nlohmann::json::parse(text_of("out/result.json"));
  CHECK(result["agreement"].back()["trial"] == "held out");
  CHECK(result["agreement"].back()["nse"].get<double>() > 0.6);
  const Scenario calibrated = read_scenario("out/scenario").scenario;
  CHECK(parameter_value(calibrated, find_parameter(calibrated, "lzsn")) ==
        near(result["parameters"][0]["value"].get<double>(), 1e-12));
}

}  // namespace
}  // namespace loadline::test::output::land_scenarios
