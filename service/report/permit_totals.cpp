// Wasteload allocations, summed by permit.
#include <map>
#include <set>

#include "service/report/result_tables.hpp"

namespace loadline {
namespace {

struct PermitTotal {
  std::size_t outlets = 0;
  std::set<std::size_t> reaches;
  SourceMeans baseline;
  SourceMeans allocated;
  PollutantSet pollutants;
};

void add_means(SourceMeans& sum, const SourceMeans& more, PollutantSet pollutants) {
  sum.flow_m3_s += more.flow_m3_s;
  for (const Pollutant pollutant : pollutants) {
    sum.kg_yr[pollutant] += more.kg_yr[pollutant];
    sum.cuttable_kg_yr[pollutant] += more.cuttable_kg_yr[pollutant];
  }
}

// Point sources without a permit are under the empty name, so that the sum is the whole WLA.
std::map<std::string, PermitTotal> totals_by_permit(const Scenario& scenario, const Allocation& allocation) {
  std::map<std::string, PermitTotal> totals;
  const PollutantSet allocated = allocated_pollutants(scenario);
  for (std::size_t index = 0; index < scenario.sources.size(); ++index) {
    const Source& source = scenario.sources[index];
    if (scenario.categories[source.category].kind != CategoryKind::point) continue;
    PermitTotal& total = totals[source.permit];
    ++total.outlets;
    total.reaches.insert(source.reach);
    add_means(total.baseline, allocation.baseline.sources[index], allocated);
    add_means(total.allocated, allocation.allocated.sources[index], allocated);
    for (const Pollutant pollutant : allocated) {
      if (!std::holds_alternative<NoLoad>(source.loads[pollutant])) total.pollutants.add(pollutant);
    }
  }
  return totals;
}

}  // namespace

std::optional<ResultTable> wla_by_permit_table(const Scenario& scenario, const Allocation& allocation) {
  using enum ColumnKind;
  const std::map<std::string, PermitTotal> totals = totals_by_permit(scenario, allocation);
  if (totals.size() == totals.count("")) return std::nullopt;
  ResultTable table{"wla_by_permit",
                    "Wasteload allocations by permit",
                    {{"permit"},
                     {"pollutant"},
                     {"outlets", number},
                     {"reaches", number},
                     {"flow", flow},
                     {"baseline", yearly_load},
                     {"wla", yearly_load},
                     {"wla", daily_load},
                     {"reduction", share}}};
  for (const auto& [permit, total] : totals) {
    for (const Pollutant pollutant : total.pollutants) {
      const double cuttable_kg_yr = total.baseline.cuttable_kg_yr[pollutant];
      table.add({permit, std::string(scenario.name_of(pollutant)), static_cast<double>(total.outlets),
                 static_cast<double>(total.reaches.size()), total.baseline.flow_m3_s,
                 total.baseline.kg_yr[pollutant], total.allocated.kg_yr[pollutant],
                 total.allocated.kg_yr[pollutant],
                 cuttable_kg_yr > 0 ? Cell(1 - total.allocated.cuttable_kg_yr[pollutant] / cuttable_kg_yr)
                                    : Cell()});
    }
  }
  return table;
}

}  // namespace loadline
