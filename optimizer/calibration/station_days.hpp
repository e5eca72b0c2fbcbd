// What a scenario gives at the stations.
#pragma once

#include <span>
#include <vector>

#include "engine/simulation/simulation.hpp"
#include "optimizer/calibration/samples.hpp"

namespace loadline::calibration {

struct StationDays {
  DailyValues daily;
  PhCurve ph_curve;

  /// The day's mean; 0 for what is not carried.
  double value(Measured measured, std::size_t day) const;
  /// Whether the day has a value: a dry one has a flow, but no quality.
  bool has(Measured measured, std::size_t day) const { return measured == Measured::flow || !daily.dry[day]; }
};

/// Whether the scenario works this quantity out there. It has no pH for a source's own water.
bool is_simulated(const Scenario& scenario, const Station& station, Measured measured);

/// By reach: whether it is one of `mouths`, or lies above one.
std::vector<bool> catchments_of(const Scenario& scenario, std::span<const std::size_t> mouths);

/// By station. Only those of `samples` are filled in, and only their catchments are simulated.
std::vector<StationDays> simulate_stations(Scenario scenario, std::span<const Station> stations,
                                           std::span<const Sample> samples);

/// A source's own discharge, after any cut and before any treatment.
DailyValues discharge_of(const Scenario& scenario, std::size_t source);

}  // namespace loadline::calibration
