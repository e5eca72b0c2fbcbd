// Textbook hydraulics and chemistry, written apart from the engine so that they can check it.
#pragma once

#include <functional>

#include "engine/watershed/reach.hpp"

namespace loadline::test::reference {

/// Where a rising function crosses zero, by bisection.
double root(const std::function<double(double)>& rising, double low, double high);

/// The water in a reach at Manning's normal depth.
double volume_m3(const Reach& reach, double flow_m3_s);

/// Flow area over top width.
double hydraulic_depth_m(const Channel& channel, double flow_m3_s);

/// Flow area over wetted perimeter.
double hydraulic_radius_m(const Channel& channel, double flow_m3_s);

double travel_days(const Reach& reach, double flow_m3_s);

/// Stokes's velocity.
double fall_m_day(double diameter_m, double temperature_c);

/// Ferric iron's loss: Stokes's velocity over the hydraulic depth (Paint Creek TMDL, Appendix B, eq. 5-6).
double settling_per_day(const Reach& reach, double flow_m3_s, double temperature_c);

}  // namespace loadline::test::reference
