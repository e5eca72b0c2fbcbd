// `ph-tmdl`, through the command line. Expected values are those printed by Ormsbee, Elshorbagy and Zechman
// (2004), or are worked by hand.
#include <nlohmann/json.hpp>

#include "service/cli/command_line.hpp"
#include "service/ph_tmdl/study.hpp"
#include "tests/service/output_support.hpp"

namespace loadline::test::output::hydrogen_ion {
namespace {

class PhFolder {
 public:
  PhFolder() {
    fs::copy(source_dir() / "scenarios/beech-creek", scratch_ / "beech");
    fs::current_path(scratch_.path());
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
  /// Beech Creek with other keys, which start on line 1.
  static std::string beech_with(const std::string& keys) { return keys + "\nextends: beech\n"; }
  nlohmann::json solve(const std::string& yaml) {
    put("./case.yaml", yaml);
    REQUIRE_MESSAGE(run({"ph-tmdl", "case.yaml", "--out", "out"}) == 0, err);
    return nlohmann::json::parse(text_of("out/result.json"));
  }
  void check_refused(const std::string& yaml, const std::vector<std::string>& parts) {
    put("./case.yaml", yaml);
    for (const char* command : {"ph-tmdl", "check"}) {
      CHECK(run({command, "case.yaml"}) == 2);
      for (const std::string& part : parts) CHECK_MESSAGE(has(err, part), err);
    }
  }

  std::string out;
  std::string err;

 private:
  Scratch scratch_;
};

double grams_a_day(const nlohmann::json& account, const std::string& name) {
  return account.at(name + "_kg_yr").get<double>() / 0.36525;
}

/// Three samples of one pH, as the rows of a list.
std::string steady_samples(const std::string& id, double ph) {
  std::ostringstream rows;
  for (const int flow : {1, 2, 4})
    rows << "  - {subbasin: " << id << ", flow: " << flow << " m3/s, ph: " << ph << "}\n";
  return rows.str();
}

TEST_CASE_FIXTURE(PhFolder, "Beech Creek's raw samples give the published figures within 1%") {
  const nlohmann::json result = solve(beech_with(""));
  CHECK(err.empty());
  const nlohmann::json& total = result["total"];
  const nlohmann::json& upper = result["subbasins"][0]["incremental"];
  const nlohmann::json& lower = result["subbasins"][1]["incremental"];
  constexpr double kCfs = 0.028316846592;
  CHECK(total["flow_m3_s"].get<double>() == near(2.56 * kCfs, 0.01));
  CHECK(upper["flow_m3_s"].get<double>() == near(0.78 * kCfs, 0.01));
  CHECK(lower["flow_m3_s"].get<double>() == near(1.78 * kCfs, 0.01));
  CHECK(grams_a_day(total, "tmdl") == near(6.26, 0.01));
  CHECK(grams_a_day(upper, "la") == near(1.90, 0.01));
  CHECK(grams_a_day(lower, "la") == near(4.36, 0.01));
  CHECK(grams_a_day(total, "tmdl") + grams_a_day(total, "mos") == near(7.11, 0.01));
  CHECK(result["subbasins"][0]["regression"]["points"] == 7);
  CHECK(grams_a_day(upper, "existing") == near(1107, 0.01));
  CHECK(grams_a_day(result["subbasins"][1]["cumulative"], "existing") == near(5372, 0.01));
  CHECK(grams_a_day(upper, "reduction") / 453.59237 == near(2.431, 0.01));
  CHECK(grams_a_day(lower, "reduction") / 453.59237 == near(9.375, 0.01));
  CHECK(grams_a_day(upper, "caco3") == near(491'553, 0.01));
  CHECK(grams_a_day(lower, "caco3") == near(1'281'111, 0.01));
  CHECK(upper["caco3_kg_yr"].get<double>() == near(179'000, 0.01));
  CHECK(lower["caco3_kg_yr"].get<double>() == near(468'000, 0.01));

  const nlohmann::json cautious = solve(beech_with("activity: {}"));
  CHECK(grams_a_day(cautious["total"], "tmdl") + grams_a_day(cautious["total"], "mos") == near(7.55, 0.01));
  CHECK(cautious["input_sha256"] != result["input_sha256"]);
}

TEST_CASE_FIXTURE(PhFolder, "conductance and dissolved solids give the paper's activity coefficients") {
  const auto coefficient = [&](const std::string& key) {
    return solve(beech_with("activity: {" + key + "}"))["activity"]["coefficient"].get<double>();
  };
  CHECK(coefficient("conductance: 1900 uS/cm") == near(0.88, 0.01));
  CHECK(coefficient("conductance: 6 mS/cm") == near(0.83, 0.01));
  CHECK(coefficient("tds: 4000 mg/L") == near(0.83, 0.01));
}

TEST_CASE_FIXTURE(PhFolder, "hydrogen-ion loads are incremental through a fork, and a permit takes its WLA") {
  // 1 m3/s at pH 3 is 86,400 g/d, and twice that at a coefficient of 0.5.
  const nlohmann::json result = solve(
      "critical_flow: 4 m3/s\nactivity: {coefficient: 0.5}\n"
      "permits: [{id: mine, subbasin: fork, flow: 0.25 m3/s}]\n"
      "subbasins: [{id: mouth, area: 1 km2}, {id: fork, area: 1 km2, downstream: mouth},\n"
      "  {id: sour, area: 1 km2, downstream: fork}, {id: sweet, area: 1 km2, downstream: fork}]\nsamples:\n" +
      steady_samples("sour", 3) + steady_samples("sweet", 7) + steady_samples("fork", 3) +
      steady_samples("mouth", 4));
  const auto own = [&](std::size_t index, const std::string& name) {
    return grams_a_day(result["subbasins"][index]["incremental"], name);
  };
  CHECK(own(2, "reduction") == near(172'800 - 86.4, 1e-9));
  CHECK(own(3, "reduction") == 0);
  CHECK(own(1, "existing") == near(2 * 172'800 - 17.28, 1e-9));
  CHECK(own(1, "wla") == near(21.6, 1e-9));
  CHECK(own(1, "la") == near(64.8, 1e-9));
  CHECK(own(0, "existing") == near(4 * 17'280 - 3 * 172'800, 1e-9));
  CHECK(own(0, "reduction") == 0);
  CHECK(own(2, "caco3") == near(50 * own(2, "reduction"), 1e-9));
  CHECK(has(err, "less hydrogen ion leaving sub-basin 'mouth'"));
}

TEST_CASE_FIXTURE(PhFolder, "a limestone curve is fitted to the samples' acidity") {
  // In 1 m3/d, a mg/L is a g/d. Acidity = 1,000 x H^0.5 with H = 1, 0.1 and 0.01 g/d.
  const nlohmann::json result = solve(
      "critical_flow: 1 m3/d\nactivity: {coefficient: 1}\nsubbasins: [{id: a, area: 1 ha}]\nsamples:\n"
      "  - {subbasin: a, flow: 1 m3/d, ph: 3, acidity: 1000}\n"
      "  - {subbasin: a, flow: 1 m3/d, ph: 4, acidity: 316.227766}\n"
      "  - {subbasin: a, flow: 1 m3/d, ph: 5, acidity: 100}\n");
  CHECK(result["limestone"]["a"].get<double>() == near(1000, 1e-6));
  CHECK(result["limestone"]["b"].get<double>() == near(0.5, 1e-6));
  CHECK(grams_a_day(result["total"], "caco3") == near(1000 * std::sqrt(0.37 - 0.001), 1e-6));
}

TEST_CASE_FIXTURE(PhFolder, "mistakes in a pH TMDL are reported with their lines") {
  check_refused(beech_with("gauges: [{id: g, area: 1 mi2, flow: 1 cfs}]"),
                {"case.yaml:1: error: found 1 gauge; expected at least 3"});
  check_refused(beech_with("subbasins: [{id: a, area: 1 ha}]\n"
                           "samples: [{subbasin: a, flow: 1 cfs, ph: 3}, {subbasin: a, flow: 0}]"),
                {"case.yaml:1: error: found 1 sample with flow for sub-basin 'a'; expected at least 3"});
  check_refused(
      beech_with("critical_flow: 2 cfs\nactivity: {conductance: 1900, tds: 5}\nlimestone: {a: 3}"),
      {"case.yaml:1:", "not both", "case.yaml:2:", "uS/cm", "only one of", "case.yaml:3:", "both a and b"});
  check_refused(
      beech_with("subbasins: [{id: P1, area: 1 ha, downstream: P2}, {id: P2, area: 1 ha, downstream: P1}]"),
      {"a loop through"});
  check_refused(beech_with("permits: [{id: big, subbasin: P1, flow: 1 cfs}]"),
                {"of the TMDL of sub-basin 'P1'"});
  put("./bad.csv", "subbasin,flow (cfs),ph\nP1,1,15\nP3,1,3\nP2,1,\n");
  check_refused(beech_with("samples: bad.csv"), {"bad.csv:2: error", "bad.csv:3: error", "bad.csv:4: error"});
}

TEST_CASE_FIXTURE(PhFolder, "each kind of file leads to its own command") {
  CHECK(run({"check", "beech"}) == 0);
  CHECK(has(out, "2 sub-basins, 16 samples"));
  for (const char* command : {"simulate", "allocate"}) {
    CHECK(run({command, "beech"}) == 2);
    CHECK(has(err, "loadline ph-tmdl"));
  }
  CHECK(run({"ph-tmdl", (source_dir() / "scenarios/tutorial").string()}) == 2);
  CHECK(has(err, "loadline allocate"));
  CHECK(run({"ph-tmdl", "beech", "--units", "us", "--out", "out"}) == 0);
  CHECK(has(text_of("out/tmdl.csv"), "reduction (lb/d)"));
}

TEST_CASE_FIXTURE(PhFolder, "the summary of many sub-basins fits one screen") {
  std::string subbasins = "critical_flow: 900 m3/s\nsubbasins:\n";
  std::string samples = "samples:\n";
  for (int index = 0; index < 30; ++index) {
    subbasins += "  - {area: 1 km2, id: s" + std::to_string(index) + "}\n";
    samples += steady_samples("s" + std::to_string(index), 3);
  }
  solve(subbasins + samples);
  CHECK(has(out, "and 22 more"));
}

TEST_CASE("docs/ph-tmdl.md holds the reader's own tables") {
  const std::string page = text_of(source_dir() / "docs/ph-tmdl.md");
  for (const Schema* schema : ph_study_schemas()) {
    const std::string table = reference_table(*schema);
    INFO("The page should hold:\n", table);
    CHECK(has(page, table));
  }
}

}  // namespace
}  // namespace loadline::test::output::hydrogen_ion
