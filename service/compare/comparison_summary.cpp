#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "service/compare/comparison.hpp"
#include "service/report/numbers.hpp"
#include "service/report/summary.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

std::size_t column_named(const ResultTable& table, std::string_view name) {
  return static_cast<std::size_t>(std::ranges::find(table.columns, name, &ResultColumn::name) -
                                  table.columns.begin());
}

std::string standing_of(const SavedResult& result) {
  const auto met = std::ranges::count_if(result.endpoints, [](const SavedEntry& entry) {
    return std::get<std::string>(entry.cells.back()) == "yes";
  });
  return fmt::format("{} of {}", readable_number(static_cast<double>(met)),
                     counted(result.endpoints.size(), "endpoint", "endpoints"));
}

std::string endpoint_changes(const ResultTable& endpoints) {
  const std::size_t column = column_named(endpoints, "met_a");
  std::size_t gained = 0;
  std::size_t lost = 0;
  std::size_t unpaired = 0;
  for (const Row& row : endpoints.rows) {
    const auto* in_a = std::get_if<std::string>(&row[column]);
    const auto* in_b = std::get_if<std::string>(&row[column + 1]);
    if (in_a == nullptr || in_b == nullptr) {
      ++unpaired;
    } else if (*in_a != *in_b) {
      ++(*in_b == "yes" ? gained : lost);
    }
  }
  return fmt::format("Endpoints met only in B: {}; only in A: {}; judged in only one of them: {}.", gained,
                     lost, unpaired);
}

std::string label_of(const SavedResult& result) {
  return fmt::format("{}: {}{} of {}", clipped(result.file.string(), 40), result.command,
                     result.method.empty() ? "" : " (" + result.method + ")", result.name);
}

void add_largest_changes(const ResultTable& table, UnitSystem units, Screen& screen) {
  const std::size_t column = column_named(table, "change");
  const auto size_of = [&](const Row& row) { return std::abs(std::get<double>(row[column])); };
  ResultTable changed{.columns = table.columns};
  std::ranges::copy_if(table.rows, std::back_inserter(changed.rows),
                       [&](const Row& row) { return size_of(row) > 0; });
  constexpr std::size_t kLinesAbove = 4;
  if (changed.rows.empty() || screen.height() + kLinesAbove >= kSummaryLines) return;
  const std::size_t count = changed.rows.size();
  std::ranges::stable_sort(changed.rows, std::greater{}, size_of);
  changed.rows.resize(std::min({count, std::size_t{5}, kSummaryLines - screen.height() - kLinesAbove}));
  screen.line();
  screen.line(fmt::format("{}, largest change first ({} of {}):", table.title, changed.rows.size(), count));
  screen.table(changed, units);
}

}  // namespace

std::string comparison_summary(const SavedResult& a, const SavedResult& b, const Comparison& comparison,
                               UnitSystem units) {
  Screen screen;
  screen.line(fmt::format("A meets {}; B meets {}.", standing_of(a), standing_of(b)));
  screen.line(endpoint_changes(comparison.endpoints));
  if (a.cost_usd != 0 || b.cost_usd != 0) {
    screen.line(fmt::format("Treatment costs ${} in A and ${} in B, in present value.",
                            readable_number(a.cost_usd), readable_number(b.cost_usd)));
  }
  screen.line("A is " + label_of(a));
  screen.line("B is " + label_of(b));
  if (a.period != b.period) {
    screen.line(fmt::format("Their periods differ: {}, and {}.", a.period, b.period));
  } else {
    screen.line(a.input_sha256 == b.input_sha256 ? "Their input files are the same."
                                                 : "Their input files differ.");
  }
  screen.line();
  screen.line("Loads of all sources, after any cuts and before treatment. A change is B less A.");
  ResultTable totals = comparison.totals;
  totals.rows.resize(std::min(totals.rows.size(), lines_after(screen.height() + 3)));
  screen.table(with_counts_below(totals, counted_rows(totals, comparison.counted)), units);
  add_largest_changes(comparison.structures, units, screen);
  ResultTable masses = comparison.sources;  // Counts cannot be ranked among them.
  std::erase_if(masses.rows,
                [&](const Row& row) { return comparison.counted.contains(std::get<std::string>(row[1])); });
  add_largest_changes(masses, units, screen);
  return screen.text();
}

}  // namespace loadline
