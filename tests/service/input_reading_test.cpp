// Scenarios that are right. Expected values are worked by hand from the text that is read.
#include <fstream>
#include <sstream>

#include "service/input/sections/section.hpp"
#include "service/land/land_section.hpp"
#include "tests/service/input_support.hpp"

namespace loadline::test {
namespace {

using enum Pollutant;

std::string gauge_of(const std::vector<std::string>& flows) {
  std::string csv = "Date,Flow (m3/s)\n";
  int day = 0;
  for (const std::string& flow : flows)
    csv.append(format_date(Date::of(2020, 1, 1) + day++)).append(",").append(flow).append("\n");
  return csv;
}

const Texts kGauged{{"hydrology", "{gauge: {file: g.csv, drainage_area: 1000 km2}}"}};

TEST_CASE("a small scenario takes the documented defaults, which are the engine's") {
  const ScenarioFile file = read_small({});
  const Scenario& scenario = file.scenario;
  CHECK(file.warnings.empty());
  CHECK(scenario.period.days() == 10);
  CHECK(scenario.period.warm_up_days == 0);
  CHECK(scenario.gauges.at(0).runoff_m_s.at(9) == near(1.5e-8, 1e-12));
  CHECK(scenario.water_temperature_c == Scenario{}.water_temperature_c);
  CHECK(scenario.solver.tolerance == SolverSettings{}.tolerance);
  CHECK(scenario.solver.dry_flow_m3_s == SolverSettings{}.dry_flow_m3_s);
  const Reach& up = scenario.reaches.at(0);
  CHECK(up.downstream == 1);
  CHECK_FALSE(scenario.reaches.at(1).downstream);
  CHECK(up.length_m == 1000);
  CHECK(up.channel.side_slope == 2);
  CHECK(up.channel.manning_n == 0.035);
  CHECK(up.dispersion_m2_day + up.sediment_diameter_m + up.al_rate + up.mn_rate == 0);
  CHECK(up.ph_curve.a == PhCurve{}.a);
  CHECK(up.ph_curve.b == PhCurve{}.b);
  CHECK(scenario.sources.at(1).id == "background:down");
  CHECK(scenario.controls.remaining.empty());
  CHECK(file.allocation.order == std::vector<std::vector<std::size_t>>{{2}, {1}});  // aml, then permit.
  CHECK_FALSE(file.allocation.add_alkalinity);
}

TEST_CASE("ids are text, a reach's own value beats the default, and there may be several outlets") {
  const Scenario scenario =
      read_small({{"reaches", "[{id: 010, downstream: 10, length: 500 ft}, {id: 10}, {id: 8}]"}}).scenario;
  CHECK(scenario.reaches.at(0).id == "010");
  CHECK(scenario.reaches.at(0).downstream == 1);
  CHECK(scenario.reaches.at(0).length_m == near(152.4, 1e-12));
  CHECK_FALSE(scenario.reaches.at(2).downstream);
}

TEST_CASE("every kind of source reads the same from a table as inline") {
  const std::string flows =
      "date,other,Portal (L/s)\n2019-12-31,x,1\n2020-01-01,x,2\n2020-01-09,x,10\n2020-01-10,x,0\n";
  const ScenarioFile inline_rows = read_small({{"sources", R"(
  - {id: a, reach: up, category: permit, position: 0.25 km, flow: 2 L/s, fe: 3, al: 500 ug/L, mn: 2 kg/d}
  - {id: b, reach: down, category: aml, area: 2 km2, fe: {a: 4, b: -0.5}}
  - {id: c, reach: down, category: background, pattern: flow, net_acidity: -2 Mg/yr, fe: 0}
  - {id: d, reach: up, category: aml, flow: {file: q.csv, column: Portal}}
  - {id: e, reach: up, category: aml, flow: [1 cms, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2 cms]})"}},
                                              {{"q.csv", flows}});
  const std::vector<Source>& sources = inline_rows.scenario.sources;
  CHECK(sources[0].position_m == 250);
  CHECK(sources[0].category == 1);
  CHECK(std::get<MonthlyFlow>(sources[0].water).m3_s[6] == 0.002);
  CHECK(std::get<Concentration>(sources[0].loads[fe]).mg_l == 3);
  CHECK(std::get<Concentration>(sources[0].loads[al]).mg_l == 0.5);
  CHECK(std::get<ConstantLoad>(sources[0].loads[mn]).kg_yr == 730.5);
  CHECK(std::holds_alternative<NoLoad>(sources[0].loads[net_acidity]));
  CHECK(std::get<LandRunoff>(sources[1].water).area_m2 == 2e6);
  CHECK(std::get<PowerLaw>(sources[1].loads[fe]).a == 4);
  CHECK(std::get<PowerLaw>(sources[1].loads[fe]).b == -0.5);
  CHECK(std::holds_alternative<NoWater>(sources[2].water));
  CHECK(std::get<FlowFollowingLoad>(sources[2].loads[net_acidity]).mean_kg_yr == -2000);
  CHECK(std::holds_alternative<NoLoad>(sources[2].loads[fe]));
  CHECK(std::get<DatedFlow>(sources[3].water).m3_s.at(4) == near(0.006, 1e-12));
  CHECK(std::get<MonthlyFlow>(sources[4].water).m3_s[11] == 2);

  const ScenarioFile tables =
      read_small({{"sources", "[s.csv, m.csv]"}},
                 {{"q.csv", flows},
                  {"s.csv",
                   "id,reach,category,position (km),flow (L/s),area "
                   "(km2),flow_file,flow_column,pattern,net_acidity (Mg/yr),"
                   "Fe (MG/L),fe_a,fe_b,al (ug/L),mn,notes\n"
                   "a,up,permit,0.25,2,,,,,,3,,,500,2 kg/d,\"any, text\"\n"
                   "b,down,aml,,,2,,,,,,4,-0.5,,,\n"
                   "c,down,background,,,,,,flow,-2,0,,,,,\n"
                   "d,up,aml,,,,q.csv,portal,,,,,,,,\n"},
                  {"m.csv",
                   "id,reach,category,flow_jan "
                   "(cms),flow_feb,flow_mar,flow_apr,flow_may,flow_jun,flow_jul,flow_aug,flow_sep,"
                   "flow_oct,flow_nov,flow_dec (cms)\ne,up,aml,1,0,0,0,0,0,0,0,0,0,0,2\n"}});
  CHECK(exact_text(tables) == exact_text(inline_rows));
}

TEST_CASE("categories, endpoints, the allocation and controls") {
  const ScenarioFile file = read_small({
      {"assumptions", "[One., 'Two: more.']"},
      {"water_temperature", "50 F"},
      {"solver", "{tolerance: 0.1%, dry_flow: 1 L/s}"},
      {"background", "{fe: 0.1, al: {a: 2, b: 0.1}}"},
      {"categories",
       "{p: {kind: point, floor: criterion, max_reduction: {fe: 90%}, weight: 3},"
       " n: {kind: nonpoint, floor: {fe: 200 ug/L, al: criterion}, max_reduction: 0.5}}"},
      {"sources", "[{id: s, reach: up, category: n, fe: 1 kg/d}]"},
      {"endpoints",
       "[{pollutant: pH, min: 6, max: 9, margin: 0.5, along: true, exceedances: 2 per 3 yr},"
       " {pollutant: al, max: 750 ug/L, margin: 5%, average: 96 h, percentile: 99, below_flow: 5 L/s,"
       "  reaches: [trout, down]}]"},
      {"allocation", "{method: top-down, order: [p, [n]], add_alkalinity: true}"},
      {"reductions",
       "[{source: s, pollutant: fe, reduction: 75%}, {source: s, pollutant: al, remaining: 0}]"},
      {"alkalinity", "[{reach: down, dose: 40 mg/L}]"},
  });
  const Scenario& scenario = file.scenario;
  CHECK(file.assumptions == std::vector<std::string>{"One.", "Two: more."});
  CHECK(scenario.water_temperature_c[7] == 10);
  CHECK(scenario.solver.tolerance == 0.001);
  CHECK(scenario.solver.dry_flow_m3_s == 0.001);
  CHECK(std::get<Concentration>(scenario.sources.at(1).loads[fe]).mg_l == 0.1);
  CHECK(std::get<PowerLaw>(scenario.sources.at(2).loads[al]).a == 2);

  const Category& point = scenario.categories.at(1);
  const Category& nonpoint = scenario.categories.at(2);
  CHECK(point.kind == CategoryKind::point);
  CHECK(point.floor[mn].at_criterion);
  for (const Pollutant pollutant : {net_acidity, fe, al, mn, chloride, tss})
    CHECK(point.max_reduction[pollutant] == (pollutant == fe ? 0.9 : 1));
  CHECK(point.weight_of(Pollutant::fe) == 3);
  CHECK(nonpoint.kind == CategoryKind::nonpoint);
  CHECK(nonpoint.floor[fe].mg_l == 0.2);
  CHECK(nonpoint.floor[al].at_criterion);
  CHECK_FALSE(nonpoint.floor[mn].at_criterion);
  CHECK(nonpoint.max_reduction == PerPollutant<double>::all(0.5));

  const Endpoint& ph = scenario.endpoints.at(0);
  CHECK((ph.is_ph && ph.along && ph.pollutant == net_acidity));
  CHECK(ph.target(Bound::min) == 6.5);
  CHECK(ph.exceedances->count == 2);
  CHECK(ph.exceedances->years == 3);
  CHECK(ph.reaches == std::vector<std::size_t>{0, 1});
  const Endpoint& metal = scenario.endpoints.at(1);
  CHECK(metal.pollutant == al);
  CHECK(metal.target(Bound::max) == near(0.7125, 1e-12));
  CHECK(metal.average_days == 4);
  CHECK(metal.percentile == 99);
  CHECK(metal.below_flow_m3_s == 0.005);
  CHECK(metal.reaches == std::vector<std::size_t>{1});

  CHECK(file.allocation.order == std::vector<std::vector<std::size_t>>{{1}, {2}});
  CHECK(file.allocation.add_alkalinity);
  CHECK(scenario.controls.remaining.size() == 3);
  auto shares = PerPollutant<double>::all(1);
  shares[fe] = 0.25;
  shares[al] = 0;
  CHECK(scenario.controls.remaining[0] == shares);
  CHECK(scenario.controls.dose_mg_l == std::vector<double>{0, 40});
}

TEST_CASE("short gaps in a gauge are filled with one warning, and a zero is a dry day") {
  const Texts files{{"g.csv", gauge_of({"12", "-999999", "14", "Ice", "Eqp", "8", "", "0", "", "10"}) +
                                  "2020-01-03,14.0\n"}};
  const DailySeries runoff = read_small(kGauged, files).scenario.gauges.at(0).runoff_m_s;
  const std::vector<double> flows{12, 13, 14, 12, 10, 8, 4, 0, 5, 10};
  for (std::size_t day = 0; day < flows.size(); ++day) CHECK(runoff.at(day) == flows[day] / 1e9);
  check_messages(
      messages_of(kGauged, files),
      {"g.csv:4: warning: found no flow for 2020-01-02, 2020-01-04 to 2020-01-05, 2020-01-07, 2020-01-09"});
}

TEST_CASE("a gauge's mistakes") {
  const auto refused = [](const std::string& csv, const std::string& message) {
    check_messages(messages_of(kGauged, {{"g.csv", csv}}), {message});
  };
  const std::string whole = gauge_of(std::vector<std::string>(10, "5"));
  refused(gauge_of({"1", "", "", "", "", "", "", "", "", "1"}),
          "g.csv:11: error: found no flow for 2020-01-02 to 2020-01-09 (8 d)");
  refused(gauge_of({"1", "2"}),
          "scenario.yaml:1: error: found flows for 2020-01-01 to 2020-01-02 in 'g.csv'; expected a record "
          "that covers "
          "the period, 2020-01-01 to 2020-01-10");
  refused(gauge_of({}), "found no flows");
  refused(whole + "2020-01-03,6\n", "g.csv:12: error: found 2020-01-03 repeated from line 4");
  refused(whole + "2020-01-11,-4\n", "g.csv:12: error: found flow '-4' m3/s");
  refused(whole + "2020-01-11,NaN\n", "g.csv:12: error: found flow 'NaN'");
  refused(whole + "2020-02-30,4\n", "g.csv:12: error: found date '2020-02-30'");
  refused("date,flow" + whole.substr(whole.find('\n')), "g.csv:1: error: found no unit for column 'flow'");
  refused("date,flow (m)" + whole.substr(whole.find('\n')),
          "g.csv:1: error: found 'm', the unit of a length");
  refused("day,flow (cfs)\n", "g.csv:1: error: found no column 'date'");
}

TEST_CASE("the order of day and month comes from the dates, or else from a setting") {
  Texts changes = kGauged;
  changes["period"] = "{start: 1995-03-04, end: 1995-03-04}";
  const std::string csv = "date,flow (cms)\n03/04/1995,1\n04/03/1995,2\n";
  const auto flow = [&](const std::string& table) {
    return read_small(changes, {{"g.csv", table}}).scenario.gauges[0].runoff_m_s[0];
  };
  CHECK(flow(csv) == 1e-9);
  check_messages(messages_of(changes, {{"g.csv", csv}}), {"g.csv:2: note: "});
  CHECK(flow(csv + "25/12/1995,3\n") == 2e-9);
  changes["date_order"] = "day_first";
  CHECK(flow(csv) == 2e-9);
}

TEST_CASE("--gauge replaces the hydrology") {
  const InputFolder folder(Texts{{"scenario.yaml", small_scenario()}});
  const InputFolder elsewhere(Texts{{"real.csv", gauge_of(std::vector<std::string>(10, "3"))}});
  const std::string real = elsewhere.path() / "real.csv";
  CHECK(read_scenario(folder.path(), {real, "100 km2"}).scenario.gauges[0].runoff_m_s[0] == 3e-8);
  check_messages(folder.messages({real, "100"}),
                 {"--gauge-area: error: found drainage_area '100' without a unit"});
  check_messages(folder.messages({real, {}}), {"--gauge: error: found no drainage_area"});
  check_messages(folder.messages({{}, "1 km2"}), {"--gauge-area: error: found an area but no gauge"});
  check_messages(folder.messages({real + "x", "1 km2"}), {"--gauge: error: found the path"});

  folder.write("scenario.yaml", small_scenario(kGauged));  // Its own g.csv is absent, and is not needed.
  check_messages(folder.messages({real, {}}), {"scenario.yaml:1: warning: found drainage_area '1000 km2'"});
}

TEST_CASE("the shared Paint Creek case reads unchanged" * needs_shared()) {
  const ScenarioFile file = read_scenario(shared_dir() / "cases/paint-creek");
  const Scenario& scenario = file.scenario;
  CHECK(file.warnings.empty());
  CHECK(file.inputs.size() == 6);
  CHECK(scenario.reaches.size() == 62);
  CHECK(scenario.period.days() == 2556);
  CHECK(scenario.gauges[0].runoff_m_s[0] == near(62 * 0.02831685 / (391 * 2.589988e6), 1e-6));
  CHECK(scenario.reaches[0].sediment_diameter_m == 4e-6);
  double area_m2 = 0;
  std::size_t outlets = 0;
  for (const Source& source : scenario.sources) {
    if (const auto* land = std::get_if<LandRunoff>(&source.water)) area_m2 += land->area_m2;
    if (scenario.categories[source.category].id == "permit") ++outlets;
  }
  // As that case's README states them.
  CHECK(outlets == 195);
  CHECK(area_m2 == near(318e6, 0.002));
}

TEST_CASE("the starter scenario reads without a warning, fails at first, and can be allocated") {
  const ScenarioFile file = read_scenario(InputFolder(starter_scenario()).path());
  CHECK(file.warnings.empty());
  const Allocation allocation = allocate_top_down(file.scenario, file.allocation);
  CHECK_FALSE(allocation.baseline.met());
  CHECK(allocation.met());
}

TEST_CASE("the docs hold the reader's own table of each kind of record, and a sound example") {
  std::ostringstream page;
  page << std::ifstream(source_dir() / "docs/scenario.md").rdbuf();
  for (const auto& other : std::filesystem::directory_iterator(source_dir() / "docs"))
    page << std::ifstream(other.path()).rdbuf();
  std::vector<const Schema*> schemas = land_schemas();
  schemas.push_back(&top_level_schema());
  for (const Section* section : all_sections())
    schemas.insert(schemas.end(), section->schemas.begin(), section->schemas.end());
  for (const Schema* schema : schemas) {
    const std::string table = reference_table(*schema);
    INFO("The page should hold:\n", table);
    CHECK(page.str().find(table + "\n") != std::string::npos);
  }

  const std::string example = page.str().substr(page.str().find("```yaml") + 7);
  check_messages(InputFolder(Texts{{"scenario.yaml", example.substr(0, example.find("```"))}}).messages(),
                 {});
}

}  // namespace
}  // namespace loadline::test
