// The answer in plain words: what fails, what must be cut or built, and what it costs.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "service/html/report.hpp"
#include "service/input/dates.hpp"
#include "service/report/design_tables.hpp"
#include "service/report/numbers.hpp"
#include "service/report/summary.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

using Sentences = std::vector<std::string>;

std::string as_subject(std::string_view name) {
  std::string text(name);
  if (text != "pH" && text[0] >= 'a' && text[0] <= 'z') text[0] = static_cast<char>(text[0] - 'a' + 'A');
  return text;
}

std::string with_unit(double value, ColumnKind kind, UnitSystem units) {
  const ShownUnit shown = shown_unit(kind, units);
  return fmt::format("{} {}", readable_number(shown.unit.from_base(value)), shown.name);
}

std::string whole_dollars(double usd) {
  return "$" + readable_number(std::round(usd), 1);
}

std::string worst_case(const Scenario& scenario, const Verdict& verdict) {
  const Endpoint& endpoint = scenario.endpoints[verdict.endpoint];
  const Reach& reach = scenario.reaches[verdict.reach];
  const double value = verdict.value.value_or(verdict.target);
  const int figures = readable_number(value, 3) == readable_number(verdict.target, 3) ? 7 : 3;
  return fmt::format("The worst is {}{} in {}, against a target of {} {}.", readable_number(value, figures),
                     unit_after_number(endpoint), reach.name.empty() ? "reach " + reach.id : reach.name,
                     verdict.bound == Bound::min ? "at least" : "at most",
                     readable_number(verdict.target, std::max(figures, 4)));
}

/// One sentence for each pollutant that fails anywhere.
Sentences failures_in(const Scenario& scenario, const Simulation& simulation) {
  struct Tally {
    std::set<std::size_t> judged;
    std::set<std::size_t> failing;
    const Verdict* worst = nullptr;
  };
  std::map<std::pair<Pollutant, Pollutant>, Tally> tallies;
  for (const Verdict& verdict : simulation.verdicts) {
    const Endpoint& endpoint = scenario.endpoints[verdict.endpoint];
    Tally& tally = tallies[{endpoint.pollutant, endpoint.quantity()}];
    tally.judged.insert(verdict.reach);
    if (verdict.met) continue;
    tally.failing.insert(verdict.reach);
    if (tally.worst == nullptr || excess_of(scenario, verdict) > excess_of(scenario, *tally.worst))
      tally.worst = &verdict;
  }
  Sentences sentences;
  for (const auto& [key, tally] : tallies) {
    if (tally.worst == nullptr) continue;
    sentences.push_back(fmt::format(
        "{} fails in {} of {} judged. {}", as_subject(plain_name(scenario.endpoints[tally.worst->endpoint])),
        readable_number(static_cast<double>(tally.failing.size())),
        counted(tally.judged.size(), "reach", "reaches"), worst_case(scenario, *tally.worst)));
  }
  return sentences;
}

Sentences required_cuts(const Allocation& allocation, UnitSystem units) {
  PerPollutant<ReductionRow> totals;
  double alkalinity_kg_yr = 0;
  for (const ReductionRow& row : allocation.reductions) {
    totals[row.pollutant].baseline_kg_yr += row.baseline_kg_yr;
    totals[row.pollutant].removed_kg_yr += row.removed_kg_yr;
    alkalinity_kg_yr += row.alkalinity_kg_yr;
  }
  Sentences sentences;
  for (const Pollutant pollutant : kAllocatedPollutants) {
    const ReductionRow& total = totals[pollutant];
    if (total.removed_kg_yr <= 0) continue;
    sentences.push_back(fmt::format("{} by {}, which is {}% of its load apart from background.",
                                    as_subject(plain_name(pollutant)),
                                    with_unit(total.removed_kg_yr, ColumnKind::yearly_load, units),
                                    readable_number(100 * total.removed_kg_yr / total.baseline_kg_yr, 3)));
  }
  if (alkalinity_kg_yr > 0) {
    sentences.push_back(fmt::format("Alkalinity must be added: {} as CaCO3.",
                                    with_unit(alkalinity_kg_yr, ColumnKind::yearly_load, units)));
  }
  return sentences.empty() ? Sentences{"Nothing."} : sentences;
}

/// The kinds of structure that are still to be built, with their number.
Sentences required_structures(const Controls& controls) {
  std::map<StructureKind, std::size_t> counts;
  for (const Train& train : controls.trains) {
    for (const Structure& structure : train) {
      if (!structure.existing) ++counts[structure.kind];
    }
  }
  Sentences sentences;
  for (const auto& [kind, count] : counts)
    sentences.push_back(fmt::format("{}: {}", as_subject(traits_of(kind).name), count));
  return sentences;
}

Sentences costs_of(const Study& study, UnitSystem units) {
  const CostTotals bill = whole_bill(study.controls(), study.result());
  if (bill.structures == 0) {
    if (study.allocation() == nullptr) return {};
    return {"An allocation sets loads. The design command chooses and prices the treatment that meets them."};
  }
  Sentences sentences{fmt::format("{} in present value.", whole_dollars(bill.sum.cost_usd)),
                      fmt::format("{} to build, and {} a year to run.", whole_dollars(bill.sum.capital_usd),
                                  whole_dollars(bill.sum.yearly_usd))};
  if (const Design* design = study.design(); design != nullptr && design->judged_m > 0) {
    const auto length = [&](double metres) { return with_unit(metres, ColumnKind::stream_length, units); };
    sentences.push_back(fmt::format("Stream that complies goes from {} to {}, of {} judged.",
                                    length(design->baseline_complying_m), length(complying_m(*design)),
                                    length(design->judged_m)));
  }
  return sentences;
}

std::string summary_of(const Study& study, UnitSystem units) {
  if (const Design* design = study.design())
    return design_summary(study.scenario(), *design, study.input.design, units);
  if (const OptimalAllocation* optimal = study.optimal())
    return optimal_summary(study.scenario(), *optimal, study.input.optimal, units);
  if (const Allocation* allocation = study.allocation())
    return allocation_summary(study.scenario(), *allocation, units);
  return simulation_summary(study.scenario(), study.result());
}

std::string work_done(const Study& study) {
  if (study.design() != nullptr) return "Treatment design";
  if (study.allocation() != nullptr)
    return fmt::format("TMDL allocation by the {} method", name_of(study.input.method));
  return study.result().solver == Solver::tamdl
             ? "Simulation by the TAMDL solver, which does not conserve mass"
             : "Simulation";
}

Sentences endpoints_in_words(const Scenario& scenario) {
  Sentences sentences;
  for (const Endpoint& endpoint : scenario.endpoints) {
    for (const Bound bound : {Bound::min, Bound::max}) {
      const std::optional<double> criterion = endpoint.criterion(bound);
      if (!criterion) continue;
      sentences.push_back(fmt::format(
          "{}, {}: {} {}{}, or {} with the margin of safety, in {}.", as_subject(plain_name(endpoint)),
          statistic_of(endpoint, bound), bound == Bound::min ? "at least" : "at most",
          readable_number(*criterion), unit_after_number(endpoint), readable_number(endpoint.target(bound)),
          counted(endpoint.reaches.size(), "reach", "reaches")));
    }
  }
  return sentences;
}

}  // namespace

std::string opening_of(std::string_view summary) {
  const std::size_t stop = summary.find(".\n");
  std::string sentence(summary.substr(0, stop == std::string_view::npos ? summary.find('\n') : stop + 1));
  std::ranges::replace(sentence, '\n', ' ');
  return sentence;
}

std::vector<Finding> basis_of(const std::vector<std::string>& assumptions,
                              const std::vector<Diagnostic>& warnings, const std::vector<InputFile>& inputs,
                              const std::string& sha256) {
  Sentences messages;
  for (const Diagnostic& warning : warnings) messages.push_back(warning.message);
  Sentences files;
  for (const InputFile& file : inputs)
    files.push_back(fmt::format("{} ({})", file.name, counted(file.bytes.size(), "byte", "bytes")));
  if (!sha256.empty()) files.push_back("SHA-256 of the inputs: " + sha256);
  return {{"Assumptions", assumptions}, {"Warnings and notes", messages}, {"Input files", files}};
}

ReportText report_text(const Study& study, UnitSystem units) {
  const Scenario& scenario = study.scenario();
  const ScenarioFile& input = study.input;
  const Period& period = scenario.period;
  ReportText text{
      .title = scenario.name.empty() ? "Unnamed watershed" : scenario.name,
      .subtitle = fmt::format("{}. {}, judged from {} to {}.", work_done(study),
                              counted(scenario.reaches.size(), "reach", "reaches"),
                              format_date(period.date_of(period.warm_up_days)), format_date(period.end)),
      .answer = opening_of(summary_of(study, units)),
      .met = study.met(),
      .basis = basis_of(input.assumptions, input.warnings, input.inputs, input.sha256)};
  const Allocation* allocation = study.allocation();
  text.findings = {
      {"What fails", failures_in(scenario, study.baseline())},
      {"What must be cut", allocation != nullptr ? required_cuts(*allocation, units) : Sentences()},
      {"What must be built", required_structures(study.controls())},
      {"What it costs", costs_of(study, units)},
      {"What still fails", study.changes_scenario() ? failures_in(scenario, study.result()) : Sentences()}};
  text.basis.insert(text.basis.begin() + 1, Finding{"Endpoints", endpoints_in_words(scenario)});
  if (!input.description.empty())
    text.basis.insert(text.basis.begin(), Finding{"Scenario", {input.description}});
  return text;
}

}  // namespace loadline
