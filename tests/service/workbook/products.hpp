// A creek small enough to allocate by hand, and a way to run commands on it.
#pragma once

#include "service/cli/command_line.hpp"
#include "tests/service/output_support.hpp"

namespace loadline::test::products {

using namespace output;

/// 1 mg/L in 0.1 m3/s, for 365.25 days.
inline constexpr double kLoadOfOneMgL = 3155.76;

struct Printed {
  ExitStatus status;
  std::string text;
};

inline Printed loadline_run(const std::vector<std::string>& words) {
  std::ostringstream text;
  const ExitStatus status = run_command_line(words, {text, text, false});
  return {status, text.str()};
}

/// 0.1 m3/s of runoff at 0.5 mg/L of iron meets 0.1 m3/s at 10 mg/L, and nothing reacts. To meet the target
/// of 1.5 mg/L, the outfall must fall to 2.5 mg/L. Both carry 20 mg/L of alkalinity.
inline void enter_small_creek(const Scratch& scratch, const std::string& geometry = "") {
  put(scratch / "creek/scenario.yaml", R"(format: 1
name: Test Creek
period: {start: 2001-01-01, end: 2001-01-10, warm_up: 2 d}
hydrology: {runoff: 0.01 m3/s/km2}
background: {fe: 0.5 mg/L, net_acidity: -20 mg/L}
reach_defaults: {length: 1 km, bottom_width: 2 m, slope: 0.01}
reaches: reaches.csv
sources:
  - {id: outfall, reach: "010", category: permit, permit: WV1, flow: 0.1 m3/s, fe: 10 mg/L, net_acidity: -20 mg/L}
categories:
  permit: {kind: point}
endpoints:
  - {pollutant: fe, max: 2 mg/L, margin: 25%, reaches: ["010"]}
allocation: {order: [[permit]]}
)");
  put(scratch / "creek/reaches.csv", "id,name,downstream,area (km2),geometry\n010,=SUM(A1),down,10,\"" +
                                         geometry + "\"\ndown,<b>_x0041_,,0,\n");
  fs::current_path(scratch.path());
}

}  // namespace loadline::test::products
