// Dimensions, quantities and costs, by structure and by sub-watershed.
#include <algorithm>
#include <map>

#include "service/report/design_tables.hpp"

namespace loadline {
namespace {

/// What does not apply to a structure is 0 in its estimate, and blank in a table.
Cell unless_zero(double value) {
  return value == 0 ? Cell() : Cell(value);
}

double site_flow_m3_s(const Scenario& scenario, const Simulation& simulation, const Site& site) {
  double flow_m3_s = site.carrier_flow_m3_s;
  for (const std::size_t source : site.sources) flow_m3_s += simulation.sources[source].flow_m3_s;
  if (!site.in_stream()) return flow_m3_s;
  flow_m3_s = simulation.reaches[site.reach].mean_flow_m3_s;
  for (std::size_t index = 0; index < scenario.sources.size(); ++index) {
    const Source& source = scenario.sources[index];
    if (source.reach == site.reach && source.position_m > site.position_m)
      flow_m3_s -= simulation.sources[index].flow_m3_s;
  }
  return std::max(flow_m3_s, 0.0);
}

void add_bill_columns(ResultTable& table) {
  table.columns.insert(table.columns.end(), {{"land", ColumnKind::site_area},
                                             {"excavation", ColumnKind::bulk_volume},
                                             {"limestone", ColumnKind::tonnage},
                                             {"slag", ColumnKind::tonnage},
                                             {"compost", ColumnKind::bulk_volume},
                                             {"reagent", ColumnKind::yearly_tonnage},
                                             {"capital", ColumnKind::money},
                                             {"upkeep", ColumnKind::yearly_money},
                                             {"replacement", ColumnKind::money},
                                             {"cost", ColumnKind::money},
                                             {"acid_removed", ColumnKind::yearly_tonnage},
                                             {"unit_cost", ColumnKind::money_per_mass}});
}

void add_bill_cells(Row& row, const Estimate& quantities, const CostTotals& bill) {
  row.insert(row.end(), {unless_zero(quantities.land_m2), unless_zero(quantities.excavation_m3),
                         unless_zero(quantities.limestone_kg), unless_zero(quantities.slag_kg),
                         unless_zero(quantities.compost_m3), unless_zero(quantities.reagent_kg_yr),
                         bill.sum.capital_usd, bill.sum.yearly_usd, bill.sum.replacement_usd,
                         bill.sum.cost_usd, quantities.acid_removed_kg_yr, cell_or_blank(bill.usd_per_kg())});
}

void add_train_rows(ResultTable& table, const Study& study, std::size_t index) {
  const Site& site = study.scenario().sites[index];
  const Train& train = study.controls().train_of(index);
  if (train.empty()) return;
  const double flow_m3_s = site_flow_m3_s(study.scenario(), study.result(), site);
  double acid_kg_yr = 0;
  for (const std::size_t source : site.sources)
    acid_kg_yr += study.result().sources[source].kg_yr[Pollutant::net_acidity];
  for (std::size_t place = 0; place < train.size(); ++place) {
    const Structure& structure = train[place];
    const Estimate& estimate = study.result().structures[index][place];
    const KindTraits& traits = traits_of(structure.kind);
    Row row{site.subwatershed,
            site.id,
            study.scenario().reaches[site.reach].id,
            std::string(traits.id),
            structure.name,
            std::string(structure.existing ? "yes" : "no"),
            flow_m3_s,
            cell_or_blank(structure.capacity_m3_s),
            site.in_stream() ? Cell() : Cell(acid_kg_yr),
            traits.has_feed ? Cell(std::string(structure.feed == Feed::fixed ? "fixed" : "follows_flow"))
                            : Cell(),
            unless_zero(estimate.length_m),
            unless_zero(estimate.width_m),
            unless_zero(estimate.depth_m)};
    CostTotals bill;
    bill.add(structure, estimate);
    add_bill_cells(row, estimate, bill);
    row.push_back(unless_zero(estimate.life_years));
    table.add(std::move(row));
    acid_kg_yr -= estimate.acid_removed_kg_yr;
  }
}

void add_to_bill(CostTotals& bill, const Controls& controls, const Simulation& simulation, std::size_t site) {
  const Train& train = controls.train_of(site);
  for (std::size_t place = 0; place < train.size(); ++place)
    bill.add(train[place], simulation.structures[site][place]);
}

}  // namespace

void CostTotals::add(const Structure& structure, const Estimate& estimate) {
  if (structure.existing) return;
  ++structures;
  for (const auto part :
       {&Estimate::land_m2, &Estimate::excavation_m3, &Estimate::limestone_kg, &Estimate::slag_kg,
        &Estimate::compost_m3, &Estimate::reagent_kg_yr, &Estimate::acid_removed_kg_yr,
        &Estimate::capital_usd, &Estimate::yearly_usd, &Estimate::replacement_usd, &Estimate::cost_usd}) {
    sum.*part += estimate.*part;
  }
  lifetime_usd += estimate.capital_usd + estimate.yearly_usd * estimate.life_years;
  lifetime_acid_kg += estimate.acid_removed_kg_yr * estimate.life_years;
}

std::optional<double> CostTotals::usd_per_kg() const {
  constexpr double kRoundingKg = 1e-3;
  return lifetime_acid_kg > kRoundingKg ? std::optional(lifetime_usd / lifetime_acid_kg) : std::nullopt;
}

CostTotals whole_bill(const Controls& controls, const Simulation& simulation) {
  CostTotals bill;
  for (std::size_t site = 0; site < controls.trains.size(); ++site)
    add_to_bill(bill, controls, simulation, site);
  return bill;
}

ResultTable structures_table(const Study& study) {
  ResultTable table{"structures",
                    "Structures",
                    {{"subwatershed"},
                     {"site"},
                     {"reach"},
                     {"kind"},
                     {"name"},
                     {"existing"},
                     {"flow", ColumnKind::site_flow},
                     {"capacity", ColumnKind::site_flow},
                     {"acid_load", ColumnKind::yearly_tonnage},
                     {"feed"},
                     {"length", ColumnKind::length},
                     {"width", ColumnKind::length},
                     {"depth", ColumnKind::length}}};
  add_bill_columns(table);
  table.columns.push_back({"life", ColumnKind::service_life});
  for (std::size_t site = 0; site < study.scenario().sites.size(); ++site) add_train_rows(table, study, site);
  return table;
}

ResultTable subwatersheds_table(const Study& study) {
  ResultTable table{"subwatersheds",
                    "Treatment by sub-watershed",
                    {{"scope"}, {"subwatershed"}, {"structures", ColumnKind::number}}};
  add_bill_columns(table);
  const auto add_row = [&](const std::string& scope, const Cell& name, const CostTotals& bill) {
    Row row{scope, name, static_cast<double>(bill.structures)};
    add_bill_cells(row, bill.sum, bill);
    table.add(std::move(row));
  };
  std::vector<std::string> names;
  std::map<std::string, CostTotals> bills;
  for (std::size_t site = 0; site < study.scenario().sites.size(); ++site) {
    const auto [entry, is_new] = bills.try_emplace(study.scenario().sites[site].subwatershed);
    if (is_new) names.push_back(entry->first);
    add_to_bill(entry->second, study.controls(), study.result(), site);
  }
  for (const std::string& name : names) add_row("subwatershed", name, bills[name]);
  add_row("watershed", Blank(), whole_bill(study.controls(), study.result()));
  return table;
}

}  // namespace loadline
