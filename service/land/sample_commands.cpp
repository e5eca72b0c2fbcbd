// loadline screen and loadline potency: what a watershed's samples say before it is modeled.
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <numeric>

#include "engine/land/potency.hpp"
#include "engine/land/stressors.hpp"
#include "service/import/download.hpp"
#include "service/import_quality/sample_readers.hpp"
#include "service/report/csv_writer.hpp"
#include "service/report/screen.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

using quality::Analyte;
using quality::Censoring;
using quality::Fraction;
using SamplesByStation = std::map<std::string, std::vector<quality::Sample>>;

// Anything that `import samples` reads or prints.
SamplesByStation requested_samples(const Request& request) {
  const std::string& file = request.values.at("download");
  const quality::SampleOptions options{.table = table_options_of(request),
                                       .station = std::filesystem::path(file).stem().string()};
  Diagnostics diagnostics;
  quality::Account account;
  SamplesByStation stations;
  if (const std::optional<Table> table =
          read_table(read_requested_file(request), file, diagnostics, options.table)) {
    const auto read = quality::is_long_layout(*table) ? quality::read_long_layout : quality::read_wide_layout;
    for (quality::Sample& sample : read(*table, options, account, diagnostics))
      stations[sample.station].push_back(std::move(sample));
    if (stations.empty()) {
      diagnostics.error(
          table->header_place(), "no results",
          "a table of samples, with columns such as 'station', 'TSS (mg/L)' and 'Total Fe (mg/L)'");
    }
  }
  ImportNotes notes;
  account.append_to(notes);
  pass_on(diagnostics, notes, request);
  return stations;
}

Outcome table_outcome(const Request& request, ResultTable table, const Screen& screen) {
  const std::string name = table.name + ".csv";
  return {.summary = screen.text(),
          .files = {{name, [table = std::move(table)](
                               const Sink& sink) { write_csv(table, UnitSystem::si, sink); }}},
          .inputs = {request.values.at("download")}};
}

Command sample_command(std::string name, std::string help, const std::string& file,
                       Outcome (*run)(const Request&)) {
  std::vector<Parameter> options{
      {"out", "DIR", "Write " + file + " here; no file is overwritten", ValueKind::output_path}};
  std::ranges::move(table_flags(), std::back_inserter(options));
  return {.name = std::move(name),
          .help = std::move(help),
          .arguments = {{"download", "FILE", "Samples, in any form that `import samples` reads",
                         ValueKind::input_path}},
          .options = options,
          .delivery = Delivery::new_files,
          .run = run};
}

bool measures(const quality::Result& result, const Stressor& stressor) {
  if (stressor.parameter == "al_dissolved")
    return result.analyte == Analyte::al && result.fraction == Fraction::dissolved;
  return quality::analyte_name(result.analyte) == stressor.parameter;
}

// Adds a row if the station has any such result. A non-detect counts as 0, as its limit is no evidence.
std::optional<Evidence> screen_station(const std::string& station,
                                       const std::vector<quality::Sample>& samples, const Stressor& stressor,
                                       ResultTable& table) {
  std::vector<double> values;
  std::string unit;
  for (const quality::Sample& sample : samples) {
    for (const quality::Result& result : sample.results) {
      if (!measures(result, stressor) || (!result.value && result.censoring == Censoring::above)) continue;
      values.push_back(result.censoring == Censoring::below ? 0 : result.value.value_or(0));
      unit = quality::printed_unit(result.analyte);
    }
  }
  if (values.empty()) return std::nullopt;
  std::ranges::sort(values);
  const double worst = stressor.harms_when_low ? values.front() : values.back();
  const double median = std::midpoint(values[(values.size() - 1) / 2], values[values.size() / 2]);
  const auto grade = [&](double value) {
    const Evidence evidence = stressor.evidence_of(value);
    const bool is_graded = stressor.thresholds.size() > 1 || evidence == Evidence::eliminated;
    return std::string(is_graded ? name_of(evidence) : "not eliminated");
  };
  table.add({station, std::string(stressor.cause), std::string(stressor.parameter), unit,
             static_cast<double>(values.size()), worst, grade(worst), median, grade(median)});
  return stressor.evidence_of(worst);
}

Outcome run_screen(const Request& request) {
  using enum ColumnKind;
  const SamplesByStation stations = requested_samples(request);
  ResultTable table{"screening",
                    "Stressors",
                    {{"station"},
                     {"cause"},
                     {"parameter"},
                     {"unit"},
                     {"samples", number},
                     {"worst", number},
                     {"evidence"},
                     {"median", number},
                     {"evidence_of_median"}}};
  constexpr std::size_t kGrades = static_cast<std::size_t>(Evidence::definite) + 1;
  std::vector<std::array<double, kGrades>> tallies(stressors().size());
  for (const auto& [station, samples] : stations) {
    for (std::size_t index = 0; index < tallies.size(); ++index) {
      if (const std::optional<Evidence> evidence =
              screen_station(station, samples, stressors()[index], table))
        tallies[index][static_cast<std::size_t>(*evidence)] += 1;
    }
  }
  ResultTable counts{.columns = {{"cause"}, {"parameter"}}};
  for (std::size_t grade = 0; grade < kGrades; ++grade)
    counts.columns.push_back({std::string(name_of(static_cast<Evidence>(grade))), number});
  for (std::size_t index = 0; index < tallies.size(); ++index) {
    const Stressor& stressor = stressors()[index];
    if (tallies[index] == std::array<double, kGrades>{}) continue;
    Row row{std::string(stressor.cause), std::string(stressor.parameter)};
    row.insert(row.end(), tallies[index].begin(),
               tallies[index].begin() + 1 + std::ssize(stressor.thresholds));
    row.resize(counts.columns.size());
    counts.add(std::move(row));
  }
  Screen screen;
  screen.line(fmt::format("Evidence from the worst sample at each of {}:",
                          counted(stations.size(), "station", "stations")));
  screen.line();
  screen.table(counts, UnitSystem::si);
  screen.line();
  screen.paragraph(
      "The thresholds are West Virginia's (Monongahela TMDL, 2014, Table 2-1). TSS can only be eliminated, "
      "and "
      "is otherwise counted as equivocal. Naming a stressor also takes habitat scores and judgment.");
  return table_outcome(request, std::move(table), screen);
}

PotencyFit fit_station(const std::vector<quality::Sample>& samples) {
  std::vector<IronAndSolids> pairs;
  for (const quality::Sample& sample : samples) {
    const quality::Result* iron = sample.find(Analyte::fe, Fraction::total);
    const quality::Result* solids = sample.find(Analyte::tss);
    if (iron != nullptr && solids != nullptr && iron->censoring == Censoring::none &&
        solids->censoring == Censoring::none)
      pairs.push_back({iron->estimate(), solids->estimate()});
  }
  return fit_potency(pairs);
}

Outcome run_potency(const Request& request) {
  using enum ColumnKind;
  constexpr double kPoundsPerTon = 2000;
  constexpr double kMostGroups = 20;
  const double count = parse_number(request.value("groups").value_or("3")).value_or(0);
  if (count < 1 || count > kMostGroups)
    throw UsageError(fmt::format("--groups: expected 1 to {}", kMostGroups));
  std::map<std::string, PotencyFit> fits;
  std::vector<double> slopes;
  for (const auto& [station, samples] : requested_samples(request)) {
    const PotencyFit fit = fit_station(samples);
    if (fit.samples > 0) fits.emplace(station, fit);
    if (fit.qualifies()) slopes.push_back(*fit.slope);
  }
  const std::vector<SlopeGroup> groups = group_slopes(slopes, static_cast<std::size_t>(count));
  std::vector<double> members(groups.size());
  ResultTable table{"potency",
                    "Iron in sediment",
                    {{"station"},
                     {"samples", number},
                     {"slope", number},
                     {"intercept", concentration},
                     {"r2", number},
                     {"group", number},
                     {"fe_potency", number}}};
  for (const auto& [station, fit] : fits) {
    Row row{station, static_cast<double>(fit.samples)};
    if (fit.slope) row.insert(row.end(), {*fit.slope, fit.intercept_mg_l, fit.r_squared});
    if (fit.qualifies()) {
      const auto group = std::ranges::lower_bound(groups, *fit.slope, {}, &SlopeGroup::greatest);
      members[static_cast<std::size_t>(group - groups.begin())] += 1;
      row.insert(row.end(), {static_cast<double>(group - groups.begin() + 1), group->mean});
    }
    row.resize(table.columns.size());
    table.add(std::move(row));
  }
  ResultTable shown{
      .columns = {{"group", number}, {"stations", number}, {"fe_potency", number}, {"lb/ton", number}}};
  for (std::size_t group = 0; group < groups.size(); ++group)
    shown.add({static_cast<double>(group + 1), members[group], groups[group].mean,
               kPoundsPerTon * groups[group].mean});
  Screen screen;
  screen.paragraph(
      fmt::format("Stations with detected iron and at least 2 mg/L of TSS: {}. Of those, with more than five "
                  "such samples and "
                  "iron that rises with TSS at R2 above 0.5: {}.",
                  fits.size(), slopes.size()));
  if (!groups.empty()) {
    screen.line();
    screen.table(shown, UnitSystem::si);
  }
  return table_outcome(request, std::move(table), screen);
}

}  // namespace

Command screen_command() {
  return sample_command("screen", "Screen samples for stressors of stream life", "screening.csv", run_screen);
}

Command potency_command() {
  Command command =
      sample_command("potency", "Fit the iron in sediment from samples", "potency.csv", run_potency);
  command.options.push_back({"groups", "N", "Slope groups to form; 3 by default", ValueKind::count});
  return command;
}

}  // namespace loadline
