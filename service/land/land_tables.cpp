#include "service/land/land_tables.hpp"

#include <map>
#include <tuple>

#include "engine/land/landscape.hpp"
#include "engine/watershed/reach_graph.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

double judged_years(const Scenario& scenario) {
  return static_cast<double>(scenario.period.judged_days()) / kDaysPerYear;
}

ResultTable land_water_table(const Scenario& scenario, const LandStudy& land) {
  using enum ColumnKind;
  ResultTable table{"land_water", "Water balance of the land", {{"land_use"}, {"station"}, {"area", area}}};
  for (const char* name :
       {"precipitation", "evaporation", "surface", "interflow", "groundwater", "deep", "stored"})
    table.columns.push_back({name, yearly_depth});
  table.columns.push_back({"error", number});
  for (const SimulatedLand& unit : land.units) {
    const LandWaterBudget& water = unit.yield.water;
    Row row{land.uses[unit.use].id, land.landscape->stations[unit.station].id, unit.area_m2};
    for (const double mm : {water.precipitation_mm, water.evaporated_mm, water.surface_mm, water.interflow_mm,
                            water.groundwater_mm, water.deep_mm, water.stored_mm})
      row.emplace_back(mm / judged_years(scenario));
    row.emplace_back(water.error());
    table.add(std::move(row));
  }
  return table;
}

ResultTable land_stores_table(const Scenario& scenario, const LandStudy& land) {
  using enum ColumnKind;
  ResultTable table{"land_stores",
                    "Mass budget of the land's surface",
                    {{"land_use"},
                     {"station"},
                     {"store"},
                     {"pollutant"},
                     {"added", yearly_load},
                     {"washed_off", yearly_load},
                     {"removed", yearly_load},
                     {"stored", yearly_load},
                     {"error", number}}};
  for (const SimulatedLand& unit : land.units) {
    const LandUse& use = land.uses[unit.use];
    const auto add = [&](const char* store, Pollutant pollutant, const StoreBudget& budget) {
      const double scale = unit.area_m2 / 1000 / judged_years(scenario);
      if (scale == 0 || (budget.added == 0 && budget.washed == 0)) return;
      table.add({use.id, land.landscape->stations[unit.station].id, store,
                 std::string(scenario.name_of(pollutant)), scale * budget.added, scale * budget.washed,
                 scale * budget.removed, scale * budget.stored, budget.error()});
    };
    add("loose soil", Pollutant::tss, unit.yield.sediment);
    for (std::size_t index = 0; index < use.qualities.size(); ++index)
      add("build-up", use.qualities[index].pollutant, unit.yield.qualities[index].build_up);
  }
  return table;
}

ResultTable land_loads_table(const Study& study, const LandStudy& land) {
  using enum ColumnKind;
  constexpr auto kParts =
      std::to_array<const char*>({"", "outlets", "overflows", "septics", "banks", "construction"});
  struct Sums {
    double area_m2 = 0;
    PerPollutant<double> before_kg_yr;
    PerPollutant<double> after_kg_yr;
  };
  const Scenario& scenario = study.scenario();
  const PollutantSet pollutants = allocated_pollutants(scenario);
  std::map<std::tuple<LandPart, std::size_t, std::size_t>, Sums>
      groups;  // With the land use and the category.
  for (const LandSource& source : land.sources) {
    Sums& sums = groups[{source.part, source.part == LandPart::runoff ? *source.use : 0,
                         scenario.sources[source.source].category}];
    sums.area_m2 += source.area_m2;
    for (const Pollutant pollutant : pollutants) {
      sums.before_kg_yr[pollutant] += study.baseline().sources[source.source].kg_yr[pollutant];
      sums.after_kg_yr[pollutant] += study.result().sources[source.source].kg_yr[pollutant];
    }
  }
  ResultTable table{
      "land_loads",
      "Loads by land use",
      {{"land_use"}, {"category"}, {"allocation"}, {"area", area}, {"pollutant"}, {"baseline", yearly_load}}};
  if (study.allocation())
    table.columns.insert(table.columns.end(), {{"allocated", yearly_load}, {"reduction", share}});
  for (const Pollutant pollutant : pollutants) {
    for (const auto& [key, sums] : groups) {
      const auto [part, use, category] = key;
      const double before_kg_yr = sums.before_kg_yr[pollutant];
      if (before_kg_yr == 0) continue;
      Row row{part == LandPart::runoff ? land.uses[use].id : kParts[static_cast<std::size_t>(part)],
              scenario.categories[category].id,
              std::string(allocation_name(scenario.categories[category].kind)),
              sums.area_m2 > 0 ? Cell(sums.area_m2) : Cell(),
              std::string(scenario.name_of(pollutant)),
              before_kg_yr,
              sums.after_kg_yr[pollutant],
              before_kg_yr > 0 ? Cell(1 - sums.after_kg_yr[pollutant] / before_kg_yr) : Cell()};
      row.resize(table.columns.size());
      table.add(std::move(row));
    }
  }
  return table;
}

// A site's runoff is held to a benchmark, so a cut of the allowance is a cut of its area.
ResultTable land_construction_table(const Study& study, const LandStudy& land) {
  using enum ColumnKind;
  ResultTable table{
      "land_construction",
      "Land that may be under construction",
      {{"reach"}, {"area", site_area}, {"share", share}, {"tss", yearly_load}, {"fe", yearly_load}}};
  for (const LandSource& source : land.sources) {
    if (source.part != LandPart::construction) continue;
    const std::size_t reach = study.scenario().sources[source.source].reach;
    const double area_m2 = source.area_m2 * study.controls().remaining_of(source.source, Pollutant::tss);
    const PerPollutant<double>& kg_yr = study.result().sources[source.source].kg_yr;
    table.add({study.scenario().reaches[reach].id, area_m2, area_m2 / land.land_m2[reach],
               kg_yr[Pollutant::tss], kg_yr[Pollutant::fe]});
  }
  return table;
}

// All that enters in and above a reach.
struct SedimentAbove {
  double area_m2 = 0;
  double before_kg_yr = 0;
  double after_kg_yr = 0;
};

std::vector<SedimentAbove> sediment_above(const Study& study) {
  const Scenario& scenario = study.scenario();
  std::vector<SedimentAbove> sums(scenario.reaches.size());
  for (std::size_t index = 0; index < scenario.sources.size(); ++index) {
    const Source& source = scenario.sources[index];
    const auto* more_land = std::get_if<LandRunoff>(&source.water);
    if (more_land != nullptr && !source.id.starts_with("background:"))
      sums[source.reach].area_m2 += more_land->area_m2;
    sums[source.reach].before_kg_yr += study.baseline().sources[index].kg_yr[Pollutant::tss];
    sums[source.reach].after_kg_yr += study.result().sources[index].kg_yr[Pollutant::tss];
  }
  for (const std::size_t reach : headwaters_first(scenario.reaches)) {
    sums[reach].area_m2 += scenario.reaches[reach].area_m2;
    if (const std::optional<std::size_t> below = scenario.reaches[reach].downstream) {
      for (const auto part :
           {&SedimentAbove::area_m2, &SedimentAbove::before_kg_yr, &SedimentAbove::after_kg_yr})
        sums[*below].*part += sums[reach].*part;
    }
  }
  return sums;
}

ResultTable sediment_targets_table(const Study& study, const SedimentReference& reference) {
  using enum ColumnKind;
  ResultTable table{"sediment_targets",
                    "Sediment against the reference watershed",
                    {{"reach"},
                     {"drainage_area", area},
                     {"target", yearly_tonnage},
                     {"baseline", yearly_tonnage},
                     {"reduction_needed", share}}};
  if (study.allocation()) table.columns.insert(table.columns.end(), {{"allocated", yearly_tonnage}, {"met"}});
  const std::vector<SedimentAbove> above = sediment_above(study);
  const double kg_yr_m2 = reference.reach
                              ? above[*reference.reach].before_kg_yr / above[*reference.reach].area_m2
                              : reference.kg_yr_m2;
  for (const std::size_t reach : reference.impaired) {
    const double target_kg_yr = kg_yr_m2 * above[reach].area_m2;
    const auto is_met = [&](double kg_yr) { return kg_yr <= target_kg_yr * (1 + 1e-12); };
    const double before_kg_yr = above[reach].before_kg_yr;
    Row row{study.scenario().reaches[reach].id,
            above[reach].area_m2,
            target_kg_yr,
            before_kg_yr,
            is_met(before_kg_yr) ? 0 : 1 - target_kg_yr / before_kg_yr,
            above[reach].after_kg_yr,
            is_met(above[reach].after_kg_yr) ? "yes" : "no"};
    row.resize(table.columns.size());
    table.add(std::move(row));
  }
  return table;
}

}  // namespace

std::vector<ResultTable> land_tables(const Study& study) {
  if (!study.scenario().land) return {};
  const LandStudy& land = *study.scenario().land;
  std::vector<ResultTable> tables{land_loads_table(study, land), land_construction_table(study, land)};
  if (land.reference) tables.push_back(sediment_targets_table(study, *land.reference));
  tables.push_back(land_water_table(study.scenario(), land));
  tables.push_back(land_stores_table(study.scenario(), land));
  std::erase_if(tables, [](const ResultTable& table) { return table.rows.empty(); });
  return tables;
}

std::vector<std::string> with_land_files(std::vector<std::string> names) {
  names.insert(names.end(), {"land_loads.csv", "land_construction.csv", "sediment_targets.csv",
                             "land_water.csv", "land_stores.csv"});
  return names;
}

}  // namespace loadline
