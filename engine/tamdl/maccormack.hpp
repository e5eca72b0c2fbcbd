// Advection and dispersion on evenly spaced nodes, by MacCormack's predictor and corrector.
// Equation numbers are those of Appendix B of the Paint Creek TMDL (2001).
#pragma once

#include <cstddef>
#include <span>

namespace loadline::tamdl {

/// Node 0 is a segment's inlet and the last node its outlet.
struct Grid {
  std::size_t nodes = 0;
  double spacing_m = 0;  ///< 0 below a source at the very end of a reach.

  /// The fewest nodes, and at least five, that are no more than `most_spacing_m` apart.
  static Grid along(double length_m, double most_spacing_m);

  /// Eq. 41. Infinite where nothing moves.
  double step_limit_days(double velocity_m_day, double dispersion_m2_day) const;
};

/// One step of eq. 32-35, with courant = V dt / dx and diffusion = D dt / dx^2. `next` gets every node but
/// the inlet, whose concentration is fixed. The outlet has no gradient.
void maccormack_step(double courant, double diffusion, std::span<const double> mg_l, std::span<double> next);

}  // namespace loadline::tamdl
