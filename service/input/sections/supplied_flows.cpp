#include "service/input/sections/supplied_flows.hpp"

#include <fmt/core.h>

#include <array>
#include <numeric>

#include "service/input/text.hpp"

namespace loadline {
namespace {

std::optional<std::size_t> sole_column(const Table& table, std::string_view name) {
  const std::vector<std::size_t> found = table.columns_for(name);
  return found.size() == 1 ? std::optional(found.front()) : table.find_column(name);
}

const Field kSuppliedReach{.name = "reach", .form = "a reach's id"};
constexpr std::string_view kLayouts =
    "the columns 'date,reach,flow (cfs)', or 'date' and one for each reach, headed by its id and a unit";

// `series` has a column of dates and one of flows.
void supply(std::size_t index, const Table& series, const Value& file, Draft& draft) {
  Diagnostics& diagnostics = file.reading().diagnostics;
  Reach& reach = draft.scenario().reaches[index];
  if (reach.is_supplied()) {
    diagnostics.error(series.header_place(), "flows again for reach " + in_quotes(reach.id),
                      "one series for each reach");
    return;
  }
  const std::size_t errors_before = diagnostics.error_count();
  const Value no_column(file.reading(), kSuppliedReach, file.place(), Value::State::absent);
  reach.supplied_flow_m3_s =
      draft.flow_series.read(file, no_column, draft.period, &series).value_or(DailySeries());
  if (diagnostics.error_count() == errors_before) return;
  diagnostics.add({Severity::note,
                   {std::string(file.place().file), file.place().line},
                   "the flows of reach " + in_quotes(reach.id) + " have a mistake"});
}

void read_long(const Table& table, std::array<std::size_t, 2> columns, std::size_t ids, const Value& file,
               Draft& draft) {
  std::map<std::string_view, std::vector<std::size_t>> rows_by_id;
  for (std::size_t row = 0; row < table.rows(); ++row) rows_by_id[table.cell(row, ids)].push_back(row);
  for (const auto& [id, rows] : rows_by_id) {
    if (id.empty()) {
      file.reading().diagnostics.error(table.place_of(rows.front()), "no reach", kSuppliedReach.form);
    } else if (const auto reach =
                   draft.reaches.resolve(Value(file.reading(), kSuppliedReach, table, rows.front(), ids))) {
      supply(*reach, table.excerpt(rows, columns), file, draft);
    }
  }
}

void read_wide(const Table& table, std::size_t dates, const Value& file, Draft& draft) {
  // Headings ignore case, though ids do not.
  std::multimap<std::string, std::size_t> by_heading;
  for (const Reach& reach : draft.scenario().reaches) {
    by_heading.emplace(Column::from_heading(reach.id + " ()").name, by_heading.size());
  }
  std::vector<std::size_t> rows(table.rows());
  std::iota(rows.begin(), rows.end(), 0);
  for (std::size_t column = 0; column < table.columns().size(); ++column) {
    const std::string& name = table.columns()[column].name;
    const std::size_t matches = by_heading.count(name);
    if (column == dates || (matches == 0 && (name == "notes" || !draft.reaches.complete()))) continue;
    if (matches == 1) {
      supply(by_heading.find(name)->second, table.excerpt(rows, std::array{dates, column}), file, draft);
      continue;
    }
    file.reading().diagnostics.error(
        table.header_place(),
        fmt::format("column {}, which fits {} reach", in_quotes(name), matches == 0 ? "no" : "more than one"),
        kLayouts);
  }
}

}  // namespace

void read_supplied_flows(const Value& file, Draft& draft) {
  const Table* table = file.table();
  if (table == nullptr) return;
  const std::optional<std::size_t> dates = sole_column(*table, "date");
  const std::optional<std::size_t> ids = sole_column(*table, kSuppliedReach.name);
  const std::optional<std::size_t> flows = sole_column(*table, "flow");
  if (!dates || (ids && !flows) || table->columns().size() < 2 || table->rows() == 0) {
    file.reading().diagnostics.error(table->header_place(), "no dated flows", kLayouts);
  } else if (ids) {
    read_long(*table, {*dates, *flows}, *ids, file, draft);
  } else {
    read_wide(*table, *dates, file, draft);
  }
}

}  // namespace loadline
