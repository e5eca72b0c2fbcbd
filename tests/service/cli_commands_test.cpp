// Whole commands, from their words to their files. Expected values come from mixing two equal flows by hand.
#include <nlohmann/json.hpp>

#include "service/cli/command_line.hpp"
#include "service/commands/execute.hpp"
#include "tests/service/output_support.hpp"

namespace loadline::test::output {
namespace {

using enum ExitStatus;

/// 1 mg/L in 0.1 m3/s, for 365.25 days.
constexpr double kKgYrPerMgL = 3155.76;

struct Run {
  ExitStatus status;
  std::string out;
  std::string err;
};

Run run(const std::vector<std::string>& words, bool on_terminal = false) {
  std::ostringstream out;
  std::ostringstream err;
  const ExitStatus status = run_command_line(words, {out, err, on_terminal});
  INFO(err.str());
  check_fits_one_screen(out.str(), 23);
  return {status, out.str(), err.str()};
}

/// 0.1 m3/s of runoff meets 0.1 m3/s at 10 mg/L of iron, and nothing reacts. The target is 1.5 mg/L.
void enter_creek(const Scratch& scratch, const std::string& background_fe = "0.5") {
  put(scratch / "creek/scenario.yaml", R"(format: 1
name: Test Creek
period: {start: 2001-01-01, end: 2001-01-10, warm_up: 2 d}
hydrology: {runoff: 0.01 m3/s/km2}
background: {fe: )" + background_fe + R"( mg/L}
reach_defaults: {length: 1 km, bottom_width: 2 m, side_slope: 2, manning_n: 0.04, slope: 0.01,
                 dispersion: 0 m2/d, sediment_diameter: 0 m}
reaches:
  - {id: up, name: "=1+1", downstream: down, area: 10 km2}
  - {id: down, tags: [trout], area: 0 km2}
sources:
  - {id: outfall, reach: up, category: permit, flow: 0.1 m3/s, fe: 10 mg/L}
categories:
  permit: {kind: point}
endpoints:
  - {pollutant: fe, max: 2 mg/L, margin: 25%, reaches: [up]}
allocation: {order: [[permit]]}
)");
  fs::current_path(scratch.path());
}

nlohmann::json result_in(const fs::path& folder) {
  return nlohmann::json::parse(text_of(folder / "result.json"));
}

nlohmann::json iron_entry(const nlohmann::json& list, const std::string& key, const std::string& value) {
  for (const nlohmann::json& entry : list) {
    if (entry.at(key) == value && entry.at("pollutant") == "fe") return entry;
  }
  throw std::runtime_error("no entry for " + value);
}

/// The number under `heading` in the first row that starts with `start`. No field may be quoted.
double csv_number(const fs::path& file, const std::string& start, const std::string& heading) {
  const std::vector<std::string> lines = lines_of(text_of(file));
  for (const std::string& line : lines) {
    if (!line.starts_with(start)) continue;
    std::istringstream headings(lines.front());
    std::istringstream fields(line);
    for (std::string name, field; std::getline(headings, name, ',') && std::getline(fields, field, ',');) {
      if (name == heading) return std::stod(field);
    }
  }
  throw std::runtime_error("no " + heading + " for " + start);
}

TEST_CASE("allocate cuts the outfall to 2.5 mg/L and writes every table") {
  const Scratch scratch;
  enter_creek(scratch);
  const Run allocated = run({"allocate", "creek", "--out", "out", "--method", "top-down", "--units", "us"});
  REQUIRE_MESSAGE(allocated.status == done, allocated.err);
  CHECK(allocated.out.starts_with("Every endpoint is met after cutting 1 source."));
  CHECK_FALSE(has(allocated.err, "\r"));

  const nlohmann::json result = result_in("out");
  CHECK(result.at("met") == true);
  CHECK(result.at("input_sha256").get<std::string>().size() == 64);
  CHECK(iron_entry(result["endpoints"], "reach", "up")["baseline"].get<double>() == near(5.25, 1e-6));
  const nlohmann::json tmdl = iron_entry(result["tmdl"], "reach", "up");
  CHECK(tmdl["wla_kg_yr"].get<double>() == near(2.5 * kKgYrPerMgL, 1e-3));
  CHECK(tmdl["la_kg_yr"].get<double>() == near(0.5 * kKgYrPerMgL, 1e-6));
  CHECK(tmdl["mos_kg_yr"].get<double>() == near(1 * kKgYrPerMgL, 1e-3));
  CHECK(result["cuts"].at(0)["forced_by"]["reach"] == "up");

  const double lb_yr = kKgYrPerMgL / 0.45359237;
  CHECK(csv_number("out/tmdl.csv", "up,'=1+1,fe,", "tmdl (lb/d)") == near(4 * lb_yr / 365.25, 1e-3));
  CHECK(csv_number("out/reductions.csv", "up,'=1+1,fe,", "reduction (%)") == near(75, 1e-3));
  CHECK(csv_number("out/allocations.csv", "outfall,up,permit,WLA,fe,", "allocated (mg/L)") ==
        near(2.5, 1e-3));
  CHECK(csv_number("out/endpoints.csv", "up,", "baseline") == near(5.25, 1e-5));
  CHECK(csv_number("out/endpoints.csv", "up,", "value") == near(1.5, 1e-3));
  CHECK(csv_number("out/cuts.csv", "1,", "removed (lb/yr)") == near(7.5 * lb_yr, 1e-3));
  CHECK(csv_number("out/budget.csv", "watershed,,fe,", "in (lb)") == near(3 * lb_yr * 10 / 365.25, 1e-3));
  CHECK_FALSE(fs::exists("out/shortfalls.csv"));
  CHECK_FALSE(fs::exists("out/daily.csv"));
}

TEST_CASE("allocate writes permit limits, maximum daily loads, seasons and load duration") {
  const Scratch scratch;
  enter_creek(scratch);
  put("creek/scenario.yaml", text_of("creek/scenario.yaml") + "permit_limits: {samples_per_month: 4}\n");
  REQUIRE(run({"allocate", "creek", "--out", "out", "--duration", "up", "--units", "us"}).status == done);
  const nlohmann::json result = result_in("out");
  const nlohmann::json limit = iron_entry(result["permit_limits"], "source", "outfall");
  CHECK(limit["basis"] == "acute");
  CHECK(limit["basis_from"] == "averaging");
  CHECK(limit["daily_maximum_mg_l"].get<double>() == near(2.5, 1e-3));
  // exp(1.645 s - s^2 / 2) is 1.5524 for four samples, and exp(2.326 s - s^2 / 2) is 3.1145 for one.
  CHECK(limit["monthly_average_mg_l"].get<double>() == near(2.5 * 1.5524 / 3.1145, 1e-3));
  CHECK(iron_entry(result["tmdl"], "reach", "down")["max_tmdl_kg_day"].get<double>() == near(4 * 8.64, 1e-3));

  const double lb_day = 8.64 / 0.45359237;
  CHECK(csv_number("out/tmdl.csv", "up,'=1+1,fe,", "max_wla (lb/d)") == near(2.5 * lb_day, 1e-3));
  CHECK(csv_number("out/allocations.csv", "outfall,", "max_allocated (lb/d)") == near(2.5 * lb_day, 1e-3));
  CHECK(csv_number("out/seasons.csv", "down,fe,winter,8,", "upstream (lb/d)") == near(4 * lb_day, 1e-3));
  CHECK(csv_number("out/load_duration.csv", "up,fe,low,", "capacity (lb/d)") == near(4 * lb_day, 1e-5));
  CHECK_FALSE(has(text_of("out/load_duration.csv"), "down"));
  CHECK(has(run({"allocate", "creek", "--duration", "nowhere"}).err, "--duration: found 'nowhere'"));
}

TEST_CASE("the optimal method reports its bound, what binds, and the outfall's share of it") {
  const Scratch scratch;
  enter_creek(scratch);
  const Run allocated = run({"allocate", "creek", "--out", "out", "--method", "optimal"});
  REQUIRE_MESSAGE(allocated.status == done, allocated.err);
  CHECK(allocated.out.starts_with("Every endpoint is met after cutting 1 source."));
  CHECK(has(allocated.out, "Lower bound"));
  CHECK(has(allocated.out, "up, 2001-01-"));
  CHECK(csv_number("out/optimality.csv", "fe,", "top_down (kg/yr)") == near(7.5 * kKgYrPerMgL, 1e-3));
  CHECK(csv_number("out/optimality.csv", "fe,", "lower_bound") == near(7.5 * kKgYrPerMgL, 1e-3));
  // 1 mg/L more room in 0.2 m3/s.
  CHECK(csv_number("out/endpoints.csv", "up,", "price") == near(2 * kKgYrPerMgL, 1e-3));
  CHECK(csv_number("out/trading.csv", "outfall,", "value") == near(1, 1e-3));
  CHECK_FALSE(fs::exists("out/cuts.csv"));
  CHECK_FALSE(fs::exists("out/conflicts.csv"));

  const nlohmann::json result = result_in("out");
  CHECK(result["method"] == "optimal");
  const nlohmann::json share = iron_entry(result["optimal"]["shares"], "source", "outfall");
  CHECK(share["share"].get<double>() == near(2.5 / 3, 1e-3));
  CHECK(share["effect_mg_l_per_kg_yr"].get<double>() == near(1 / (2 * kKgYrPerMgL), 1e-3));
  CHECK(share["trading_ratio"] == 1.0);
  CHECK(iron_entry(result["optimal"]["shares"], "source", "background:up")["trading_ratio"].is_null());
}

TEST_CASE("a scenario can ask for the optimal method, which names what cannot be met and exits 3") {
  const Scratch scratch;
  enter_creek(scratch, "4");
  std::string text = text_of("creek/scenario.yaml");
  put("creek/scenario.yaml",
      text.insert(text.find("order:"), "method: optimal, strict_tiers: true, greatest_spread: 20%, "));
  const Run allocated = run({"allocate", "creek", "--out", "out"});
  CHECK(allocated.status == not_met);
  CHECK(has(allocated.out, "even this alone: iron at most 1.5 mg/L in reach up."));
  CHECK(csv_number("out/conflicts.csv", "1,up,", "target") == 1.5);
  CHECK(result_in("out")["optimal"]["greatest_spread"] == 0.2);
  CHECK(result_in("out")["optimal"]["strict_tiers"] == true);
  CHECK(run({"allocate", "creek", "--out", "out", "--method", "top-down"}).status == not_met);
  CHECK(result_in("out")["optimal"].is_null());
  CHECK_FALSE(fs::exists("out/conflicts.csv"));
}

TEST_CASE("the allocated scenario can be simulated into its own result folder, but not allocated over") {
  const Scratch scratch;
  enter_creek(scratch);
  REQUIRE(run({"allocate", "creek", "--out", "out"}).status == done);
  const Contents scenario = contents_of("out/scenario");
  CHECK(run({"allocate", "out/scenario", "--out", "out"}).status == bad_input);
  CHECK(run({"simulate", "out/scenario", "--out", "out"}).out.starts_with("Every endpoint is met."));
  CHECK(contents_of("out/scenario") == scenario);
  CHECK(result_in("out").at("command") == "simulate");
  CHECK_FALSE(fs::exists("out/tmdl.csv"));
}

TEST_CASE("an endpoint that background breaks is explained, written and exits 3") {
  const Scratch scratch;
  enter_creek(scratch, "4");
  const Run allocated = run({"allocate", "creek", "--out", "out"});
  CHECK(allocated.status == not_met);
  CHECK(has(allocated.out, "Reach up, iron: the best reachable is 2 mg/L on 2001-01-"));
  CHECK(has(allocated.out, "background:up (34.56 kg/d; background is never cut)"));
  CHECK(result_in("out").at("met") == false);
  CHECK(csv_number("out/shortfalls.csv", "up,", "load (kg/d)") == near(4 * 8.64, 1e-5));
}

TEST_CASE("simulate writes the judged days of the reaches asked for, and exits 0 though an endpoint fails") {
  const Scratch scratch;
  enter_creek(scratch);
  CHECK(run({"simulate", "creek", "--out", "out", "--solver", "parcel"}).status == done);
  CHECK(lines_of(text_of("out/daily.csv")).size() == 1 + 2 * 8);
  CHECK(run({"simulate", "creek", "--out", "out", "--daily", "trout"}).status == done);
  CHECK(lines_of(text_of("out/daily.csv")).size() == 1 + 8);
  CHECK(lines_of(text_of("out/daily.csv")).at(1) == "2001-01-03,down,0.2,6.5,0,5.25,0,0");
  CHECK(run({"simulate", "creek", "--out", "out", "--daily", "none"}).status == done);
  CHECK_FALSE(fs::exists("out/daily.csv"));
}

TEST_CASE("the TAMDL solver is named in the results, owns up to its mass, and refuses an endless run") {
  const Scratch scratch;
  enter_creek(scratch);
  const Run simulated = run({"simulate", "creek", "--out", "out", "--solver", "tamdl", "--daily", "down"});
  CHECK(simulated.status == done);
  CHECK(has(simulated.out, "The TAMDL solver does not conserve mass."));
  CHECK(result_in("out").at("solver") == "tamdl");
  CHECK(lines_of(text_of("out/daily.csv")).at(1) == "2001-01-03,down,0.2,6.5,0,5.25,0,0");
  CHECK(run({"allocate", "creek", "--solver", "tamdl"}).status == bad_input);

  std::string text = text_of("creek/scenario.yaml") + "solver: {node_spacing: 100 m, max_step: 1 s}\n";
  text.replace(text.find("2001-01-10"), 4, "2002");
  put("creek/scenario.yaml", text);
  const Run refused = run({"simulate", "creek", "--solver", "tamdl"});
  CHECK(refused.status == bad_input);
  CHECK(has(refused.err, "solver.max_step limits the step to 1 s"));
}

TEST_CASE("results are the same bytes on any number of threads") {
  const Scratch scratch;
  enter_creek(scratch);
  REQUIRE(run({"allocate", "creek", "--out", "one", "--threads", "1"}).status == done);
  REQUIRE(run({"allocate", "creek", "--out", "two", "--threads", "2"}).status == done);
  CHECK(contents_of("one") == contents_of("two"));
}

TEST_CASE("without --out nothing is written, and bad usage changes nothing") {
  const Scratch scratch;
  enter_creek(scratch);
  put(scratch / "mine/tmdl.csv", "the user's");
  const Contents before = contents_of(scratch.path());
  CHECK(has(run({"allocate", "creek"}).out, "Add --out DIR"));
  const std::vector<std::vector<std::string>> mistakes{
      {},
      {"alocate", "creek"},
      {"allocate"},
      {"allocate", "absent", "--out", "out"},
      {"allocate", "creek", "--units", "\x1b[2J"},
      {"allocate", "creek", "--\x1b[2J"},
      {"allocate", "creek", "--threads", "-1"},
      {"allocate", "creek", "--out", ""},
      {"allocate", "creek", "--out", "mine"},
      {"allocate", "creek", "--out", "creek"},
      {"simulate", "creek/scenario.yaml", "--out", "creek/."},
      {"simulate", "creek", "--out", "out", "--daily", "nowhere"},
      {"new", "creek"}};
  for (const std::vector<std::string>& words : mistakes) {
    const Run refused = run(words);
    INFO(refused.err);
    CHECK(refused.status == bad_input);
    CHECK(refused.out.empty());
    CHECK(has(refused.err, "error: "));
    CHECK_FALSE(has(refused.err, "\x1b"));
  }
  CHECK(contents_of(scratch.path()) == before);
}

TEST_CASE("the starter scenario checks and allocates as it is") {
  const Scratch scratch;
  fs::current_path(scratch.path());
  CHECK(run({"new", "a/b"}).status == done);
  CHECK(run({"check", "a/b"}).out.starts_with("No mistakes found"));
  CHECK(run({"allocate", "a/b"}).status == done);
}

TEST_CASE("a terminal gets a progress bar, which is erased at the end") {
  const Scratch scratch;
  enter_creek(scratch);
  const Run shown = run({"simulate", "creek", "--out", "out"}, true);
  CHECK(has(shown.err, "\r["));
  CHECK(shown.err.ends_with("\r\x1b[K"));
}

TEST_CASE("each command's help and page name all its options") {
  const std::string page = text_of(source_dir() / "docs/commands.md");
  CHECK(run({"--version"}).out.starts_with("loadline "));
  for (const Command& command : commands()) {
    CHECK(has(run({"--help"}).out, command.name));
    CHECK(has(page, "loadline " + command.name));
    const Run help = run({command.name, "--help"});
    for (const Parameter& option : command.options) {
      CHECK(has(help.out, "--" + option.name));
      CHECK(has(page, "`--" + option.name));
    }
  }
}

TEST_CASE("a command declares every file that it writes") {
  const Scratch scratch;
  enter_creek(scratch, "4");
  for (const char* name : {"simulate", "allocate"}) {
    const Command& command = command_named(name);
    const Outcome outcome = run_command(command, {.values = {{"scenario", "creek"}, {"out", "out"}}});
    CHECK_FALSE(outcome.files.empty());
    for (const ResultFile& file : outcome.files) {
      CHECK(std::ranges::count(command.writes, fs::path(file.path).begin()->string()) == 1);
    }
    CHECK_THROWS_AS(run_command(command, {.values = {{"scenario", "creek"}, {"colour", "red"}}}), UsageError);
  }
  CHECK_FALSE(fs::exists("out"));
}

}  // namespace
}  // namespace loadline::test::output
