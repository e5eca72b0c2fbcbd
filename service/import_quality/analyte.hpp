// What was measured, from the names and units that agencies and laboratories write.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "service/input/units.hpp"

namespace loadline::quality {

enum class Analyte : std::uint8_t {
  flow,
  ph,
  lab_ph,
  net_acidity,
  acidity,      ///< Titrated, with no allowance for alkalinity.
  hot_acidity,  ///< Titrated after boiling with peroxide, and so already net.
  alkalinity,
  fe,
  fe2,
  al,
  mn,
  sulfate,
  oxygen,
  temperature,
  conductance,
  tss,
  chloride,
  selenium,
  fecal_coliform,
  nox,  ///< Nitrite and nitrate, as N.
  nitrogen,
  phosphorus,
  ammonia
};

enum class Fraction : std::uint8_t { none, total, dissolved, calculated };

std::string_view analyte_name(Analyte analyte);
std::string_view fraction_name(Fraction fraction);
/// The unit in which its values are kept and printed.
std::string_view printed_unit(Analyte analyte);
bool is_metal(Analyte analyte);
bool is_ph(Analyte analyte);
/// False for a pH of 74, or -999 mg/L of iron.
bool is_possible(Analyte analyte, double value);

/// A heading or a characteristic's name, taken apart: "Fe_Dis_ug_L" or "Iron, total [as Fe]".
struct Label {
  Analyte analyte = Analyte::flow;
  Fraction fraction = Fraction::none;
  bool qualifier = false;  ///< "Fe_Tot_Q" holds the remarks on another column.
  std::string rest;        ///< The other words, joined by "/". If they are no unit, it is some other thing.
};
std::optional<Label> read_label(std::string_view text);

/// "Filtered, field" is dissolved. None for what is neither that nor total, such as "Bed Sediment".
std::optional<Fraction> read_fraction(std::string_view text);

/// Converts to the printed unit. None if `text` is no unit of this analyte; only pH may have a blank.
std::optional<Unit> unit_for(Analyte analyte, std::string_view text);

}  // namespace loadline::quality
