#include "optimizer/hydrogen_ion/ion_load.hpp"
#include "service/ph_tmdl/report.hpp"

namespace loadline {
namespace {

/// A row for each sub-basin alone, and a last one for the watershed.
template <class Cells>
void add_account_rows(const PhStudy& study, ResultTable& table, const Cells& cells_of) {
  const auto add = [&](Cell id, const PhAccount& account) {
    Row row = cells_of(account);
    row.insert(row.begin(), std::move(id));
    table.add(std::move(row));
  };
  for (std::size_t index = 0; index < study.tmdl.subbasins.size(); ++index)
    add(study.watershed.subbasins[index].id, study.tmdl.subbasins[index].incremental);
  add(std::string("(total)"), study.tmdl.total);
}

ResultTable ph_tmdl_table(const PhStudy& study) {
  using enum ColumnKind;
  ResultTable table{"tmdl",
                    "Hydrogen-ion TMDL and reduction by sub-basin",
                    {{"subbasin"},
                     {"area", area},
                     {"critical_flow", flow},
                     {"tmdl_with_mos", daily_load},
                     {"mos", daily_load},
                     {"tmdl", daily_load},
                     {"wla", daily_load},
                     {"la", daily_load},
                     {"existing", daily_load},
                     {"reduction", daily_load}}};
  add_account_rows(study, table, [](const PhAccount& own) {
    return Row{own.area_m2,    own.flow_m3_s,      own.tmdl_kg_yr + own.mos_kg_yr,
               own.mos_kg_yr,  own.tmdl_kg_yr,     own.wla_kg_yr,
               own.la_kg_yr(), own.existing_kg_yr, own.reduction_kg_yr};
  });
  return table;
}

ResultTable ph_limestone_table(const PhStudy& study) {
  using enum ColumnKind;
  ResultTable table{"limestone",
                    "Limestone, as CaCO3",
                    {{"subbasin"},
                     {"reduction", daily_load},
                     {"theoretical", daily_load},
                     {"needed", daily_load},
                     {"needed_yearly", yearly_tonnage},
                     {"apply_least", yearly_tonnage},
                     {"apply_most", yearly_tonnage}}};
  add_account_rows(study, table, [&](const PhAccount& own) {
    return Row{own.reduction_kg_yr,
               own.theoretical_caco3_kg_yr,
               own.caco3_kg_yr,
               own.caco3_kg_yr,
               own.caco3_kg_yr * study.watershed.least_application,
               own.caco3_kg_yr * study.watershed.most_application};
  });
  return table;
}

ResultTable ph_outlets_table(const PhStudy& study) {
  using enum ColumnKind;
  ResultTable table{"outlets",
                    "The load at each sub-basin's outlet, and its regression",
                    {{"subbasin"},
                     {"drainage_area", area},
                     {"critical_flow", flow},
                     {"tmdl", daily_load},
                     {"existing", daily_load},
                     {"standard_error", daily_load},
                     {"samples", number},
                     {"r_squared", number},
                     {"highest_sampled_flow", flow},
                     {"extrapolated"}}};
  for (std::size_t index = 0; index < study.tmdl.subbasins.size(); ++index) {
    const PhSubbasinResult& result = study.tmdl.subbasins[index];
    const PhAccount& all = result.cumulative;
    const OriginLine& line = result.load_line;
    table.add({study.watershed.subbasins[index].id, all.area_m2, all.flow_m3_s, all.tmdl_kg_yr,
               all.existing_kg_yr, line.slope_error * all.flow_m3_s, static_cast<double>(line.points),
               cell_or_blank(line.r_squared), line.greatest_x,
               std::string(result.extrapolated() ? "yes" : "no")});
  }
  return table;
}

ResultTable ph_samples_table(const PhStudy& study) {
  using enum ColumnKind;
  ResultTable table{"sample_loads",
                    "The load of each sample",
                    {{"subbasin"},
                     {"date"},
                     {"flow", flow},
                     {"ph", number},
                     {"load", daily_load},
                     {"fitted", daily_load},
                     {"allowed", daily_load}}};
  const PhWatershed& watershed = study.watershed;
  for (const PhSample& sample : watershed.samples) {
    Row row{watershed.subbasins[sample.subbasin].id, sample.date, sample.flow_m3_s};
    if (sample.ph) {
      row.insert(
          row.end(),
          {*sample.ph, hydrogen_load_kg_yr(sample.flow_m3_s, *sample.ph, watershed.activity_coefficient),
           study.tmdl.subbasins[sample.subbasin].load_line.slope * sample.flow_m3_s,
           hydrogen_load_kg_yr(sample.flow_m3_s, watershed.min_ph)});
    }
    row.resize(table.columns.size());
    table.add(std::move(row));
  }
  return table;
}

ResultTable ph_gauges_table(const PhStudy& study) {
  using enum ColumnKind;
  ResultTable table{"regional_flow",
                    "The regression of flow on area",
                    {{"gauge"}, {"area", area}, {"flow", flow}, {"fitted", flow}}};
  for (const PhGauge& gauge : study.watershed.gauges)
    table.add({gauge.id, gauge.area_m2, gauge.flow_m3_s, study.tmdl.critical_runoff_m_s * gauge.area_m2});
  return table;
}

ResultTable ph_permits_table(const PhStudy& study) {
  using enum ColumnKind;
  ResultTable table{"wla",
                    "Wasteload allocations",
                    {{"permit"}, {"subbasin"}, {"flow", flow}, {"min_ph", number}, {"wla", daily_load}}};
  for (const PhPermit& permit : study.watershed.permits) {
    table.add({permit.id, study.watershed.subbasins[permit.subbasin].id, permit.flow_m3_s, permit.min_ph,
               hydrogen_load_kg_yr(permit.flow_m3_s, permit.min_ph)});
  }
  return table;
}

}  // namespace

std::vector<ResultTable> ph_tables(const PhStudy& study) {
  std::vector<ResultTable> tables{ph_tmdl_table(study),    ph_limestone_table(study),
                                  ph_outlets_table(study), ph_samples_table(study),
                                  ph_gauges_table(study),  ph_permits_table(study)};
  std::erase_if(tables, [](const ResultTable& table) { return table.rows.empty(); });
  return tables;
}

}  // namespace loadline
