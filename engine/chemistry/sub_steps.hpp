// Reactions that have no closed form, integrated over each piece's stay in a segment.
#pragma once

#include <array>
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
/// second-order result. All the pieces step together, as arrays. Where the water in a piece does not all
/// fare alike, its mean is taken by Simpson's rule, on halves of it if need be.
class SubStepper {
 public:
  SubStepper(const Model& model, std::size_t segment);

  /// Turns the pieces' concentrations on entry into those on leaving. `entered` and `left` are the times
  /// at their boundaries.
  void react(std::span<const double> entered, std::span<const double> left, Concentrations& mg_l);

 private:
  // A share of a piece, with the times of its first and last water.
  struct Part {
    std::size_t piece;
    double share;
    std::array<double, 2> enters;
    std::array<double, 2> leaves;
    bool is_uniform = false;
  };
  // One point of a part, on its way through the segment.
  struct Traveller {
    std::size_t slot;  // In `arrived_`.
    double now;
    double leaves;
    double step_days;
  };

  bool is_uniform(const Part& part) const;
  void set_out();
  bool is_resolved(const Part& part, std::size_t slot) const;
  void add_or_halve(Concentrations& mg_l);
  void try_steps();
  void estimate_errors();
  void accept_or_retry();
  void collect_arrivals();

  const Model& model_;
  std::size_t segment_;
  Kinetics kinetics_;
  std::vector<Conditions> conditions_;  // Of each day so far.
  std::vector<Part> parts_;
  std::vector<Traveller> travellers_;
  Concentrations entering_;
  Concentrations arrived_;
  Samples state_;
  Samples halfway_;
  Samples whole_;
  Samples halves_;
  Buffer<double> days_;
  Buffer<double> half_days_;
  Buffer<double> error_;
};

}  // namespace loadline
