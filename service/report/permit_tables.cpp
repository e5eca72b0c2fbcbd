#include "service/report/permit_tables.hpp"

#include <array>
#include <map>

#include "service/report/result_tables.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

using Text = std::string;

}  // namespace

ResultTable permit_limits_table(const Study& study, const Allocation& allocation) {
  using enum ColumnKind;
  ResultTable table{"permit_limits",
                    "Permit limits",
                    {{"permit"},
                     {"source"},
                     {"reach"},
                     {"pollutant"},
                     {"basis"},
                     {"basis_from"},
                     {"endpoint_reach"},
                     {"statistic"},
                     {"criterion", concentration},
                     {"cv", number},
                     {"samples_per_month", number},
                     {"flow", flow}}};
  for (const ColumnKind kind : {concentration, day_load}) {
    for (const char* name : {"wla", "long_term_average", "monthly_average", "daily_maximum"})
      table.columns.push_back({name, kind});
  }
  const Scenario& scenario = study.scenario();
  const PermitOptions& options = study.input.permit_limits;
  for (const PermitLimit& limit : permit_limits(scenario, options)) {
    const Source& source = scenario.sources[limit.source];
    const Endpoint& endpoint = scenario.endpoints[limit.endpoint];
    const SourceMeans& means = allocation.allocated.sources[limit.source];
    Row row{source.permit,
            source.id,
            scenario.reaches[source.reach].id,
            Text(study.scenario().name_of(limit.pollutant)),
            Text(name_of(basis_of(endpoint))),
            Text(endpoint.basis ? "stated" : "averaging"),
            scenario.reaches[limit.reach].id,
            statistic_of(endpoint, Bound::max),
            cell_or_blank(endpoint.max),
            options.cv,
            static_cast<double>(options.samples_per_month),
            means.flow_m3_s};
    const LimitFactors& factors = limit.factors;
    for (const std::optional<double> wla :
         {mean_mg_l(means, limit.pollutant), std::optional(means.kg_yr[limit.pollutant] / kDaysPerYear)}) {
      for (const double factor :
           {1.0, factors.long_term_average, factors.monthly_average, factors.daily_maximum})
        row.push_back(wla ? Cell(*wla * factor) : Cell());
    }
    table.add(std::move(row));
  }
  return table;
}

void add_maximum_columns(ResultTable& tmdl, const Study& study) {
  for (const char* name : {"max_wla", "max_la", "max_tmdl"})
    tmdl.columns.push_back({name, ColumnKind::day_load});
  tmdl.columns.push_back({"max_date", ColumnKind::date});
  for (std::size_t index = 0; index < tmdl.rows.size(); ++index) {
    const ReachDays& days = study.daily_loads.reaches.at(index);
    Row& row = tmdl.rows[index];
    row.insert(row.end(), {days.greatest_wla_kg_day, days.greatest_la_kg_day, days.greatest_tmdl_kg_day,
                           study.scenario().period.date_of(days.greatest_day)});
  }
}

void add_maximum_column(ResultTable& allocations, const Study& study) {
  allocations.columns.push_back({"max_allocated", ColumnKind::day_load});
  std::size_t row = 0;
  const PollutantSet allocated = allocated_pollutants(study.scenario());
  for (std::size_t source = 0; source < study.scenario().sources.size(); ++source) {
    for (const Pollutant pollutant : allocated) {
      if (std::holds_alternative<NoLoad>(study.scenario().sources[source].loads[pollutant])) continue;
      allocations.rows.at(row++).emplace_back(study.daily_loads.greatest_kg_day.at(source)[pollutant]);
    }
  }
}

ResultTable seasons_table(const Study& study, const Allocation& allocation, bool all_reaches) {
  constexpr std::array<const char*, kSeasonCount> kSeasons{"winter", "spring", "summer", "fall"};
  ResultTable table{
      "seasons", "Loads by season", {{"reach"}, {"pollutant"}, {"season"}, {"days", ColumnKind::number}}};
  for (const char* name : {"baseline", "wla", "la", "reserve", "mos", "upstream", "tmdl", "max_tmdl"})
    table.columns.push_back({name, ColumnKind::day_load});
  std::vector<bool> listed(study.scenario().reaches.size(), all_reaches);
  for (const DurationRow& row : study.load_duration) listed[row.reach] = true;
  for (std::size_t index = 0; index < study.daily_loads.reaches.size(); ++index) {
    const TmdlRow& tmdl = allocation.tmdl[index];
    for (std::size_t season = 0; listed[tmdl.reach] && season < kSeasonCount; ++season) {
      const SeasonLoads& loads = study.daily_loads.reaches[index].seasons[season];
      if (loads.days == 0) continue;
      table.add({study.scenario().reaches[tmdl.reach].id, Text(study.scenario().name_of(tmdl.pollutant)),
                 Text(kSeasons[season]), static_cast<double>(loads.days), loads.baseline_kg_day,
                 loads.wla_kg_day, loads.la_kg_day, loads.reserve_kg_day, loads.mos_kg_day,
                 loads.upstream_kg_day, loads.tmdl_kg_day, loads.greatest_tmdl_kg_day});
    }
  }
  return table;
}

// TMDL = criterion x flow, and 1 mg/L in 1 m3/s is 86.4 kg/d.
ResultTable tmdl_by_flow_table(const Study& study) {
  using enum ColumnKind;
  constexpr double kKgDayPerGS = kSecondsPerDay / 1000;
  ResultTable table{"tmdl_by_flow",
                    "TMDL as a function of flow",
                    {{"reach"},
                     {"name"},
                     {"pollutant"},
                     {"statistic"},
                     {"criterion", concentration},
                     {"tmdl", load_per_flow},
                     {"mos", load_per_flow},
                     {"mean_flow", flow},
                     {"tmdl_at_mean_flow", day_load}}};
  const Scenario& scenario = study.scenario();
  std::map<std::pair<Pollutant, std::size_t>, const Endpoint*> tightest;
  for (const Endpoint& endpoint : scenario.endpoints) {
    if (!scenario.added[endpoint.pollutant].tmdl_by_flow || !endpoint.max) continue;
    for (const std::size_t reach : endpoint.reaches) {
      const Endpoint*& known = tightest[{endpoint.pollutant, reach}];
      if (known == nullptr || endpoint.target(Bound::max) < known->target(Bound::max)) known = &endpoint;
    }
  }
  for (const auto& [key, endpoint] : tightest) {
    const Reach& reach = scenario.reaches[key.second];
    const double per_flow = *endpoint->max * kKgDayPerGS;
    const double mean_m3_s = study.result().reaches[key.second].mean_flow_m3_s;
    table.add({reach.id, reach.name, Text(endpoint->name()), statistic_of(*endpoint, Bound::max),
               *endpoint->max, per_flow, per_flow - endpoint->target(Bound::max) * kKgDayPerGS, mean_m3_s,
               per_flow * mean_m3_s});
  }
  return table;
}

ResultTable load_duration_table(const Study& study) {
  using enum ColumnKind;
  ResultTable table{"load_duration",
                    "Loads by flow interval",
                    {{"reach"},
                     {"pollutant"},
                     {"interval"},
                     {"exceeded_from", share},
                     {"exceeded_to", share},
                     {"days", number},
                     {"flow", flow},
                     {"criterion", concentration},
                     {"capacity", day_load},
                     {"baseline", day_load},
                     {"allocated", day_load},
                     {"baseline_days_above", number},
                     {"days_above", number}}};
  for (const DurationRow& row : study.load_duration) {
    const auto days_above = [&](const IntervalLoad& load) {
      return row.criterion_mg_l ? Cell(static_cast<double>(load.days_above)) : Cell();
    };
    table.add({study.scenario().reaches[row.reach].id, Text(study.scenario().name_of(row.pollutant)),
               Text(row.interval.name), row.interval.from, row.interval.to, static_cast<double>(row.days),
               row.flow_m3_s, cell_or_blank(row.criterion_mg_l), cell_or_blank(row.capacity_kg_day),
               row.baseline.kg_day, row.allocated.kg_day, days_above(row.baseline),
               days_above(row.allocated)});
  }
  return table;
}

}  // namespace loadline
