// Sites, typed structures and `design`, through the command table. Expected values come from mixing by hand.
#include <nlohmann/json.hpp>

#include "service/cli/command_line.hpp"
#include "service/commands/execute.hpp"
#include "service/input/money.hpp"
#include "tests/service/input_support.hpp"
#include "tests/service/output_support.hpp"

namespace loadline::test::output {
namespace {

/// Two equal brooks of 1 km. In each, 0.01 m3/s at 200 mg/L of acidity meets as much clean runoff; to bring
/// the mixture from 100 mg/L to 10 takes 180 mg/L from the portal's water.
constexpr const char* kTwoBrooks = R"(name: Two Brooks
period: {start: 2001-01-01, end: 2001-01-12, warm_up: 4 d}
hydrology: {runoff: 0.01 m3/s/km2}
catalog: monday-creek-2004
reach_defaults: {length: 1 km, area: 1 km2, bottom_width: 1 m, slope: 0.01}
reaches: [{id: east, name: East Brook}, {id: west}]
categories: {mine: {kind: nonpoint}}
sources:
  - {id: east-portal, reach: east, category: mine, flow: 0.01 m3/s, net_acidity: 200 mg/L}
  - {id: west-portal, reach: west, category: mine, flow: 0.01 m3/s, net_acidity: 200 mg/L}
endpoints: [{pollutant: net_acidity, max: 10 mg/L}]
sites:
  - {id: "=e", sources: east-portal, kinds: kiln_dust_doser}
  - {id: w, sources: [west-portal], kinds: [kiln_dust_doser], land: 1 acre}
)";
constexpr double kBrookAcidKgYr = 180 * 315.576;
/// The 2004 prices: $60,000, and a ton of dust at $25.50 for each ton of acid over 20 years.
constexpr double kBrookDoserUsd = 60'000 + kBrookAcidKgYr / 907.18474 * 25.5 * 20;

class TwoBrooks {
 public:
  TwoBrooks() {
    put(scratch_ / "brooks/scenario.yaml", kTwoBrooks);
    fs::current_path(scratch_.path());
  }
  static std::string variant(const std::string& keys) {
    put("./variant.yaml", "extends: brooks\n" + keys + '\n');
    return "variant.yaml";
  }
  int run(const std::vector<std::string>& words) {
    std::ostringstream summary;
    std::ostringstream messages;
    const ExitStatus status = run_command_line(words, {summary, messages, false});
    out = summary.str();
    err = messages.str();
    check_fits_one_screen(out, 23);
    return static_cast<int>(status);
  }
  static nlohmann::json result(const std::string& folder = "out") {
    return nlohmann::json::parse(text_of(fs::path(folder) / "result.json"));
  }

  std::string out;
  std::string err;

 private:
  Scratch scratch_;
};

TEST_CASE_FIXTURE(TwoBrooks, "design sizes a doser for each brook, and simulate repeats it exactly") {
  REQUIRE_MESSAGE(run({"design", "brooks", "--out", "out", "--units", "us"}) == 0, err);
  CHECK(out.starts_with("Every endpoint is met by 2 new structures at 2 sites"));
  const nlohmann::json design = result()["design"];
  CHECK(result()["met"] == true);
  CHECK(result()["endpoints"][0]["baseline"].get<double>() == near(100, 1e-6));
  CHECK(design["cost_usd"].get<double>() == near(2 * kBrookDoserUsd, 0.01));
  CHECK(design["structures"][0]["site"] == "=e");
  CHECK(design["structures"][0]["subwatershed"] == "East Brook");
  CHECK(design["structures"][1]["acid_removed_kg_yr"].get<double>() == near(kBrookAcidKgYr, 0.01));
  CHECK(design["construction"].at(2)["restored_m"] == 2000);
  CHECK_FALSE(design["ruled_out"].empty());
  CHECK(has(text_of("out/endpoints.csv"), "baseline_met"));
  for (const auto& entry : fs::directory_iterator("out")) {
    const std::string name = entry.path().filename().string();
    if (!name.starts_with('.')) CHECK(std::ranges::count(command_named("design").writes, name) == 1);
  }

  REQUIRE_MESSAGE(run({"simulate", "out/scenario", "--out", "again", "--units", "us"}) == 0, err);
  CHECK_FALSE(has(err, "site"));
  CHECK(result("again")["design"]["structures"] == design["structures"]);
  CHECK(result("again")["endpoints"][0]["value"] == result()["endpoints"][0]["value"]);
  CHECK(text_of("again/structures.csv") == text_of("out/structures.csv"));
}

TEST_CASE_FIXTURE(TwoBrooks, "simulate prices the Jobs Hollow doser as Table 6 of the 2004 report does") {
  const std::string typed = variant("structures: [{site: w, kind: kiln_dust_doser, alkalinity: 104.64 tpy}]");
  REQUIRE_MESSAGE(run({"simulate", typed, "--out", "out", "--units", "us"}) == 0, err);
  CHECK(has(out, "$113,366"));
  const std::vector<std::string> lines = lines_of(text_of("out/structures.csv"));
  CHECK(lines.at(0).ends_with("cost (USD),acid_removed (tpy),unit_cost (USD/ton),life (yr)"));
  CHECK(has(lines.at(1), ",113366,104.64,54.1"));
  CHECK(has(lines.at(1), ",158.503,"));  // 0.01 m3/s in gpm.
}

TEST_CASE_FIXTURE(TwoBrooks, "a doser in the stream treats all its flow, and the TAMDL solver refuses it") {
  const std::string typed = variant(
      "sites: [{id: ford, reach: west, position: 500 m}]\n"
      "structures: [{site: ford, kind: kiln_dust_doser, alkalinity: 31557.6 kg/yr}]");
  REQUIRE_MESSAGE(run({"simulate", typed, "--out", "out"}) == 0, err);
  CHECK(result()["endpoints"][1]["value"].get<double>() == near(50, 1e-3));
  CHECK(result()["design"]["structures"][0]["flow_m3_s"].get<double>() == near(0.02, 1e-6));
  CHECK(run({"simulate", typed, "--solver", "tamdl"}) == 2);
  CHECK(has(err, "site 'ford'"));
}

TEST_CASE_FIXTURE(TwoBrooks, "a budget for one doser restores one brook, which is no failure") {
  REQUIRE_MESSAGE(run({"design", "brooks", "--budget", "$100,000", "--out", "out"}) == 0, err);
  CHECK(out.starts_with("Within $100,000, 1 km of stream is restored"));
  CHECK(result()["met"] == false);
  CHECK(result()["design"]["cost_usd"].get<double>() == near(kBrookDoserUsd, 0.01));
  CHECK(result()["design"]["blocked"].at(0)["obstacle"] == "budget");
}

TEST_CASE_FIXTURE(TwoBrooks, "design exits 3 and says what blocks an endpoint") {
  const std::string one_site = variant("sites: [{id: w, sources: west-portal, kinds: kiln_dust_doser}]");
  REQUIRE_MESSAGE(run({"design", one_site, "--out", "out"}) == 3, err);
  CHECK(has(out, "Reach east, net acidity: 100 mg/L on 2001-01-"));
  CHECK(has(out, "east-portal (no site collects it)"));
  CHECK(has(text_of("out/blocked.csv"), "no_site"));
  CHECK(result()["design"]["structures"].size() == 1);

  CHECK(run({"design", "--passive", "brooks"}) == 3);
  CHECK(has(out, "no kind allowed"));
  CHECK(run({"design", "brooks", "--most-dosers", "1"}) == 3);
  CHECK(run({"design", variant("design: {most_dosers: 1}"), "--most-dosers", "2"}) == 0);
}

TEST_CASE_FIXTURE(TwoBrooks, "design treats to an allocation, and holds with the flows off") {
  const std::string strict = variant("endpoints: [{pollutant: net_acidity, max: 5 mg/L}]");
  REQUIRE(run({"allocate", strict, "--out", "tmdl"}) == 0);
  REQUIRE_MESSAGE(
      run({"design", "brooks", "--allocation", "tmdl", "--flow-error", "30%", "--out", "out"}) == 0, err);
  const nlohmann::json design = result()["design"];
  CHECK(design["load_targets"].at(0)["allocated_kg_yr"].get<double>() == near(10 * 315.576, 0.01));
  CHECK(design["acid_removed_kg_yr"].get<double>() == near(2 * 190 * 315.576, 0.01));
  CHECK(design["flow_cases"].size() == 4);
  CHECK(run({"design", "tmdl/scenario"}) == 0);
  CHECK(has(out, "met already"));
  CHECK(run({"design", "brooks", "--allocation", "tmdl", "--out", "tmdl"}) == 2);
  CHECK(run({"design", "brooks", "--allocation", "brooks"}) == 2);
}

TEST_CASE_FIXTURE(TwoBrooks, "what exists is kept by allocate and design, and is not paid for") {
  const std::string built = variant(
      "structures: [{site: w, kind: kiln_dust_doser, name: '=old, \"one\"', alkalinity: 70 tpy, existing: "
      "yes}]");
  for (const char* command : {"allocate", "design"}) {
    REQUIRE_MESSAGE(run({command, built, "--out", "out"}) == 0, err);
    CHECK(read_scenario("out/scenario").scenario.controls.trains.at(1) ==
          read_scenario(built).scenario.controls.trains.at(1));
  }
  CHECK(result()["design"]["cost_usd"].get<double>() == near(kBrookDoserUsd, 0.01));
}

TEST_CASE_FIXTURE(TwoBrooks, "design refuses a scenario without sites, and bad options") {
  CHECK(run({"design", variant("sites:")}) == 2);
  CHECK(has(err, "variant.yaml: error: found no sites"));
  CHECK(run({"design", "brooks", "--flow-error", "30"}) == 2);
  CHECK(run({"design", "brooks", "--budget", ",500,000"}) == 2);
  for (const char* sum : {"$1,500,000", "1.5e6", "1500000 USD", "1,500,000.00"})
    CHECK(parse_usd(sum) == 1.5e6);
  for (const char* slip : {"00,000", ".5e6", "1,5", "15,00,000", "-5", "1.5M", "$"})
    CHECK_FALSE(parse_usd(slip));
}

TEST_CASE("each mistake in a site or structure gets one message, with its line") {
  const auto messages = [](const std::string& sites, const std::string& structures = "") {
    Texts keys{
        {"sites", sites},
        {"categories", "{m: {kind: point}}"},
        {"sources",
         "[{id: a, reach: up, category: m, flow: 1 L/s}, {id: b, reach: down, category: m, flow: 1 L/s},"
         " {id: dry, reach: up, category: m, fe: 1 kg/d}]"}};
    if (!structures.empty()) keys["structures"] = structures;
    return messages_of(keys, {{"sites.csv", "id,sources\none,a dry\ntwo,a\n"}});
  };
  check_messages(messages("sites.csv"),
                 {"sites.csv:3: error: found sources 'a'; expected each source in one site"});
  check_messages(messages("[{id: s, sources: [a, b]}]"), {"a source that enters where 'a' does"});
  check_messages(messages("[{id: s, sources: dry}]"), {"found no flow"});
  check_messages(messages("[{id: s, sources: dry, flow: 5 gpm}]"), {});
  check_messages(messages("[{id: s}]"), {"neither sources nor reach"});
  check_messages(messages("[{id: s, reach: up, position: 2 km}]"), {"at most the length of its reach"});
  check_messages(messages("[{id: s, sources: a, kinds: lime_dozer}]"), {"did you mean 'lime_doser'"});
  check_messages(messages("[{id: s, sources: a, channel_length: 9 m}]"), {"found no channel_slope"});

  const std::string sites = "[{id: s, sources: a, land: 50 m2, kinds: settling_pond}, {id: t, reach: up}]";
  check_messages(messages(sites, "[{site: t, kind: limestone_leach_bed, area: 9 m2}]"),
                 {"can stand in the stream"});
  check_messages(messages(sites, "[{site: t, kind: lime_doser, area: 9 m2}]"), {"as alkalinity"});
  check_messages(messages(sites, "[{site: s, kind: settling_pond, length: 9 m}]"), {"a length but no width"});
  check_messages(messages(sites, "[{site: s, kind: settling_pond, length: 9 m, width: 9 m}]"),
                 {"at most its land"});
  check_messages(messages(sites, "[{site: s, kind: aerobic_wetland, area: 1 m2}]"), {"warning: found kind"});
}

TEST_CASE("a scenario extends another in another folder, and mistakes name their own file") {
  const Scratch scratch;
  put(scratch / "base/scenario.yaml",
      small_scenario({{"sources", "sources.csv"}, {"categories", "{m: {kind: point}}"}}));
  put(scratch / "base/sources.csv", "id,reach,category,flow_file\na,up,m,flow.csv\n");
  std::string flows = "date,flow (L/s)\n";
  for (int day = 1; day <= 10; ++day)
    flows += "2020-01-" + std::string(day < 10 ? "0" : "") + std::to_string(day) + ",1\n";
  put(scratch / "base/flow.csv", flows);
  put(scratch / "bid/scenario.yaml", "extends: ../base\nname: Bid\n");
  const ScenarioFile bid = read_scenario(scratch / "bid");
  CHECK(bid.scenario.name == "Bid");
  CHECK(exact_text(read_scenario(InputFolder(applied_scenario(bid, bid.scenario.controls)).path())) ==
        exact_text(bid));

  const InputFolder wrong(
      Texts{{"scenario.yaml", "extends: b.yaml\n"}, {"b.yaml", small_scenario({{"max_gap", "x"}})}});
  check_messages(wrong.messages(), {"b.yaml:1: error: found max_gap"});
  wrong.write("b.yaml", "extends: scenario.yaml\n");
  check_messages(wrong.messages(), {"does not lead back"});
}

}  // namespace
}  // namespace loadline::test::output
