// Counted pollutants in results. Tables are built in the engine's units, and these give such rows their own.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "engine/watershed/scenario.hpp"
#include "service/report/table.hpp"

namespace loadline {

/// The kind of column that shows this pollutant where a mass would be in `kind`.
ColumnKind kind_for(Pollutant pollutant, ColumnKind kind);

/// What makes a weighted reduction, which is by the engine's kg, one by the kg or by the count.
constexpr double weighted_scale(Pollutant pollutant) {
  return is_counted(pollutant) ? kCountsPerKg : 1;
}

/// "1,204 lb/yr" or "3.1e+12 counts/yr"
std::string amount_text(double amount, Pollutant pollutant, ColumnKind kind, UnitSystem units);

using CountedNames = std::set<std::string, std::less<>>;
/// Of the counted pollutants that the stream carries.
CountedNames counted_names(const Scenario& scenario);
/// For each row, whether its `pollutant` is one of these.
std::vector<bool> counted_rows(const ResultTable& table, const CountedNames& names);

/// Moves the figures of those rows to columns of their own, after the others, and leaves those of mass blank.
void separate_counts(ResultTable& table, const CountedNames& names);

/// For the screen, which has no room for more columns: those rows come last, as text, under their own units.
ResultTable with_counts_below(ResultTable table, const std::vector<bool>& is_counted_row);

}  // namespace loadline
