// What --reliability adds to the summary and the report of an allocation or a design.
#include <fmt/format.h>

#include <algorithm>

#include "service/report/numbers.hpp"
#include "service/report/summary.hpp"
#include "service/report/wording.hpp"
#include "service/uncertainty/findings.hpp"

namespace loadline {
namespace {

std::size_t count_out_of_reach(const Reliability& found) {
  return static_cast<std::size_t>(std::ranges::count(found.margins, true, &FoundMargin::out_of_reach));
}

std::string reliability_answer(const ReliabilityStudy& study) {
  const Reliability& found = study.found;
  const std::string chance = chance_text(found.prospects.all.criterion, found.check.members.size());
  if (found.met) {
    return fmt::format("Made for {} reliability: a fresh check meets every endpoint in {}.",
                       percent_text(found.wanted), chance);
  }
  return fmt::format("A reliability of {} was not reached: a fresh check meets every endpoint in {}.",
                     percent_text(found.wanted), chance);
}

// Empty if there are none.
std::string out_of_reach_sentence(const ReliabilityStudy& study) {
  const Reliability& found = study.found;
  const std::size_t count = count_out_of_reach(found);
  if (count == 0) return {};
  const auto chance_at = [&](std::size_t index) {
    return found.margins[index].out_of_reach ? found.prospects.of_verdict[index].criterion.share : 2;
  };
  std::size_t worst = 0;
  for (std::size_t index = 0; index < found.margins.size(); ++index) {
    if (chance_at(index) < chance_at(worst)) worst = index;
  }
  const Verdict& verdict = found.check.as_given[worst];
  return fmt::format("No more room was found for {}, such as {} in reach {} ({}). The others hold in {}.",
                     counted(count, "endpoint", "endpoints"),
                     plain_name(study.scenario.endpoints[verdict.endpoint]),
                     clipped(study.scenario.reaches[verdict.reach].id, kShownIdWidth),
                     percent_text(chance_at(worst)), percent_text(found.within_reach.share));
}

/// "12% to 31%", of the margins that bind; empty if none does.
std::string margin_range(const ReliabilityStudy& study, const EndpointGroup& group,
                         double FoundMargin::*which) {
  std::vector<double> margins;
  for (const std::size_t index : group.verdicts) {
    const FoundMargin& margin = study.found.margins[index];
    if (margin.binds && !margin.out_of_reach) margins.push_back(margin.*which);
  }
  if (margins.empty()) return {};
  const bool as_share = takes_a_share(study.scenario, group.first);
  const auto shown = [&](double margin) {
    return as_share ? percent_text(margin / group.first.criterion) : readable_number(margin, 2);
  };
  const auto [least, most] = std::ranges::minmax(margins);
  const std::string unit = as_share ? "" : unit_after_number(study.scenario.endpoints[group.first.endpoint]);
  return (shown(least) == shown(most) ? shown(most) : shown(least) + " to " + shown(most)) + unit;
}

ResultTable binding_margins_table(const ReliabilityStudy& study) {
  ResultTable table{.columns = {{"Endpoint that binds"}, {"Margin of safety"}, {"In place of"}, {"Chance"}}};
  const Prospects& prospects = study.found.prospects;
  const std::vector<std::string> labels = group_labels(study.scenario, prospects.groups);
  for (std::size_t group = 0; group < labels.size(); ++group) {
    const std::string range = margin_range(study, prospects.groups[group], &FoundMargin::found);
    if (range.empty()) continue;
    table.add({labels[group], range, margin_range(study, prospects.groups[group], &FoundMargin::stated),
               percent_text(prospects.of_group[group].criterion.share)});
  }
  return table;
}

std::string price_sentence(const ReliabilityStudy& study, UnitSystem units) {
  const ShownUnit load = shown_unit(ColumnKind::yearly_load, units);
  const auto shown = [&](const ReliabilityRound& round) {
    return study.is_design
               ? "$" + readable_number(std::round(round.effort), 1)
               : fmt::format("{} {}", readable_number(load.unit.from_base(round.effort)), load.name);
  };
  const ReliabilityRound& own = study.found.rounds.front();
  return fmt::format("The {} is {}, against {} with the scenario's own margins.",
                     study.is_design ? "cost" : "weighted cut", shown(study.found.chosen()), shown(own));
}

}  // namespace

std::string reliability_summary(const ReliabilityStudy& study, std::string_view usual_summary,
                                UnitSystem units) {
  constexpr std::size_t kMostMarginRows = 5;
  Screen screen;
  screen.paragraph(reliability_answer(study));
  if (const std::string sentence = out_of_reach_sentence(study); !sentence.empty())
    screen.paragraph(sentence);
  screen.line(spreads_sentence(study.findings()));
  screen.paragraph(price_sentence(study, units));
  if (ResultTable table = binding_margins_table(study); !table.rows.empty()) {
    const bool has_more = table.rows.size() > kMostMarginRows;
    if (has_more) table.rows.resize(kMostMarginRows - 1);
    screen.line();
    screen.table(table, units);
    if (has_more) screen.line("... and more in margins.csv.");
  }

  std::string text = screen.text();
  for (std::string_view rest = usual_summary; !rest.empty();) {
    const std::size_t end = std::min(rest.find("\n\n"), rest.size() - 1);
    const std::string longer = text + '\n' + std::string(rest.substr(0, end + 1));
    if (static_cast<std::size_t>(std::ranges::count(longer, '\n')) > kSummaryLines) break;
    text = longer;
    rest.remove_prefix(std::min(end + 2, rest.size()));
  }
  return text;
}

void add_reliability_text(const ReliabilityStudy& study, UnitSystem units, ReportText& text) {
  Finding sureness{"How sure it is", {spreads_sentence(study.findings()), price_sentence(study, units)}};
  if (const std::string sentence = out_of_reach_sentence(study); !sentence.empty())
    sureness.sentences.insert(sureness.sentences.begin(), sentence);
  if (study.found.checks > 1)
    sureness.sentences.emplace_back(
        "A first answer failed its check, and the search was repeated on new members.");
  const Prospects& prospects = study.found.prospects;
  const std::vector<std::string> labels = group_labels(study.scenario, prospects.groups);
  Finding margins{"The margin of safety"};
  Finding endpoints{"Endpoints"};
  for (std::size_t index = 0; index < labels.size(); ++index) {
    const EndpointGroup& group = prospects.groups[index];
    if (const std::string range = margin_range(study, group, &FoundMargin::found); !range.empty())
      margins.sentences.push_back(fmt::format("For {}: {} where it binds.", labels[index], range));
    endpoints.sentences.push_back(
        fmt::format("The {}: {}, in {}. Each has its own margin of safety, in margins.csv.",
                    statistic_of(study.scenario.endpoints[group.first.endpoint], group.first.bound),
                    labels[index], counted(group.verdicts.size(), "reach", "reaches")));
  }
  text.answer += " " + reliability_answer(study);
  text.findings.insert(text.findings.end(), {margins, sureness});
  const auto listed = std::ranges::find(text.basis, endpoints.heading, &Finding::heading);
  if (listed != text.basis.end()) *listed = endpoints;
  text.basis.insert(listed, spreads_finding(study.findings()));
}

}  // namespace loadline
