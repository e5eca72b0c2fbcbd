// How long a step transport allows, and how many steps a run may take.
#pragma once

#include "engine/simulation/model.hpp"
#include "engine/tamdl/maccormack.hpp"
#include "engine/tamdl/runge_kutta.hpp"

namespace loadline::tamdl {

/// A segment on one day, at normal depth. All are 0 on a day without water.
struct DayFlow {
  double m3_day = 0;
  double area_m2 = 0;
  double velocity_m_day = 0;
};
DayFlow flow_on(const Model& model, std::size_t segment, std::size_t day);

Grid grid_of(const Model& model, std::size_t segment);

/// The least of eq. 41, the scenario's `max_step` and a day.
double transport_step_days(const Model& model, std::size_t segment, const DayFlow& flow);

/// The most steps that a segment may have taken by the end of this day.
double steps_allowed_by(std::size_t day);

/// Throws RunTooLong if transport alone would need more steps than are allowed.
void check_transport_steps(const Model& model);

/// Throws RunTooLong, naming the reaction's pollutant and rate.
[[noreturn]] void refuse_rate(const Model& model, std::size_t segment, std::size_t day, FastestRate rate);

}  // namespace loadline::tamdl
