// Station 54 on Paint Creek, against the errors that Stiles prints for TAMDL's calibration by hand.
#include <fmt/format.h>

#include <array>

#include "bench/bench.hpp"
#include "service/calibration/results.hpp"

namespace loadline::bench {
namespace {

void calibrate_station_54(const Flags& flags) {
  using namespace calibration;
  if (!flags.get("--gauge")) return report("skipped: real samples need a measured --gauge", "");
  CalibrationStudy study{
      read_scenario(example_path("paint-creek/station-54.yaml"),
                    {.gauge_file = flags.get("--gauge"), .gauge_area = flags.get("--gauge-area")})};
  const Monitoring& monitoring = *study.input.monitoring;
  Options options = monitoring.options;
  const auto fit = [&] {
    study.found = calibrate(study.input.scenario, monitoring.stations, monitoring.samples, options);
  };
  report("one fit", fmt::format("{:.2f} s", seconds_of(fit)));
  options.leave_one_out = true;
  report("with each of the ten days left out", fmt::format("{:.2f} s", seconds_of(fit)));
  constexpr auto kPublished = std::to_array<std::pair<Measured, double>>(
      {{Measured::ph, 0.4}, {Measured::fe, 0.22}, {Measured::mn, 0.81}, {Measured::al, 4.88}});
  for (const auto& [measured, tamdl] : kPublished) {
    const std::vector<Comparison> samples = comparisons_of(study.found, measured);
    const auto error_s = [&](Trial trial) {
      return *agreement_of(pairs_of(study, samples, trial, UnitSystem::si)).s;
    };
    report(fmt::format("S of {}: before, fitted, left out", plain_name_of(measured)),
           fmt::format("{:.3f} {:.3f} {:.3f}", error_s(Trial::before), error_s(Trial::calibration),
                       error_s(Trial::left_out)),
           fmt::format("under {}", tamdl));
  }
}

const Benchmark kStation54("station-54", "calibrate Long Branch to its ten samples", calibrate_station_54);

}  // namespace
}  // namespace loadline::bench
