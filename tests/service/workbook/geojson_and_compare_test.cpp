// Expected values come from mixing two equal flows by hand.
#include <nlohmann/json.hpp>

#include "tests/service/workbook/products.hpp"

namespace loadline::test::products {
namespace {

TEST_CASE("results.geojson has each reach's line and standing") {
  const Scratch scratch;
  enter_small_creek(scratch,
                    "MultiLineString Z ((-81.5 38 400, -81.25 38.5 390),(-81.25 38.5 390, -81 39 380))");
  REQUIRE(loadline_run({"allocate", "creek", "--out", "out"}).status == ExitStatus::done);
  const nlohmann::json features = nlohmann::json::parse(text_of("out/results.geojson")).at("features");
  CHECK(features.at(0).at("geometry").at("coordinates").dump() ==
        "[[-81.5,38.0],[-81.25,38.5],[-81.0,39.0]]");
  CHECK(features.at(1).at("geometry").is_null());
  const nlohmann::json& reach = features.at(0).at("properties");
  CHECK(reach.at("met").get<bool>());
  CHECK_FALSE(reach.at("baseline_met").get<bool>());
  CHECK(reach.at("baseline_fe_max").get<double>() == near(5.25, 1e-6));
  CHECK(reach.at("fe_wla_kg_yr").get<double>() == near(2.5 * kLoadOfOneMgL, 1e-3));

  enter_small_creek(scratch, "LINESTRING EMPTY");
  REQUIRE(loadline_run({"allocate", "creek", "--out", "out"}).status == ExitStatus::done);
  CHECK_FALSE(fs::exists("out/results.geojson"));
}

TEST_CASE("geometry that is not a line on the earth is reported with its line") {
  const Scratch scratch;
  for (const char* geometry :
       {"POINT (1 2)", "LINESTRING (1 2)", "LINESTRING (1 2, 3 4", "LINESTRING (1 2, 3 4) x",
        "LINESTRING (nan 2, 3 4)", "LINESTRING (465000 4210000, 465100 4210100)"}) {
    enter_small_creek(scratch, geometry);
    const Printed printed = loadline_run({"check", "creek"});
    CHECK(printed.status == ExitStatus::bad_input);
    CHECK_MESSAGE(has(printed.text, "reaches.csv:2: error: found geometry"), printed.text);
  }
}

TEST_CASE("compare sets two results side by side") {
  const Scratch scratch;
  enter_small_creek(scratch);
  loadline_run({"simulate", "creek", "--out", "before"});
  loadline_run({"allocate", "creek", "--out", "after"});
  const Printed printed = loadline_run({"compare", "before", "after/result.json", "--out", "both"});
  REQUIRE(printed.status == ExitStatus::done);
  check_fits_one_screen(printed.text, 23);
  CHECK(printed.text.starts_with(
      "A meets 0 of 1 endpoint; B meets 1 of 1 endpoint.\nEndpoints met only in B: 1;"));
  const std::string sources = text_of("both/compare_sources.csv");
  const std::string row = sources.substr(sources.find("outfall,fe,31557.6,"));
  CHECK(std::stod(row.substr(row.rfind(',', row.find('\n')) + 1)) == near(-7.5 * kLoadOfOneMgL, 1e-3));
  CHECK(has(text_of("both/compare_endpoints.csv"), ",no,yes\n"));
  CHECK(has(text_of("both/compare_tmdl.csv"), "010,fe,,126"));

  const Contents kept = contents_of("after");
  CHECK(has(loadline_run({"compare", "before", "after", "--out", "after"}).text, "is B's own folder"));
  CHECK(contents_of("after") == kept);
}

TEST_CASE("compare says why it cannot read a file") {
  const Scratch scratch;
  fs::current_path(scratch.path());
  const Contents reasons{
      {"{\n\"a\": [", "x.json:2: error: found text that is not JSON"},
      {"[1]", "JSON that Loadline did not write"},
      {R"({"program": "loadline", "format": 2})", "format 2, from a later Loadline"},
      {R"({"program": "loadline", "format": 1, "command": "ph-tmdl"})", "a result of 'ph-tmdl'"},
      {R"({"program": "loadline", "format": 1, "endpoints": 3})", "a damaged result"}};
  CHECK(has(loadline_run({"compare", "x.json", "x.json"}).text, "no such file"));
  for (const auto& [text, reason] : reasons) {
    put(scratch / "x.json", text);
    const Printed printed = loadline_run({"compare", "x.json", "x.json"});
    CHECK(printed.status == ExitStatus::bad_input);
    CHECK_MESSAGE(has(printed.text, reason), printed.text);
  }
}

}  // namespace
}  // namespace loadline::test::products
