// One segment's nodes, stepped through the period a day at a time.
#pragma once

#include <span>

#include "engine/tamdl/outflow.hpp"
#include "engine/tamdl/step_limits.hpp"
#include "engine/transport/segment_output.hpp"
#include "engine/transport/stream_treatment.hpp"

namespace loadline::tamdl {

class SegmentNodes {
 public:
  SegmentNodes(const Model& model, std::size_t segment, const Controls& controls);

  /// Days come in order. `upstream` is that day's outflow of each of Segment::upstream.
  Outflow run_day(std::size_t day, std::span<const Outflow> upstream);

  /// Complete after the last day.
  SegmentOutput& output() { return output_; }

 private:
  void start_day(std::size_t day);
  void take_loads();
  PerPollutant<double> mixed_inflow(double from, double to) const;
  PerPollutant<double> treated(PerPollutant<double> mg_l) const;
  PerPollutant<double> equilibrated(const PerPollutant<double>& mg_l);
  void fill_channel(const PerPollutant<double>& mg_l);
  double end_of_next_step(double now);
  bool try_step(double from, double to, Outflow& outflow);
  bool move_and_react(double days, const PerPollutant<double>& inlet_mg_l);
  void report_day(const Outflow& outflow);
  double held_kg(Pollutant pollutant) const;

  const Model& model_;
  std::size_t segment_;
  Grid grid_;
  RungeKutta reactions_;
  StreamTreatment treatment_;
  std::vector<DailySum> loads_;        // In the order of Model::carried.
  PerPollutant<Buffer<double>> mg_l_;  // At every node.
  Samples next_;                       // Every node but the inlet, during a step.
  Samples inlet_;
  PerPollutant<double> waiting_g_;
  FastestRate fastest_;  // In the latest step.
  double steps_taken_ = 0;
  SegmentOutput output_;

  // Of the day in hand.
  std::size_t day_ = 0;
  std::span<const Outflow> upstream_;
  DayFlow flow_;
  Conditions conditions_;
  double transport_step_days_ = 0;
  PerPollutant<double> added_mg_l_;  // By the segment's own sources.
  PerPollutant<double> head_mg_l_;   // The mean of the day, summed step by step.
};

}  // namespace loadline::tamdl
