// A change that calibration makes to a scenario. Trials and the calibrated scenario's reader share this
// code, so the scenario that is written is the one that was fitted.
#pragma once

#include <string>
#include <variant>

#include "engine/watershed/scenario.hpp"

namespace loadline::calibration {

struct NewCurve {
  std::size_t reach = 0;
  PhCurve curve;
};
struct NewLaw {
  std::size_t source = 0;
  Pollutant pollutant = Pollutant::fe;
  PowerLaw law;
};
/// Its name is looked up when it is applied, as earlier changes may alter what it covers.
struct NewValue {
  std::string name;
  double value = 0;
};
using Adjustment = std::variant<NewCurve, NewLaw, NewValue>;

/// Throws UnknownParameter for a name that changes nothing. A fitted flow is the true one, so dosers are
/// set by it; the flow of a site is the user's own figure, and stays.
void adjust(Scenario& scenario, const Adjustment& adjustment);

/// Whether a power law can replace this load and leave the ferrous iron a part of the total.
bool takes_power_law(const Source& source, Pollutant pollutant);

}  // namespace loadline::calibration
