// Numbers and their units. Nothing here depends on the locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace loadline {

/// A kind of quantity. Each comment gives the engine's unit, which is the base for conversions.
enum class Dimension : std::uint8_t {
  number,               ///< none
  share,                ///< 1 is 100%
  length,               ///< m
  area,                 ///< m2
  flow,                 ///< m3/s
  runoff,               ///< m/s
  dispersion,           ///< m2/d
  concentration,        ///< mg/L
  mass,                 ///< kg
  load,                 ///< kg/yr
  duration,             ///< d
  temperature,          ///< degrees C
  heat,                 ///< J
  thermal_load,         ///< W
  speed,                ///< m/s
  rate,                 ///< 1/d
  flux,                 ///< g/m2/d
  slope,                ///< m/m
  count_concentration,  ///< counts/100 mL
  count,                ///< kCountsPerKg counts, which is the engine's kg of them
  count_load,           ///< that in a year
  stress,               ///< Pa
  mass_per_area,        ///< kg/m2
  irradiance            ///< W/m2
};

struct Unit {
  Dimension dimension = Dimension::number;
  /// So many of this unit (`per`) make so many of the base (`base`). A ratio keeps 5% exactly 0.05.
  double base = 1;
  double per = 1;
  double zero = 0;  ///< The reading at the base unit's zero: 32 for Fahrenheit.

  double to_base(double value) const { return (value - zero) * base / per; }
  double from_base(double value) const { return value * per / base + zero; }
};

/// A value in its dimension's base unit.
struct Quantity {
  double value = 0;
  Dimension dimension = Dimension::number;
};

/// The unit written as `text`, such as "cfs" or "lb/d"; none if it is unknown.
std::optional<Unit> find_unit(std::string_view text);
/// A unit that the program itself names: `unit_named("lb/yr").from_base(kg_yr)`. Throws if it is unknown.
Unit unit_named(std::string_view text);

/// "a length"
std::string_view name_of(Dimension dimension);
/// "m, km, ft or mi"
std::string_view usual_units(Dimension dimension);

/// A finite decimal number and nothing else. "010" is ten.
std::optional<double> parse_number(std::string_view text);

struct NumberAndUnit {
  double number = 0;
  std::string_view unit;  ///< What follows the number, trimmed; may be empty.
};
/// Splits "3.2 mg/L"; none unless `text` starts with a finite number.
std::optional<NumberAndUnit> split_quantity(std::string_view text);
/// "391 mi2" in its base unit. Without a unit it is a Dimension::number.
std::optional<Quantity> parse_quantity(std::string_view text);

}  // namespace loadline
