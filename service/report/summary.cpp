#include "service/report/summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <set>

#include "engine/equilibrium/settings.hpp"
#include "service/input/dates.hpp"
#include "service/report/numbers.hpp"
#include "service/report/screen.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

/// One bound of one endpoint, over all its reaches.
struct Standing {
  std::size_t reaches = 0;
  std::size_t failing = 0;
  const Verdict* worst = nullptr;
};

/// Those that fail come first.
std::vector<Standing> standings(const Scenario& scenario, const Simulation& simulation) {
  std::map<std::tuple<std::size_t, Bound>, Standing> by_bound;
  for (const Verdict& verdict : simulation.verdicts) {
    Standing& standing = by_bound[{verdict.endpoint, verdict.bound}];
    ++standing.reaches;
    if (!verdict.met) ++standing.failing;
    if (!standing.worst || excess_of(scenario, verdict) > excess_of(scenario, *standing.worst)) {
      standing.worst = &verdict;
    }
  }
  std::vector<Standing> list;
  list.reserve(by_bound.size());
  for (const auto& [key, standing] : by_bound) list.push_back(standing);
  std::ranges::stable_partition(list, [](const Standing& standing) { return standing.failing > 0; });
  return list;
}

ResultTable standings_table(const Scenario& scenario, std::span<const Standing> list) {
  ResultTable table{.columns = {{"Endpoint"},
                                {"Judged on"},
                                {"Failing"},
                                {"Worst", ColumnKind::number},
                                {"Date", ColumnKind::date},
                                {"Reach"}}};
  for (const Standing& standing : list) {
    const Verdict& worst = *standing.worst;
    const Endpoint& endpoint = scenario.endpoints[worst.endpoint];
    table.add({fmt::format("{} {} {}{}", plain_name(endpoint), worst.bound == Bound::min ? ">=" : "<=",
                           readable_number(worst.target), unit_after_number(endpoint)),
               clipped(statistic_of(endpoint, worst.bound), 26),
               fmt::format("{} of {}", standing.failing, standing.reaches), cell_or_blank(worst.value),
               cell_or_blank(date_of(scenario, worst)),
               worst.value ? Cell(scenario.reaches[worst.reach].id) : Cell()});
  }
  return table;
}

std::string simulation_answer(const Scenario& scenario, const Simulation& simulation) {
  const std::string reaches = counted(scenario.reaches.size(), "reach", "reaches");
  if (simulation.verdicts.empty())
    return fmt::format("Simulated {}. There are no endpoints to judge.", reaches);
  const std::size_t failing = failing_reaches(scenario, simulation);
  if (failing == 0) return "Every endpoint is met.";
  return fmt::format("Endpoints are not met in {} of {}.", readable_number(static_cast<double>(failing)),
                     reaches);
}

/// The TAMDL solver's budget errors, in words.
std::string mass_made(const Scenario& scenario, const Simulation& simulation) {
  std::string changes;
  for (const Pollutant pollutant : allocated_pollutants(scenario)) {
    const double percent = -100 * simulation.budget[pollutant].error();
    if (std::abs(percent) < 0.005) continue;
    changes += fmt::format("{} {} {}% of the {}", changes.empty() ? "" : ",", percent > 0 ? "made" : "lost",
                           readable_number(std::abs(percent), 2), plain_name(scenario, pollutant));
  }
  return "The TAMDL solver does not conserve mass. Here it" +
         (changes.empty() ? " made or lost under 0.005% of each load." : changes + " that came in.");
}

}  // namespace

std::string scenario_line(const Scenario& scenario) {
  const Period& period = scenario.period;
  return fmt::format("{} {} to {}.",
                     scenario.name.empty() ? "Judged" : clipped(scenario.name, 64) + ", judged",
                     format_date(period.date_of(period.warm_up_days)), format_date(period.end));
}

void add_extras_line(const Scenario& scenario, Screen& screen) {
  const auto& equilibrium = scenario.chemistry.equilibrium;
  if (equilibrium)
    screen.line(fmt::format("Equilibrium chemistry. Aluminum is limited by {}.",
                            describe_solid(equilibrium->constants, equilibrium->aluminum_solid)));
  std::string names;
  const PollutantSet allocated = allocated_pollutants(scenario);
  for (const Pollutant pollutant : carried_pollutants(scenario)) {
    const bool is_implied = equilibrium &&
                            (pollutant <= Pollutant::chloride || pollutant == Pollutant::mn_oxide) &&
                            !allocated.has(pollutant);
    if (!is_allocated(pollutant) && !is_implied && pollutant != Pollutant::sand &&
        pollutant != Pollutant::silt)
      names += fmt::format("{}{}", names.empty() ? "" : ", ", plain_name(scenario, pollutant));
  }
  if (!names.empty()) screen.line(fmt::format("Also carried: {}.", names));
}

std::string closing_line(const Simulation& simulation) {
  double error = 0;
  for (const Budget& budget : simulation.budget.values) error = std::max(error, std::abs(budget.error()));
  std::string text = fmt::format("Largest mass budget error: {:.1g} of the load.", error);
  const auto unjudged =
      std::ranges::count_if(simulation.verdicts, [](const Verdict& each) { return !each.value; });
  if (unjudged == 0) return text;
  return fmt::format("{} {} no day to judge.", text,
                     counted(static_cast<std::size_t>(unjudged), "endpoint has", "endpoints have"));
}

std::size_t failing_reaches(const Scenario& scenario, const Simulation& simulation,
                            std::optional<Pollutant> pollutant) {
  std::set<std::size_t> reaches;
  for (const Verdict& verdict : simulation.verdicts) {
    const bool counts = !pollutant || scenario.endpoints[verdict.endpoint].pollutant == *pollutant;
    if (counts && !verdict.met) reaches.insert(verdict.reach);
  }
  return reaches.size();
}

double excess_of(const Scenario& scenario, const Verdict& verdict) {
  if (!verdict.value) return -std::numeric_limits<double>::infinity();
  const double beyond = (*verdict.value - verdict.target) * (verdict.bound == Bound::max ? 1 : -1);
  if (scenario.endpoints[verdict.endpoint].is_ph) return std::pow(10.0, beyond) - 1;
  return verdict.target == 0 ? beyond : beyond / std::abs(verdict.target);
}

std::string check_summary(const ScenarioFile& input, UnitSystem units) {
  const Scenario& scenario = input.scenario;
  double area_m2 = 0;
  std::size_t outlets = 0;
  std::size_t sources = 0;
  for (const Reach& reach : scenario.reaches) outlets += reach.downstream ? 0 : 1;
  for (const Reach& reach : scenario.reaches) area_m2 += reach.area_m2;
  for (const Source& source : scenario.sources) {
    if (source.id.starts_with("background:")) continue;
    if (const auto* land = std::get_if<LandRunoff>(&source.water)) area_m2 += land->area_m2;
    ++sources;
  }
  const ShownUnit area = shown_unit(ColumnKind::area, units);
  Screen screen;
  screen.line(input.warnings.empty()
                  ? "No mistakes found."
                  : fmt::format("No mistakes found, but see the {}.",
                                counted(input.warnings.size(), "warning or note", "warnings and notes")));
  screen.line(scenario_line(scenario));
  screen.paragraph(fmt::format("{} draining {} {} to {}; {} besides background; {}.",
                               counted(scenario.reaches.size(), "reach", "reaches"),
                               readable_number(area.unit.from_base(area_m2)), area.name,
                               counted(outlets, "outlet", "outlets"), counted(sources, "source", "sources"),
                               counted(scenario.endpoints.size(), "endpoint", "endpoints")));
  add_extras_line(scenario, screen);
  screen.line("Input SHA-256: " + input.sha256);
  return screen.text();
}

std::string simulation_summary(const Scenario& scenario, const Simulation& simulation) {
  Screen screen;
  screen.line(simulation_answer(scenario, simulation));
  screen.line(scenario_line(scenario));
  add_extras_line(scenario, screen);
  if (const std::string cost = structures_line(scenario.controls, simulation); !cost.empty())
    screen.line(cost);
  Screen caution;
  if (simulation.solver == Solver::tamdl) caution.paragraph(mass_made(scenario, simulation));
  const std::size_t most_rows = kSummaryLines - 5 - screen.height() - caution.height();
  const std::vector<Standing> list = standings(scenario, simulation);
  if (!list.empty()) {
    screen.line();
    screen.table(standings_table(scenario, std::span(list).first(std::min(list.size(), most_rows))),
                 UnitSystem::si);
    if (list.size() > most_rows)
      screen.line(fmt::format("... and {} more in endpoints.csv.", list.size() - most_rows));
  }
  screen.line();
  screen.line(closing_line(simulation));
  screen.append(caution);
  return screen.text();
}

}  // namespace loadline
