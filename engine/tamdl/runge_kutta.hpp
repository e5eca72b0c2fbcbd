// The reactions at every node, by the classical fourth-order Runge-Kutta method (eq. 36-40).
#pragma once

#include "engine/chemistry/kinetics.hpp"

namespace loadline::tamdl {

/// The fastest first-order rate among the reactions that are under way. Eq. 42 limits a step to 1 / rate.
struct FastestRate {
  double per_day = 0;
  Pollutant pollutant = Pollutant::fe;
};

class RungeKutta {
 public:
  explicit RungeKutta(const ReactionSite& site) : kinetics_(site) {}

  /// Reacts the nodes for `days`, and returns the fastest rate that it met. If that rate times `days` is
  /// above 1, the step is too long, and the nodes are left as they were.
  FastestRate react(double days, Samples& nodes);

  void equilibrate(Samples& samples) { kinetics_.equilibrate(samples); }

 private:
  void note_rates(FastestRate& fastest) const;

  Kinetics kinetics_;
  Samples stage_;
  PerPollutant<Buffer<double>> slope_;
  PerPollutant<Buffer<double>> stiffness_;
  PerPollutant<Buffer<double>> result_;
};

}  // namespace loadline::tamdl
