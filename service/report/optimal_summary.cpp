// The summary of an optimal allocation: top-down beside it, what is proven, and what binds.
#include <fmt/core.h>

#include <algorithm>

#include "service/input/dates.hpp"
#include "service/report/counts.hpp"
#include "service/report/numbers.hpp"
#include "service/report/optimal_tables.hpp"
#include "service/report/summary.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

/// Whether a kilogram may count as other than one, so that the figures are no longer loads.
bool has_weights(const Scenario& scenario, const OptimalOptions& options) {
  const PollutantSet allocated = allocated_pollutants(scenario);
  for (const Category& category : scenario.categories) {
    for (const Pollutant pollutant : allocated) {
      if (category.weight_of(pollutant) != 1) return true;
    }
  }
  return options.alkalinity_weight != 1;
}

/// "reach 12 on 1995-08-30", the dearest day of a pollutant; and "+3" for its others.
std::string dearest_binding(const Scenario& scenario, const OptimalAllocation& optimal, Pollutant pollutant) {
  const Binding* dearest = nullptr;
  std::size_t count = 0;
  for (const Binding& binding : optimal.bindings) {
    if (scenario.endpoints[binding.verdict.endpoint].pollutant != pollutant) continue;
    ++count;
    if (dearest == nullptr || binding.price > dearest->price) dearest = &binding;
  }
  if (dearest == nullptr) return {};
  return fmt::format("{}, {}{}", clipped(scenario.reaches[dearest->verdict.reach].id, 14),
                     format_date(scenario.period.date_of(dearest->verdict.day)),
                     count > 1 ? fmt::format(" +{}", count - 1) : "");
}

ResultTable comparison_table(const Scenario& scenario, const OptimalAllocation& optimal, bool weighted) {
  const ColumnKind kind = weighted ? ColumnKind::number : ColumnKind::yearly_load;
  ResultTable table{.columns = {{weighted ? "Weighted" : "Reduction"},
                                {"Top-down", kind},
                                {"Optimal", kind},
                                {"Lower bound", kind},
                                {"Gap"},
                                {"Binding reach and day"}}};
  const PollutantSet shown = summarized_pollutants(scenario, optimal.allocation);
  std::vector<bool> in_counts;
  for (const Optimality& row : optimal.optimality) {
    if (!shown.has(row.pollutant)) continue;
    in_counts.push_back(is_counted(row.pollutant));
    const double scale = weighted ? weighted_scale(row.pollutant) : 1;
    const std::optional<double> gap = row.gap();
    const bool is_acid = row.pollutant == Pollutant::net_acidity;  // Its figures count the alkalinity added.
    table.add({std::string(is_acid ? "acid and dose" : plain_name(scenario, row.pollutant)),
               scale * row.top_down_weighted, scale * row.weighted,
               row.lower_bound ? Cell(scale * *row.lower_bound) : Cell(),
               gap ? fmt::format("{:.2f}%", 100 * *gap) : "no proof",
               dearest_binding(scenario, optimal, row.pollutant)});
  }
  return with_counts_below(std::move(table), in_counts);
}

/// What limits the proof. Pollutants with the same note share it.
std::string proof_words(const Scenario& scenario, const OptimalAllocation& optimal) {
  std::vector<std::pair<std::string, std::string>> notes;
  for (const Optimality& row : optimal.optimality) {
    if (row.note.empty() || (row.weighted <= 0 && row.top_down_weighted <= 0)) continue;
    const auto same = std::ranges::find(notes, row.note, &std::pair<std::string, std::string>::first);
    if (same == notes.end()) {
      notes.emplace_back(row.note, plain_name(scenario, row.pollutant));
    } else {
      same->second += fmt::format(", {}", plain_name(scenario, row.pollutant));
    }
  }
  std::string words =
      optimal.is_top_down ? "Nothing less than top-down was found, so this is its answer. " : "";
  if (!optimal.top_down.met() && optimal.allocation.met()) words += "Top-down does not meet every endpoint. ";
  for (const auto& [note, pollutants] : notes) words += fmt::format("For {}: {} ", pollutants, note);
  if (words.empty()) return "No allocation that meets the endpoints has less than the lower bound.";
  words.pop_back();
  return words;
}

/// The words in full if they fit; otherwise their gist, and where they are.
Screen proof_text(const Scenario& scenario, const OptimalAllocation& optimal, std::size_t most_lines) {
  Screen full;
  full.paragraph(proof_words(scenario, optimal));
  if (full.height() <= most_lines) return full;
  const bool lacks_proof = std::ranges::count(optimal.optimality, Proof::none, &Optimality::proof) > 0;
  Screen gist;
  gist.line(lacks_proof
                ? "With no proof, a figure is the least found, not a proven least. optimality.csv says why."
                : "Some of the bounds hold only under conditions, which optimality.csv gives.");
  return gist;
}

std::string conflict_words(const Scenario& scenario, const Conflict& conflict) {
  constexpr std::size_t kMostNamed = 3;
  std::string words = conflict.size() == 1
                          ? "No allowed allocation meets even this alone: "
                          : fmt::format("These {} conflict, though any fewer can be met: ", conflict.size());
  for (std::size_t index = 0; index < std::min(conflict.size(), kMostNamed); ++index) {
    const Verdict& verdict = conflict[index];
    const Endpoint& endpoint = scenario.endpoints[verdict.endpoint];
    words +=
        fmt::format("{}{} {} {}{} in reach {}", index > 0 ? "; " : "", plain_name(endpoint),
                    verdict.bound == Bound::min ? "at least" : "at most", readable_number(verdict.target),
                    unit_after_number(endpoint), clipped(scenario.reaches[verdict.reach].id, kShownIdWidth));
  }
  return words +
         (conflict.size() > kMostNamed ? fmt::format("; and {} more.", conflict.size() - kMostNamed) : ".");
}

/// The smallest set that shows it. Where that is one endpoint, the loads behind the worst shortfalls follow.
Screen conflicts_text(const Scenario& scenario, const OptimalAllocation& optimal, UnitSystem units,
                      std::size_t most_lines) {
  Screen screen;
  if (!optimal.conflicts.empty()) {
    const Conflict& smallest = *std::ranges::min_element(optimal.conflicts, {}, &Conflict::size);
    std::string words = conflict_words(scenario, smallest);
    if (optimal.conflicts.size() > 1)
      words += fmt::format(" conflicts.csv has {} more.", optimal.conflicts.size() - 1);
    screen.paragraph(words, 2);
    if (smallest.size() > 1) return screen;
  }
  screen.append(shortfalls_text(scenario, optimal.allocation, units,
                                most_lines - std::min(most_lines, screen.height())));
  return screen;
}

}  // namespace

std::string optimal_summary(const Scenario& scenario, const OptimalAllocation& optimal,
                            const OptimalOptions& options, UnitSystem units) {
  constexpr std::size_t kLinesForUnmetProof = 2;
  const Allocation& allocation = optimal.allocation;
  Screen screen = allocation_heading(scenario, allocation, units);
  Screen comparison;
  comparison.line();
  comparison.table(comparison_table(scenario, optimal, has_weights(scenario, options)), units);

  // The last line is the closing one.
  const auto lines_left = [&] { return lines_after(screen.height() + 1); };
  if (allocation.met()) {
    screen.table(totals_table(scenario, allocation), units);
  } else {
    screen.append(
        conflicts_text(scenario, optimal, units,
                       lines_after(screen.height() + 1 + comparison.height() + kLinesForUnmetProof)));
  }
  if (comparison.height() < lines_left()) {
    screen.append(comparison);
  } else {
    screen.line("optimality.csv sets top-down beside this.");
  }
  screen.append(proof_text(scenario, optimal, lines_left()));
  screen.line(closing_line(allocation.allocated));
  return screen.text();
}

}  // namespace loadline
