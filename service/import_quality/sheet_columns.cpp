#include "service/import_quality/sheet_columns.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "service/import_quality/sample.hpp"
#include "service/input/text.hpp"

namespace loadline::quality {
namespace {

using Companion = std::optional<std::size_t> SheetColumn::*;

bool is_remarks_heading(std::string_view heading) {
  return heading == "qual" || heading == "qualifier" || heading == "flag";
}

// "Fe_Tot_Q", "Iron Units" and "Fe MDL" say more of another column. Null for a column of results.
Companion companion_of(const Label& label) {
  const std::string_view word = std::string_view(label.rest).substr(0, label.rest.find('/'));
  if (word == "mdl" || word == "rl" || word == "pql") return &SheetColumn::limits;
  if ((label.rest == "unit" || label.rest == "units") && !is_ph(label.analyte)) return &SheetColumn::units;
  return label.qualifier && (label.rest.empty() || unit_for(label.analyte, label.rest))
             ? &SheetColumn::remarks
             : nullptr;
}

class LayoutFinder {
 public:
  LayoutFinder(const Table& table, std::span<const std::optional<std::size_t>> taken, Account& account,
               Diagnostics& diagnostics)
      : table_(table), taken_(taken), account_(account), diagnostics_(diagnostics) {
    for (const Column& column : table.columns())
      headings_.push_back(column.unit_text.empty() ? column.name
                                                   : column.name + " (" + column.unit_text + ")");
    while (layout_.first_row < table.rows() && continues_header(layout_.first_row))
      join_to_header(layout_.first_row++);
  }

  SheetLayout find(std::string_view prefix) && {
    std::vector<SheetColumn> companions;
    std::vector<std::size_t> others;
    for (std::size_t index = 0; index < headings_.size(); ++index) {
      if (is_taken(index)) continue;
      const std::string& heading = headings_[index];
      const std::optional<Label> label =
          read_label(heading.starts_with(prefix) ? heading.substr(prefix.size()) : heading);
      if (!label) {
        others.push_back(index);
      } else if (companion_of(*label) != nullptr) {
        companions.push_back({index, heading, *label});
      } else if (label->rest.empty() || unit_for(label->analyte, label->rest)) {
        layout_.columns.push_back({index, heading, *label});
      } else {
        account_.count("Skipped columns with an unknown word or unit (see --prefix)", heading);
      }
    }
    for (const SheetColumn& companion : companions) attach(companion);
    for (const std::size_t index : others) place_other(index);
    return std::move(layout_);
  }

 private:
  bool is_taken(std::size_t index) const { return std::ranges::count(taken_, std::optional(index)) > 0; }

  static std::string_view fraction_in(std::string_view cell) {
    return fraction_name(read_fraction(cell).value_or(Fraction::none));
  }

  // A row with fractions or units, and no result.
  bool continues_header(std::size_t row) const {
    bool describes = false;
    for (std::size_t index = 0; index < headings_.size(); ++index) {
      const std::string_view cell = table_.cell(row, index);
      if (is_taken(index) || cell.empty()) continue;
      const bool is_unit = find_unit(cell).has_value();
      if (!is_unit && read_reading(cell)) return false;
      describes = describes || is_unit || !fraction_in(cell).empty();
    }
    return describes;
  }

  // A heading that is merged over several columns stands in the first of them.
  void join_to_header(std::size_t row) {
    std::string group;
    for (std::size_t index = 0; index < headings_.size(); ++index) {
      const std::string_view cell = table_.cell(row, index);
      if (!headings_[index].empty()) group = headings_[index];
      if (is_taken(index) || cell.find_first_not_of('-') == std::string_view::npos) continue;
      headings_[index] = fmt::format("{} {}", group, fraction_in(cell).empty() ? cell : fraction_in(cell));
    }
    account_.count("Read rows of fractions or units as part of the header");
  }

  // To the nearest column of its analyte and fraction.
  void attach(const SheetColumn& companion) {
    const Companion member = companion_of(companion.label);
    const auto distance = [&](const SheetColumn& column) {
      return std::max(column.index, companion.index) - std::min(column.index, companion.index);
    };
    SheetColumn* nearest = nullptr;
    for (SheetColumn& column : layout_.columns) {
      if (column.label.analyte != companion.label.analyte || column.*member) continue;
      if (companion.label.fraction != Fraction::none && column.label.fraction != companion.label.fraction)
        continue;
      if (nearest == nullptr || distance(column) < distance(*nearest)) nearest = &column;
    }
    // A limit is read in its result's unit.
    const std::size_t slash = companion.label.rest.find('/');
    const bool has_other_unit = nearest != nullptr && member == &SheetColumn::limits &&
                                slash != std::string::npos &&
                                companion.label.rest.substr(slash + 1) != nearest->label.rest;
    if (nearest == nullptr || has_other_unit)
      return account_.count("Skipped other columns", companion.heading);
    nearest->*member = companion.index;
  }

  SheetColumn* results_at(std::size_t index) {
    const auto found = std::ranges::find(layout_.columns, index, &SheetColumn::index);
    return found == layout_.columns.end() ? nullptr : &*found;
  }

  // Bare remarks follow their results, unless the sheet's first results have theirs in front.
  void place_other(std::size_t index) {
    if (headings_[index].empty()) return place_unheaded(index);
    const std::size_t first = layout_.columns.empty() ? 0 : layout_.columns.front().index;
    const bool in_front = first > 0 && is_remarks_heading(headings_[first - 1]);
    SheetColumn* results =
        is_remarks_heading(headings_[index]) ? results_at(in_front ? index + 1 : index - 1) : nullptr;
    if (results == nullptr) return account_.count("Skipped other columns", headings_[index]);
    results->remarks = index;
  }

  // A sign such as "<" stands before its number.
  void place_unheaded(std::size_t index) {
    bool has_signs = false;
    for (std::size_t row = layout_.first_row; row < table_.rows(); ++row) {
      const std::string_view cell = table_.cell(row, index);
      if (cell.empty()) continue;
      has_signs = (cell == "<" || cell == ">" || cell == "=") && results_at(index + 1) != nullptr;
      if (has_signs) continue;
      if (index == 0) return account_.count("Skipped a first column with no heading");
      return diagnostics_.report(
          Severity::warning, table_.place_of(row),
          fmt::format("{} in column {}, which has no heading and is skipped", in_quotes(cell), index + 1),
          "a heading, such as 'Total Fe (mg/L)' or 'Qualifier'");
    }
    if (has_signs) results_at(index + 1)->remarks = index;
  }

  const Table& table_;
  std::span<const std::optional<std::size_t>> taken_;
  Account& account_;
  Diagnostics& diagnostics_;
  std::vector<std::string> headings_;
  SheetLayout layout_;
};

}  // namespace

SheetLayout find_sheet_layout(const Table& table, std::span<const std::optional<std::size_t>> taken,
                              std::string_view prefix, Account& account, Diagnostics& diagnostics) {
  return LayoutFinder(table, taken, account, diagnostics).find(prefix);
}

}  // namespace loadline::quality
