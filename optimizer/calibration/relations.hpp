// What samples give directly, with no simulation: pH curves, and the power laws of sources.
#pragma once

#include "optimizer/calibration/calibration.hpp"

namespace loadline::calibration {

/// Each reach's curve, from the days on which one of its stations has both a net acidity and a pH.
void fit_ph_curves(const Scenario& scenario, std::span<const Station> stations,
                   std::span<const Sample> samples, CurveForm form, Fitting& fitting);

/// Each sampled source's laws. Q is the flow measured on the day, or else the scenario's.
void fit_power_laws(const Scenario& scenario, std::span<const Station> stations,
                    std::span<const Sample> samples, ErrorScale errors, Fitting& fitting);

/// The least-squares pH that never rises with acidity, by pooling neighbours that are out of order. Each
/// pool is a point at its means.
std::vector<PhPoint> monotone_points(std::vector<PhPoint> pairs);

}  // namespace loadline::calibration
