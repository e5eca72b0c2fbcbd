// report.html, through the command line. Expected values come from mixing by hand, or from the run's own CSV
// files.
#include <cmath>
#include <nlohmann/json.hpp>

#include "service/cli/command_line.hpp"
#include "service/html/charted_reaches.hpp"
#include "service/html/packed_series.hpp"
#include "service/html/report.hpp"
#include "tests/service/output_support.hpp"

namespace loadline::test::output::html {
namespace {

/// 0.01 m3/s with 8 mg/L of manganese meets as much clean runoff: 4 mg/L, against a target of 0.9.
constexpr const char* kOneBrook = R"(name: "</script><script>alert(1)</script> {{data}}"
assumptions: ["<img src=x> & <!--"]
period: {start: 2001-01-01, end: 2001-01-12, warm_up: 4 d}
hydrology: {runoff: 0.01 m3/s/km2}
reaches: [{id: "</script>", name: "<b>", length: 1 mi, area: 1 km2, bottom_width: 1 m, slope: 0.01}]
categories: {mine: {kind: nonpoint}}
sources: [{id: "<script>", reach: "</script>", category: mine, flow: 0.01 m3/s, mn: 8 mg/L}]
endpoints: [{pollutant: mn, max: 1 mg/L, margin: 10%}]
allocation: {order: [[mine]]}
)";

std::string report_of(const std::string& command, const fs::path& scenario, const Scratch& scratch) {
  std::ostringstream ignored;
  const std::vector<std::string> words{
      command, scenario.string(), "--out", (scratch / "out").string(), "--units", "us"};
  REQUIRE(run_command_line(words, {ignored, ignored, false}) == ExitStatus::done);
  return text_of(scratch / "out/report.html");
}

std::string brook_report(const Scratch& scratch) {
  put(scratch / "brook/scenario.yaml", kOneBrook);
  return report_of("allocate", scratch / "brook", scratch);
}

nlohmann::json data_in(const std::string& page) {
  const std::string opening = "id=\"data\">";
  const std::size_t start = page.find(opening) + opening.size();
  return nlohmann::json::parse(page.substr(start, page.find("</script>", start) - start));
}

/// Written from the description in packed_series.hpp.
std::vector<double> unpacked(const std::string& text, double scale) {
  const std::string digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::vector<double> values;
  double level = 0;
  std::size_t bits = 0;
  std::size_t weight = 1;
  for (const char letter : text) {
    if (letter == '.') {
      values.push_back(std::nan(""));
      continue;
    }
    bits += digits.find(letter) % 32 * weight;
    weight *= 32;
    if (digits.find(letter) >= 32) continue;
    level += (bits % 2 == 1 ? -1 : 1) * static_cast<double>(bits >> 1U);
    values.push_back(scale * std::sinh(level * kPackingStep));
    bits = 0;
    weight = 1;
  }
  return values;
}

std::size_t times_in(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

TEST_CASE("packed days come back within 0.1%, of either sign, and a dry day stays dry") {
  const std::vector<double> days{0, 1e-7, 0.712, -35.5, std::nan(""), 2.5e6, -2.5e6, 6.82};
  const std::vector<double> back = unpacked(packed_series(days, 0.01), 0.01);
  REQUIRE(back.size() == days.size());
  for (std::size_t day = 0; day < days.size(); ++day) {
    CHECK(std::isnan(back[day]) == std::isnan(days[day]));
    if (!std::isnan(days[day]))
      CHECK(std::abs(back[day] - days[day]) <= 1.001e-3 * std::hypot(days[day], 0.01));
  }
}

TEST_CASE("the report keeps users' text as text, and allows no other script") {
  const Scratch scratch;
  const std::string page = brook_report(scratch);
  CHECK(times_in(page, "<script") == 2);
  CHECK(times_in(page, "</script") == 2);
  for (const char* markup : {"<img", "<!--", "<b>", "unsafe-"}) CHECK_FALSE(has(page, markup));
  CHECK(has(page, "<h1>&#60;/script&#62;&#60;script&#62;alert(1)&#60;/script&#62; {{data}}</h1>"));
  CHECK(has(page, "default-src 'none'; script-src 'sha256-"));
  CHECK(has(page, "Permission is hereby granted"));
  CHECK(data_in(page)["stream"]["reaches"][0]["id"] == "</script>");
}

TEST_CASE("the report gives the answer and the data before and after, in the units asked for") {
  const Scratch scratch;
  const std::string page = brook_report(scratch);
  CHECK(has(page, ">Every endpoint is met after cutting 1 source.<"));
  CHECK(has(page, "Manganese fails in 1 of 1 reach judged. The worst is 4 mg/L"));
  CHECK(has(page, "lb/yr, which is 77.5% of its load"));
  const nlohmann::json stream = data_in(page)["stream"];
  CHECK(stream["reaches"][0]["length"] == 1);
  CHECK(stream["limits"][0]["target"] == 0.9);
  const nlohmann::json& series = stream["daily"][0]["series"];
  CHECK(unpacked(series["mn"][0], 0.01).size() == 8);
  CHECK(unpacked(series["mn"][0], 0.01).back() == near(4, 2e-3));
  CHECK(unpacked(series["mn"][1], 0.01).back() == near(0.9, 2e-3));
  CHECK(unpacked(series["flow"][0], 1e-5).back() == near(0.02 / std::pow(0.3048, 3), 2e-3));
  CHECK_FALSE(fs::exists(scratch / "out/daily.csv"));
}

TEST_CASE("a long table is cut short in the report, which keeps its true length") {
  ResultTable table{"long", "Long", {{"step", ColumnKind::number}}};
  table.rows.assign(60'001, Row{1.0});
  const nlohmann::json shown = data_in(tables_report({}, std::span(&table, 1), UnitSystem::si))["tables"][0];
  CHECK(shown["rows"].size() == 60'000);
  CHECK(shown["rowCount"] == 60'001);
}

TEST_CASE("the mainstem follows its tag, or else the most land; few reaches of a long period are charted") {
  Scenario scenario{.period = {Date::of(1900, 1, 1), Date::of(2099, 12, 31)}};
  scenario.reaches = {{.id = "small", .downstream = 2, .area_m2 = 1},
                      {.id = "large", .downstream = 2, .area_m2 = 2},
                      {.id = "mouth"}};
  CHECK(mainstem_of(scenario) == std::vector<std::size_t>{1, 2});
  CHECK(charted_reaches(scenario) == std::vector<std::size_t>{2, 1});
  scenario.reaches[0].tags = {"mainstem"};
  CHECK(mainstem_of(scenario) == std::vector<std::size_t>{0, 2});
}

TEST_CASE("Paint Creek's report has every reach's days and every table's rows in under 5 MB" *
          doctest::test_suite("slow")) {
  const Scratch scratch;
  const std::string page = report_of("allocate", LOADLINE_SOURCE_DIR "/scenarios/paint-creek", scratch);
  CHECK(page.size() < 5'000'000);
  const nlohmann::json data = data_in(page);
  CHECK(data["stream"]["daily"].size() == 62);
  CHECK(data["tables"].size() >= 6);
  for (const nlohmann::json& table : data["tables"]) {
    const fs::path csv = scratch / ("out/" + table["name"].get<std::string>() + ".csv");
    CHECK(table["rows"].size() + 1 == lines_of(text_of(csv)).size());
  }
}

}  // namespace
}  // namespace loadline::test::output::html
