// Added pollutants from a scenario's words to its results. Expected values come from mixing two equal flows.
#include <nlohmann/json.hpp>

#include "service/cli/command_line.hpp"
#include "tests/service/input_support.hpp"
#include "tests/service/output_support.hpp"

namespace loadline::test::output::added_commands {
namespace {

// 0.1 m3/s for a year, at 1 mg/L and at 1 count in 100 mL.
constexpr double kKgYr = 3155.76;
constexpr double kCountsYr = 3.15576e10;

constexpr std::string_view kCreek = R"(period: {start: 2001-01-01, end: 2001-01-12, warm_up: 2 d}
hydrology: {runoff: 0.01 m3/s/km2}
pollutants:
  zinc:
  e_coli: {counted: true}
  fecal_coliform: {decay: 0}
background: {chloride: 10, fecal_coliform: 20, zinc: 0.02, tss: 4, net_acidity: -50}
reaches:
  - {id: up, area: 10 km2, length: 100 m, bottom_width: 2 m, manning_n: 0.04, slope: 0.01, dispersion: 0 m2/d}
sources: sources.csv
categories:
  permit: {kind: point, floor: {e_coli: 10 cfu/100mL}}
criteria:
  - {name: wv-2014-warm-water, margin: 5%, omit: [ph]}
  - {name: wv-2014-contact-recreation, margin: 5%}
no_margin: {reaches: [up], pollutants: [selenium]}
endpoints:
  - {pollutant: zinc, max: 120 ug/L}
  - {pollutant: tss, max: 30, exceedances: 10% per month}
  - {pollutant: e_coli, max: 126, average: monthly_geomean}
)";

nlohmann::json run_to_json(const std::vector<std::string>& words, const std::string& folder) {
  std::ostringstream out;
  std::ostringstream err;
  std::vector<std::string> all = words;
  all.insert(all.end(), {"--out", folder});
  const ExitStatus status = run_command_line(all, {out, err, false});
  INFO(err.str());
  REQUIRE(status == ExitStatus::done);
  check_fits_one_screen(out.str(), 23);
  return words[0] == "compare" ? nlohmann::json() : nlohmann::json::parse(text_of(folder + "/result.json"));
}

nlohmann::json entry_of(const nlohmann::json& list, const std::string& pollutant) {
  for (const nlohmann::json& entry : list) {
    if (entry.at("pollutant") == pollutant) return entry;
  }
  FAIL("no entry for ", pollutant);
  return {};
}

// In the first row that names the pollutant. No cell before it holds a comma.
std::string cell_of(const fs::path& file, const std::string& pollutant, const std::string& heading) {
  const std::vector<std::string> lines = lines_of(text_of(file));
  const auto cells = [](std::string line) {
    std::ranges::replace(line, ',', '\n');
    return lines_of(line + '\n');
  };
  const std::vector<std::string> headings = cells(lines.at(0));
  const auto column = static_cast<std::size_t>(std::ranges::find(headings, heading) - headings.begin());
  for (const std::string& line : lines) {
    if (std::ranges::count(cells(line), pollutant) > 0) return cells(line).at(column);
  }
  return "no row";
}

void enter_creek(const Scratch& scratch, const std::string& chemistry) {
  put(scratch / "creek/scenario.yaml", std::string(kCreek) + "chemistry: {model: " + chemistry + "}\n");
  put(scratch / "creek/sources.csv",
      "id,reach,category,permit,flow (m3/s),chloride,selenium (ug/L),tss,sand (%),fecal_coliform (cfu/100 "
      "mL),zinc,e_coli (counts/yr)\n"
      "outfall,up,permit,WV1,0.1,1000,40,200,25,5000,1,3.15576e13\n");
  fs::current_path(scratch.path());
}

void check_allocation(const std::string& chemistry, const std::string& method) {
  INFO(chemistry, ", ", method);
  const Scratch scratch;
  enter_creek(scratch, chemistry);
  const nlohmann::json result = run_to_json({"allocate", "creek", "--method", method}, "out");
  // The outfall may have twice the target, less the background.
  for (const auto& [name, mg_l] :
       {std::pair{"chloride", 427.0}, {"selenium", 0.01}, {"zinc", 0.22}, {"tss", 56.0}}) {
    CHECK(entry_of(result["sources"], name)["allocated_mg_l"].get<double>() == near(mg_l, 1e-5));
    CHECK(entry_of(result["tmdl"], name)["wla_kg_yr"].get<double>() == near(mg_l * kKgYr, 1e-5));
  }
  CHECK(entry_of(result["sources"], "sand")["allocated_mg_l"].get<double>() == near(14, 1e-5));
  for (const auto& [name, counts] : {std::pair{"fecal_coliform", 360.0}, {"e_coli", 252.0}}) {
    CHECK(entry_of(result["sources"], name)["allocated_per_100ml"].get<double>() == near(counts, 1e-4));
    CHECK(entry_of(result["tmdl"], name)["wla_counts_yr"].get<double>() == near(counts * kCountsYr, 1e-4));
    CHECK(entry_of(result["tmdl"], name)["wla_kg_yr"].is_null());
  }
  CHECK(entry_of(result["tmdl"], "fecal_coliform")["tmdl_counts_yr"].get<double>() ==
        near(400 * kCountsYr, 1e-4));
  CHECK(entry_of(result["tmdl_by_flow"], "selenium")["tmdl_kg_day_per_m3_s"].get<double>() ==
        near(0.432, 1e-12));
  CHECK(run_to_json({"simulate", "out/scenario"}, "again")["met"] == true);
}

TEST_CASE(
    "each added pollutant is allocated by both methods under both chemistries, and the cuts read back") {
  for (const char* chemistry : {"empirical", "equilibrium"}) {
    for (const char* method : {"top-down", "optimal"}) check_allocation(chemistry, method);
  }
}

TEST_CASE("counts have columns of their own, and are never under a unit of mass") {
  const Scratch scratch;
  enter_creek(scratch, "empirical");
  run_to_json({"allocate", "creek", "--method", "optimal", "--units", "us"}, "out");
  CHECK(std::stod(cell_of("out/tmdl.csv", "fecal_coliform", "wla (counts/yr)")) ==
        near(360 * kCountsYr, 1e-4));
  CHECK(std::stod(cell_of("out/tmdl.csv", "fecal_coliform", "max_wla (counts/d)")) ==
        near(360 * kCountsYr / 365.25, 1e-4));
  CHECK(cell_of("out/tmdl.csv", "zinc", "wla (counts/yr)").empty());
  // 1 mg/L in 1 cfs is 5.39378 lb a day.
  CHECK(std::stod(cell_of("out/tmdl_by_flow.csv", "selenium", "tmdl (lb/d per cfs)")) ==
        near(0.005 * 5.39378, 1e-5));
  run_to_json({"simulate", "creek"}, "before");
  CHECK(has(lines_of(text_of("before/daily.csv"))[0],
            "fecal_coliform (counts/100mL),zinc (mg/L),e_coli (counts/100mL)"));
  run_to_json({"compare", "before", "out"}, "both");
  CHECK(std::stod(cell_of("both/compare_totals.csv", "fecal_coliform", "change (counts/yr)")) ==
        near(-4640 * kCountsYr, 1e-4));

  for (const auto& [name, text] : contents_of("out")) {
    if (name.ends_with(".xlsx")) continue;
    INFO(name);
    CHECK_FALSE((has(text, "declared_1") || has(text, "counted_1") || has(text, "declared 1") ||
                 has(text, "counted 1")));
    if (!name.ends_with(".csv") || name.starts_with("scenario/") || !has(text, "e_coli")) continue;
    std::istringstream headings(lines_of(text)[0]);
    for (std::string heading; std::getline(headings, heading, ',');) {
      if (has(heading, "(lb") || has(heading, "(mg/L"))
        CHECK(cell_of("out/" + name, "e_coli", heading).empty());
    }
  }
}

TEST_CASE("first steps and reserves take added pollutants") {
  const ScenarioFile file =
      read_small({{"pollutants", "{zinc: {}}"},
                  {"categories", "{septic: {kind: nonpoint, floor: 3 mg/L}}"},
                  {"sources", "[{id: s, reach: up, category: septic, fecal_coliform: 1e9 counts/d}]"},
                  {"first_steps", "[{category: septic, remove: true}]"},
                  {"reserve", "[{reaches: [up], zinc: 2 kg/yr, fecal_coliform: 3e9 counts/yr}]"}});
  CHECK(file.scenario.categories[1].floor[Pollutant::fecal_coliform].mg_l == 0);
  const Allocation allocation = allocate_top_down(file.scenario, file.allocation);
  CHECK(allocation.baseline.sources[0].kg_yr[Pollutant::fecal_coliform] * kCountsPerKg ==
        near(365.25e9, 1e-12));
  CHECK(allocation.allocated.sources[0].kg_yr[Pollutant::fecal_coliform] == 0);
  CHECK(allocation.allocated.sources.back().kg_yr[Pollutant::fecal_coliform] * kCountsPerKg ==
        near(3e9, 1e-12));
  CHECK(allocation.allocated.sources.back().kg_yr[Pollutant::declared_1] == near(2, 1e-12));
}

TEST_CASE("mistakes with added pollutants name their line") {
  check_messages(
      messages_of(
          {{"pollutants", "{flow: {}, Zinc: {}, zinc_a: {}, tss: {decay: 1}, selenium: {counted: true}}"}}),
      {"scenario.yaml:1: error: found a pollutant named 'flow'", "small letters", "does not end in _a",
       "rows of 'sediment'", "selenium is ready-made"});
  check_messages(
      messages_of({{"pollutants", "{x: {counted: true}, y: {counted: true}, z: {counted: true}}"}}),
      {"one pollutant too many, 'z'"});
  check_messages(
      messages_of({{"background", "{fecal_coliform: 5 mg/L, zink: 1}"}, {"pollutants", "{zinc: {}}"}}),
      {"did you mean 'zinc'?", "counts/100mL"});
  check_messages(messages_of({{"background", "{tss: 10, sand: 60%, silt: 5}"}}),
                 {"scenario.yaml:1: error: found more sand and silt than tss"});
  check_messages(
      messages_of({{"endpoints",
                    "[{pollutant: selenium, max: 5 ug/L}, {pollutant: ph, min: 6, average: monthly_geomean}, "
                    "{pollutant: fe, max: 1, exceedances: 10% per year}]"}}),
      {"selenium needs a source", "no geometric mean", "10% per month"});
  check_messages(
      messages_of({{"sediment",
                    "[{grain: silt, deposition_shear: 2 Pa, scour_shear: 1 Pa, erodibility: 1 kg/m2/d}, "
                    "{grain: clay, deposition_shear: 2, scour_shear: 90%, erodibility: 1 kg/m2/d}]"}}),
      {"no less than deposition_shear", "without a unit"});
}

TEST_CASE("the example of docs/pollutants.md is allocated") {
  const std::string page = text_of(source_dir() / "docs/pollutants.md");
  const std::string example = page.substr(page.find("```yaml") + 8);
  const Scratch scratch;
  put(scratch / "example/scenario.yaml", example.substr(0, example.find("```")));
  fs::current_path(scratch.path());
  const nlohmann::json result = run_to_json({"allocate", "example"}, "out");
  CHECK(result["warnings"].empty());
  CHECK(result["cuts"].size() >= 4);
}

}  // namespace
}  // namespace loadline::test::output::added_commands
