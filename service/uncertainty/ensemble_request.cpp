#include "service/uncertainty/ensemble_request.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "service/report/study.hpp"
#include "service/uncertainty/member_journal.hpp"

namespace loadline {
namespace {

MemberRunner& process_runner() {
  static MemberRunner runner = run_members_here;
  return runner;
}

MemberRunner journalled_runner(const Request& request, const ScenarioFile& input, const std::string& folder) {
  const auto journal =
      std::make_shared<MemberJournal>(folder, fmt::format("{} by {}", input.sha256, program_version()));
  return [journal, folder, warn = request.warn](const MemberWork& work, std::vector<MemberValues>& members) {
    journal->recall(work, members);
    std::size_t recalled = 0;
    for (std::size_t member = 0; member < members.size(); ++member) {
      if (members[member].empty()) continue;
      ++recalled;
      work.done(member, members[member]);
    }
    if (recalled > 0 && warn) {
      warn({Severity::note,
            {folder},
            fmt::format("resuming: {} of {} members are done", recalled, members.size())});
    }
    MemberWork kept = work;
    kept.done = [&](std::size_t member, const MemberValues& values) {
      journal->keep(work.key, member, values);
      work.done(member, values);
    };
    process_runner()(kept, members);
  };
}

void check_ensemble_size(const Scenario& scenario, const EnsembleOptions& options) {
  constexpr std::size_t kMostNumbers = 200'000'000;
  std::size_t width = options.inputs.size();
  for (const Endpoint& endpoint : scenario.endpoints)
    width += endpoint.reaches.size() * (endpoint.min && endpoint.max ? 2 : 1);
  if (options.members * width <= kMostNumbers) return;
  throw UsageError(fmt::format("found {} members of {} inputs and verdicts each; expected at most {} members",
                               options.members, width, kMostNumbers / width));
}

}  // namespace

Parameter members_option() {
  return {"members", "N", "Simulations in an ensemble"};
}

Parameter seed_option() {
  return {"seed", "N", "The same seed gives the same members; 1 by default"};
}

void spread_members_with(MemberRunner runner) {
  process_runner() = std::move(runner);
}

void require_endpoints(const ScenarioFile& input) {
  if (std::ranges::any_of(input.scenario.endpoints, [](const Endpoint& of) { return !of.reaches.empty(); }))
    return;
  throw InputError(
      {{.location = {input.inputs.front().path},
        .message = "found no endpoints; expected `endpoints` or `criteria`, to judge the members by"}});
}

bool has_treatment(const Controls& controls) {
  return Controls{.dose_mg_l = controls.dose_mg_l, .trains = controls.trains}.any();
}

EnsembleOptions requested_ensemble(const Request& request, const ScenarioFile& input,
                                   const UncertaintyPlan& plan, std::size_t members, bool is_treated) {
  EnsembleOptions options{plan.inputs, members, plan.seed, process_runner(), request.progress};
  if (options.inputs.empty()) {
    options.inputs = assumed_inputs(input.scenario);
    std::erase_if(options.inputs, [&](const UncertainInput& each) {
      return !is_treated && each.parameter.quantity->role == ParameterRole::performance;
    });
  }
  check_ensemble_size(input.scenario, options);
  if (const std::optional<std::string> folder = request.value("out"))
    options.runner = journalled_runner(request, input, *folder);
  return options;
}

}  // namespace loadline
