// Sheet flow over a sloping plane, as in the Stanford Watershed Model and HSPF (PROUTE and IROUTE).
#pragma once

#include "engine/land/station.hpp"

namespace loadline {

struct OverlandParameters {
  double length_m = 90;               ///< LSUR
  double slope = 0.1;                 ///< SLSUR
  Monthly manning_n = all_year(0.3);  ///< NSUR
  bool from_mean_depth = false;       ///< RTOPFG: the older, explicit step.
};

/// In inches and feet, the outflow is 1020 sqrt(S) / (n L) x (D (1 + 0.6 (D / De)^3))^(5/3) an hour. D is the
/// depth detained, and De = 0.00982 (n L i / sqrt(S))^0.6 its depth at equilibrium with the supply rate i.
/// D / De counts as 1 once the flow no longer rises.
class OverlandPlane {
 public:
  OverlandPlane() = default;
  OverlandPlane(const OverlandParameters& parameters, Date date);

  /// What runs off in an hour, of the `available_mm` that includes the `detained_mm` of the hour before.
  double runoff_mm(double available_mm, double detained_mm) const;

 private:
  double runoff_at_final_depth(double available_mm, double equilibrium_mm) const;
  double outflow_mm(double depth_mm, double equilibrium_mm) const;

  double resistance_ = 1;  // n L / sqrt(S), with L in feet.
  bool from_mean_depth_ = false;
};

}  // namespace loadline
