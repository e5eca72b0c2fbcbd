#include "service/report/counts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "service/report/numbers.hpp"

namespace loadline {
namespace {

ColumnKind twin_in_counts(ColumnKind kind) {
  switch (kind) {
    case ColumnKind::concentration:
      return ColumnKind::count_concentration;
    case ColumnKind::mass:
      return ColumnKind::total_count;
    case ColumnKind::day_load:
      return ColumnKind::day_count;
    case ColumnKind::load_effect:
      return ColumnKind::count_effect;
    case ColumnKind::yearly_load:
      return ColumnKind::yearly_count;
    case ColumnKind::daily_load:
      return ColumnKind::daily_count;
    case ColumnKind::load_per_flow:
      return ColumnKind::count_per_flow;
    default:
      return kind;
  }
}

std::string count_text(double counts) {
  return std::abs(counts) < 1e6 ? readable_number(counts) : fmt::format("{:.3e}", counts);
}

}  // namespace

ColumnKind kind_for(Pollutant pollutant, ColumnKind kind) {
  return is_counted(pollutant) ? twin_in_counts(kind) : kind;
}

std::string amount_text(double amount, Pollutant pollutant, ColumnKind kind, UnitSystem units) {
  const ShownUnit shown = shown_unit(kind_for(pollutant, kind), units);
  const double value = shown.unit.from_base(amount);
  return fmt::format("{} {}", is_counted(pollutant) ? count_text(value) : readable_number(value), shown.name);
}

CountedNames counted_names(const Scenario& scenario) {
  CountedNames names;
  for (const Pollutant pollutant : carried_pollutants(scenario)) {
    if (is_counted(pollutant)) names.emplace(scenario.name_of(pollutant));
  }
  return names;
}

std::vector<bool> counted_rows(const ResultTable& table, const CountedNames& names) {
  std::vector<bool> counted(table.rows.size());
  const auto column = static_cast<std::size_t>(
      std::ranges::find(table.columns, "pollutant", &ResultColumn::name) - table.columns.begin());
  for (std::size_t row = 0; column < table.columns.size() && row < counted.size(); ++row) {
    const auto* name = std::get_if<std::string>(&table.rows[row][column]);
    counted[row] = name != nullptr && names.contains(*name);
  }
  return counted;
}

void separate_counts(ResultTable& table, const CountedNames& names) {
  if (names.empty()) return;
  const std::vector<bool> counted = counted_rows(table, names);
  for (std::size_t column = 0, columns = table.columns.size(); column < columns; ++column) {
    const ResultColumn twin{table.columns[column].name, twin_in_counts(table.columns[column].kind)};
    bool has_counts = false;
    for (std::size_t row = 0; row < counted.size(); ++row)
      has_counts = has_counts || (counted[row] && std::holds_alternative<double>(table.rows[row][column]));
    if (twin.kind == table.columns[column].kind || !has_counts) continue;
    table.columns.push_back(twin);
    for (std::size_t row = 0; row < counted.size(); ++row)
      table.rows[row].push_back(counted[row] ? std::exchange(table.rows[row][column], Blank()) : Cell());
  }
}

ResultTable with_counts_below(ResultTable table, const std::vector<bool>& is_counted_row) {
  std::vector<Row> above;
  std::vector<Row> below;
  for (std::size_t row = 0; row < table.rows.size(); ++row)
    (is_counted_row[row] ? below : above).push_back(std::move(table.rows[row]));
  Row units(table.columns.size());
  for (std::size_t column = 0; column < units.size(); ++column) {
    const ColumnKind kind = table.columns[column].kind;
    const ShownUnit shown = shown_unit(twin_in_counts(kind), UnitSystem::si);
    if (twin_in_counts(kind) == kind && kind != ColumnKind::number) continue;
    if (above.empty() && !below.empty()) table.columns[column].kind = twin_in_counts(kind);
    if (kind != ColumnKind::number) units[column] = std::string(shown.name);
    for (Row& row : below) {
      if (const auto* amount = std::get_if<double>(&row[column]))
        row[column] = count_text(shown.unit.from_base(*amount));
    }
  }
  const bool has_units = std::ranges::any_of(units, [](const Cell& cell) { return cell.index() != 0; });
  if (has_units && !above.empty() && !below.empty()) above.push_back(std::move(units));
  std::ranges::move(below, std::back_inserter(above));
  table.rows = std::move(above);
  return table;
}

}  // namespace loadline
