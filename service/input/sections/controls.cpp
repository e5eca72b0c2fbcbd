// Cuts and doses already in force, as in an allocated scenario.
#include "service/input/sections/controls.hpp"

#include <fmt/core.h>

#include <algorithm>

#include <utility>

#include "service/input/limits.hpp"
#include "service/input/sections/pollutant_fields.hpp"
#include "service/input/sections/section.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

const Field kReductions{.name = "reductions", .form = kRowsForm, .meaning = "Cuts in force."};
const Field kSource{
    .name = "source", .form = "a source's id", .required = true, .meaning = "Any but a background source."};
const Field kCutPollutant{.name = "pollutant",
                          .choices = pollutant_names(cut_pollutants()),
                          .form = "a declared one",
                          .required = true,
                          .meaning = "What is cut. `fe` takes `fe2` with it, and `tss` its parts."};
const Field kRemaining{.name = "remaining",
                       .measures = {between(0, 100, "%")},
                       .meaning = "The share of the load that is left, such as 0.25."};
const Field kReduction{.name = "reduction",
                       .measures = {between(0, 100, "%")},
                       .needs_unit = true,
                       .meaning = "Or the share that is removed, with its % sign."};
const Schema kReductionSchema{"reductions",
                              {&kSource, &kCutPollutant, &kRemaining, &kReduction, &notes_field()}};

const Field kAlkalinity{.name = "alkalinity", .form = kRowsForm, .meaning = "Alkalinity that is added."};
const Field kDosedReach{.name = "reach",
                        .form = "a reach's id",
                        .required = true,
                        .meaning = "It is added at this reach's head."};
const Field kDose{.name = "dose",
                  .measures = {between(0, 1e12, "mg/L").usually(0, 50'000)},
                  .required = true,
                  .meaning = "As CaCO3, in the flow that enters the head."};
const Schema kAlkalinitySchema{"alkalinity", {&kDosedReach, &kDose, &notes_field()}};

// A spreadsheet would run an id that starts with one of these, so it is written after an apostrophe.
bool needs_apostrophe(std::string_view id) {
  return id.find_first_of("=+-@'") == 0;
}

std::optional<std::size_t> read_cut_source(const Value& id, Draft& draft) {
  constexpr std::string_view kExpected = "a source that can be cut; background never is";
  if (id.raw().starts_with("background:")) return id.reject(kExpected);
  const std::optional<std::size_t> source = resolve_guarded(id, draft.sources);
  if (source && draft.scenario().sources[*source].category == kBackground) return id.reject(kExpected);
  return source;
}

double read_remaining(const Record& record) {
  const Value remaining = record[kRemaining];
  const Value reduction = record[kReduction];
  if (remaining.given() == reduction.given() && !remaining.reported() && !reduction.reported()) {
    record.error(remaining.given() ? "both remaining and reduction" : "neither remaining nor reduction",
                 "one of them");
  }
  return remaining.given() ? remaining.number().value_or(1) : 1 - reduction.number().value_or(0);
}

void read_reductions(const Value& rows, Draft& draft) {
  std::vector<PerPollutant<double>>& remaining = draft.scenario().controls.remaining;
  remaining.assign(draft.scenario().sources.size(), PerPollutant<double>::all(1));
  std::vector<PerPollutant<bool>> seen(remaining.size());
  for_each_record(rows, kReductionSchema, limits::kSources * kPollutantCount, [&](const Record& record) {
    const std::optional<std::size_t> source = read_cut_source(record[kSource], draft);
    const std::optional<Pollutant> choice =
        read_pollutant(record[kCutPollutant], cut_pollutants(), draft.scenario());
    const double share = read_remaining(record);
    if (!source || !choice) return;
    const Pollutant pollutant = *choice;
    if (std::exchange(seen[*source][pollutant], true)) {
      record.error(fmt::format("a second cut of {} for {}", draft.scenario().name_of(pollutant),
                               record[kSource].shown()),
                   "one row for each");
    }
    remaining[*source][pollutant] = share;
  });
}

void read_alkalinity(const Value& rows, Draft& draft) {
  std::vector<double>& doses = draft.scenario().controls.dose_mg_l;
  doses.assign(draft.scenario().reaches.size(), 0);
  std::vector<bool> seen(doses.size());
  for_each_record(rows, kAlkalinitySchema, limits::kReaches, [&](const Record& record) {
    const std::optional<std::size_t> reach = resolve_guarded(record[kDosedReach], draft.reaches);
    const double dose_mg_l = record[kDose].number().value_or(0);
    if (!reach) return;
    if (seen[*reach]) record.error("a second dose for " + record[kDosedReach].shown(), "one row for each");
    seen[*reach] = true;
    doses[*reach] = dose_mg_l;
  });
}

void read_controls(const Record& top, Draft& draft) {
  if (top[kReductions].given()) read_reductions(top[kReductions], draft);
  if (top[kAlkalinity].given()) read_alkalinity(top[kAlkalinity], draft);
}

// fmt's `{}` writes the shortest text that reads back as the same double.
std::string reductions_csv(const Scenario& scenario, const Controls& controls) {
  std::string csv = "source,pollutant,remaining\n";
  const std::vector<Pollutant> pollutants = with_declared(cut_pollutants(), scenario);
  for (std::size_t source = 0; source < scenario.sources.size(); ++source) {
    for (const Pollutant pollutant : pollutants) {
      const double share = controls.remaining_of(source, pollutant);
      if (share != 1)
        csv += fmt::format("{},{},{}\n", guarded_cell(scenario.sources[source].id),
                           scenario.name_of(pollutant), share + 0.0);
    }
  }
  return csv;
}

std::string alkalinity_csv(const Scenario& scenario, const Controls& controls) {
  std::string csv = "reach,dose (mg/L)\n";
  for (std::size_t reach = 0; reach < scenario.reaches.size(); ++reach) {
    if (controls.dose_of(reach) != 0)
      csv += fmt::format("{},{}\n", guarded_cell(scenario.reaches[reach].id), controls.dose_of(reach));
  }
  return csv;
}

}  // namespace

std::string guarded_cell(std::string_view text) {
  std::string cell = needs_apostrophe(text) ? "'" : "";
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  return text.find_first_of(",\"") == std::string_view::npos ? cell : '"' + cell + '"';
}

std::string_view without_guard(std::string_view cell) {
  return cell.starts_with('\'') && needs_apostrophe(cell.substr(1)) ? cell.substr(1) : cell;
}

std::optional<std::size_t> resolve_guarded(const Value& id, NameIndex& names) {
  if (const std::string_view bare = without_guard(id.raw()); bare != id.raw()) {
    if (const std::optional<std::size_t> index = names.find(bare)) return index;
  }
  return names.resolve(id);
}

std::vector<ControlTable> control_tables(const Scenario& scenario, const Controls& controls) {
  std::vector<ControlTable> tables{
      {kReductions.name}, {kAlkalinity.name}, structures_control_table(scenario, controls)};
  const auto is_cut = [](const PerPollutant<double>& shares) {
    return shares != PerPollutant<double>::all(1);
  };
  if (std::ranges::any_of(controls.remaining, is_cut)) tables[0].csv = reductions_csv(scenario, controls);
  if (std::ranges::any_of(controls.dose_mg_l, [](double mg_l) { return mg_l != 0; }))
    tables[1].csv = alkalinity_csv(scenario, controls);
  return tables;
}

const Section kControlsSection{
    {&kReductions, &kAlkalinity}, {&kReductionSchema, &kAlkalinitySchema}, read_controls};

}  // namespace loadline
