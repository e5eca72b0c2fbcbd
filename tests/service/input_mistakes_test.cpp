// Scenarios that are wrong: each mistake makes one message, with its file and line.
#include <random>

#include "service/input/limits.hpp"
#include "tests/service/input_support.hpp"

namespace loadline::test {
namespace {

// The changed key is on line 1.
void check_refused(const std::string& key, const std::string& text, const std::string& found) {
  INFO(key, ": ", text);
  check_messages(messages_of({{key, text}}), {"scenario.yaml:1: error: found " + found});
}

TEST_CASE("mistakes in the top-level keys") {
  check_refused("endpionts", "[]",
                "unknown key 'endpionts' in the scenario; expected a known key; did you mean 'endpoints'?");
  check_refused("period", "", "no period");
  check_refused("period", "5", "period '5'; expected a map");
  check_refused("period", "{start: 2020-02-30, end: 2020-03-05}", "start '2020-02-30'");
  check_refused("period", "{start: 2020-02-03, end: 2020-01-05}", "end '2020-01-05'");
  check_refused("period", "{start: 2020-01-01, end: 2020-01-05, warm_up: 5 d}", "warm_up '5 d'");
  check_refused("period", "{start: 2020-01-01, end: 2020-01-05, warm_up: 1.5 d}", "warm_up '1.5 d'");
  check_refused("period", "{start: 0001-01-01, end: 9999-12-31}", "a period of 3652059 days");
  check_refused("hydrology", "{}", "neither a gauge nor a runoff");
  check_refused("hydrology", "{runof: 1 mm/d}", "unknown key 'runof'");
  check_refused("hydrology", "{runoff: 1 cfs}",
                "'cfs', the unit of a flow, in runoff '1 cfs'; expected a runoff");
  check_refused("hydrology", "{gauge: {file: ., drainage_area: 1 km2}}", "the path");
  check_refused("water_temperature", "[1, 2, 3]", "a list of 3");
  check_refused("water_temperature", "68", "water_temperature '68'");
  check_refused("background", "{fe: 1 kg/d}", "'kg/d', the unit of a load");
  check_refused("solver", "{tolerance: 0}", "tolerance '0'");
  check_messages(messages_of({{"format", "2"}, {"novelty", "1"}}), {"needs a later version"});
  check_messages(InputFolder().messages(), {"which does not exist"});
  check_messages(InputFolder(Texts{{"scenario.yaml", ""}}).messages(),
                 {"scenario.yaml:1: error: found no scenario"});
}

TEST_CASE("mistakes in reaches") {
  const auto refused = [](const std::string& rows, const std::string& found) {
    check_refused("reaches", rows, found);
  };
  refused("[]", "no reaches");
  refused("{id: a}", "a map for reaches");
  refused("[{id: a, downstream: b}, {id: b, downstream: a}, {id: c, downstream: a}]",
          "a loop in the network, 'a' -> 'b' -> 'a'");
  refused("[{id: a, downstream: a}]", "a loop in the network, 'a' -> 'a'");
  refused("[{id: a, downstream: 10}, {id: 010}]",
          "downstream '10'; expected the id of a reach; did you mean '010'?");
  refused("[{id: a}, {id: a}]", "id 'a' repeated from");
  refused("[{id: a, downstream: b}, {name: b}]", "no id");
  refused("[{id: a, length: -5 m}]", "length '-5 m'; expected a length from 0.01");
  refused("[{id: a, length: 5}]", "length '5' without a unit");
  refused("[{id: a, length: 5 rods}]", "unknown unit 'rods' in length '5 rods'");
  refused("[{id: a, length: '1,500 m'}]",
          "length '1,500 m'; expected a number with a decimal point and no commas");
  refused("[{id: a, slope: .nan}]", "slope '.nan'");
  refused("[{id: a, slope: NaN}]", "slope 'NaN'");
  refused("[{id: a, length: 1e308 km}]", "length '1e308 km'");
  refused("[{id: a, ph_b: 0.02}]", "ph_b '0.02'");
  refused("[{id: a, bottom_width: 0, side_slope: 0}]", "bottom_width and side_slope both 0");
  check_refused("reach_defaults", "{length: -1 m, area: 1 km2, bottom_width: 1 m, slope: 0.1}",
                "length '-1 m'");
  check_refused("reach_defaults", "{lenght: 1 m, area: 1 km2, bottom_width: 1 m, slope: 0.1}",
                "unknown key 'lenght'");
}

TEST_CASE("mistakes in sources and categories") {
  const auto refused = [](const std::string& fields, const std::string& found) {
    check_refused("sources", "[{id: s, reach: up, category: aml, " + fields + "}]", found);
  };
  refused("fe: 3, al: 2", "a concentration for a source without water");
  refused("flwo: 1 cfs, fe: 3", "unknown key 'flwo'");
  refused("discharge: 1 cfs, fe: 3", "unknown key 'discharge'");
  refused("flow: -1 cfs, fe: 3", "flow '-1 cfs'");
  refused("flow: 1 cfs, area: 1 km2", "both flow and area");
  refused("flow_jan: 1 cfs", "no flow_feb");
  refused("flow: 1 cfs, fe: -3", "fe '-3'");
  refused("fe: {a: -1, b: 0}", "a '-1'");
  refused("fe: {a: 1}", "no b");
  refused("fe_a: 1", "fe_a '1'; expected both fe_a and fe_b");
  refused("fe: 1 kg/d, fe_a: 1, fe_b: 0", "fe '1 kg/d'");
  refused("position: 1.1 km", "position '1.1 km'; expected at most the length of its reach, 1000 m");
  refused("pattern: seasonal", "pattern 'seasonal'; expected constant or flow");
  check_refused("sources", "[{id: s, reach: dwon, category: aml}]",
                "reach 'dwon'; expected the id of a reach; did you mean 'down'?");
  check_refused("sources", "[{id: s, reach: up, category: x}]",
                "category 'x'; expected one of the categories: background, permit or aml");
  check_refused("sources", "[{id: 'background:up', reach: up, category: aml}]", "id 'background:up'");
  check_refused("categories", "{background: {kind: point}}", "a category named 'background'");
  check_refused("categories", "{a: {}}", "no kind");
  check_refused("categories", "{a: }", "no category 'a'");
  check_refused("categories", "{a: {kind: point, max_reduction: 90}}", "max_reduction '90'");
  check_refused("categories", "{a: {kind: point, floor: {iron: 1}}}", "unknown key 'iron' in floor");
  check_messages(messages_of({{"hydrology", "{runoff: 0}"},
                              {"sources", "[{id: s, reach: up, category: aml, pattern: flow}]"}}),
                 {"no runoff to follow"});
}

TEST_CASE("mistakes in endpoints, the allocation and controls") {
  const auto refused = [](const std::string& fields, const std::string& found) {
    check_refused("endpoints", "[{pollutant: " + fields + "}]", found);
  };
  refused("zinc, max: 1", "pollutant 'zinc'");
  refused("fe", "an endpoint without a criterion");
  refused("fe, maxx: 1", "unknown key 'maxx'");
  refused("ph, min: 6 mg/L", "'mg/L', the unit of a concentration");
  refused("ph, max: 15", "max '15'");
  refused("ph, min: 9, max: 6", "min '9'");
  refused("ph, min: 6, max: 9, margin: 2", "margin '2'");
  refused("fe, max: 1.5, margin: 5", "margin '5'");
  refused("fe, max: 1.5, margin: 100%", "margin '100%'");
  refused("fe, max: 1, average: 11 d", "average '11 d'");
  refused("fe, max: 1, percentile: 101", "percentile '101'");
  refused("fe, max: 1, percentile: 95, exceedances: 1 per year", "both percentile and exceedances");
  refused("fe, max: 1, exceedances: 1 per 0 yr", "exceedances '1 per 0 yr'");
  refused("fe, max: 1, below_flow: 7Q10", "below_flow '7Q10'; expected a stated flow");
  refused("fe, max: 1, reaches: [up, truot]",
          "'truot', which matches no reach; expected the id or tag of a reach; did you mean 'trout'?");
  refused("fe, max: 1, reaches: []", "a list of 0");
  check_refused("allocation", "{order: [[aml], [background]]}", "order 'background'");
  check_refused("allocation", "{order: [[aml], [aml]]}", "order 'aml'");
  check_refused("allocation", "{add_alkalinity: maybe}", "add_alkalinity 'maybe'");
  check_refused("reductions", "[{source: 'background:up', pollutant: fe, remaining: 0}]",
                "source 'background:up'");
  check_refused("alkalinity", "[{reach: up, dose: 1}, {reach: up, dose: 2}]", "a second dose");
  const std::string source = "[{id: s, reach: up, category: aml}]";
  check_messages(
      messages_of({{"sources", source}, {"reductions", "[{source: s, pollutant: fe, reduction: 0.5}]"}}),
      {"without a unit"});
  check_messages(messages_of({{"sources", source}, {"reductions", "[{source: s, pollutant: fe}]"}}),
                 {"neither"});
}

TEST_CASE("all mistakes come at once, in order, and show their lines") {
  const InputFolder folder(Texts{
      {"scenario.yaml", small_scenario({{"name", "a\nname: b"}, {"reaches", "r.csv"}, {"sources", "s.csv"}})},
      {"r.csv", "id,downstream,length (m)\r\na,nowhere,5\r\nb,a,-5\r\n"},
      {"s.csv", "id,reach,category\ns,a,aml\ns,b,aml\n"}});
  check_messages(folder.messages(),
                 {"scenario.yaml:2: error", "r.csv:2: error", "r.csv:3: error", "s.csv:3: error"});
  const std::string expected =
      "r.csv:3: error: found length '-5' m; expected a length from 0.01 to 1e7 m\n    b,a,-5\n";
  try {
    read_scenario(folder.path());
    FAIL("no error");
  } catch (const InputError& error) {
    CHECK(std::string(error.what()).find(expected) != std::string::npos);
  }
}

TEST_CASE("one mistake in a table does not become many") {
  const auto messages = [](const std::string& reaches) {
    return messages_of({{"endpoints", "[{pollutant: fe, max: 1, reaches: [b]}]"},
                        {"reach_defaults", "{bottom_width: 1 m, slope: 0.01}"},
                        {"reaches", "r.csv"},
                        {"sources", "[{id: s, reach: b, category: aml, position: 1 m}]"}},
                       {{"r.csv", reaches}});
  };
  const std::string rows = "\na,b,5\nb,c,5\nc,,5\n";
  check_messages(messages("id,downstream,lenght (m)" + rows),
                 {"r.csv:1: error: found unknown column 'lenght'"});
  check_messages(messages("id,downstream,length" + rows),
                 {"r.csv:1: error: found no unit for column 'length'"});
  check_messages(messages("id,downstream,length (kg)" + rows),
                 {"r.csv:1: error: found 'kg', the unit of a mass"});
  check_messages(messages("id,downstream,notes" + rows), {"r.csv:1: error: found no column 'length'"});
  check_messages(messages("name,downstream,length (m)" + rows), {"r.csv:1: error: found no column 'id'"});
  check_messages(messages(rows), {"r.csv:2: error: found no column that belongs in reaches"});
  check_messages(messages("id,downstream,length (m)\na,b,5\nb,,5,000\n"),
                 {"r.csv:3: error: found a row of 4"});
  check_messages(messages("id,length (m),Length (ft)\nb,5,5\n"), {"found column 'length' repeated"});
  check_messages(messages("\x01"), {"r.csv:1: error: found byte 0x01"});
}

TEST_CASE("a flood of mistakes is cut short, and counted") {
  std::string stranded = "id,reach,category\n";
  std::string negative = "id,reach,category,fe (kg/d)\n";
  for (int row = 0; row < 500; ++row) {
    stranded.append(std::to_string(row)).append(",gone,aml\n");
    negative.append(std::to_string(row)).append(",up,aml,-1\n");
  }
  check_messages(messages_of({{"sources", "s.csv"}}, {{"s.csv", stranded}}),
                 {"s.csv:2", "s.csv:3", "later uses"});
  const std::vector<std::string> messages = messages_of({{"sources", "s.csv"}}, {{"s.csv", negative}});
  CHECK(messages.size() == limits::kListedDiagnostics + 1);
  CHECK(messages.back() == "note: 300 more are not listed\n");
}

TEST_CASE("limits are met before the memory is taken") {
  std::string reaches = "id\n";
  for (std::size_t row = 0; row <= limits::kReaches; ++row) reaches.append(std::to_string(row)).append("\n");
  check_messages(messages_of({{"reaches", "r.csv"}}, {{"r.csv", reaches}}),
                 {"100001 rows or more in reaches"});
  reaches.resize(reaches.find("\n7000\n"));
  check_messages(messages_of({{"period", "{start: 1900-01-01, end: 2099-12-31}"}, {"reaches", "r.csv"}},
                             {{"r.csv", reaches}}),
                 {"7000 reaches for 73049 days"});

  const InputFolder folder(Texts{{"scenario.yaml", small_scenario({{"sources", "s.csv"}})}, {"s.csv", ""}});
  std::filesystem::resize_file(folder.path() / "s.csv", limits::kTableBytes + 1);
  check_messages(folder.messages(), {"is over the limit of 256 MB"});
}

TEST_CASE("implausible values are taken, with a warning") {
  const auto outfall = [](const std::string& flow) {
    return messages_of({{"sources", "[{id: s, reach: up, category: permit, flow: " + flow + "}]"}});
  };
  check_messages(
      outfall("10000 MGD"),
      {"scenario.yaml:1: warning: found a flow of 438 m3/s from source 's', into a reach that drains 5 km2"});
  check_messages(outfall("10000 gpm"), {});
  check_messages(messages_of({{"reaches", "[{id: a, length: 5000 km}]"}}),
                 {"warning: found length '5000 km'"});
  check_messages(messages_of({{"reaches", "[{id: a, area: 0}]"}}),
                 {"warning: found no water entering reach 'a'"});
  check_messages(messages_of({{"hydrology", "{gauge: {file: g.csv, drainage_area: 391 m2}}"},
                              {"period", "{start: 2020-01-01, end: 2020-01-01}"}},
                             {{"g.csv", "date,flow (cfs)\n2020-01-01,500\n"}}),
                 {"warning: found a mean runoff"});
}

TEST_CASE("a damaged scenario is read or refused with a place, and nothing else") {
  std::mt19937 random(2);
  const std::vector<OutputFile> files = starter_scenario();
  const InputFolder folder(files);
  constexpr std::string_view kLetters = "\"'[]{},:-&*#\n\r\t 0e.%()~|\xFF";
  std::size_t refused = 0;
  for (int trial = 0; trial < 600; ++trial) {
    const OutputFile& file = files[random() % files.size()];
    std::string bytes = file.bytes;
    const std::size_t at = random() % bytes.size();
    const std::size_t length = random() % 6;
    bytes.replace(at, length, 1, kLetters[random() % kLetters.size()]);
    folder.write(file.path, bytes);
    INFO(bytes);
    try {
      const ScenarioFile read = read_scenario(folder.path());
      CHECK(exact_text(read_scenario(InputFolder(applied_scenario(read, {})).path())) == exact_text(read));
    } catch (const InputError& error) {
      ++refused;
      for (const Diagnostic& diagnostic : error.diagnostics()) CHECK(diagnostic.location.line > 0);
    }
    folder.write(file.path, file.bytes);
  }
  CHECK(refused > 100);
  CHECK(refused < 600);
}

}  // namespace
}  // namespace loadline::test
