// What `uncertainty` says, on the screen and at the head of its report.
#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "service/input/dates.hpp"
#include "service/report/summary.hpp"
#include "service/report/wording.hpp"
#include "service/uncertainty/findings.hpp"
#include "service/uncertainty/setting_reader.hpp"

namespace loadline {
namespace {

/// "holds from 72% to at least 200%"
std::string tolerance_text(const Sweep& sweep, const SweepTolerance& tolerance) {
  if (!tolerance.met_as_given) return "fails as given";
  const auto shown = [&](double setting) { return setting_text(sweep.range.parameter, setting); };
  if (!tolerance.lowest && !tolerance.highest)
    return fmt::format("holds all through, {} to {}", shown(sweep.settings.front()),
                       shown(sweep.settings.back()));
  if (!tolerance.highest) return "holds down to " + shown(*tolerance.lowest);
  if (!tolerance.lowest) return "holds up to " + shown(*tolerance.highest);
  return fmt::format("holds from {} to {}", shown(*tolerance.lowest), shown(*tolerance.highest));
}

std::string sweep_sentence(const Sweep& sweep) {
  SweepTolerance all;
  for (const SweepTolerance& each : sweep.tolerances) {
    all.met_as_given = all.met_as_given && each.met_as_given;
    if (each.lowest) all.lowest = std::max(*each.lowest, all.lowest.value_or(*each.lowest));
    if (each.highest) all.highest = std::min(*each.highest, all.highest.value_or(*each.highest));
  }
  const VariedParameter& parameter = sweep.range.parameter;
  const std::string opening = fmt::format(
      "With {} swept from {} to {}", clipped(parameter.name, 2 * kShownIdWidth),
      setting_text(parameter, sweep.settings.front()), setting_text(parameter, sweep.settings.back()));
  if (!all.met_as_given) return opening + ", an endpoint fails even as given.";
  if (!all.lowest && !all.highest) return opening + ", every endpoint holds.";
  return fmt::format("{}, every endpoint {}.", opening, tolerance_text(sweep, all));
}

std::string uncertainty_answer(const UncertaintyStudy& study) {
  if (!study.has_ensemble()) return sweep_sentence(study.sweeps.front());
  return fmt::format("The {} meets every endpoint in {}.", study.tested,
                     chance_text(study.prospects.all.criterion, study.ensemble.members.size()));
}

// The least likely first. It shows the first sweep only.
ResultTable standing_table(const UncertaintyStudy& study) {
  ResultTable table{.columns = {{"Endpoint"}}};
  if (study.has_ensemble()) table.columns.insert(table.columns.end(), {{"Chance"}, {"Matters most"}});
  if (!study.sweeps.empty())
    table.columns.push_back(
        {"Sweep of " + clipped(study.sweeps.front().range.parameter.name, kShownIdWidth)});
  const std::vector<std::string> labels = group_labels(study.input.scenario, study.groups);
  std::vector<std::size_t> order(labels.size());
  std::iota(order.begin(), order.end(), 0);
  if (study.has_ensemble())
    std::ranges::stable_sort(order, {},
                             [&](std::size_t at) { return study.prospects.of_group[at].criterion.share; });
  for (const std::size_t group : order) {
    Row row{labels[group]};
    if (study.has_ensemble()) {
      const Prospect& prospect = study.prospects.of_group[group];
      row.insert(row.end(),
                 {percent_text(prospect.criterion.share), influences_text(study.findings(), prospect, 1)});
    }
    if (!study.sweeps.empty())
      row.emplace_back(tolerance_text(study.sweeps.front(), study.sweeps.front().tolerances[group]));
    table.add(std::move(row));
  }
  return table;
}

bool is_untreated_failure(const UncertaintyStudy& study) {
  return !study.met && study.tested == "scenario" && !study.input.scenario.controls.any();
}

constexpr const char* kUntreatedAdvice =
    "Nothing is cut or built in this scenario. To test a remedy, add --of allocation or --of design.";

}  // namespace

std::string uncertainty_summary(const UncertaintyStudy& study) {
  constexpr std::size_t kMostSweepLines = 3;
  Screen screen;
  screen.paragraph(uncertainty_answer(study));
  screen.line(scenario_line(study.input.scenario));
  add_extras_line(study.input.scenario, screen);
  screen.line("Endpoints are judged without their margins of safety, which are there for these errors.");
  if (study.has_ensemble()) screen.line(spreads_sentence(study.findings()));
  if (is_untreated_failure(study)) screen.line(kUntreatedAdvice);
  screen.line();

  Screen tail;
  const std::size_t first = study.has_ensemble() ? 0 : 1;
  for (std::size_t sweep = first; sweep < std::min(study.sweeps.size(), kMostSweepLines); ++sweep)
    tail.line(sweep_sentence(study.sweeps[sweep]));
  if (study.sweeps.size() > kMostSweepLines) tail.line("The other sweeps are in tolerances.csv.");
  if (study.has_ensemble()) {
    if (const std::string inputs = influences_text(study.findings(), study.prospects.all, 3); !inputs.empty())
      tail.paragraph(fmt::format("Overall, most of the scatter comes from {}.", inputs));
  }

  ResultTable table = standing_table(study);
  const std::size_t room = kSummaryLines - screen.height() - tail.height() - 3;
  const std::size_t left_out = table.rows.size() - std::min(table.rows.size(), room);
  table.rows.resize(table.rows.size() - left_out);
  screen.table(table, UnitSystem::si);
  if (left_out > 0) screen.line(fmt::format("... and {} in the tables.", counted(left_out, "more", "more")));
  if (tail.height() > 0) screen.line();
  return screen.text() + tail.text();
}

ReportText uncertainty_report_text(const UncertaintyStudy& study) {
  constexpr std::size_t kMostSentences = 12;
  const ScenarioFile& input = study.input;
  const Scenario& scenario = input.scenario;
  const Period& period = scenario.period;
  ReportText text{.title = scenario.name.empty() ? "Unnamed watershed" : scenario.name,
                  .subtitle = fmt::format("Uncertainty of the {}, judged from {} to {} against the endpoints "
                                          "without their margins of safety.",
                                          study.tested, format_date(period.date_of(period.warm_up_days)),
                                          format_date(period.end)),
                  .answer = uncertainty_answer(study),
                  .met = study.met && (!study.has_ensemble() || study.prospects.all.criterion.share >= 0.5),
                  .basis = basis_of(input.assumptions, input.warnings, input.inputs, input.sha256)};
  Finding chances{"The chance of each"};
  Finding influences{"What matters most"};
  Finding tolerances{"How far it can be off"};
  const std::vector<std::string> labels = group_labels(scenario, study.groups);
  for (std::size_t group = 0; study.has_ensemble() && group < std::min(labels.size(), kMostSentences);
       ++group) {
    const Prospect& prospect = study.prospects.of_group[group];
    chances.sentences.push_back(
        fmt::format("For {}: {} ({} to {}).", labels[group], percent_text(prospect.criterion.share),
                    percent_text(prospect.criterion.low), percent_text(prospect.criterion.high)));
    if (const std::string inputs = influences_text(study.findings(), prospect, 2); !inputs.empty())
      influences.sentences.push_back(fmt::format("For {}: {}.", labels[group], inputs));
  }
  for (const Sweep& sweep : study.sweeps) tolerances.sentences.push_back(sweep_sentence(sweep));
  if (is_untreated_failure(study)) chances.sentences.emplace_back(kUntreatedAdvice);
  if (study.has_ensemble()) {
    chances.sentences.push_back(spreads_sentence(study.findings()));
    text.basis.insert(text.basis.begin(), spreads_finding(study.findings()));
  }
  text.findings = {chances, influences, tolerances};
  return text;
}

}  // namespace loadline
