// `uncertainty`, through the command line. A ratio of lognormals is lognormal, which gives the expected
// values.
#include <atomic>
#include <numbers>

#include "service/commands/execute.hpp"
#include "service/uncertainty/member_journal.hpp"
#include "service/uncertainty/plan.hpp"
#include "tests/service/uncertainty/brook.hpp"
#include "tests/support/local_server.hpp"

namespace loadline::test::unsure {
namespace {

constexpr const char* kThreeSpreads = R"(uncertainty:
  inputs:
    - {parameter: manning_n, distribution: uniform, min: 80%, max: 120%}
    - {parameter: flow, distribution: lognormal, cv: 10%}
    - {parameter: fe_load, distribution: lognormal, cv: 20%})";

TEST_CASE_FIXTURE(Brook, "a drawn value does not undo a drawn factor that is listed before it") {
  // Iron passes while the factor is under 1.25, which is 3 of every 4 members.
  const nlohmann::json result = result_of(
      {"uncertainty",
       with("uncertainty: {inputs: [{parameter: fe_load, distribution: uniform, min: 0.5, max: 1.5}, "
            "{parameter: fe_mean, distribution: uniform, min: 631.15 kg/yr, max: 631.16 kg/yr}]}"),
       "--members", "20", "--sweep", "none"});
  CHECK(number_at(result["uncertainty"]["chances"][0], "chance") == 0.75);
}

TEST_CASE_FIXTURE(Brook, "the chance, the percentiles and the influences are those of the closed form") {
  const nlohmann::json found =
      result_of({"uncertainty", with(kThreeSpreads), "--members", "600"})["uncertainty"];
  const double sigma = std::hypot(sigma_of(0.1), sigma_of(0.2));
  const auto chance_below = [&](double mg_l) {
    return 0.5 * std::erfc(-std::log(mg_l) / sigma / std::numbers::sqrt2);
  };
  CHECK(number_at(found, "chance_low") < chance_below(1.25));
  CHECK(number_at(found, "chance_high") > chance_below(1.25));
  CHECK(number_at(found, "chance_high") - number_at(found, "chance_low") < 0.06);
  const nlohmann::json& east = found["reach_chances"][0];
  CHECK(number_at(east, "chance_with_margin") == near(chance_below(1.125), 0.05));
  CHECK(number_at(east, "p95") == near(std::exp(1.644854 * sigma), 0.03));
  CHECK(east["matters_most"] == "fe_load");

  // Of two normals with the correlation r, Spearman's is (6 / pi) asin(r / 2).
  const auto spearman = [&](double cv) { return 6 / std::numbers::pi * std::asin(sigma_of(cv) / sigma / 2); };
  const nlohmann::json& influence = found["influence"];
  CHECK(std::abs(number_at(influence[0], "rank_correlation") - spearman(0.2)) < 0.03);
  CHECK(std::abs(number_at(influence[1], "rank_correlation") + spearman(0.1)) < 0.1);
  CHECK(influence[2]["parameter"] == "manning_n");
  CHECK(influence[2]["clear"] == "no");
  CHECK(found["spreads_assumed"] == false);
  CHECK(lines_of(text_of("out/members.csv")).size() == 601);
  CHECK(has(text_of("out/report.html"), "The scenario meets every endpoint in "));
}

TEST_CASE_FIXTURE(Brook, "a sweep finds where the criterion fails, for a factor or a value") {
  const std::string file = with(R"(sources: [{id: seep, reach: east, category: mine, fe: 631.152 kg/yr}]
uncertainty:
  members: 0
  sweeps:
    - {parameter: flow, from: 35%, to: 150%, steps: 4}
    - {parameter: fe_mean@seep, from: 100 kg/yr, to: 1000 kg/yr, steps: 4}
    - {parameter: manning_n, steps: 2})");
  nlohmann::json limits = result_of({"uncertainty", file})["uncertainty"]["tolerances"];
  CHECK(number_at(limits[0], "lowest") == near(0.8, 0.002));
  CHECK(limits[0]["highest"].is_null());
  CHECK(number_at(limits[1], "highest") == near(1.25 * 631.152, 0.002));
  CHECK((limits[2]["lowest"].is_null() && limits[2]["highest"].is_null()));
  CHECK(has(out, "every endpoint holds down to 80"));

  const nlohmann::json found = result_of(
      {"uncertainty", file, "--sweep", "fe_load", "--from", "0", "--to", "2", "--steps", "5"})["uncertainty"];
  REQUIRE(found["sweep"].size() == 5);
  CHECK(number_at(found["sweep"][3], "value") == near(1.5, 1e-6));
  CHECK(found["sweep"][3]["met"] == false);
  CHECK(number_at(found["tolerances"][0], "highest") == near(1.25, 0.002));
}

TEST_CASE_FIXTURE(
    Brook, "an allocation is tested from its folder or on the spot, with spreads labelled as assumed") {
  const std::string file = with("endpoints: [{pollutant: fe, max: 0.5 mg/L, margin: 20%}]");
  const nlohmann::json before = result_of({"uncertainty", file, "--members", "20"});
  CHECK(before["met"] == false);
  CHECK(has(out, "are assumed"));
  CHECK(has(out, "--of allocation"));
  CHECK(has(text_of("out/spreads.csv"), "fe_load,assumed,"));

  const nlohmann::json on_the_spot =
      result_of({"uncertainty", file, "--members", "20", "--of", "allocation"});
  CHECK(number_at(on_the_spot["uncertainty"]["tolerances"][0], "lowest") == near(0.8, 0.002));
  REQUIRE(run({"allocate", file, "--out", "tmdl"}) == 0);
  CHECK(result_of({"uncertainty", "tmdl/scenario", "--members", "20"})["uncertainty"]["chances"] ==
        on_the_spot["uncertainty"]["chances"]);
}

TEST_CASE_FIXTURE(Brook, "the results follow the seed and not the threads, and the service gives the same") {
  const auto files_with = [&](const char* flag, const char* value) {
    result_of({"uncertainty", "brook", "--members", "30", "--steps", "2", flag, value});
    return contents_of("out");
  };
  const Contents alone = files_with("--threads", "1");
  CHECK(files_with("--threads", "2") == alone);
  CHECK(files_with("--seed", "2").at("members.csv") != alone.at("members.csv"));

  const LocalServer server(fs::current_path() / "data");
  const std::string job = server.submit(
      {{{"command", "uncertainty"}, {"members", "30"}, {"steps", "2"}}, {{"scenario.yaml", kBrook}}});
  CHECK(server.await(job).at("state") == "done");
  CHECK(server.get(job + "/files/members.csv").body == alone.at("members.csv"));
}

/// Stops a run into `out` once so many members are finished.
void interrupt_after(std::size_t members, const std::string& scenario) {
  std::atomic<std::size_t> finished = 0;
  const Request request{
      .values = {{"scenario", scenario}, {"members", "40"}, {"threads", "1"}, {"out", "out"}},
      .progress = [&](std::string_view /*step*/, double /*share*/) {
        if (++finished == members) throw std::runtime_error("stopped");
      }};
  CHECK_THROWS_WITH(run_command(command_named("uncertainty"), request), "stopped");
}

TEST_CASE_FIXTURE(Brook, "an interrupted ensemble resumes, to the same bytes") {
  const std::string file = with(kThreeSpreads);
  Words words{"uncertainty", file, "--members", "40", "--steps", "2"};
  result_of(words);
  const Contents whole = contents_of("out");
  const fs::path journal = fs::path("out") / kMemberJournalName;
  interrupt_after(25, file);
  std::string note = "resuming: 25 of 40 members";

  SUBCASE("as it was left") {}
  SUBCASE("with its last record torn") {
    fs::resize_file(journal, fs::file_size(journal) - 3);
    note = "resuming: 24 of 40 members";
  }
  SUBCASE("with a value damaged, in the second last record of 32 bytes") {
    std::string bytes = text_of(journal);
    bytes[bytes.size() - 44] ^= 1;
    put(journal, bytes);
    note = "resuming: 23 of 40 members";
  }
  result_of(words);
  CHECK_MESSAGE(has(err, note), err);
  CHECK(contents_of("out") == whole);
}

TEST_CASE_FIXTURE(Brook,
                  "members are not taken from another seed or scenario, and a user's file is left alone") {
  interrupt_after(5, with(kThreeSpreads));
  SUBCASE("seed") {
    result_of({"uncertainty", "case.yaml", "--members", "40", "--sweep", "none", "--seed", "2"});
  }
  SUBCASE("spread") {
    std::string wider = kThreeSpreads;
    result_of({"uncertainty", with(wider.replace(wider.rfind("20%"), 1, "3")), "--members", "40", "--sweep",
               "none"});
  }
  SUBCASE("file") {
    put(fs::path("out") / kMemberJournalName, "mine");
    CHECK(run({"uncertainty", "case.yaml", "--out", "out"}) == 2);
    CHECK(text_of(fs::path("out") / kMemberJournalName) == "mine");
  }
  CHECK_FALSE(has(err, "resuming"));
}

TEST_CASE_FIXTURE(Brook, "every impossible distribution and sweep is reported at once, with its line") {
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {"{parameter: flw, distribution: normal, sd: 1%}", "did you mean 'flow'?"},
      {"{parameter: load@nowhere, distribution: normal, sd: 1%}", "nothing named 'nowhere'"},
      {"{parameter: flow, distribution: gamma}", "normal, lognormal"},
      {"{parameter: flow, distribution: uniform, min: 2, max: 1}", "less than max"},
      {"{parameter: flow, distribution: uniform, min: 0, max: 2}", "above 0"},
      {"{parameter: flow, distribution: uniform, min: 0.5}", "without max"},
      {"{parameter: flow, distribution: normal, sd: -5%}", "a standard deviation above 0"},
      {"{parameter: flow, distribution: normal, sd: 60%}", "give it a min and max"},
      {"{parameter: flow, distribution: normal, sd: 1%, min: 2, max: 3}", "cut off nearly all"},
      {"{parameter: flow, distribution: lognormal, cv: 10%, sd: 1}", "no sd in a lognormal"},
      {"{parameter: ph_shift, distribution: lognormal, cv: 10%}", "a median above 0"},
      {"{parameter: load, distribution: loguniform, min: 0, max: 2}", "a min above 0"},
      {"{parameter: load, distribution: triangular, min: 2, max: 3}", "a mode from min to max"},
      {"{parameter: ph_a, distribution: uniform, min: 6, max: 110%}", "like the others"},
      {"{parameter: ph_a, distribution: normal, sd: 0.2}", "without mean"},
      {"{parameter: ph_a, distribution: uniform, min: 6, max: 15}", "ph_a from 1 to 13"},
      {"{parameter: sediment_diameter, distribution: lognormal, cv: 10%}", "is 0 in the scenario"},
      {"{parameter: flow, distribution: lognormal, cv: 10%}", "each parameter once"}};
  std::string keys = "uncertainty:\n  members: 3\n  sweeps: [{parameter: flow, from: 2, to: 1}]\n  inputs:";
  for (const auto& mistake : mistakes) keys += "\n    - " + mistake.first;
  CHECK(run({"check", with(keys)}) == 2);
  const auto check_line = [&](std::size_t line, const std::string& part) {
    const std::size_t at = err.find("case.yaml:" + std::to_string(line) + ": error");
    REQUIRE_MESSAGE(at != std::string::npos, line, err);
    CHECK_MESSAGE(has(err.substr(at, err.find('\n', at) - at), part), part, err);
  };
  check_line(3, "at least 10");
  check_line(4, "`from` below `to`");
  for (std::size_t row = 0; row < mistakes.size(); ++row) check_line(6 + row, mistakes[row].second);

  // A mistake elsewhere does not hide these.
  CHECK(run({"check", with("sources: [{id: s, reach: gone, category: lost}]\n" + keys)}) == 2);
  check_line(10, "less than max");

  for (const Words& flags : std::vector<Words>{{"--members", "many"},
                                               {"--seed", "1.5"},
                                               {"--sweep", "rain"},
                                               {"--from", "3"},
                                               {"--of", "design"}}) {
    CHECK(run({"uncertainty", "brook", flags[0], flags[1], "--out", "out"}) == 2);
  }
  CHECK(run({"uncertainty", with("endpoints:"), "--out", "out"}) == 2);
  CHECK_FALSE(fs::exists("out"));
}

TEST_CASE_FIXTURE(Brook, "docs/uncertainty.md holds the reader's own tables, and a sound example") {
  const std::string page = text_of(source_dir() / "docs/uncertainty.md");
  for (const Schema* schema : uncertainty_schemas())
    CHECK_MESSAGE(has(page, reference_table(*schema)), reference_table(*schema));
  const std::string example = page.substr(page.find("```yaml") + 7);
  put("./example.yaml", "extends: " + (source_dir() / "scenarios/monday-creek").string() +
                            example.substr(0, example.find("```")));
  CHECK_MESSAGE(run({"check", "example.yaml"}) == 0, err);
}

}  // namespace
}  // namespace loadline::test::unsure
