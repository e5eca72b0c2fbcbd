#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "service/input/dates.hpp"
#include "service/report/design_tables.hpp"
#include "service/report/numbers.hpp"
#include "service/report/screen.hpp"
#include "service/report/summary.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

std::string dollars(double usd) {
  return "$" + readable_number(std::round(usd), 1);
}

std::string amount_text(double value, ColumnKind kind, UnitSystem units) {
  const ShownUnit shown = shown_unit(kind, units);
  return fmt::format("{} {}", readable_number(shown.unit.from_base(value)), shown.name);
}

std::size_t missed_targets(const Design& design) {
  return static_cast<std::size_t>(std::ranges::count(design.load_targets, false, &LoadTarget::met));
}

std::string design_answer(const Design& design, const DesignOptions& options, UnitSystem units) {
  const CostTotals bill = whole_bill(design.controls, design.designed);
  const std::string built = fmt::format(
      "{} at {} for {} in present value", counted(bill.structures, "new structure", "new structures"),
      counted(design.stages.size(), "site", "sites"), dollars(bill.sum.cost_usd));
  if (design.met()) {
    if (design.designed.verdicts.empty() && !options.allocation)
      return "There are no endpoints, so nothing is built.";
    const std::string_view what = options.allocation ? "endpoint and allocated load" : "endpoint";
    return bill.structures == 0 ? fmt::format("Every {} is met already, so nothing is built.", what)
                                : fmt::format("Every {} is met by {}.", what, built);
  }
  if (options.budget_usd) {
    const std::string budget = dollars(*options.budget_usd);
    if (bill.structures == 0)
      return fmt::format("No design that restores a reach was found within {}.", budget);
    return fmt::format(
        "Within {}, {} of stream is restored by {}.", budget,
        amount_text(complying_m(design) - design.baseline_complying_m, ColumnKind::stream_length, units),
        built);
  }
  std::string failing = design.blocked.empty() ? "" : counted(design.blocked.size(), "endpoint", "endpoints");
  if (const std::size_t missed = missed_targets(design); missed > 0)
    failing += (failing.empty() ? "" : " and ") + counted(missed, "allocated load", "allocated loads");
  return fmt::format("{} cannot be met. The best design found has {}.", failing,
                     bill.structures == 0 ? "no new structure" : built);
}

std::string compliance_line(const Design& design, const DesignOptions& options, UnitSystem units) {
  const auto length_text = [&](double metres) {
    return amount_text(metres, ColumnKind::stream_length, units);
  };
  return fmt::format(
      "Stream that complies{}: {} before, {} after, of {}.",
      options.flow_error > 0 ? fmt::format(", also with flows off by {:g}%", 100 * options.flow_error) : "",
      length_text(design.baseline_complying_m), length_text(complying_m(design)),
      length_text(design.judged_m));
}

/// The dearest kinds, in at most `most_rows` rows with one for the rest, and then the total.
ResultTable bill_by_kind(const Design& design, std::size_t most_rows) {
  std::map<StructureKind, CostTotals> by_kind;
  const auto for_each_structure = [&](const auto& visit) {
    for (std::size_t site = 0; site < design.controls.trains.size(); ++site) {
      const Train& train = design.controls.trains[site];
      for (std::size_t place = 0; place < train.size(); ++place) {
        if (!train[place].existing) visit(train[place], design.designed.structures[site][place]);
      }
    }
  };
  for_each_structure([&](const Structure& structure, const Estimate& part) {
    by_kind[structure.kind].add(structure, part);
  });
  std::vector<StructureKind> kinds;
  kinds.reserve(by_kind.size());
  for (const auto& [kind, bill] : by_kind) kinds.push_back(kind);
  std::ranges::stable_sort(kinds, {}, [&](StructureKind kind) { return -by_kind[kind].sum.cost_usd; });
  if (kinds.size() > most_rows) kinds.resize(most_rows - 1);
  CostTotals others;
  for_each_structure([&](const Structure& structure, const Estimate& part) {
    if (std::ranges::count(kinds, structure.kind) == 0) others.add(structure, part);
  });

  ResultTable table{.columns = {{""},
                                {"Built", ColumnKind::number},
                                {"Capital", ColumnKind::money},
                                {"Upkeep", ColumnKind::yearly_money},
                                {"Present value", ColumnKind::money},
                                {"Acid removed", ColumnKind::yearly_tonnage},
                                {"Unit cost", ColumnKind::money_per_mass}}};
  const auto add_row = [&](std::string_view name, const CostTotals& bill) {
    table.add({std::string(name), static_cast<double>(bill.structures), std::round(bill.sum.capital_usd),
               std::round(bill.sum.yearly_usd), std::round(bill.sum.cost_usd),
               bill.usd_per_kg() ? Cell(bill.sum.acid_removed_kg_yr) : Cell(),
               cell_or_blank(bill.usd_per_kg())});
  };
  for (const StructureKind kind : kinds) add_row(traits_of(kind).name, by_kind[kind]);
  if (others.structures > 0) add_row("other kinds", others);
  if (table.rows.size() > 1) add_row("all", whole_bill(design.controls, design.designed));
  return table;
}

Screen blocked_text(const Scenario& scenario, const Blocked& blocked) {
  constexpr std::size_t kMostBlockers = 2;
  const Verdict& best = blocked.verdict;
  const Endpoint& endpoint = scenario.endpoints[best.endpoint];
  const double value = best.value.value_or(best.target);
  const int figures = readable_number(value) == readable_number(best.target) ? 7 : 4;
  Screen screen;
  screen.paragraph(
      fmt::format(
          "Reach {}, {}{}: {}{} on {}; the target is {} {}.",
          clipped(scenario.reaches[best.reach].id, kShownIdWidth), plain_name(endpoint),
          blocked.flow_scale == 1 ? "" : fmt::format(" at {:g}% of the flow", 100 * blocked.flow_scale),
          readable_number(value, figures), endpoint.is_ph ? "" : " " + std::string(unit_of(endpoint)),
          format_date(scenario.period.date_of(best.day)), best.bound == Bound::min ? "at least" : "at most",
          readable_number(best.target, figures)),
      2);
  for (const Blocker& blocker :
       std::span(blocked.blockers).first(std::min(blocked.blockers.size(), kMostBlockers))) {
    screen.line(fmt::format(
        "  {}% of that day's load is from {} ({})", readable_number(100 * blocker.share, 3),
        clipped(scenario.sources[blocker.source].id, kShownIdWidth), plain_name(blocker.obstacle)));
  }
  return screen;
}

/// The worst endpoints and then the missed loads, as many as fit.
Screen unmet_text(const Scenario& scenario, const Design& design, UnitSystem units, std::size_t most_lines) {
  std::vector<const Blocked*> ranked;
  ranked.reserve(design.blocked.size());
  for (const Blocked& blocked : design.blocked) ranked.push_back(&blocked);
  std::ranges::stable_sort(ranked, {},
                           [&](const Blocked* each) { return -excess_of(scenario, each->verdict); });

  Screen screen;
  std::size_t left_out = ranked.size() + missed_targets(design);
  const auto add_if_room = [&](const Screen& next) {
    if (screen.height() + next.height() + (left_out > 1 ? 1 : 0) > most_lines) return;
    screen.append(next);
    --left_out;
  };
  for (const Blocked* blocked : ranked) add_if_room(blocked_text(scenario, *blocked));
  for (const LoadTarget& target : design.load_targets) {
    if (target.met) continue;
    Screen next;
    next.paragraph(
        fmt::format("Reach {}, {}: the load is {}; the allocation is {}.",
                    clipped(scenario.reaches[target.reach].id, kShownIdWidth), plain_name(target.pollutant),
                    amount_text(target.designed_kg_yr, ColumnKind::yearly_load, units),
                    amount_text(target.allocated_kg_yr, ColumnKind::yearly_load, units)),
        2);
    add_if_room(next);
  }
  if (left_out > 0) {
    screen.line(fmt::format("... and {} in {}{}{}.", counted(left_out, "more", "more"),
                            ranked.empty() ? "" : "blocked.csv",
                            !ranked.empty() && missed_targets(design) > 0 ? " and " : "",
                            missed_targets(design) > 0 ? "load_targets.csv" : ""));
  }
  return screen;
}

}  // namespace

std::string structures_line(const Controls& controls, const Simulation& simulation) {
  const CostTotals bill = whole_bill(controls, simulation);
  if (bill.structures == 0) return {};
  return fmt::format("{}: {} in present value; {} to build and {} a year.",
                     counted(bill.structures, "new structure", "new structures"), dollars(bill.sum.cost_usd),
                     dollars(bill.sum.capital_usd), dollars(bill.sum.yearly_usd));
}

std::string design_summary(const Scenario& scenario, const Design& design, const DesignOptions& options,
                           UnitSystem units) {
  Screen screen;
  screen.paragraph(design_answer(design, options, units));
  screen.line(scenario_line(scenario));
  add_extras_line(scenario, screen);
  if (design.judged_m > 0) screen.paragraph(compliance_line(design, options, units));
  screen.line();

  // With a budget, what is left unmet is no failure, and the bill has the room.
  const bool explains = !design.met() && (!options.budget_usd || design.stages.empty());
  Screen tail;
  if (const ResultTable bill = bill_by_kind(design, explains ? 3 : 10); !bill.rows.empty()) {
    tail.table(bill, units);
    tail.line();
  }
  tail.line(closing_line(design.designed));
  if (explains) {
    screen.append(unmet_text(scenario, design, units, kSummaryLines - screen.height() - tail.height() - 1));
    screen.line();
  }
  return screen.text() + tail.text();
}

}  // namespace loadline
