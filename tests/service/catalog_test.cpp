// Reading catalogs, and the 2004 catalog against the tables of its paper.
#include "engine/treatment/catalog.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <sstream>

#include "engine/treatment/costs.hpp"
#include "service/input/sections/catalog_keys.hpp"
#include "service/input/table.hpp"
#include "tests/service/input_support.hpp"

namespace loadline::test {
namespace {

using customary::kCubicYardM3;
using customary::kFootM;
using customary::kGpmM3Day;
using customary::kTonKg;

std::string whole_file(const std::filesystem::path& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

Setting setting_2004() {
  static const Site site{.sources = {0}};
  static const PhCurve curve;
  static const Scenario empirical;
  return {*built_in_catalog("monday-creek-2004"), site, curve, empirical};
}

struct PublishedRow {
  std::map<std::string, std::string> cells;

  double operator[](const std::string& column) const { return parse_number(cells.at(column)).value_or(0); }
  StructureKind kind() const {
    std::size_t index = 0;
    while (index + 1 < kStructureKinds && traits_of(static_cast<StructureKind>(index)).id != cells.at("kind"))
      ++index;
    REQUIRE(traits_of(static_cast<StructureKind>(index)).id == cells.at("kind"));
    return static_cast<StructureKind>(index);
  }
};

std::vector<PublishedRow> published_rows(const std::string& name) {
  Diagnostics diagnostics;
  const Table table =
      read_table(whole_file(shared_dir() / "cases/monday-creek/published" / name), name, diagnostics).value();
  std::vector<PublishedRow> rows(table.rows());
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (std::size_t column = 0; column < table.columns().size(); ++column) {
      rows[row].cells[table.columns()[column].name] = table.cell(row, column);
    }
  }
  return rows;
}

bool is_as_printed(double ours, double printed, double rounding) {
  return std::abs(ours - printed) <= std::max(0.01 * printed, rounding);
}

TEST_CASE("The 2004 catalog gives each published row its cost from its quantities" * needs_shared()) {
  const std::vector<PublishedRow> rows = published_rows("structures.csv");
  CHECK(rows.size() == 102);
  std::vector<std::string> exceptions;
  for (const PublishedRow& row : rows) {
    Bill bill{{.excavation_m3 = row["excavation_yd3"] * kCubicYardM3,
               .limestone_kg = row["limestone_tons"] * kTonKg,
               .slag_kg = row["slag_tons"] * kTonKg}};
    const auto matches = [&] {
      // Quantities are printed to 0.1, and dollars whole.
      return is_as_printed(priced(setting_2004().catalog, row.kind(), bill).capital_usd, row["cost_usd"],
                           0.05 * (25 + 3) + 0.5);
    };
    if (matches()) continue;
    exceptions.push_back(row.cells.at("site"));
    bill.quantities.excavation_m3 = 0;
    CHECK(matches());
  }
  // These slag beds were priced without their excavation.
  CHECK(exceptions == std::vector<std::string>{"SPN", "DIX-4", "LON-4"});
}

TEST_CASE("The 2004 catalog gives the published quantities from the dimensions" * needs_shared()) {
  std::vector<std::string> exceptions;
  for (const PublishedRow& row : published_rows("structures.csv")) {
    const double width_m = row["width_ft"] * kFootM;
    const double size =
        row["length_ft"] * kFootM * (row.kind() == StructureKind::limestone_channel ? 1 : width_m);
    const Estimate ours = estimate(
        setting_2004(),
        {.kind = row.kind(), .size = size, .width_m = width_m, .depth_m = row["depth_ft"] * kFootM}, {});
    const auto matches = [&](double value, double printed) {
      return is_as_printed(value, printed, 0.05 + printed * 0.05 / row["length_ft"]);
    };
    if (!matches(ours.excavation_m3 / kCubicYardM3, row["excavation_yd3"]))
      exceptions.push_back(row.cells.at("site") + " excavation");
    if (!matches((ours.limestone_kg + ours.slag_kg) / kTonKg, row["limestone_tons"] + row["slag_tons"])) {
      exceptions.push_back(row.cells.at("site") + " stone");
    }
  }
  // Two leach beds have lighter stone. The deepest channel has less freeboard, and the shallowest 3% more
  // stone than the rule. One wetland has stone, and two have freeboard.
  CHECK(exceptions == std::vector<std::string>{"RM-2.5 stone", "302+304 stone", "BR-4W stone", "JOB-7 stone",
                                               "MAINSTEM stone", "FRT-6 excavation", "US SNA-65 excavation"});
}

TEST_CASE("The channel's rate is the median of those that the published rows imply" * needs_shared()) {
  std::vector<double> per_hour;
  for (const PublishedRow& row : published_rows("structures.csv")) {
    if (row.kind() != StructureKind::limestone_channel) continue;
    const double hours = row["limestone_tons"] * 2000 / 89.6 * 7.48052 / row["flow_gpm"] / 60;
    const double removed_mg_l = row["acid_removed_tpy"] / (0.0022 * row["flow_gpm"]);
    per_hour.push_back(-std::log1p(-removed_mg_l / (row["acidity_mg_l"] + 75)) / hours);
  }
  REQUIRE(per_hour.size() == 24);
  std::ranges::sort(per_hour);
  CHECK(setting_2004().catalog.channel.rate_per_day / 24 == near((per_hour[11] + per_hour[12]) / 2, 0.005));
}

TEST_CASE("The 2004 catalog gives the paper's doser, dams, closures and lives") {
  const Setting setting = setting_2004();
  CHECK(std::round(estimate(setting, {StructureKind::kiln_dust_doser, 104.64 * kTonKg}, {}).cost_usd) ==
        113'366);
  const Estimate dam = estimate(setting, {StructureKind::low_head_dam, 5 * kFootM}, {});
  CHECK(dam.excavation_m3 / kCubicYardM3 == near(7.04, 1e-3));
  CHECK(dam.limestone_kg / kTonKg == near(7.99, 1e-3));
  CHECK(std::round(dam.capital_usd) == 221);
  CHECK(estimate(setting, {StructureKind::subsidence_closure, 35'800 * kFootM}, {}).cost_usd ==
        near(1'567'325, 1e-5));

  // Whitmore Cemetery's slag bed, and Brush Fork's leach bed MSBS, at $411.59 and $30.17 a ton.
  const auto usd_per_ton = [&](const Structure& structure, double removed_tpy) {
    const Estimate built = estimate(setting, structure, {.acid_removed_kg_yr = removed_tpy * kTonKg});
    return built.capital_usd / (removed_tpy * built.life_years);
  };
  CHECK(usd_per_ton({StructureKind::slag_bed, 204.4 * 204.4 * kFootM * kFootM}, 132) == near(411.59, 0.01));
  CHECK(usd_per_ton({StructureKind::limestone_bed, 89.9 * 30 * kFootM * kFootM}, 85.1) == near(30.17, 0.01));
}

TEST_CASE("A 2004 bed of the usual size holds the flow for 6 h, and removes half the acid") {
  Water water{.flow_m3_day = {100 * kGpmM3Day, 100 * kGpmM3Day}, .mean_flow_m3_day = 100 * kGpmM3Day};
  for (const Pollutant pollutant : kAllocatedPollutants) water.mg_l[pollutant] = {0, 0};
  water.mg_l[Pollutant::net_acidity] = {50, 600};
  const Structure bed{StructureKind::limestone_bed,
                      size_range(setting_2004(), StructureKind::limestone_bed, water).usual};
  CHECK(bed.size * 3 * kFootM == near(water.mean_flow_m3_day / 4, 1e-12));
  treat(setting_2004(), bed, water);
  CHECK(water.mg_l[Pollutant::net_acidity][0] == near(25, 1e-12));
  CHECK(water.mg_l[Pollutant::net_acidity][1] == near(300, 1e-12));
}

TEST_CASE("default.yaml states the engine's own defaults, and docs/treatment.md names every key") {
  Catalog constructed;
  Catalog from_file = *read_small({}).scenario.catalog;
  const std::vector<CatalogGroup> expected = groups_of(constructed);
  const std::vector<CatalogGroup> groups = groups_of(from_file);
  const std::string page = whole_file(source_dir() / "docs/treatment.md");
  for (std::size_t group = 0; group < groups.size(); ++group) {
    CHECK(page.find("`" + groups[group].field.name + "`") != std::string::npos);
    for (std::size_t index = 0; index < groups[group].keys.size(); ++index) {
      const CatalogKey& key = groups[group].keys[index];
      const double number = *expected[group].keys[index].number;
      INFO(groups[group].field.name, " ", key.field.name);
      CHECK((*key.number == number || *key.number == near(number, 1e-12)));
      CHECK(page.find("`" + key.field.name + "`") != std::string::npos);
    }
  }
}

TEST_CASE("A scenario names a catalog or its own file, and may change either") {
  CHECK(read_small({{"catalog", "monday-creek-2004"}}).scenario.catalog->economics.price_year == 2004);
  const Texts files{
      {"ours.yaml", "base: monday-creek-2004\nprices: {slag_usd_ton: 40, limestone_usd_ton: 30}\n"}};
  const ScenarioFile file = read_small(
      {{"catalog",
        "{base: ours.yaml, prices: {slag_usd_ton: 50}, limestone_leach_bed: {most_acid_removed: none}}"}},
      files);
  const InputFolder copy(applied_scenario(file, {}));
  for (const Catalog& catalog : {*file.scenario.catalog, *read_scenario(copy.path(), {}).scenario.catalog}) {
    CHECK(catalog.prices.excavation_usd_m3 == near(3 / kCubicYardM3, 1e-12));
    CHECK(catalog.prices.limestone_usd_kg == near(30 / kTonKg, 1e-12));
    CHECK(catalog.prices.slag_usd_kg == near(50 / kTonKg, 1e-12));
    CHECK(catalog.bed.most_acid_removed == kNoLimit);
  }
  for (const std::string name : {"default.yaml", "monday-creek-2004.yaml"}) {
    check_messages(
        messages_of({{"catalog", name}}, {{name, whole_file(source_dir() / "scenarios/catalogs" / name)}}),
        {});
  }
}

TEST_CASE("A mistake in a catalog is reported with its file and line") {
  const auto of_file = [](const std::string& text) {
    return messages_of({{"catalog", "ours.yaml"}}, {{"ours.yaml", text}});
  };
  check_messages(
      of_file("prices:\n  slag_usd_ton: -4\nsettling_pond:\n  retension: 2 h\n  life: 20\n"),
      {"ours.yaml:2: error: found slag_usd_ton '-4'", "ours.yaml:4: error: found unknown key 'retension'",
       "ours.yaml:5: error: found life '20' without a unit"});
  check_messages(of_file("\nslag_leach_bed: {alkalinity: 2000}"),
                 {"ours.yaml:2: warning: found alkalinity '2000'"});
  check_messages(of_file("economics: {inflation: 9%}"), {"ours.yaml:1: error: found a rate_of_return of 8%"});
  check_messages(of_file("base: ours.yaml"), {"ours.yaml:1: error: found base 'ours.yaml'"});
  check_messages(of_file("[1, 2]"), {"ours.yaml:1: error: found a list"});
  check_messages(messages_of({{"catalog", "monday"}}), {"scenario.yaml:1: error: found catalog 'monday'"});
  check_messages(messages_of({{"catalog", "[a]"}}), {"scenario.yaml:1: error: found a list"});
  check_messages(messages_of({{"catalog", "gone.yaml"}}), {"which does not exist; expected a YAML file"});
}

}  // namespace
}  // namespace loadline::test
