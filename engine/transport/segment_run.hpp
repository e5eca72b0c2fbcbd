// One segment's parcels, from inlet to outlet, a block of days at a time.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/chemistry/one_step.hpp"
#include "engine/chemistry/sub_steps.hpp"
#include "engine/equilibrium/segment_chemistry.hpp"
#include "engine/transport/junction.hpp"
#include "engine/transport/merging.hpp"
#include "engine/transport/passage.hpp"
#include "engine/transport/segment_output.hpp"
#include "engine/transport/stream_treatment.hpp"
#include "engine/transport/tape.hpp"

namespace loadline {

class AddedReactions;

/// Where one block's water goes in one segment. Once the parcel boundaries are fixed none of it depends on
/// the loads, so a search can keep it and redo only the arithmetic on concentrations.
struct BlockPlan {
  Confluence inflows;
  Timeline inlet;
  std::vector<Passage> passages;  ///< One for each stream tube.
  std::vector<Exposures> exposures;
  std::size_t parcels_gone = 0;
  Confluence tubes;
  Averaging merge;
  Timeline outlet;
  Averaging outlet_days;
  std::vector<double> held_m3;  ///< Last block only: what is left in the channel, by queued parcel.

  std::size_t bytes() const;
};

/// A further load of each of some pollutants, to measure the stream's response.
struct AddedLoad {
  std::size_t segment = 0;
  PollutantSet pollutants;
  std::span<const double> g_day;
  bool after_treatment = false;  ///< Below the segment's site in the stream, and not above it.
};

/// What a run of the solver is to do.
struct RunSettings {
  const Controls& controls;
  PollutantSet pollutants;
  bool budget = false;
  const AddedLoad* added = nullptr;
  std::span<Tape> tapes;  ///< If there are any, one for each segment records `taped`.
  Pollutant taped = Pollutant::net_acidity;
};

/// On a day with no more inflow than this, a load waits. A smaller trickle would be lost in rounding beside
/// the running total of the inflow.
inline double least_mixing_m3(const SegmentFlow& flow) {
  return 1e-6 * flow.mean_inflow_m3_day;
}

class SegmentRun {
 public:
  /// With `report` false the run only passes water on, and has no output.
  SegmentRun(const Model& model, std::size_t segment, const RunSettings& settings, bool report);

  /// Where a block's plan and boundaries are, and whether they are already made.
  struct Block {
    Range days;
    BlockPlan& plan;
    bool planned;
    Boundaries& boundaries;
    bool boundaries_fixed;
  };
  /// `upstream` holds the block's outflow from each segment above. Blocks come in order.
  void advance(const Block& block, std::span<const Parcels* const> upstream, Parcels& outflow);

  SegmentOutput& output() { return output_; }

 private:
  const Timeline& make_plan(Range days, std::span<const Parcels* const> upstream, BlockPlan& plan);
  void take_in(Range days, const BlockPlan& plan, std::span<const Parcels* const> upstream);
  void dilute_load(Range days, Pollutant pollutant, std::span<const double> per_m3,
                   std::span<double> added_mg_l);
  const Concentrations& let_out(Range days, const BlockPlan& plan);
  void report_inlet(Range days, const Timeline& inlet, std::size_t held,
                    PerPollutant<DailySeries>& daily) const;
  void treat_inlet(Range days, const Timeline& inlet, std::size_t held);
  void fill_channel();
  void react_added(Range days, std::span<const Passage> passages, std::span<Concentrations> mg_l);
  void react(const BlockPlan& plan, std::size_t tube, Concentrations& mg_l);
  std::vector<double> passing_shares(const BlockPlan& plan, std::size_t tube);
  void record(Range days, const BlockPlan& plan);
  void drop_parcels_gone(const BlockPlan& plan);
  void draw(const Passage& passage, Concentrations& mg_l) const;
  void report(Range days, const BlockPlan& plan, const Parcels& outflow);
  void count_stored(const BlockPlan& plan);

  const Model& model_;
  std::size_t segment_;
  const SegmentFlow& flow_;
  const RunSettings& settings_;
  bool report_;
  bool report_head_ = false;
  StreamTreatment treatment_;
  std::optional<ChannelQueue> channel_;
  std::optional<ExposureClock> clock_;
  std::optional<SubStepper> sub_stepper_;        // In place of the clock, where the reactions need it.
  std::optional<SegmentChemistry> equilibrium_;  // In place of both.
  std::shared_ptr<AddedReactions> added_;        // After any of those; null if no added pollutant reacts.
  PerPollutant<std::optional<DailySum>> loads_;
  PerPollutant<double> waiting_g_;
  Concentrations queued_mg_l_;              // As each parcel in the channel came in.
  std::vector<Buffer<double>> taped_mg_l_;  // By tube, as the latest pieces left. Only with `equilibrium_`.
  SegmentOutput output_;
};

}  // namespace loadline
