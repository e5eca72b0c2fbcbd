// Reactions that have no closed form, integrated over each piece's stay in a segment.
#pragma once

#include <span>

#include "engine/chemistry/kinetics.hpp"
#include "engine/simulation/model.hpp"
#include "engine/transport/parcels.hpp"

namespace loadline {

/// A segment's conditions on one day, when it holds this much water and lets out this much.
Conditions conditions_of(const Model& model, std::size_t segment, std::size_t day, double storage_m3,
                         double outflow_m3_day);

/// Each piece takes its own sub-steps, which end at every midnight and are as long as the tolerance allows.
/// A step is taken whole and in two halves: their difference is the error, and removing it leaves a
/// second-order result. All the pieces step together, as arrays.
class SubStepper {
 public:
  SubStepper(const Model& model, std::size_t segment);

  /// Turns the pieces' concentrations on entry into those on leaving. `entered` and `left` are the times
  /// at their boundaries.
  void react(std::span<const double> entered, std::span<const double> left, Concentrations& mg_l);

 private:
  // Part of a piece, on its way through the segment.
  struct Traveller {
    std::size_t piece;
    double share;
    double now;
    double leaves;
    double step_days;
  };

  void set_out(std::span<const double> entered, std::span<const double> left, const Concentrations& mg_l);
  void try_steps();
  void accept_or_retry();
  void collect_arrivals(Concentrations& mg_l);

  const Model& model_;
  std::size_t segment_;
  Kinetics kinetics_;
  std::vector<Conditions> conditions_;  // Of each day so far.
  std::vector<Traveller> travellers_;
  Samples state_;
  Samples halfway_;
  Concentrations whole_;
  Concentrations halves_;
  Buffer<double> days_;
  Buffer<double> half_days_;
  Buffer<double> error_;
};

}  // namespace loadline
