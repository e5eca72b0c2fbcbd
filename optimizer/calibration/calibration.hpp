// Fitting a scenario to samples. See docs/calibration.md.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "engine/simulation/progress.hpp"
#include "engine/watershed/network.hpp"
#include "optimizer/calibration/adjustment.hpp"
#include "optimizer/calibration/fit.hpp"
#include "optimizer/calibration/station_days.hpp"
#include "optimizer/calibration/statistics.hpp"

namespace loadline::calibration {

/// A name that find_parameter knows, and its bounds in the engine's unit.
struct NamedParameter {
  std::string name;
  double least = 0;
  double most = 0;
};

/// A load that nobody has measured. It enters at the head of a reach, with no water.
struct UnknownLoad {
  std::size_t reach = 0;
  std::size_t category = kBackground;
  Pollutant pollutant = Pollutant::fe;
  bool follows_flow = false;
  double least_kg_yr = 0;
  double most_kg_yr = 0;

  /// "fitted-fe-10", or "fitted-fe-with-flow-10". A source of that id is refitted, and not added again.
  std::string source_id(const Scenario& scenario) const;
};

enum class CurveForm : std::uint8_t {
  own,     ///< a and b, unless the reach has points.
  points,  ///< Monotone points.
  none
};

struct Options {
  std::optional<Range> held_out;  ///< Days whose samples judge the fit and take no part in it.
  CurveForm ph_curves = CurveForm::own;
  bool power_laws = true;
  ErrorScale errors = ErrorScale::relative;
  std::vector<NamedParameter> parameters;
  std::vector<UnknownLoad> unknown_loads;
  bool leave_one_out = false;
};

/// A pH curve or a power law, against the samples that it was fitted to.
struct Relation {
  std::string place;  ///< The id of a reach, for pH; otherwise of a source.
  Measured measured = Measured::ph;
  Adjustment fitted;
  Agreement agreement;
};

/// What a set of samples leads to.
struct Fitting {
  std::vector<Adjustment> adjustments;  ///< In the order in which they apply.
  std::vector<FittedValue> values;
  std::vector<Relation> relations;
  std::vector<std::string> steps;  ///< Where the named parameters were fitted, in order.
  std::vector<std::string> notes;  ///< What could not be fitted, and why.
  bool converged = true;
};

struct Comparison {
  Sample sample;
  bool held_out = false;
  double before = 0;  ///< Simulated, in the scenario as given.
  double after = 0;
  std::optional<double> left_out;  ///< By a fit that did not see this day's samples.
};

/// Leaving one out refits once for each sampled day; beyond this many, days are left out in as many sets.
inline constexpr std::size_t kMostRefits = 50;

struct Calibration {
  Fitting fitting;
  std::vector<UnknownLoad> new_sources;  ///< Each with a load of 0, which the adjustments then set.
  std::vector<Comparison> comparisons;   ///< By station, quantity and day.
  std::vector<StationDays> before;       ///< By station; empty for one with no comparison.
  std::vector<StationDays> after;
  std::size_t refits = 0;
};

struct NothingToCompare : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Reserves for future growth are left out, as no sample has seen them. Cuts and structures stay in force.
Calibration calibrate(const Scenario& scenario, std::span<const Station> stations,
                      std::span<const Sample> samples, const Options& options, const Progress& progress = {});

}  // namespace loadline::calibration
