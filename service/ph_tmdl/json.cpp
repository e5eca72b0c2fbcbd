#include <nlohmann/json.hpp>

#include "optimizer/hydrogen_ion/ion_load.hpp"
#include "service/input/text.hpp"
#include "service/ph_tmdl/report.hpp"
#include "service/report/study.hpp"

namespace loadline {
namespace {

using PhJson = nlohmann::ordered_json;

PhJson account_json(const PhAccount& account) {
  return {{"area_m2", account.area_m2},
          {"flow_m3_s", account.flow_m3_s},
          {"tmdl_kg_yr", account.tmdl_kg_yr},
          {"mos_kg_yr", account.mos_kg_yr},
          {"wla_kg_yr", account.wla_kg_yr},
          {"la_kg_yr", account.la_kg_yr()},
          {"existing_kg_yr", account.existing_kg_yr},
          {"reduction_kg_yr", account.reduction_kg_yr},
          {"theoretical_caco3_kg_yr", account.theoretical_caco3_kg_yr},
          {"caco3_kg_yr", account.caco3_kg_yr}};
}

PhJson origin_line_json(const OriginLine& line) {
  return {{"points", line.points},
          {"slope", line.slope},
          {"slope_error", line.slope_error},
          {"r_squared", line.r_squared ? PhJson(*line.r_squared) : PhJson()}};
}

PhJson subbasins_json(const PhStudy& study) {
  PhJson list = PhJson::array();
  const std::vector<PhSubbasin>& subbasins = study.watershed.subbasins;
  for (std::size_t index = 0; index < subbasins.size(); ++index) {
    const std::optional<std::size_t> below = subbasins[index].downstream;
    const PhSubbasinResult& result = study.tmdl.subbasins[index];
    list.push_back({{"id", subbasins[index].id},
                    {"downstream", below ? PhJson(subbasins[*below].id) : PhJson()},
                    {"incremental", account_json(result.incremental)},
                    {"cumulative", account_json(result.cumulative)},
                    {"regression", origin_line_json(result.load_line)},
                    {"extrapolated", result.extrapolated()}});
  }
  return list;
}

PhJson ph_permits_json(const PhWatershed& watershed) {
  PhJson list = PhJson::array();
  for (const PhPermit& permit : watershed.permits) {
    list.push_back({{"id", permit.id},
                    {"subbasin", watershed.subbasins[permit.subbasin].id},
                    {"wla_kg_yr", hydrogen_load_kg_yr(permit.flow_m3_s, permit.min_ph)}});
  }
  return list;
}

PhJson ph_provenance_json(const PhStudy& study) {
  PhJson inputs = PhJson::array();
  for (const InputFile& file : study.inputs) inputs.push_back(file.name);
  PhJson warnings = PhJson::array();
  for (const Diagnostic& warning : study.warnings) warnings.push_back(trimmed(to_text(warning)));
  return {{"format", 1},
          {"program", "loadline"},
          {"version", program_version()},
          {"command", "ph-tmdl"},
          {"name", study.name},
          {"input_sha256", study.sha256},
          {"inputs", inputs},
          {"assumptions", study.assumptions},
          {"warnings", warnings}};
}

}  // namespace

std::string ph_result_json(const PhStudy& study) {
  const PhWatershed& watershed = study.watershed;
  const std::optional<LimestoneCurve>& curve = watershed.limestone;
  PhJson result = ph_provenance_json(study);
  result["min_ph"] = watershed.min_ph;
  result["activity"] = {{"coefficient", watershed.activity_coefficient}, {"basis", study.activity_basis}};
  result["critical_flow"] = {
      {"runoff_m_s", study.tmdl.critical_runoff_m_s},
      {"regression", study.tmdl.flow_line ? origin_line_json(*study.tmdl.flow_line) : PhJson()}};
  result["limestone"] = {{"basis", study.limestone_basis},
                         {"a", curve ? PhJson(curve->a) : PhJson()},
                         {"b", curve ? PhJson(curve->b) : PhJson()},
                         {"least_factor", watershed.least_application},
                         {"most_factor", watershed.most_application}};
  result["total"] = account_json(study.tmdl.total);
  result["subbasins"] = subbasins_json(study);
  result["permits"] = ph_permits_json(watershed);
  return result.dump(1, ' ', false, PhJson::error_handler_t::replace) + '\n';
}

}  // namespace loadline
