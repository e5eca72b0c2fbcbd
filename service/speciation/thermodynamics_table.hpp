// A user's table of equilibrium constants, laid out as scenarios/catalogs/thermodynamics.csv.
#pragma once

#include <optional>

#include "engine/speciation/equilibrium.hpp"
#include "service/input/value.hpp"

namespace loadline {

const Schema& thermodynamics_schema();

/// The built-in constants, with each row that `rows` holds or names in place of the row of its name and kind,
/// or added to them. Mistakes are reported, and their rows left out.
speciation::Thermodynamics read_thermodynamics(const Value& rows);

/// Solids by name, separated by semicolons, commas or spaces, or `none`.
std::optional<speciation::SolidSet> read_solids(const Value& names,
                                                const speciation::Thermodynamics& constants);

/// Either value may be absent. The field of `log_k` must have a measure.
speciation::AluminumControl read_aluminum_control(const Value& solid, const Value& log_k,
                                                  const speciation::Thermodynamics& constants);

}  // namespace loadline
