// Simulating a scenario: daily flow and quality, endpoints, and the mass budget.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <vector>

#include "engine/simulation/progress.hpp"
#include "engine/treatment/treatment.hpp"
#include "engine/watershed/scenario.hpp"

namespace loadline {

enum class Solver : std::uint8_t {
  parcel,
  tamdl  ///< The published scheme. Its flows are not routed, and its budget does not close.
};

/// The TAMDL solver's steps are too short for a run to end in reasonable time. It says where and why.
struct RunTooLong : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Over the whole period, warm-up included. Each term is summed by itself; none is a remainder.
struct Budget {
  double in_kg = 0;  ///< From sources and doses, and for a reach also from the reaches above.
  double out_kg = 0;
  double lost_kg = 0;     ///< The part of `out_kg` that left with the water which a supplied flow loses.
  double removed_kg = 0;  ///< By reactions.
  double stored_kg = 0;   ///< The gain in the channel, with any load still waiting for water.
  double gross_kg = 0;    ///< What came in, was made or was there at first; acid and alkalinity both count.

  /// (in - out - removed - stored) / gross.
  double error() const { return gross_kg > 0 ? (in_kg - out_kg - removed_kg - stored_kg) / gross_kg : 0; }
};

/// Means of each day of the period, warm-up included, at one place.
struct DailyValues {
  DailySeries flow_m3_s;
  PerPollutant<DailySeries> mg_l;  ///< With pH and dissolved aluminum only under equilibrium chemistry.
  std::vector<bool> dry;           ///< A dry day has no meaningful concentration.

  /// Under either chemistry. `reach` is the one that these values are of.
  double ph(const Reach& reach, std::size_t day) const {
    return mg_l[Pollutant::ph].empty() ? reach.ph_curve.ph(mg_l[Pollutant::net_acidity][day])
                                       : mg_l[Pollutant::ph][day];
  }
};

/// A source's means over the judged days.
struct SourceMeans {
  double flow_m3_s = 0;
  PerPollutant<double> kg_yr;
  /// The part of `kg_yr` that a cut scales: all of it, but for days on which the source is net alkaline.
  PerPollutant<double> cuttable_kg_yr;
};

struct ReachResult {
  std::optional<DailyValues> outlet;  ///< Only where SimulationOptions::daily_reaches asks for it.
  PerPollutant<Budget> budget;
  double mean_flow_m3_s = 0;           ///< At the outlet, over the judged days.
  double dose_kg_yr = 0;               ///< Alkalinity added here, over the judged days; positive.
  PerPollutant<double> treated_kg_yr;  ///< Taken from its sources by structures, with alkalinity added in the
                                       ///< stream; over the judged days.
  std::size_t days_not_fully_rough = 0;  ///< Of the judged days (eq. 31).
};

struct Simulation {
  std::vector<ReachResult> reaches;  ///< In the order of Scenario::reaches.
  std::vector<SourceMeans> sources;  ///< In the order of Scenario::sources, after their cuts.
  std::vector<Verdict> verdicts;     ///< By reach in the scenario's order, then endpoint, min before max.
  PerPollutant<Budget> budget;       ///< The whole watershed.
  Solver solver = Solver::parcel;

  /// By site, for each structure of its train. In the stream, acid removed is the alkalinity added.
  std::vector<std::vector<Estimate>> structures;

  bool met() const;
};

struct SimulationOptions {
  /// The reaches whose daily values are kept; all of them if not set.
  std::optional<std::vector<std::size_t>> daily_reaches;
  Progress progress;
  Solver solver = Solver::parcel;
};

Simulation simulate(const Scenario& scenario, const SimulationOptions& options = {});

}  // namespace loadline
