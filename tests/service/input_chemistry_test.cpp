// Chemistry, weather and dated loads, from a scenario's text to its results. Expected values come from the
// definitions of the units, and from mixing by hand.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "service/cli/command_line.hpp"
#include "tests/service/input_support.hpp"
#include "tests/service/output_support.hpp"

namespace loadline::test {
namespace {

using enum Pollutant;

const std::string kStillAir = "{air_temperature: 15 C, wind: 0}";

std::string one_source(const std::string& keys) {
  return "[{id: s, reach: up, category: aml, " + keys + "}]";
}

TEST_CASE("the chemistry section and a reach's reactions are read, and default to the engine's own") {
  const ChemistrySettings plain = read_small({}).scenario.chemistry;
  CHECK(plain.ferrous_abiotic_constant == ChemistrySettings{}.ferrous_abiotic_constant);
  CHECK(plain.limestone_alkalinity_mg_l == ChemistrySettings{}.limestone_alkalinity_mg_l);
  CHECK(plain.heat_transfer_coefficient == ChemistrySettings{}.heat_transfer_coefficient);
  CHECK_FALSE((plain.ferric_log_k || plain.weather || plain.simulate_oxygen || plain.protons_add_acidity));

  const ScenarioFile file =
      read_small({{"chemistry",
                   "{oxygen: simulated, ferric_solubility: yes, ferrous_abiotic_constant: 3e10, "
                   "limestone_alkalinity: 40}"},
                  {"background", "{fe: 2, fe2: 25%, oxygen: 7}"},
                  {"reaches",
                   "[{id: up, al_rate: -1, bacteria: 150, limestone_rate: 0.5 /h, sediment_diameter: 2 um}, "
                   "{id: down, al_solubility: true, sediment_oxygen_demand: 0.09290304 g/ft2/d}]"}});
  CHECK(file.warnings.empty());
  const Scenario& scenario = file.scenario;
  CHECK(scenario.chemistry.simulate_oxygen);
  CHECK(scenario.chemistry.ferric_log_k == 4.891);
  CHECK(scenario.chemistry.ferrous_abiotic_constant == 3e10);
  CHECK(scenario.chemistry.limestone_alkalinity_mg_l == 40);
  CHECK((scenario.reaches[0].al_at_solubility && scenario.reaches[1].al_at_solubility));
  CHECK(scenario.reaches[0].al_rate == 0);
  CHECK(scenario.reaches[0].bacteria_mg_l == 150);
  CHECK(scenario.reaches[0].limestone_rate_per_day == 12);
  CHECK(scenario.reaches[1].sediment_demand_g_m2_day == near(1, 1e-12));
  CHECK(std::get<Concentration>(scenario.sources[0].loads[fe2]).mg_l == 0.5);
}

TEST_CASE("weather is monthly or dated, in any usual unit") {
  const Texts files{{"w.csv",
                     "date,Air Temperature (F),wind "
                     "(mph)\n2020-01-01,14,10\n2020-01-05,-99,\n2020-01-07,68,10\n2020-01-10,50,0\n"}};
  const Weather dated = *read_small({{"weather", "{file: w.csv}"}}, files).scenario.chemistry.weather;
  CHECK(dated.air_temperature_c[0] == near(-10, 1e-12));
  CHECK(dated.air_temperature_c[4] == near(10, 1e-12));
  CHECK(dated.wind_m_s[0] == near(4.4704, 1e-12));
  const Weather monthly =
      *read_small({{"period", "{start: 2020-01-31, end: 2020-02-01}"},
                   {"weather", "{air_temperature: [-2, 41 F, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], wind: 36 km/h}"}})
           .scenario.chemistry.weather;
  CHECK(monthly.air_temperature_c == DailySeries{-2, 5});
  CHECK(monthly.wind_m_s == DailySeries{10, 10});
  check_messages(messages_of({{"weather", "{air_temperature: 5 C}"}}), {"found no wind"});
  check_messages(messages_of({{"weather", "{air_temperature: 5 C, wind: 3}"}}), {"without a unit"});
}

TEST_CASE("thermal loads in any unit warm the stream by load / (flow x heat capacity)") {
  // 0.075 m3/s x 4.184 MJ/m3/C is 313.8 kW for each degree.
  for (const std::string load : {"627.6 kW", "54224.64 MJ/d", "2141460.09 BTU/h"}) {
    const Scenario scenario =
        read_small({{"weather", kStillAir}, {"sources", one_source("temperature: " + load)}}).scenario;
    CHECK(simulate(scenario).reaches[0].outlet->mg_l[temperature].back() == near(17, 1e-6));
  }
}

TEST_CASE("a key without effect is warned of, and an endpoint on what is not carried is refused") {
  const std::vector<std::pair<Texts, std::string>> cases{
      {{{"chemistry", "{ferric_log_k: 3}"}}, "warning: found ferric_log_k"},
      {{{"chemistry", "{ferric_solubility: true}"}}, "a reach with a sediment_diameter as well"},
      {{{"chemistry", "{heat_transfer_coefficient: 2e-5}"}}, "a weather section as well"},
      {{{"chemistry", "{limestone_alkalinity: 50}"}}, "limestone_rate as well"},
      {{{"chemistry", "{ferrous_abiotic_constant: 1e9}"}}, "fe2 in a source"},
      {{{"chemistry", "{protons_add_acidity: true}"}}, "acidity twice"},
      {{{"reaches", "[{id: up, bacteria: 5}, {id: down, bacteria: 6}]"}}, "warning: found bacteria '5'"},
      {{{"reaches", "[{id: up, sediment_oxygen_demand: 1 g/m2/d}]"}}, "'oxygen: simulated'"},
      {{{"reaches", "[{id: up, al_rate: 2, al_solubility: true}]"}}, "error: found al_rate"},
      {{{"background", "{oxygen: 5}"}}, "warning: found oxygen"},
      {{{"sources", one_source("temperature: 5 kW")}}, "warning: found temperature"},
      {{{"sources", one_source("fe2: 50%")}}, "this share has no effect"},
      {{{"sources", one_source("start: 2021-01-01")}}, "this one has no effect"},
      {{{"sources", one_source("start: 2020-01-05, end: 2020-01-04")}}, "no earlier than start"},
      {{{"sources", one_source("start: 1/5/2020")}}, "date_order"},
      {{{"endpoints", "[{pollutant: oxygen, min: 5}]"}}, "error: found pollutant 'oxygen'"},
      {{{"endpoints", "[{pollutant: temperature, max: 70 F}]"}}, "temperature needs a weather section"},
      {{{"endpoints", "[{pollutant: fe2, max: 1}]"}}, "fe2 needs fe2 in a source"},
      {{{"categories", "{aml: {kind: point, floor: {oxygen: 1}}}"}}, "unknown key 'oxygen'"},
  };
  for (const auto& [changes, expected] : cases) check_messages(messages_of(changes), {expected});
}

TEST_CASE("ferrous iron is refused where it exceeds total iron on any day") {
  const Texts files{
      {"fe.csv", "date,fe\n2020-01-01,9\n2020-01-07,3\n2020-01-08,3\n2020-01-09,3\n2020-01-10,3\n"}};
  const auto messages = [&](const std::string& keys) {
    return messages_of({{"max_gap", "9"}, {"sources", one_source(keys)}}, files);
  };
  check_messages(messages("flow: 1 L/s, fe: 2, fe2: 3"), {"error: found more fe2 than fe"});
  check_messages(messages("flow: 1 L/s, fe2: 3"), {"more fe2 than fe"});
  check_messages(messages("flow: 1 L/s, fe: 86.4 g/d, fe2: 1"), {});
  check_messages(messages("flow: 1 L/s, fe: {file: fe.csv}, fe2: 4.5"), {"filled", "on 2020-01-06"});
  check_messages(messages("flow: 1 L/s, fe: {file: fe.csv}, fe2: 100%"), {"filled"});
  // In the stream's 0.075 m3/s, 10 x Q is 0.75 mg/L.
  check_messages(messages("fe: {a: 1, b: 0}, fe2: {a: 10, b: 1}"), {});
  check_messages(messages("fe: {a: 0.7, b: 0}, fe2: {a: 10, b: 1}"), {"more fe2 than fe"});
  check_messages(messages_of({{"background", "{fe: 1, fe2: 2}"}}),
                 {"scenario.yaml:1: error: found more fe2"});
}

TEST_CASE("a pH curve comes from pairs or a table, and a reach's own comes before the default") {
  const Scenario scenario =
      read_small(
          {{"reach_defaults",
            "{length: 1 km, area: 1 km2, bottom_width: 2 m, slope: 0.01, ph_curve: [[100, 3], [0, 7]]}"},
           {"reaches", "[{id: a}, {id: b, ph_a: 6}, {id: c, ph_curve: ph.csv}]"}},
          {{"ph.csv", "net acidity (mg/L),pH\n0,8\n50,4\n"}})
          .scenario;
  CHECK(scenario.reaches[0].ph_curve.ph(25) == 6);
  CHECK(scenario.reaches[1].ph_curve.ph(0) == 6);
  CHECK(scenario.reaches[2].ph_curve.ph(12.5) == 7);

  const auto messages = [](const std::string& keys, Texts more = {}) {
    more["reaches"] = "[{id: a, ph_curve: " + keys + "}]";
    return messages_of(more);
  };
  check_messages(messages("[[0, 7], [10, 7.5]]"), {"never rises"});
  check_messages(messages("[[0, 7], [0, 6]]"), {"each net acidity once"});
  check_messages(messages("[[0, 7]]"), {"at least two points"});
  check_messages(messages("[[0, 7], [5]]"), {"a pair such as"});
  check_messages(messages("[[0, 7], [9, 6]], ph_b: -0.03"), {"either ph_curve"});
  check_messages(messages("[[0, 7], [9, 6]]", {{"chemistry", "{protons_add_acidity: true}"}}),
                 {"twice", "error: found a list of 2 for ph_curve"});
  check_messages(messages("[[0, 7], [9, 6]]", {{"endpoints", "[{pollutant: ph, min: 5}]"}}),
                 {"no load can change this verdict"});
}

TEST_CASE("allocation on paired points cuts to the edge of a flat, and stays finite beyond the curve") {
  for (const std::string statistic : {"", ", average: 3 d", ", percentile: 15"}) {
    const auto allocate = [&](const std::string& ph) {
      const ScenarioFile file =
          read_small({{"reaches", "[{id: up, ph_curve: [[-50, 8], [-10, 7], [10, 7], [50, 4]]}]"},
                      {"sources", one_source("flow: 75 L/s, net_acidity: 400")},
                      {"allocation", "{add_alkalinity: true}"},
                      {"endpoints", fmt::format("[{{pollutant: ph, min: {}{}}}]", ph, statistic)}});
      return allocate_top_down(file.scenario, file.allocation);
    };
    INFO(statistic);
    CHECK(allocate("7").controls.remaining[0][net_acidity] == near(0.05, 1e-4));
    CHECK(allocate("8").controls.dose_mg_l[0] == near(50, 1e-4));
    CHECK(allocate("3").cuts.empty());
    const Allocation beyond = allocate("9");
    CHECK_FALSE(beyond.met());
    CHECK(beyond.controls.dose_mg_l[0] == 0);
    CHECK(beyond.allocated.verdicts[0].value == near(7, 1e-9));
  }
}

const Texts kDatedFiles{{"dmr.csv",
                         "date,flow (L/s),net_acidity (mg/L),al "
                         "(lb/d)\n2020-01-03,75,40,1\n2020-01-04,75,-99,2\n2020-01-05,0,10,3\n"},
                        {"s.csv",
                         "id,reach,category,start,end,flow_file,net_acidity_file,al_file,fe_a,fe_b,fe2\n"
                         "s,up,aml,2020-01-03,2020-01-05,dmr.csv,dmr.csv,dmr.csv,4,-0.5,50%\n"}};

TEST_CASE("dated series need cover only the days that their source runs, in YAML or in a table") {
  const ScenarioFile table = read_small({{"sources", "s.csv"}}, kDatedFiles);
  const ScenarioFile yaml = read_small(
      {{"sources",
        one_source("start: 2020-01-03, end: 2020-01-05, flow: {file: dmr.csv}, net_acidity: {file: dmr.csv}, "
                   "al: {file: dmr.csv, column: al}, fe: {a: 4, b: -0.5}, fe2: 50%")}},
      kDatedFiles);
  CHECK(exact_text(table) == exact_text(yaml));
  CHECK(table.warnings.empty());
  const Source& source = table.scenario.sources[0];
  CHECK(std::get<DatedConcentration>(source.loads[net_acidity]).mg_l ==
        DailySeries{0, 0, 40, -99, 10, 0, 0, 0, 0, 0});
  CHECK(std::get<DatedLoad>(source.loads[al]).kg_yr[3] == near(2 * 0.45359237 * 365.25, 1e-12));
  // Two days in ten of 4 x 0.075^0.5 g/s.
  CHECK(simulate(table.scenario).sources[0].kg_yr[fe2] ==
        near(0.5 * 0.2 * 4 * std::sqrt(0.075) * 31557.6, 1e-6));

  check_messages(messages_of({{"sources", one_source("al: {file: dmr.csv}")}}, kDatedFiles),
                 {"values of al for 2020-01-03 to 2020-01-05"});
  check_messages(
      messages_of(
          {{"sources", one_source("start: 2020-01-03, end: 2020-01-04, net_acidity: {file: dmr.csv}")}},
          kDatedFiles),
      {"without water"});
  check_messages(messages_of({{"sources", one_source("fe: {file: x.csv}")}},
                             {{"x.csv", "date,fe\n2020-01-01,1 kg/d\n2020-01-10,1 mg/L\n"}}),
                 {"a load, as in the rows above", "max_gap"});
}

TEST_CASE("an allocation reports oxygen, temperature and ferrous iron, and its scenario reads back") {
  const InputFolder folder(kDatedFiles);
  folder.write(
      "scenario.yaml",
      small_scenario(
          {{"weather", kStillAir},
           {"chemistry", "{oxygen: simulated}"},
           {"reaches", "[{id: up, ph_curve: [[-50, 8], [50, 4]]}]"},
           {"sources", "[s.csv, {id: hot, reach: up, category: permit, temperature: 1 MW, oxygen: 1 kg/d}]"},
           {"endpoints",
            "[{pollutant: fe, max: 1}, {pollutant: temperature, max: 68 F, margin: 9 F}, "
            "{pollutant: oxygen, min: 5}, {pollutant: fe2, max: 0.01}]"}}));
  std::ostringstream out;
  const auto run = [&](const std::string& command, const std::string& from, const std::string& to,
                       const std::string& units) {
    const std::vector<std::string> words{
        command, folder.path() / from, "--out", folder.path() / to, "--units", units};
    return run_command_line(words, {out, out, false});
  };
  const auto lines = [&](const std::string& name) {
    return output::lines_of(output::text_of(folder.path() / name));
  };
  run("allocate", "scenario.yaml", "a", "si");
  INFO(out.str());
  CHECK(output::has(out.str(), "An allocation makes no cuts for temperature."));
  CHECK(output::has(out.str(), "Also carried: ferrous iron, oxygen, temperature."));
  const auto result = nlohmann::json::parse(output::text_of(folder.path() / "a/result.json"));
  CHECK(result["endpoints"][0]["met"] == true);
  CHECK(result["endpoints"][1]["target"].get<double>() == near(15, 1e-12));
  CHECK(result["shortfalls"].size() == 2);
  CHECK(result["budget"].size() == 6);
  CHECK(result["heat"]["sources"][1]["kw"].get<double>() == near(1000, 1e-9));
  // 1 MW and 0.075 m3/s at 15 C for ten days, and as much water again for two.
  const double in_gj = 864 + 12 * 0.075 * 86400 * 15 * 4.184e-3;
  CHECK(result["heat"]["in_gj"].get<double>() == near(in_gj, 1e-9));
  CHECK(lines("a/budget.csv")[0].ends_with(
      ",heat_in (GJ),heat_out (GJ),heat_removed (GJ),heat_stored (GJ),heat_lost (GJ)"));
  CHECK(output::has(lines("a/budget.csv")[7], ",5744.22,"));

  run("simulate", "a/scenario", "b", "us");
  const auto again = nlohmann::json::parse(output::text_of(folder.path() / "b/result.json"));
  for (std::size_t i = 0; i < 4; ++i)
    CHECK(again["endpoints"][i]["value"] == result["endpoints"][i]["value"]);
  CHECK(lines("b/daily.csv")[0].ends_with(",mn (mg/L),fe2 (mg/L),oxygen (mg/L),temperature (F)"));
  CHECK(lines("b/daily.csv").back().ends_with(",64.7361"));  // 15 C + 1,000 / 313.8.
}

}  // namespace
}  // namespace loadline::test
