#include "service/report/optimal_tables.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <span>
#include <tuple>

#include "service/report/counts.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

using enum ColumnKind;
using Text = std::string;

ResultTable optimality_table(const Scenario& scenario, const OptimalAllocation& optimal) {
  ResultTable table{"optimality",
                    "Top-down and optimal, and how near the least",
                    {{"pollutant"},
                     {"top_down", yearly_load},
                     {"optimal", yearly_load},
                     {"top_down_weighted", number},
                     {"optimal_weighted", number},
                     {"lower_bound", number},
                     {"gap", share},
                     {"proof"},
                     {"note"}}};
  for (const Optimality& row : optimal.optimality) {
    const double scale = weighted_scale(row.pollutant);
    table.add({Text(scenario.name_of(row.pollutant)), whole_reduction_kg_yr(optimal.top_down, row.pollutant),
               whole_reduction_kg_yr(optimal.allocation, row.pollutant), scale * row.top_down_weighted,
               scale * row.weighted, row.lower_bound ? Cell(scale * *row.lower_bound) : Cell(),
               cell_or_blank(row.gap()), Text(name_of(row.proof)), row.note});
  }
  return table;
}

/// Its rows start with numbered_verdict.
ResultTable numbered_verdicts_table(const Text& name, const Text& title, const Text& key) {
  return {name,
          title,
          {{key, number},
           {"reach"},
           {"name"},
           {"pollutant"},
           {"bound"},
           {"statistic"},
           {"unit"},
           {"target", number},
           {"date", date},
           {"position", length}}};
}

Row numbered_verdict(const Scenario& scenario, std::size_t index, const Verdict& verdict) {
  const Endpoint& endpoint = scenario.endpoints[verdict.endpoint];
  const Reach& reach = scenario.reaches[verdict.reach];
  return {static_cast<double>(index + 1),
          reach.id,
          reach.name,
          Text(endpoint.name()),
          Text(name_of(verdict.bound)),
          statistic_of(endpoint, verdict.bound),
          Text(unit_of(endpoint)),
          verdict.target,
          cell_or_blank(date_of(scenario, verdict)),
          verdict.position_m};
}

ResultTable conflicts_table(const Scenario& scenario, const OptimalAllocation& optimal) {
  ResultTable table = numbered_verdicts_table("conflicts", "Endpoints that cannot all be met", "conflict");
  table.columns.push_back({"value", number});
  for (std::size_t index = 0; index < optimal.conflicts.size(); ++index) {
    for (const Verdict& verdict : optimal.conflicts[index]) {
      Row row = numbered_verdict(scenario, index, verdict);
      row.push_back(cell_or_blank(verdict.value));
      table.add(std::move(row));
    }
  }
  return table;
}

ResultTable binding_table(const Scenario& scenario, const OptimalAllocation& optimal,
                          std::size_t most_listed) {
  ResultTable table = numbered_verdicts_table("binding", "The endpoints and days that bind", "binding");
  table.columns.insert(table.columns.end(),
                       {{"price", number}, {"sources", number}, {"sources_listed", number}});
  for (const Binding& binding : optimal.bindings) {
    const std::size_t sources = binding.contributions.size();
    Row row = numbered_verdict(scenario, table.rows.size(), binding.verdict);
    row.insert(row.end(),
               {binding.price * weighted_scale(scenario.endpoints[binding.verdict.endpoint].pollutant),
                static_cast<double>(sources), static_cast<double>(std::min(sources, most_listed))});
    table.add(std::move(row));
  }
  return table;
}

/// Background cannot be cut, so it has nothing to trade.
double tradable_effect(const Scenario& scenario, const Contribution& part) {
  return scenario.sources[part.source].category == kBackground ? 0 : std::abs(part.mg_l_per_kg_yr);
}

ResultTable shares_table(const Scenario& scenario, const OptimalAllocation& optimal,
                         std::size_t most_listed) {
  ResultTable table{"shares",
                    "Each source's share of each binding endpoint",
                    {{"binding", number},
                     {"reach"},
                     {"pollutant"},
                     {"date", date},
                     {"source"},
                     {"source_reach"},
                     {"contribution", concentration},
                     {"share", share},
                     {"effect", load_effect},
                     {"trading_ratio", number},
                     {"against"}}};
  for (std::size_t index = 0; index < optimal.bindings.size(); ++index) {
    const Verdict& verdict = optimal.bindings[index].verdict;
    const std::span<const Contribution> parts = optimal.bindings[index].contributions;
    const auto effect_of = [&](const Contribution& part) { return tradable_effect(scenario, part); };
    const auto best = std::ranges::max_element(parts, {}, effect_of);
    for (const Contribution& part : parts.first(std::min(parts.size(), most_listed))) {
      const Source& source = scenario.sources[part.source];
      const bool trades = effect_of(part) > 0;
      table.add({static_cast<double>(index + 1), scenario.reaches[verdict.reach].id,
                 Text(scenario.endpoints[verdict.endpoint].name()), cell_or_blank(date_of(scenario, verdict)),
                 source.id, scenario.reaches[source.reach].id, part.mg_l, part.share,
                 trades ? Cell(part.mg_l_per_kg_yr) : Cell(),
                 trades ? Cell(effect_of(part) / effect_of(*best)) : Cell(),
                 trades ? Cell(scenario.sources[best->source].id) : Cell()});
    }
  }
  return table;
}

ResultTable trading_table(const Scenario& scenario, const OptimalAllocation& optimal) {
  ResultTable table{"trading",
                    "What a kilogram less at each source saves elsewhere",
                    {{"source"}, {"reach"}, {"category"}, {"pollutant"}, {"value", number}}};
  for (const SourceValue& each : optimal.values) {
    const Source& source = scenario.sources[each.source];
    if (source.category == kBackground) continue;
    table.add({source.id, scenario.reaches[source.reach].id, scenario.categories[source.category].id,
               Text(scenario.name_of(each.pollutant)), each.value});
  }
  return table;
}

}  // namespace

std::string_view name_of(Proof proof) {
  constexpr std::array<std::string_view, 3> kNames{"proven", "conditional", "none"};
  return kNames.at(static_cast<std::size_t>(proof));
}

double whole_reduction_kg_yr(const Allocation& allocation, Pollutant pollutant) {
  double kg_yr = 0;
  for (const ReductionRow& row : allocation.reductions) {
    if (row.pollutant == pollutant) kg_yr += row.removed_kg_yr + row.alkalinity_kg_yr;
  }
  return kg_yr;
}

std::vector<ResultTable> optimal_tables(const Scenario& scenario, const OptimalAllocation& optimal,
                                        std::size_t share_rows) {
  const std::size_t most_listed =
      std::max<std::size_t>(3, share_rows / std::max<std::size_t>(1, optimal.bindings.size()));
  std::vector<ResultTable> tables;
  tables.push_back(conflicts_table(scenario, optimal));
  tables.push_back(optimality_table(scenario, optimal));
  tables.push_back(binding_table(scenario, optimal, most_listed));
  tables.push_back(shares_table(scenario, optimal, most_listed));
  tables.push_back(trading_table(scenario, optimal));
  return tables;
}

void add_binding_columns(ResultTable& endpoints, const Scenario& scenario, const OptimalAllocation& optimal) {
  const auto key_of = [](const Verdict& verdict) {
    return std::tuple(verdict.reach, verdict.endpoint, verdict.bound);
  };
  std::map<std::tuple<std::size_t, std::size_t, Bound>, std::pair<double, double>> held;
  for (const Binding& binding : optimal.bindings) {
    auto& [days, price] = held[key_of(binding.verdict)];
    days += 1;
    price += binding.price * weighted_scale(scenario.endpoints[binding.verdict.endpoint].pollutant);
  }
  endpoints.columns.insert(endpoints.columns.end(), {{"binding_days", number}, {"price", number}});
  for (std::size_t index = 0; index < endpoints.rows.size(); ++index) {
    const auto [days, price] = held[key_of(optimal.allocation.allocated.verdicts[index])];
    endpoints.rows[index].insert(endpoints.rows[index].end(), {days, days > 0 ? Cell(price) : Cell()});
  }
}

}  // namespace loadline
