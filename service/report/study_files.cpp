#include "service/report/study_files.hpp"

#include <algorithm>

#include "service/html/report.hpp"
#include "service/report/csv_writer.hpp"
#include "service/report/daily_csv.hpp"
#include "service/report/geojson.hpp"
#include "service/report/result_json.hpp"
#include "service/report/result_tables.hpp"
#include "service/workbook/workbook.hpp"

namespace loadline {

std::vector<ResultFile> study_files(const std::shared_ptr<const Study>& study, UnitSystem units) {
  std::vector<ResultFile> files;
  const auto tables = std::make_shared<const std::vector<ResultTable>>(result_tables(*study));
  for (const ResultTable& table : *tables) {
    files.push_back(
        {table.name + ".csv", [tables, &table, units](const Sink& sink) { write_csv(table, units, sink); }});
  }
  const auto has_days = [](const ReachResult& reach) { return reach.outlet.has_value(); };
  if (!study->changes_scenario() && std::ranges::any_of(study->result().reaches, has_days)) {
    files.push_back({"daily.csv", [study, units](const Sink& sink) {
                       write_daily_csv(study->scenario(), study->result(), units, sink);
                     }});
  }
  files.push_back({"result.json", [study](const Sink& sink) { sink(result_json(*study)); }});
  files.push_back({kReportName,
                   [study, tables, units](const Sink& sink) { sink(study_report(*study, *tables, units)); }});
  if (can_be_mapped(*study))
    files.push_back({"results.geojson", [study](const Sink& sink) { sink(results_geojson(*study)); }});
  if (study->changes_scenario()) {
    files.push_back({study->design() ? "design.xlsx" : "tmdl.xlsx", [study, tables, units](const Sink& sink) {
                       write_workbook(*study, *tables, units, sink);
                     }});
    for (OutputFile& file : applied_scenario(study->input, study->controls())) {
      files.push_back(text_file("scenario/" + file.path, std::move(file.bytes)));
    }
  }
  return files;
}

}  // namespace loadline
