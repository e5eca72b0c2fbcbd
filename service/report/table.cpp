#include "service/report/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <stdexcept>

namespace loadline {
namespace {

struct UnitNames {
  Measure measure;
  std::string_view si;
  std::string_view us;
};

constexpr auto kUnitNames = std::to_array<UnitNames>({
    {Measure::share, "%", "%"},
    {Measure::length, "m", "ft"},
    {Measure::area, "km2", "mi2"},
    {Measure::flow, "m3/s", "cfs"},
    {Measure::concentration, "mg/L", "mg/L"},
    {Measure::mass, "kg", "lb"},
    {Measure::yearly_load, "kg/yr", "lb/yr"},
    {Measure::daily_load, "kg/d", "lb/d"},
});

bool fits(const Cell& cell, const Column& column) {
  if (std::holds_alternative<Blank>(cell)) return true;
  if (column.measure == Measure::text) return std::holds_alternative<std::string>(cell);
  return column.measure == Measure::date ? std::holds_alternative<Date>(cell)
                                         : std::holds_alternative<double>(cell);
}

}  // namespace

ShownUnit shown_unit(Measure measure, UnitSystem units) {
  for (const UnitNames& names : kUnitNames) {
    if (names.measure != measure) continue;
    const std::string_view name = units == UnitSystem::si ? names.si : names.us;
    return {name, unit_named(name)};
  }
  return {};
}

std::string Column::heading(UnitSystem units) const {
  const std::string_view unit = shown_unit(measure, units).name;
  return unit.empty() ? name : fmt::format("{} ({})", name, unit);
}

void Table::add(Row row) {
  if (!std::equal(row.begin(), row.end(), columns.begin(), columns.end(), fits)) {
    throw std::logic_error("a row does not fit the columns of table " + name);
  }
  rows.push_back(std::move(row));
}

}  // namespace loadline
