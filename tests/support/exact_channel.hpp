// Advection, dispersion and decay at steady flow, in a channel with a flux inlet and no gradient at its
// outlet: the exact solution in the Laplace domain (Danckwerts, 1953).
#pragma once

#include <complex>
#include <cstddef>

#include "engine/watershed/scenario.hpp"

namespace loadline::test {

struct ExactChannel {
  double peclet = 0;  ///< Velocity x length / dispersion.
  double travel_days = 0;
  double loss_per_day = 0;

  /// Outlet over inlet. At s = 0 it is the share that passes at steady state.
  std::complex<double> transfer(std::complex<double> s) const;
  /// The outlet's mean on each of up to 40 days, when the inlet steps from 0 to 1 at the end of the first.
  DailySeries step_means(std::size_t days) const;
};

/// Gives the scenario one reach at this Peclet number for a flow of 0.1 m3/s.
ExactChannel add_dispersive_reach(Scenario& scenario, double length_m, double peclet, double diameter_m);

}  // namespace loadline::test
