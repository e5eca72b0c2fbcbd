// Counts of the real networks are those of the files' own description.
#include "service/input/scenario_file.hpp"
#include "tests/service/importing/importing_support.hpp"

namespace loadline::test::importing {
namespace {

Printed real_network(const std::string& name, const Words& options = {}) {
  return import_file("network", real_file("formats/nhdplus/" + name), options);
}

void put_network_scenario(const Scratch& scratch, const Printed& network) {
  put(scratch / "basin/reaches.csv", network.out);
  put(scratch / "basin/scenario.yaml", R"(format: 1
period: {start: 2005-03-01, end: 2005-03-20}
hydrology: {runoff: 0.01 m3/s/km2}
background: {fe: 0.3}
reaches: reaches.csv
endpoints: [{pollutant: fe, max: 1.5}]
)");
}

}  // namespace

TEST_CASE("import network counts the area above a split once") {
  // 0.6 x 2.70 x 14^0.352 = 4.10
  check_printed(import_text("network", kSplitFlowlines),
                {"1,'=Run,2,estimated_channel,1,8,", "\n4,,,estimated_channel,1,2,4.10,0.005\n",
                 "3,,4,estimated_channel estimated_slope minor_path,1,0,0.72,0.005\n"},
                {"4 reaches that drain 14"});
  check_printed(import_text("network", kSplitFlowlines, {"--outlet", "2"}), {"\n2,,,"},
                {"2 reaches that drain 12"});
  check_turned_down(import_text("network", kSplitFlowlines, {"--outlet", "9"}), "--outlet");
  check_turned_down(import_text("network", "comid,tocomid,lengthkm\n1,2,1\n2,1,1\n"), "a loop");
  check_turned_down(import_text("network", "comid,tocomid,lengthkm\n1,0,1\n1,0,1\n"), "twice");
}

TEST_CASE("import network reads real flowlines, as reaches that a scenario takes" * needs_shared() * doctest::test_suite("slow")) {
  const Scratch scratch;
  const auto as_scenario = [&](const Printed& network) {
    put_network_scenario(scratch, network);
    return read_scenario(scratch / "basin", {});
  };
  check_printed(real_network("walker_creek.csv"), {"5329303,Walker Creek,,"},
                {"62 reaches that drain 193.9"});
  const ScenarioFile walker = as_scenario(real_network("walker_creek.geojson"));
  REQUIRE(walker.geometry.size() == 62);
  CHECK(walker.geometry.back().front() == LonLat{-122.916097, 38.229576});

  const Printed fine = real_network("high_resolution_nc.csv");
  check_printed(fine, {"\n15000500004891,"}, {"189 reaches: the minor", "86 reaches: no catchment"});
  CHECK(as_scenario(fine).scenario.reaches.size() == 2691);
  const Printed dbase = real_network("tyler_forks_PlusFlowlineVAA.dbf");
  check_printed(dbase, {"\n1814769,"}, {"0.001 is assumed"});
  CHECK(as_scenario(dbase).scenario.reaches.size() == lines_of(dbase.out).size() - 1);
  check_turned_down(real_network("nldi_flowlines.geojson"), "value-added attributes");
}

TEST_CASE("Oswego is imported and simulated on a real gauge" * needs_shared() * doctest::test_suite("slow")) {
  const Scratch scratch;
  const Printed network = real_network("oswego.csv");
  check_printed(network, {}, {"6,295 reaches that drain 13,287 km2", "122 reaches: the minor", "20,699"});
  put_network_scenario(scratch, network);
  check_printed(run_words({"simulate", scratch / "basin", "--gauge",
                           real_file("flow/usgs_03062500_deckers_creek.rdb"), "--gauge-area", "63.2 mi2"}),
                {"Every endpoint is met", "0 of 6295"});
}

}  // namespace loadline::test::importing
