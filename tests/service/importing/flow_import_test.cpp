// Expected flows are the files' own, at 0.028316846592 m3/s to the cfs.
#include "tests/service/importing/importing_support.hpp"
#include "tests/service/input_support.hpp"

namespace loadline::test::importing {

TEST_CASE("import flow takes the daily mean of the site that is asked for") {
  CHECK(import_text("flow", kTwoSiteRdb, {"--column", "0101"}).out ==
        "date,flow (m3/s)\n2020-01-01,2.83168\n2020-01-02,\n2020-01-03,0\n");
  check_printed(import_text("flow", kTwoSiteRdb, {"--column", "0202"}), {"2020-01-01,28.3168\n"});
  check_turned_down(import_text("flow", kTwoSiteRdb), "'0101', '0202'");
}

TEST_CASE("import flow reads plain tables, and guesses no unit") {
  CHECK(import_text("flow",
                    "Date,Flow (L/s)\n2020-01-04,14\n2020-01-01,12\n2020-01-02,-999999\n2020-01-01,12\n")
            .out == "date,flow (m3/s)\n2020-01-01,0.012\n2020-01-02,\n2020-01-03,\n2020-01-04,0.014\n");
  check_printed(import_text("flow", "date,stage,discharge_cfs\n2020-01-01,3,100\n"), {",2.83168\n"});
  check_turned_down(import_text("flow", "date,flow\n2020-01-01,5\n"), "--flow-unit");
  check_printed(import_text("flow", "date,flow\n2020-01-01,5\n", {"--flow-unit", "L/s"}), {",0.005\n"});
  check_turned_down(import_text("flow", "date,flow (cfs)\n2020-01-01,5\n2020-01-01,6\n"), ":3: error");
  const std::string depths = "date,runoff (mm/d)\n2020-01-01,8.64\n";
  check_turned_down(import_text("flow", depths), "--gauge-area");
  check_printed(import_text("flow", depths, {"--gauge-area", "10 km2"}), {"2020-01-01,1\n"});
  // An inch a day from a square mile is 26.889 cfs, and an acre-foot a day is 0.50417 cfs.
  check_printed(import_text("flow", "date,Q (in)\n2020-01-01,1\n", {"--gauge-area", "1 mi2"}), {",0.7614"});
  check_printed(import_text("flow", "date,flow (ac-ft/d)\n2020-01-01,1\n"), {",0.014276"});
  const std::string twice = "date,flow_cfs,flow_gpm\n2020-01-01,100,1\n";
  check_turned_down(import_text("flow", twice), "'flow_cfs', 'flow_gpm'");
  check_printed(import_text("flow", twice, {"--column", "flow_cfs"}), {",2.83168\n"});
  check_turned_down(import_text("flow", depths, {"--outlet", "1"}), "no option --outlet");
}

TEST_CASE("import flow leaves out the Water Data API's other series") {
  check_printed(import_text("flow",
                            "time,value,parameter_code,statistic_id,unit_of_measure\n"
                            "2020-01-01,900,00060,00001,ft^3/s\n2020-01-01,100,00060,00003,ft^3/s\n"
                            "2020-01-01,3,00065,00003,ft\n"),
                {"2020-01-01,2.83168\n"}, {"Skipped 2 rows"});
}

TEST_CASE("import writes its table with --out, and overwrites nothing") {
  const Scratch scratch;
  const Words options{"--column", "0202", "--out", scratch / "creek"};
  check_printed(import_text("flow", kTwoSiteRdb, options), {"flow.csv"});
  CHECK(text_of(scratch / "creek/flow.csv") == "date,flow (m3/s)\n2020-01-01,28.3168\n");
  check_turned_down(import_text("flow", kTwoSiteRdb, options), "flow.csv");
}

TEST_CASE("the help of a kind of import describes its own options, on one screen") {
  const Printed help = run_words({"import", "samples", "--help"});
  check_printed(help, {"--drop-flagged", "--sheet"});
  CHECK_FALSE(has(help.out, "--outlet"));
  check_fits_one_screen(help.out, 23);
}

TEST_CASE("import flow reads real downloads" * needs_shared() * doctest::test_suite("slow")) {
  const auto flows = [](const std::string& name, const Words& options = {}) {
    return import_file("flow", real_file(name), options);
  };
  check_printed(flows("flow/usgs_03062500_deckers_creek.rdb"), {"1946-03-03,3.45466\n"},
                {"gap is 1969-10-03 to 2002-09-30"});
  check_printed(flows("formats/rdb/03451500_max_min_mean.rdb"), {"2010-12-31,29.4495\n"});
  check_printed(flows("formats/rdb/colorado_two_sites.rdb"), {"2000-01-01,23.2198\n"}, {"without discharge"});
  check_printed(flows("formats/rdb/03290500_kentucky_2013_layout.rdb"), {"2012-07-01,4.84218\n"});
  check_printed(flows("formats/rdb/03335000_wildcat_eqp_gaps.rdb"), {"1954-06-01,29.7327\n"});
  check_printed(flows("formats/ogc/daily_selected_properties.csv"), {"2018-02-12,7.84377\n"});
  check_printed(flows("formats/ogc/daily_05427718.geojson"), {"2025-12-26,0.572", "2025-12-27,\n"});
  // Over 86.4 km2, 1 mm/d is 1 m3/s.
  check_printed(flows("flow/mopex_03198500_big_coal.dly", {"--gauge-area", "86.4 km2"}),
                {"1948-01-01,0.162\n"}, {"to 2000-09-30"});
  check_printed(flows("flow/caravan_03384450_lusk.csv", {"--gauge-area", "86.4 km2"}), {"1981-01-01,0.02\n"},
                {"0 missing and 1551 dry"});
}

TEST_CASE("a gauge names a download, or depths of runoff") {
  const auto runoff = [](const std::string& column, const std::string& text) {
    return read_small({{"period", "{start: 2020-01-01, end: 2020-01-01}"},
                       {"hydrology", "{gauge: {file: g.txt, drainage_area: 100 km2" + column + "}}"}},
                      {{"g.txt", text}})
        .scenario.gauges.at(0)
        .runoff_m_s.at(0);
  };
  CHECK(runoff(", column: 0101", kTwoSiteRdb) == near(2.8316846592e-8, 1e-12));
  CHECK(runoff("", "2020 1 1    5.5200    0.2600    8.6400   17.4000    2.6222\n") == near(1e-7, 1e-12));
  CHECK(runoff("", "date,precip_mm,q_mm\n2020-01-01,3,8.64\n") == near(1e-7, 1e-12));
}

}  // namespace loadline::test::importing
