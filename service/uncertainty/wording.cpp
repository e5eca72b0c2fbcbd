// The phrases that `uncertainty` and --reliability share.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "service/report/numbers.hpp"
#include "service/report/summary.hpp"
#include "service/report/wording.hpp"
#include "service/uncertainty/findings.hpp"
#include "service/uncertainty/setting_reader.hpp"

namespace loadline {

bool takes_a_share(const Scenario& scenario, const Verdict& verdict) {
  const Endpoint& endpoint = scenario.endpoints[verdict.endpoint];
  return !endpoint.is_ph && endpoint.pollutant != Pollutant::temperature && verdict.criterion > 0;
}

std::vector<std::string> group_labels(const Scenario& scenario, std::span<const EndpointGroup> groups) {
  std::vector<std::string> labels;
  std::map<std::string, std::size_t> uses;
  for (const EndpointGroup& group : groups) {
    const Endpoint& endpoint = scenario.endpoints[group.first.endpoint];
    labels.push_back(fmt::format("{} at {} {}{}", plain_name(endpoint),
                                 group.first.bound == Bound::min ? "least" : "most",
                                 readable_number(group.first.criterion, 6), unit_after_number(endpoint)));
    ++uses[labels.back()];
  }
  for (std::size_t index = 0; index < groups.size(); ++index) {
    const Verdict& first = groups[index].first;
    if (uses[labels[index]] > 1)
      labels[index] += ", " + statistic_of(scenario.endpoints[first.endpoint], first.bound);
  }
  return labels;
}

std::string distribution_text(const UncertainInput& input) {
  const Distribution& of = input.distribution;
  const auto shown = [&](double setting) { return setting_text(input.parameter, setting); };
  std::string text = of.kind == DistributionKind::uniform ? "uniform" : "loguniform";
  if (of.kind == DistributionKind::triangular) text = "triangular, mode " + shown(of.centre);
  if (of.kind == DistributionKind::lognormal)
    text = fmt::format("lognormal, median {}, CV {:.4g}%", shown(of.centre), 100 * of.spread);
  if (of.kind == DistributionKind::normal) {
    const std::string sd = shown(of.spread);
    text = fmt::format("normal, mean {}, SD {}", shown(of.centre), sd.substr(sd.starts_with('+') ? 1 : 0));
  }
  if (std::isfinite(of.least)) text += ", from " + shown(of.least);
  if (std::isfinite(of.most)) text += (std::isfinite(of.least) ? " to " : ", up to ") + shown(of.most);
  const ParameterRole role = input.parameter.quantity->role;
  const bool spares_permits =
      input.is_assumed && (role == ParameterRole::load || role == ParameterRole::alkalinity);
  return text + (spares_permits ? "; nonpoint sources only" : "");
}

// Nearly all is never shown as all, nor nearly none as none.
std::string percent_text(double share) {
  if (share > 0 && share < 0.001) return "under 0.1%";
  if (share > 0.999 && share < 1) return "over 99.9%";
  return fmt::format("{:g}%", std::round(1000 * share) / 10);
}

std::string chance_text(const Chance& chance, std::size_t members) {
  return fmt::format("{} of {} (95% interval {} to {})", percent_text(chance.share),
                     counted(members, "member", "members"), percent_text(chance.low),
                     percent_text(chance.high));
}

std::string influences_text(const EnsembleFindings& findings, const Prospect& prospect, std::size_t most) {
  std::string text;
  for (const Influence& influence :
       std::span(prospect.influences).first(std::min(most, prospect.influences.size()))) {
    if (!influence.is_clear || influence.explained < 0.01) break;
    text += fmt::format("{}{} ({:.0f}%)", text.empty() ? "" : ", ",
                        clipped(findings.inputs[influence.input].parameter.name, 2 * kShownIdWidth),
                        100 * influence.explained);
  }
  return text;
}

std::string spreads_sentence(const EnsembleFindings& findings) {
  const std::string count = counted(findings.inputs.size(), "input", "inputs");
  if (!findings.inputs.front().is_assumed) return fmt::format("The scenario states the spread of {}.", count);
  return fmt::format("The spreads of {} are assumed, not measured: state your own under `uncertainty`.",
                     count);
}

Finding spreads_finding(const EnsembleFindings& findings) {
  constexpr std::size_t kMostListed = 20;
  Finding finding{"What was varied", {spreads_sentence(findings)}};
  for (const UncertainInput& input :
       std::span(findings.inputs).first(std::min(kMostListed, findings.inputs.size())))
    finding.sentences.push_back(fmt::format("{}: {}.", input.parameter.name, distribution_text(input)));
  if (findings.inputs.size() > kMostListed) finding.sentences.emplace_back("The rest are in spreads.csv.");
  finding.sentences.push_back(
      fmt::format("A Latin hypercube with the seed {}. The inputs are independent, and each draw holds for "
                  "the whole period.",
                  findings.ensemble.seed));
  finding.sentences.emplace_back(
      "An interval is for the luck of the draws. It allows neither for wrong spreads nor for the model's own "
      "error.");
  return finding;
}

}  // namespace loadline
