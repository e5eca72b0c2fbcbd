#include "service/uncertainty/reliable.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "service/commands/scenario_parameters.hpp"
#include "service/input/text.hpp"
#include "service/report/design_tables.hpp"
#include "service/uncertainty/ensemble_request.hpp"
#include "service/uncertainty/findings.hpp"

namespace loadline {
namespace {

double read_reliability(const std::string& text) {
  const std::optional<Quantity> share = parse_quantity(text);
  const bool is_share =
      share && (share->dimension == Dimension::share || share->dimension == Dimension::number);
  if (is_share && share->value >= 0.5 && share->value <= 0.999 + 1e-12) return share->value;
  throw UsageError(fmt::format("--reliability: found {}; expected a share from 50 to 99.9%, such as 90%",
                               in_quotes(text)));
}

// By default, enough for twenty of them to fail.
std::size_t members_for(double wanted, const UncertaintyPlan& plan) {
  const auto for_failures = [&](double count) {
    return static_cast<std::size_t>(std::ceil(count / (1 - wanted) - 1e-6));
  };
  const std::size_t members = plan.members.value_or(std::max<std::size_t>(200, for_failures(20)));
  const std::size_t least = std::max<std::size_t>(10, for_failures(2));
  if (members >= least) return members;
  throw UsageError(
      fmt::format("--reliability: found {} members, too few to show {}; expected --members {} or more",
                  members, percent_text(wanted), least));
}

/// A design's present value; or an allocation's reductions, each times its weight.
double effort_of(const Study& study) {
  if (study.design() != nullptr) return whole_bill(study.controls(), study.result()).sum.cost_usd;
  const Scenario& scenario = study.scenario();
  double kg_yr = 0;
  for (std::size_t source = 0; source < scenario.sources.size(); ++source) {
    for (const Pollutant pollutant : kAllocatedPollutants) {
      kg_yr += scenario.categories[scenario.sources[source].category].weight_of(pollutant) *
               (study.baseline().sources[source].cuttable_kg_yr[pollutant] -
                study.result().sources[source].cuttable_kg_yr[pollutant]);
    }
  }
  for (const ReductionRow& row : study.allocation()->reductions)
    kg_yr += study.input.optimal.alkalinity_weight * row.alkalinity_kg_yr;
  return kg_yr;
}

}  // namespace

Command with_reliability(Command command) {
  const auto common = std::ranges::find(command.options, "units", &Parameter::name);
  command.options.insert(
      common, {{"reliability", "SHARE", "Meet every endpoint in this share of an ensemble, such as 90%"},
               members_option(),
               seed_option()});
  command.writes.insert(command.writes.end(), {"margins.csv", "rounds.csv", "chances.csv",
                                               "reach_chances.csv", "influence.csv", "spreads.csv"});
  return command;
}

std::string solve_as_reliably_as_asked(const Request& request, Study& study,
                                       const std::function<std::string(Study&)>& solve) {
  const std::optional<std::string> asked = request.value("reliability");
  if (!asked) {
    if (request.value("members") || request.value("seed"))
      throw UsageError("--members and --seed need --reliability, such as --reliability 90%");
    return solve(study);
  }
  const double wanted = read_reliability(*asked);
  const bool is_design = study.command == "design";
  if (is_design && study.input.design.budget_usd)
    throw UsageError("--reliability finds the least cost, and cannot go with a budget");
  const Study given = study;
  const ScenarioFile& input = given.input;
  require_endpoints(input);
  const UncertaintyPlan plan = requested_plan(request, input);
  const bool is_treated =
      is_design || input.allocation.add_alkalinity || has_treatment(input.scenario.controls);
  const EnsembleOptions options =
      requested_ensemble(request, input, plan, members_for(wanted, plan), is_treated);

  std::string summary;
  const auto make_remedy = [&](const std::vector<Endpoint>& endpoints) {
    const auto tried = std::make_shared<Study>(given);
    tried->input.scenario.endpoints = endpoints;
    const std::string its_summary = solve(*tried);
    return Remedy{tried->controls(), tried->result().verdicts, effort_of(*tried), [&, tried, its_summary] {
                    study = std::move(*tried);
                    summary = its_summary;
                  }};
  };
  const auto reliability = std::make_shared<const ReliabilityStudy>(
      ReliabilityStudy{input.scenario, options.inputs,
                       find_reliable_margins(input.scenario, wanted, options, make_remedy), is_design});
  study.reliability = reliability;
  study.is_reliable = reliability->found.met;
  study.input.assumptions.push_back(
      fmt::format("The margins of safety were computed for a reliability of {}, from {} spreads{}.",
                  percent_text(wanted), options.inputs.front().is_assumed ? "assumed" : "the stated",
                  study.is_reliable ? "" : ", and fall short of it"));
  write_endpoints_into_document(study.input);
  return reliability_summary(*reliability, summary, units_of(request));
}

}  // namespace loadline
