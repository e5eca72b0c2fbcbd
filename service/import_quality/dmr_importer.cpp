// `loadline import dmr`
#include <fmt/core.h>

#include <algorithm>

#include "service/import/download.hpp"
#include "service/import/importer.hpp"
#include "service/import_quality/outlet_months.hpp"
#include "service/input/dates.hpp"
#include "service/input/tabular/grid.hpp"
#include "service/input/text.hpp"
#include "service/report/csv_writer.hpp"
#include "service/report/wording.hpp"

namespace loadline::quality {
namespace {

// A slip in a year must not make thousands of rows.
constexpr int kMostMonths = 1200;

struct OutletRow {
  const std::string& id;
  std::string place;  // Its reach, category and permit, as fields.
  OutletMonths months;
};

std::string month_name(int month) {
  return format_date(first_day_of(month)).substr(0, 7);
}

std::string dmr_header(bool dated) {
  std::string header = "id,reach,category,permit,";
  if (dated) header += "start,end,flow (m3/s),";
  for (const std::string_view month :
       split_at(dated ? "" : "jan feb mar apr may jun jul aug sep oct nov dec", " "))
    header += fmt::format("flow_{} (m3/s),", month);
  return header.append(kQualityHeadings).append(",notes\n");
}

void append_typical_year(std::string& csv, const OutletRow& outlet, Account& account) {
  const OutletMonths& months = outlet.months;
  csv += csv_field(outlet.id) + ',' + outlet.place;
  std::size_t filled = 0;
  for (const std::optional<double> flow_m3_s : months.calendar_m3_s) {
    append_field(csv, flow_m3_s ? flow_m3_s : months.annual_m3_s);
    if (flow_m3_s || !months.annual_m3_s) continue;
    account.count("Filled with the outlet's annual mean flow calendar months that have no data", outlet.id);
    ++filled;
  }
  for (const std::optional<double> mg_l : months.mean_quality) append_field(csv, mg_l);
  csv += fmt::format(",Reports of {} to {} with {} filled\n", month_name(months.reported.begin()->first),
                     month_name(months.reported.rbegin()->first), counted(filled, "month", "months"));
}

void append_each_month(std::string& csv, const OutletRow& outlet, Account& account) {
  const OutletMonths& months = outlet.months;
  for (int key = months.reported.begin()->first; key <= months.reported.rbegin()->first; ++key) {
    const auto found = months.reported.find(key);
    const OutletMonths::Month month = found != months.reported.end() ? found->second : OutletMonths::Month{};
    csv += fmt::format("{},{},{},{}", csv_field(outlet.id + '_' + month_name(key)), outlet.place,
                       format_date(first_day_of(key)), format_date(first_day_of(key + 1) + -1));
    append_field(csv, month.flow_m3_s ? month.flow_m3_s : months.annual_m3_s);
    bool filled = !month.flow_m3_s && months.annual_m3_s;
    for (std::size_t index = 0; index < month.quality.size(); ++index) {
      const bool fill = !month.quality[index] && months.mean_quality[index] && month.flow_m3_s != 0;
      append_field(csv, fill ? months.mean_quality[index] : month.quality[index]);
      filled = filled || fill;
    }
    if (filled) account.count("Filled with the outlet's means months that lack a value", outlet.id);
    csv += filled ? ",Filled with the outlet's means\n" : ",\n";
  }
}

void count_blanks(const OutletRow& outlet, Account& account) {
  constexpr auto kNames =
      std::to_array<std::string_view>({"net acidity", "total iron", "total aluminum", "total manganese"});
  if (!outlet.months.annual_m3_s)
    account.count("Left the flow for you to fill in, at outlets that report none", outlet.id);
  for (std::size_t index = 0; index < kNames.size(); ++index) {
    if (!outlet.months.mean_quality[index])
      account.count(fmt::format("Left {} blank, which a scenario takes as none, at outlets", kNames[index]),
                    outlet.id);
  }
}

bool read_reports(std::string_view bytes, std::string_view file, const TableOptions& options,
                  DmrRecord& record, Diagnostics& diagnostics) {
  const std::optional<Grid> grid = read_grid(bytes, file, options, diagnostics);
  if (!grid) return false;
  if (read_monitoring_workbook(*grid, record)) return true;
  const std::optional<Table> table = table_of_grid(*grid, options, diagnostics);
  if (!table) return false;
  if (read_effluent_chart(*table, options, record, diagnostics)) return true;
  diagnostics.error(table->header_place(), "other columns",
                    "ECHO's monitoring workbook, or its effluent chart with npdes_id, perm_feature_nmbr, "
                    "parameter_desc, monitoring_period_end_date and dmr_value_nmbr");
  return false;
}

Imported import_dmr(std::string_view bytes, std::string_view file, const Request& request,
                    Diagnostics& diagnostics) {
  const ReachChoice reaches(request);
  const bool dated = request.value("dated") == "true";
  Account account;
  DmrRecord record(request.value("location").value_or(""), account, diagnostics);
  if (!read_reports(bytes, file, table_options_of(request), record, diagnostics)) return {};
  if (record.outlets().empty())
    diagnostics.error({file, 0}, "no reports", "some for an outfall's effluent, or for the --location given");

  Imported imported{dmr_header(dated), {}};
  std::vector<std::string_view> ids;
  for (const auto& [id, reports] : record.outlets()) {
    ids.emplace_back(id);
    if (reports.months.rbegin()->first - reports.months.begin()->first > kMostMonths) {
      diagnostics.error({file, reports.months.begin()->second.line},
                        "reports over a century apart for " + in_quotes(id), "a shorter record");
      continue;
    }
    if (reaches.reach_of(id).empty()) account.count("Left the reach blank (see --reach), at outlets", id);
    const OutletRow outlet{
        id,
        fmt::format("{},{},{}", csv_field(reaches.reach_of(id)),
                    csv_field(request.value("category").value_or("permitted")), csv_field(reports.permit)),
        months_of(id, reports, file, account, diagnostics)};
    count_blanks(outlet, account);
    (dated ? append_each_month : append_typical_year)(imported.csv, outlet, account);
  }
  reaches.check_against(ids);
  imported.notes.push_back(fmt::format("Read {}, and made sources of {}.",
                                       counted(record.entries(), "value", "values"),
                                       counted(ids.size(), "outlet", "outlets")));
  account.append_to(imported.notes);
  return imported;
}

}  // namespace
}  // namespace loadline::quality

namespace loadline {

Importer dmr_importer() {
  return {"dmr",
          "outlets.csv",
          {quality::reach_option(),
           quality::category_option(),
           {"dated",
            "",
            "dmr: a source for each month of the record, in place of a typical year",
            ValueKind::flag,
            {}},
           {"location",
            "CODE",
            "dmr: the monitoring location to read, in place of the effluent",
            ValueKind::text,
            {}}},
          quality::import_dmr};
}

}  // namespace loadline
