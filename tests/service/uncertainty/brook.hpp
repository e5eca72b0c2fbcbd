// A brook whose answers are known in closed form, and the command line to run on it.
#pragma once

#include <cmath>
#include <nlohmann/json.hpp>

#include "service/cli/command_line.hpp"
#include "tests/service/output_support.hpp"

namespace loadline::test::unsure {

using namespace output;
using Words = std::vector<std::string>;

/// 631.152 kg/yr in 0.02 m3/s is 1 mg/L, and nothing reacts. So iron is the load's factor over the flow's.
inline constexpr const char* kBrook = R"(name: Brook
period: {start: 2001-01-01, end: 2001-01-08, warm_up: 4 d}
hydrology: {runoff: 0.01 m3/s/km2}
reach_defaults: {length: 200 m, area: 2 km2, bottom_width: 1 m, slope: 0.01, sediment_diameter: 0 um}
reaches: [{id: east}]
categories: {mine: {kind: nonpoint}}
sources: [{id: seep, reach: east, category: mine, fe: 631.152 kg/yr}]
endpoints: [{pollutant: fe, max: 1.25 mg/L, margin: 10%}]
allocation: {order: [[mine]]}
)";

/// From the table of the normal distribution.
inline constexpr double kZ90 = 1.281552;

/// Of the logarithm of a lognormal.
inline double sigma_of(double cv) {
  return std::sqrt(std::log(1 + cv * cv));
}

class Brook {
 public:
  Brook() {
    put(scratch_ / "brook/scenario.yaml", kBrook);
    fs::current_path(scratch_.path());
  }
  /// The keys start on line 2.
  static std::string with(const std::string& keys) {
    put("./case.yaml", "extends: brook\n" + keys + '\n');
    return "case.yaml";
  }
  int run(const Words& words) {
    std::ostringstream summary;
    std::ostringstream messages;
    const ExitStatus status = run_command_line(words, {summary, messages, false});
    out = summary.str();
    err = messages.str();
    check_fits_one_screen(out, 23);
    return static_cast<int>(status);
  }
  /// Runs into `out`, and returns result.json.
  nlohmann::json result_of(Words words, int status = 0) {
    words.insert(words.end(), {"--out", "out"});
    const int found = run(words);
    REQUIRE_MESSAGE(found == status, err, out);
    for (const auto& entry : fs::directory_iterator("out")) {
      const std::string name = entry.path().filename().string();
      if (name != ".loadline-manifest") CHECK(std::ranges::count(command_named(words[0]).writes, name) == 1);
    }
    return nlohmann::json::parse(text_of("out/result.json"));
  }

  std::string out;
  std::string err;

 private:
  Scratch scratch_;
};

inline double number_at(const nlohmann::json& object, const char* key) {
  return object.at(key).get<double>();
}

}  // namespace loadline::test::unsure
