// Soil that high flows take from a reach's banks (Monongahela TMDL report, section 3.2.6).
#pragma once

#include <span>

#include "engine/watershed/reach.hpp"

namespace loadline {

/// The wetted perimeter at normal depth. Above a flood plain, the banks count as rising on.
double bank_perimeter_m(const Channel& channel, double flow_m3_s);

/// The flow that fills the channel to its flood plain, which it must have.
double bank_full_flow_m3_s(const Channel& channel);

/// The flow that is exceeded on this share of the days.
double flow_exceeded_m3_s(std::span<const double> flow_m3_s, double share);

/// Each day's (Q / Qt - 1)^exponent x (P - Pt) x length, where the threshold flow Qt is above 0 and P is the
/// wetted perimeter. An erodibility in g/m2/day makes it a load.
DailySeries scoured_bank_m2(const Reach& reach, std::span<const double> flow_m3_s, double threshold_m3_s,
                            double exponent);

}  // namespace loadline
