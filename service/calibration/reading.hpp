// What the readers of the keys for calibration share.
#pragma once

#include "optimizer/parameters/scenario_parameter.hpp"
#include "service/calibration/monitoring.hpp"
#include "service/input/sections/section.hpp"

namespace loadline::calibration {

inline constexpr std::string_view kCalibratedKey = "calibrated";

const Schema& station_schema();
const Schema& sample_schema();
const Schema& calibrated_schema();

/// With `skip_others`, samples of other stations and days are counted, and not refused.
void read_monitoring(const Value& stations, const Value& samples, bool skip_others, Draft& draft,
                     Monitoring& monitoring);
/// Makes the changes that `rows` lists, in order.
void read_calibrated(const Value& rows, Draft& draft);

/// The parameter that `name` stands for. Its place is looked up only in a draft that `is_sound`; in any
/// other, only ScenarioParameter::quantity is set.
std::optional<ScenarioParameter> read_parameter(const Value& name, const Scenario& scenario, bool is_sound);
/// A value of that quantity, in the engine's unit.
std::optional<double> read_amount(const Value& value, const ParameterQuantity& quantity);

}  // namespace loadline::calibration
