// A calibration in words, for the screen and the report.
#include "service/report/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "service/calibration/results.hpp"
#include "service/report/numbers.hpp"
#include "service/report/wording.hpp"

namespace loadline::calibration {
namespace {

using Sentences = std::vector<std::string>;

std::size_t held_out_count(const Calibration& found) {
  return static_cast<std::size_t>(std::ranges::count(found.comparisons, true, &Comparison::held_out));
}

Sentences cautions_of(const Fitting& fitting) {
  Sentences cautions;
  if (!fitting.converged) cautions.emplace_back("The search ran out of steps before it settled.");
  for (const FittedValue& value : fitting.values) {
    if (const std::string caution = caution_about(value); !caution.empty())
      cautions.push_back(value.name + ": " + caution + ".");
  }
  return cautions;
}

std::string answer_of(const CalibrationStudy& study) {
  const Fitting& fitting = study.found.fitting;
  std::set<std::size_t> stations;
  for (const Comparison& each : study.found.comparisons) stations.insert(each.sample.station);
  const std::string samples = fmt::format(
      "{} at {}", counted(study.found.comparisons.size() - held_out_count(study.found), "sample", "samples"),
      counted(stations.size(), "station", "stations"));
  if (fitting.adjustments.empty())
    return "Nothing was fitted; the scenario is compared with " + samples + ".";
  const auto curves =
      static_cast<std::size_t>(std::ranges::count(fitting.relations, Measured::ph, &Relation::measured));
  const std::size_t laws = fitting.relations.size() - curves;
  const std::size_t named = fitting.adjustments.size() - fitting.relations.size();
  Sentences parts;
  if (curves > 0) parts.push_back(counted(curves, "pH curve", "pH curves"));
  if (laws > 0) parts.push_back(counted(laws, "power law", "power laws"));
  if (named > 0) parts.push_back(counted(named, "parameter", "parameters"));
  const std::string last = parts.back();
  parts.pop_back();
  const std::size_t cautions = cautions_of(fitting).size();
  return fmt::format("Fitted {}{}{} to {}{}.", fmt::join(parts, ", "), parts.empty() ? "" : " and ", last,
                     samples, cautions > 0 ? ", with " + counted(cautions, "caution", "cautions") : "");
}

std::string how_tested(const Calibration& found) {
  Sentences tests;
  if (const std::size_t held = held_out_count(found); held > 0)
    tests.push_back(counted(held, "further sample was", "further samples were") + " held out.");
  if (found.refits > 0)
    tests.push_back(
        fmt::format("Sampled days were left out in turn, in {}.", counted(found.refits, "refit", "refits")));
  if (tests.empty())
    return "No sample was kept from the fit, so its errors flatter it. Set hold_out, or add --leave-one-out.";
  return fmt::format("{}", fmt::join(tests, " "));
}

Cell to_figures(std::optional<double> value) {
  return value ? Cell(*parse_number(fmt::format("{:.3g}", *value))) : Cell();
}

Cell to_hundredths(std::optional<double> value) {
  return value ? Cell(std::round(100 * *value) / 100) : Cell();
}

ResultTable overview_of(const CalibrationStudy& study, UnitSystem units) {
  const bool holds_out = held_out_count(study.found) > 0;
  const bool leaves_out = study.found.refits > 0;
  ResultTable table{.columns = {{"quantity"}}};
  std::vector<std::string> names{"n", "S before", "S", "R2", "bias", "NSE", "KGE"};
  if (holds_out) names.insert(names.end(), {"held S", "held NSE"});
  if (leaves_out) names.emplace_back("left-out S");
  for (const std::string& name : names) table.columns.push_back({name, ColumnKind::number});
  for (std::size_t index = 0; index < kMeasuredCount; ++index) {
    const auto measured = static_cast<Measured>(index);
    const std::vector<Comparison> all = comparisons_of(study.found, measured);
    if (all.empty()) continue;
    const auto in = [&](Trial trial) { return agreement_of(pairs_of(study, all, trial, units)); };
    const Agreement fit = in(Trial::calibration);
    const std::string unit =
        measured == Measured::ph ? "" : " " + std::string(unit_shown(measured, units).name);
    Row row{std::string(key_of(measured)) + unit,
            static_cast<double>(fit.count),
            to_figures(in(Trial::before).s),
            to_figures(fit.s),
            to_hundredths(fit.r2),
            fit.bias ? Cell(std::round(1e4 * *fit.bias) / 1e4) : Cell(),
            to_hundredths(fit.nse),
            to_hundredths(fit.kge)};
    if (holds_out)
      row.insert(row.end(), {to_figures(in(Trial::held_out).s), to_hundredths(in(Trial::held_out).nse)});
    if (leaves_out) row.push_back(to_figures(in(Trial::left_out).s));
    table.add(std::move(row));
  }
  return table;
}

std::string volumes_line(const CalibrationStudy& study) {
  const std::vector<Row> rows = volumes_table(study).rows;
  if (rows.empty()) return "";
  const auto met =
      std::ranges::count_if(rows, [](const Row& row) { return std::get<std::string>(row.back()) == "yes"; });
  return fmt::format("{} of {} errors in the volume of flow are within their criteria.", met, rows.size());
}

Sentences errors_in_words(const CalibrationStudy& study, UnitSystem units) {
  Sentences sentences;
  for (std::size_t index = 0; index < kMeasuredCount; ++index) {
    const auto measured = static_cast<Measured>(index);
    const std::vector<Comparison> all = comparisons_of(study.found, measured);
    const auto error_in = [&](Trial trial, std::string_view before, std::string_view after) {
      const std::optional<double> s = agreement_of(pairs_of(study, all, trial, units)).s;
      return s ? fmt::format("{}{}{}", before, readable_number(*s, 3), after) : "";
    };
    if (error_in(Trial::before, "", "").empty()) continue;
    sentences.push_back(
        fmt::format("For {}{}{} {}{}{}.", plain_name_of(measured), error_in(Trial::before, ", from ", ""),
                    error_in(Trial::calibration, " to ", ""), unit_shown(measured, units).name,
                    error_in(Trial::held_out, "; ", " on held-out samples"),
                    error_in(Trial::left_out, "; ", " on days left out")));
    if (sentences.back().ends_with("..")) sentences.back().pop_back();
  }
  return sentences;
}

}  // namespace

std::string samples_summary(const ScenarioFile& input, UnitSystem units, bool lists_all) {
  constexpr std::size_t kShownSamples = 10;
  if (!input.monitoring) return "";
  const std::size_t samples = input.monitoring->samples.size() + input.monitoring->dissolved.size();
  if (samples == 0) return "";
  ResultTable table = exceedances_table(input, units);
  const std::size_t broken = table.rows.size();
  Screen screen;
  screen.line();
  screen.line(fmt::format("{} at {}; {} a criterion.", counted(samples, "sample", "samples"),
                          counted(input.monitoring->stations.size(), "station", "stations"),
                          broken == 0 ? "none breaks" : counted(broken, "breaks", "break")));
  if (broken == 0) return screen.text();
  if (!lists_all) table.rows.resize(std::min(broken, kShownSamples));
  screen.table(table, units);
  if (broken > table.rows.size())
    screen.line(fmt::format("... and {} more, which --all-samples lists.", broken - table.rows.size()));
  return screen.text();
}

std::string calibration_summary(const CalibrationStudy& study, UnitSystem units) {
  Screen screen;
  screen.paragraph(answer_of(study));
  screen.line(scenario_line(study.input.scenario));
  add_extras_line(study.input.scenario, screen);
  screen.line();
  screen.table(overview_of(study, units), units);
  screen.line();
  screen.line(how_tested(study.found));
  if (const std::string volumes = volumes_line(study); !volumes.empty()) screen.line(volumes);
  Sentences remarks = cautions_of(study.found.fitting);
  remarks.insert(remarks.end(), study.found.fitting.notes.begin(), study.found.fitting.notes.end());
  const std::size_t room = kSummaryLines - screen.height();
  const std::size_t shown = remarks.size() > room ? room - 1 : remarks.size();
  for (std::size_t index = 0; index < shown; ++index) screen.line(remarks[index]);
  if (shown < remarks.size())
    screen.line(fmt::format("... and {} more in report.html.", remarks.size() - shown));
  return screen.text();
}

ReportText calibration_text(const CalibrationStudy& study, UnitSystem units) {
  const ScenarioFile& input = study.input;
  const Fitting& fitting = study.found.fitting;
  Sentences tests{how_tested(study.found)};
  if (std::string volumes = volumes_line(study); !volumes.empty()) tests.push_back(std::move(volumes));
  ReportText text{.title = input.scenario.name,
                  .subtitle = "Calibration to samples.",
                  .answer = answer_of(study),
                  .met = fitting.converged,
                  .findings = {{"The error S", errors_in_words(study, units)},
                               {"How it was tested", tests},
                               {"Cautions", cautions_of(fitting)}},
                  .basis = basis_of(input.assumptions, input.warnings, input.inputs, input.sha256)};
  text.basis.insert(text.basis.begin(),
                    {{"What was left aside", fitting.notes}, {"The order of fitting", fitting.steps}});
  if (!input.description.empty())
    text.basis.insert(text.basis.begin(), Finding{"Scenario", {input.description}});
  return text;
}

}  // namespace loadline::calibration
