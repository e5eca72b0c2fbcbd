// A result table, built once in the engine's units and then rendered in any format.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "engine/watershed/period.hpp"
#include "service/input/units.hpp"

namespace loadline {

enum class UnitSystem : std::uint8_t { si, us };

/// What a column holds. Each comment gives the unit of its cells.
enum class ColumnKind : std::uint8_t {
  text,
  date,
  number,          ///< none
  share,           ///< 1 is 100%
  length,          ///< m
  area,            ///< m2
  flow,            ///< m3/s
  concentration,   ///< mg/L
  temperature,     ///< degrees C
  mass,            ///< kg
  heat,            ///< J
  site_area,       ///< m2, shown at the scale of a structure
  site_flow,       ///< m3/s, likewise
  stream_length,   ///< m, shown in km or miles
  bulk_volume,     ///< m3
  tonnage,         ///< kg
  yearly_tonnage,  ///< kg/yr
  money,           ///< USD
  yearly_money,    ///< USD/yr
  money_per_mass,  ///< USD/kg
  yearly_depth,    ///< mm/yr
  service_life,    ///< yr
  day_load,        ///< kg/d
  load_effect,     ///< mg/L for each kg/yr
  yearly_load,     ///< kg/yr
  daily_load,      ///< kg/yr, shown by the day
  load_per_flow,   ///< kg/d for each m3/s
  // The twins of those above for a counted pollutant, in the same units of the engine: see counts.hpp.
  count_concentration,
  total_count,
  day_count,
  count_effect,
  yearly_count,
  daily_count,
  count_per_flow
};

/// How a kind of column is shown.
struct ShownUnit {
  std::string_view name;  ///< Empty where there is none.
  Unit unit;
};
ShownUnit shown_unit(ColumnKind kind, UnitSystem units);

struct ResultColumn {
  std::string name;
  ColumnKind kind = ColumnKind::text;

  /// "wla (lb/yr)"
  std::string heading(UnitSystem units) const;
};

using Blank = std::monostate;
using Cell = std::variant<Blank, std::string, double, Date>;
using Row = std::vector<Cell>;

template <class T>
Cell cell_or_blank(const std::optional<T>& value) {
  return value ? Cell(*value) : Cell();
}

struct ResultTable {
  std::string name;  ///< Of its file or sheet, such as "tmdl".
  std::string title;
  std::vector<ResultColumn> columns;
  std::vector<Row> rows;

  /// Throws unless the row has one cell for each column, blank or of the column's kind.
  void add(Row row);
};

}  // namespace loadline
