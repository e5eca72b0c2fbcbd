// What `uncertainty` and --reliability find, and the words and tables that tell it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "optimizer/uncertainty/reliability.hpp"
#include "optimizer/uncertainty/sweep.hpp"
#include "service/html/report.hpp"

namespace loadline {

/// An ensemble that has been run.
struct EnsembleFindings {
  const Scenario& scenario;
  const std::vector<UncertainInput>& inputs;
  const Ensemble& ensemble;
  const Prospects& prospects;
};

struct UncertaintyStudy {
  ScenarioFile input;  ///< With the controls that were tested.
  std::string tested;  ///< "scenario", "allocation" or "design"
  bool met = true;     ///< As given, and with the margins.
  std::vector<EndpointGroup> groups;
  std::vector<Sweep> sweeps;
  std::vector<UncertainInput> inputs;
  Ensemble ensemble;  ///< No members, if none were asked for.
  Prospects prospects;

  bool has_ensemble() const { return !ensemble.members.empty(); }
  EnsembleFindings findings() const { return {input.scenario, inputs, ensemble, prospects}; }
};

struct ReliabilityStudy {
  Scenario scenario;  ///< With its own endpoints, which the verdicts of the check refer to.
  std::vector<UncertainInput> inputs;
  Reliability found;
  bool is_design = false;

  EnsembleFindings findings() const { return {scenario, inputs, found.check, found.prospects}; }
};

// Tables. docs/uncertainty.md describes them.

/// chances, reach_chances, influence and spreads.
std::vector<ResultTable> ensemble_tables(const EnsembleFindings& findings);
/// The above, tolerances, sweep and members; each where the study has it.
std::vector<ResultTable> uncertainty_tables(const UncertaintyStudy& study);
/// margins, rounds, and the tables of the check.
std::vector<ResultTable> reliability_tables(const ReliabilityStudy& study);

// Words.

/// Whether a margin makes sense as a share of this criterion.
bool takes_a_share(const Scenario& scenario, const Verdict& verdict);
/// "iron at most 1.5 mg/L", with the statistic where that alone tells two apart.
std::vector<std::string> group_labels(const Scenario& scenario, std::span<const EndpointGroup> groups);
/// "lognormal, median 100%, CV 15%"
std::string distribution_text(const UncertainInput& input);
/// "92.5%"
std::string percent_text(double share);
/// "92.5% of 200 members (95% interval 88% to 95.4%)"
std::string chance_text(const Chance& chance, std::size_t members);
/// The clear influences, such as "flow (62%), fe_load (20%)"; empty if there is none.
std::string influences_text(const EnsembleFindings& findings, const Prospect& prospect, std::size_t most);
/// Says whether the spreads are assumed.
std::string spreads_sentence(const EnsembleFindings& findings);
/// The spreads in words, for a report's inputs and assumptions.
Finding spreads_finding(const EnsembleFindings& findings);

std::string uncertainty_summary(const UncertaintyStudy& study);
ReportText uncertainty_report_text(const UncertaintyStudy& study);
/// What reliability adds, and then as much of the usual summary as fits.
std::string reliability_summary(const ReliabilityStudy& study, std::string_view usual_summary,
                                UnitSystem units);
void add_reliability_text(const ReliabilityStudy& study, UnitSystem units, ReportText& text);

}  // namespace loadline
