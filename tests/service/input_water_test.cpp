// Channels, gauges and supplied flows, from a scenario's keys to its result.
#include <cmath>

#include "engine/hydrology/cross_section.hpp"
#include "service/report/flow_warning.hpp"
#include "service/report/result_json.hpp"
#include "tests/service/input_support.hpp"
#include "tests/support/builders.hpp"

namespace loadline::test {
namespace {

// A row for each day of the small scenario and each of `rests`.
std::string dated(const std::string& header, const std::vector<std::string>& rests) {
  std::string table = "date," + header + "\n";
  for (int day = 1; day <= 10; ++day) {
    for (const std::string& rest : rests) table += "1/" + std::to_string(day) + "/2020," + rest + "\n";
  }
  return table;
}

Texts two_reaches(const std::string& up, const std::string& down, Texts more = {}) {
  more["reaches"] = "[{id: up, downstream: down, " + up + "}, {id: down, " + down + "}]";
  more.emplace("reach_defaults", "{length: 1 km, area: 5 km2, bottom_width: 2 m, slope: 0.01}");
  more["date_order"] = "month_first";
  return more;
}

void check_reads_back(const ScenarioFile& file) {
  CHECK(exact_text(read_scenario(InputFolder(applied_scenario(file, {})).path())) == exact_text(file));
}

TEST_CASE("a flood plain needs both keys, and room for its channel") {
  const Channel channel =
      read_small(two_reaches("bank_depth: 1 m, flood_plain_width: 30 m", "")).scenario.reaches[0].channel;
  CHECK(section_with_area(channel, 3.99).top_width_m == near(6, 0.01));
  CHECK(section_with_area(channel, 4.01).top_width_m == 30);
  check_messages(messages_of(two_reaches("bank_depth: 1 m", "")), {"half of a flood plain"});
  check_messages(messages_of(two_reaches("bank_depth: 1 m, flood_plain_width: 5 m", "")),
                 {"at least the 6 m between the banks"});
}

TEST_CASE("a rating stands for a reach's shape, and must rise") {
  const Texts keys = two_reaches("", "bottom_width: 2 m, slope: 0.01",
                                 {{"ratings", "r.csv"}, {"reach_defaults", "{length: 1 km, area: 5 km2}"}});
  const std::string header = "reach,flow (m3/s),area (m2),top width (m),depth (m)\n";
  // A trapezoid with a bed of 2 m and sides of 2 to 1, at depths of 2 m and 1 m.
  const ScenarioFile file = read_small(keys, {{"r.csv", header + "up,0,0,2,0\nup,9,12,10,2\nup,2,4,6,1\n"}});
  const CrossSection section = section_at_flow(file.scenario.reaches[0].channel, 9);
  CHECK(section.hydraulic_radius_m == near(12 / (2 + 4 * std::sqrt(5.0)), 1e-9));
  CHECK(outlet_of(file.scenario).flow_m3_s[9] == near(0.075, 1e-9));
  check_reads_back(file);

  const auto refused = [&](const std::string& rows, const std::string& message) {
    check_messages(messages_of(keys, {{"r.csv", header + rows}}), {message});
  };
  refused("up,2,4,6,1\nup,9,3,10,2\n", "r.csv:3: error: found more flow but no more area, beside line 2");
  refused("up,2,4,6,1\nup,9,12,5,2\n", "less top_width");
  refused("up,2,4,6,1\nup,9,12,10,\n", "a depth in only one");
  refused("up,2,4,6,1\n", "too short a rating");
  refused("up,2,4,6,1\nup,x,12,10,2\n", "flow 'x'");
  refused("up,2,4,6,1\nup,9,12,10,2\nside,2,4,6,1\nside,9,12,10,2\n", "the id of a reach");
}

TEST_CASE("land and loads follow their reach's gauge, and --gauge replaces only the default") {
  std::string rising = "date,flow (m3/s)\n";
  for (int day = 1; day <= 10; ++day)
    rising += "1/" + std::to_string(day) + "/2020," + std::to_string(day) + "\n";
  const Texts keys{
      {"hydrology", "{runoff: 0.01 m3/s/km2, gauges: [{id: east, file: e.csv, drainage_area: 100 km2}]}"},
      {"sources", "[{id: pile, reach: up, category: background, al: 5.5 g/s, pattern: flow}]"}};
  const InputFolder folder(
      Texts{{"scenario.yaml", small_scenario(two_reaches("gauge: east, length: 1 m", "length: 1 m", keys))},
            {"e.csv", rising},
            {"other.csv", dated("flow (m3/s)", {"3"})}});
  const ScenarioFile file = read_scenario(folder.path());
  CHECK(outlet_of(file.scenario, 1).flow_m3_s[3] == near(0.2 + 0.05, 1e-4));
  CHECK(simulate(file.scenario).sources[0].kg_yr[kAl] == near(5.5 * kKgYrPerGS, 1e-9));
  // 4 g/s in 0.2 m3/s, and likewise on every day.
  CHECK(outlet_of(file.scenario).mg_l[kAl][3] == near(20, 1e-4));
  const ScenarioFile swapped =
      read_scenario(folder.path(), {(folder.path() / "other.csv").string(), "100 km2"});
  CHECK(outlet_of(swapped.scenario, 1).flow_m3_s[3] == near(0.2 + 0.15, 1e-4));
  check_reads_back(swapped);
  check_messages(messages_of(two_reaches("gauge: west", "", keys), {{"e.csv", rising}}),
                 {"one of hydrology's gauges"});
  check_messages(messages_of(two_reaches("gauge: east", "gauge: east",
                                         {{"hydrology", "{gauges: [{id: east, file: e.csv}]}"}}),
                             {{"e.csv", rising}}),
                 {"no drainage_area"});
}

TEST_CASE("supplied flows are read long or wide") {
  const Texts keys = two_reaches("", "", {{"hydrology", "{flows: q.csv}"}, {"background", "{fe: 2}"}});
  for (const std::string& table :
       {dated("reach,flow (L/s)", {"up,300", "down,200"}), dated("Down (L/s),up (m3/s)", {"200,0.3"})}) {
    const ScenarioFile file = read_small(keys, {{"q.csv", table}});
    CHECK(file.warnings.empty());
    CHECK(outlet_of(file.scenario, 1).flow_m3_s[5] == near(0.2, 1e-12));
    CHECK(simulate(file.scenario).budget[kFe].lost_kg == near(0.1 * 2 * 864, 1e-6));
    check_reads_back(file);
  }
  const auto refused = [&](const std::string& table, const std::string& message) {
    check_messages(messages_of(keys, {{"q.csv", table}}), {message});
  };
  refused(dated("up (cfs)", {"1"}), "no runoff for the area of reach 'down'");
  refused(dated("up (cfs),dwn (cfs)", {"1,1"}), "column 'dwn', which fits no reach");
  check_messages(messages_of(keys, {{"q.csv", dated("up (cfs),down (cfs)", {"1,"})}}),
                 {"no flows in 'q.csv'", "reach 'down'"});
  refused(dated("reach,flow (cfs)", {"up,1", "dwn,1"}), "the id of a reach");

  Texts with_land = keys;
  with_land["sources"] = "[{id: pile, reach: up, category: background, area: 1 ha}]";
  check_messages(messages_of(with_land, {{"q.csv", dated("up (cfs),down (cfs)", {"1,1"})}}),
                 {"land but no runoff"});
}

TEST_CASE("flow that is not fully rough makes one warning, and is listed in result.json") {
  const ScenarioFile file = read_small(two_reaches("manning_n: 0.011", "manning_n: 0.011"));
  const Simulation simulation = simulate(file.scenario);
  CHECK(rough_flow_warning(file.scenario, simulation)
            .value()
            .message.find("2 reaches: 'up' on 10 days, 'down' on 10 days") != std::string::npos);
  CHECK(result_json({"simulate", file, simulation}).find("\"days\": 10") != std::string::npos);
  const Scenario rough = read_small({}).scenario;
  CHECK_FALSE(rough_flow_warning(rough, simulate(rough)).has_value());
}

}  // namespace
}  // namespace loadline::test
