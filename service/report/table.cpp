#include "service/report/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "engine/watershed/pollutant.hpp"

namespace loadline {
namespace {

struct UnitNames {
  ColumnKind kind;
  std::string_view si;
  std::string_view us;
};

constexpr auto kUnitNames = std::to_array<UnitNames>({
    {ColumnKind::share, "%", "%"},
    {ColumnKind::length, "m", "ft"},
    {ColumnKind::area, "km2", "mi2"},
    {ColumnKind::flow, "m3/s", "cfs"},
    {ColumnKind::concentration, "mg/L", "mg/L"},
    {ColumnKind::temperature, "C", "F"},
    {ColumnKind::mass, "kg", "lb"},
    {ColumnKind::heat, "GJ", "MMBTU"},
    {ColumnKind::site_area, "m2", "ft2"},
    {ColumnKind::site_flow, "L/s", "gpm"},
    {ColumnKind::stream_length, "km", "mi"},
    {ColumnKind::tonnage, "Mg", "ton"},
    {ColumnKind::yearly_tonnage, "Mg/yr", "tpy"},
    {ColumnKind::yearly_load, "kg/yr", "lb/yr"},
    {ColumnKind::daily_load, "kg/d", "lb/d"},
    {ColumnKind::count_concentration, "counts/100mL", "counts/100mL"},
    {ColumnKind::total_count, "counts", "counts"},
    {ColumnKind::yearly_count, "counts/yr", "counts/yr"},
    {ColumnKind::daily_count, "counts/d", "counts/d"},
});

/// Units that no scenario is written in.
struct ResultUnits {
  ColumnKind kind;
  ShownUnit si;
  ShownUnit us;
};

constexpr double kCubicFootM3 = 0.3048 * 0.3048 * 0.3048;
constexpr ShownUnit kCountEffect{"counts/100mL per count/yr", {.base = kCountsPerKg}};

constexpr auto kResultUnits = std::to_array<ResultUnits>({
    {ColumnKind::bulk_volume, {"m3"}, {"yd3", {.base = 0.9144 * 0.9144 * 0.9144}}},
    {ColumnKind::day_load, {"kg/d"}, {"lb/d", {.base = 0.45359237}}},
    {ColumnKind::load_effect, {"mg/L per kg/yr"}, {"mg/L per lb/yr", {.per = 0.45359237}}},
    {ColumnKind::load_per_flow,
     {"kg/d per m3/s"},
     {"lb/d per cfs", {.base = 0.45359237, .per = kCubicFootM3}}},
    {ColumnKind::day_count, {"counts/d", {.per = kCountsPerKg}}, {"counts/d", {.per = kCountsPerKg}}},
    {ColumnKind::count_effect, kCountEffect, kCountEffect},
    {ColumnKind::count_per_flow,
     {"counts/d per m3/s", {.per = kCountsPerKg}},
     {"counts/d per cfs", {.per = kCountsPerKg * kCubicFootM3}}},
    {ColumnKind::money, {"USD"}, {"USD"}},
    {ColumnKind::yearly_money, {"USD/yr"}, {"USD/yr"}},
    {ColumnKind::money_per_mass, {"USD/Mg", {.per = 1000}}, {"USD/ton", {.per = 907.18474}}},
    {ColumnKind::yearly_depth, {"mm/yr"}, {"in/yr", {.base = 25.4}}},
    {ColumnKind::service_life, {"yr"}, {"yr"}},
});

bool fits(const Cell& cell, const ResultColumn& column) {
  if (std::holds_alternative<Blank>(cell)) return true;
  if (column.kind == ColumnKind::text) return std::holds_alternative<std::string>(cell);
  return column.kind == ColumnKind::date ? std::holds_alternative<Date>(cell)
                                         : std::holds_alternative<double>(cell);
}

}  // namespace

ShownUnit shown_unit(ColumnKind kind, UnitSystem units) {
  for (const UnitNames& names : kUnitNames) {
    if (names.kind != kind) continue;
    const std::string_view name = units == UnitSystem::si ? names.si : names.us;
    return {name, unit_named(name)};
  }
  for (const ResultUnits& entry : kResultUnits) {
    if (entry.kind == kind) return units == UnitSystem::si ? entry.si : entry.us;
  }
  return {};
}

std::string ResultColumn::heading(UnitSystem units) const {
  const std::string_view unit = shown_unit(kind, units).name;
  return unit.empty() ? name : fmt::format("{} ({})", name, unit);
}

void ResultTable::add(Row row) {
  if (!std::equal(row.begin(), row.end(), columns.begin(), columns.end(), fits)) {
    throw std::logic_error("a row does not fit the columns of table " + name);
  }
  rows.push_back(std::move(row));
}

}  // namespace loadline
