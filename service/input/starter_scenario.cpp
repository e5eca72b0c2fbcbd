// The files of `loadline new`.
#include "service/input/input_files.hpp"
#include "service/input/scenario_file.hpp"

namespace loadline {
namespace {

constexpr std::string_view kScenario = R"yaml(# A small watershed to start from. Every value is made up.
#
#   loadline check .                 reports every mistake
#   loadline simulate . --out out    daily flow and quality
#   loadline allocate . --out out    the cuts that meet the endpoints
#
# docs/scenario.md lists every key. Paths are relative to this file.
format: 1
name: Starter Creek
assumptions:
  - Every value is made up, as an example.

# Warm-up days are simulated but not judged.
period: {start: 2020-01-01, end: 2020-12-31, warm_up: 10 d}

hydrology:
  runoff: 0.015 m3/s/km2
  # Or, in its place, daily flows from a table headed "date,flow (cfs)":
  # gauge: {file: gauge.csv, drainage_area: 391 mi2}

water_temperature: [2, 3, 7, 12, 16, 20, 22, 22, 19, 13, 8, 4]  # degrees C, January to December

# The quality of the runoff from each reach's own area. Net acidity is as CaCO3, and negative if alkaline.
background: {net_acidity: -20 mg/L, fe: 0.1 mg/L, al: 0.05 mg/L, mn: 0.03 mg/L}

reaches: reaches.csv
reach_defaults: {side_slope: 2, manning_n: 0.04, sediment_diameter: 1 um}  # for what the table leaves out

# Tables and inline rows have the same fields, and can be mixed.
sources:
  - sources.csv
  - {id: refuse-pile, reach: main, category: abandoned, position: 1 km, net_acidity: 40 kg/d, al: 3 kg/d}

# Point sources get a wasteload allocation, nonpoint sources a load allocation.
# No source is cut below its category's floor.
categories:
  abandoned: {kind: nonpoint}
  permit: {kind: point, floor: criterion}

# An endpoint applies to all reaches, or to the ids and tags that it lists.
endpoints:
  - {pollutant: ph, min: 6.0, max: 9.0, margin: 0.2}
  - {pollutant: fe, max: 1.5 mg/L, average: 4 d, margin: 5%}
  - {pollutant: fe, max: 0.5 mg/L, average: 4 d, margin: 5%, reaches: [trout]}
  - {pollutant: al, max: 0.75 mg/L, margin: 5%}
  - {pollutant: mn, max: 1.0 mg/L, margin: 5%}

allocation:
  method: top-down
  order: [[abandoned], [permit]]  # permits are cut only where cutting abandoned mines is not enough
  add_alkalinity: true
)yaml";

constexpr std::string_view kReaches = R"(# Area is the land that drains directly to the reach.
id,name,downstream,tags,length (km),area (km2),bottom_width (m),slope
left,Left Fork,main,,3.2,6,1.5,0.02
right,Right Fork,main,,2.5,4,1.2,0.025
main,Starter Creek,,trout,4,5,3,0.008
)";

constexpr std::string_view kSources = R"(# A heading gives the unit of its column.
id,reach,category,flow (gpm),net_acidity (mg/L),fe (mg/L),al (mg/L),mn (mg/L)
old-portal,left,abandoned,150,400,45,25,6
outlet-001,right,permit,100,0,3,2,2
)";

}  // namespace

std::vector<OutputFile> starter_scenario() {
  return {{std::string(kScenarioFileName), std::string(kScenario)},
          {"reaches.csv", std::string(kReaches)},
          {"sources.csv", std::string(kSources)}};
}

}  // namespace loadline
