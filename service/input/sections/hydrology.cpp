// The runoff of the land, from gauges or constant, and the flows that another model supplies.
#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "service/input/limits.hpp"
#include "service/input/sections/section.hpp"
#include "service/input/sections/supplied_flows.hpp"
#include "service/input/text.hpp"
#include "service/land/land_section.hpp"

namespace loadline {
namespace {

const Field kHydrology{.name = "hydrology",
                       .form = "{gauge, runoff, gauges, flows}",
                       .meaning = "Where the water comes from. Required without `land`."};
const Field kGauge{.name = "gauge",
                   .form = "{file, drainage_area, column}",
                   .meaning = "Daily flows, scaled to each piece of land by the ratio of areas."};
const Field kRunoff{.name = "runoff",
                    .measures = {between(0, 100, "m3/s/km2").usually(0, 1)},
                    .meaning = "The same flow from each unit of area on every day."};
const Field kGauges{.name = "gauges",
                    .form = kRowsForm,
                    .meaning = "Gauges that reaches name: each is a `gauge` with an `id`."};
const Field kFlows{.name = "flows",
                   .form = "a table's path, or a list of them",
                   .meaning = "The outflows of some or all reaches, from another model."};
const Schema kHydrologySchema{"hydrology", {&kGauge, &kRunoff, &kGauges, &kFlows}};

const Field kFile{.name = "file", .form = "a table's path", .required = true, .meaning = "The daily flows."};
const Field kDrainageArea{.name = "drainage_area",
                          .measures = {between(1e-6, 1e7, "km2")},
                          .required = true,
                          .meaning = "The land that drains to the gauge."};
const Field kColumn{.name = "column",
                    .form = "a column's name",
                    .meaning = "The column of flows, if there are several and it is not `flow`."};
const Schema kGaugeSchema{"gauge", {&kFile, &kDrainageArea, &kColumn}};
const Field kGaugeId{.name = "id", .form = "text", .required = true};
const Schema kNamedGaugeSchema{"gauges", {&kGaugeId, &kFile, &kDrainageArea, &kColumn, &notes_field()}};

// Wide enough for a short run in drought or flood; mistaking m3/s for cfs or m2 for km2 often falls outside.
void warn_if_implausible(const DailySeries& runoff_m_s, const Value& area) {
  constexpr double kLeastMmYr = 1;
  constexpr double kMostMmYr = 10'000;
  const double mean_m_s =
      std::accumulate(runoff_m_s.begin(), runoff_m_s.end(), 0.0) / static_cast<double>(runoff_m_s.size());
  const double mm_yr = unit_named("mm/yr").from_base(mean_m_s);
  if (mm_yr >= kLeastMmYr && mm_yr <= kMostMmYr) return;
  area.reading().diagnostics.report(
      Severity::warning, area.place(), fmt::format("a mean runoff of {:.3g} mm/yr at the gauge", mm_yr),
      fmt::format("{} to {} mm/yr as a rule; check the units of its flows and drainage area", kLeastMmYr,
                  kMostMmYr));
}

DailySeries read_gauge(const Record& gauge, std::size_t index, Draft& draft) {
  const std::optional<double> area_m2 = gauge[kDrainageArea].number();
  const std::size_t errors_before = gauge[kFile].reading().diagnostics.error_count();
  std::optional<DatedSeries> series =
      draft.flow_series.read_gauge(gauge[kFile], gauge[kColumn], draft.period);
  if (!series || !area_m2 || gauge[kFile].reading().diagnostics.error_count() > errors_before) return {};
  if (series->dimension == Dimension::flow) {
    for (double& flow : series->values) flow /= *area_m2;
  }
  draft.gauge_files.emplace(index, GaugeFile{gauge[kFile], gauge[kColumn], *area_m2});
  warn_if_implausible(series->values, gauge[kDrainageArea]);
  return std::move(series->values);
}

void read_named_gauges(const Value& rows, Draft& draft) {
  std::vector<Gauge>& gauges = draft.scenario().gauges;
  draft.first_named_gauge = gauges.size();
  const bool complete = for_each_record(rows, kNamedGaugeSchema, limits::kReaches, [&](const Record& record) {
    const Value id = record[kGaugeId];
    draft.gauges.add(id.id(), id.place(), id.reading().diagnostics);
    gauges.push_back({std::string(id.raw()), read_gauge(record, gauges.size(), draft)});
  });
  if (!complete || rows.reported()) draft.gauges.mark_incomplete();
}

void read_hydrology(const Record& top, Draft& draft) {
  const Record record(top[kHydrology], kHydrologySchema);
  const bool has_land = top[*kLandSection.keys.front()].given();
  const Value gauge = record[kGauge];
  const Value runoff = record[kRunoff];
  if (gauge.given() && runoff.given() && !gauge.reported() && !runoff.reported()) {
    record.error("both a gauge and a runoff", "one of them");
  }
  std::vector<Gauge>& gauges = draft.scenario().gauges;
  if (gauge.given() || runoff.given()) {
    // The id is not the file's name, which a copy of the scenario may change.
    Gauge& result = gauges.emplace_back(Gauge{.id = gauge.given() ? kGauge.name : kRunoff.name});
    if (gauge.given()) result.runoff_m_s = read_gauge(Record(gauge, kGaugeSchema), 0, draft);
    if (const std::optional<double> runoff_m_s = runoff.number(); runoff_m_s && draft.period) {
      result.runoff_m_s.assign(draft.period->days(), *runoff_m_s);
    }
  }
  read_named_gauges(record[kGauges], draft);
  if (!gauges.empty()) return;
  gauges.emplace_back();
  if (has_land || !draft.gauges.complete()) return;  // Land lends its mean runoff.
  if (!top[kHydrology].given()) return top.report_missing(kHydrology, describe(kHydrology));
  draft.has_runoff = record[kFlows].reported() || record[kFlows].items().empty();
  if (draft.has_runoff && !record[kFlows].reported()) {
    record.error("neither a gauge nor a runoff", "one of them, or gauges, or flows");
  }
}

// What must wait for the reaches.
void read_reach_water(const Record& top, Draft& draft) {
  const Record record(top[kHydrology], kHydrologySchema);
  Diagnostics& diagnostics = record[kFlows].reading().diagnostics;
  const std::size_t errors_before = diagnostics.error_count();
  for (const Value& file : record[kFlows].items()) read_supplied_flows(file, draft);
  const bool flows_read = diagnostics.error_count() == errors_before;

  const std::vector<Reach>& reaches = draft.scenario().reaches;
  for (std::size_t index = 0; flows_read && !draft.has_runoff && index < reaches.size(); ++index) {
    if (reaches[index].is_supplied() || reaches[index].area_m2 == 0) continue;
    diagnostics.error(draft.reaches.place_of(index),
                      "no runoff for the area of reach " + in_quotes(reaches[index].id),
                      "its flows among those supplied, or a gauge or runoff in hydrology");
  }
  const auto uses_first = [](const Reach& reach) { return reach.gauge == 0; };
  if (record[kGauge].given() && draft.reaches.complete() && std::ranges::none_of(reaches, uses_first)) {
    diagnostics.report(Severity::warning, record[kGauge].place(),
                       "a gauge that is not used, as every reach names another",
                       "a reach whose gauge is blank");
  }
}

YamlNode& map_under(YamlNode& parent, const Field& field, const char* flag) {
  YamlNode* map = parent.find(field.name);
  if (map != nullptr && map->kind == YamlNode::Kind::map) return *map;
  return parent.set({.kind = YamlNode::Kind::map, .key = field.name, .flag = flag});
}

}  // namespace

void apply_gauge_options(const ReadOptions& options, YamlNode& document, Reading& reading) {
  constexpr const char* kFileFlag = "--gauge";
  constexpr const char* kAreaFlag = "--gauge-area";
  if (!options.gauge_file && !options.gauge_area) return;
  const YamlNode* written = document.find(kHydrology.name);
  if (!options.gauge_file && (written == nullptr || written->find(kGauge.name) == nullptr)) {
    reading.diagnostics.error({kAreaFlag}, "an area but no gauge", "--gauge FILE as well");
    return;
  }
  YamlNode& hydrology = map_under(document, kHydrology, kFileFlag);
  YamlNode& gauge = map_under(hydrology, kGauge, kFileFlag);
  if (options.gauge_area) {
    gauge.set({.kind = YamlNode::Kind::scalar,
               .key = kDrainageArea.name,
               .text = *options.gauge_area,
               .flag = kAreaFlag});
  } else if (const YamlNode* area = gauge.find(kDrainageArea.name)) {
    Value(reading, kDrainageArea, *area)
        .warn("--gauge-area with --gauge; this area is used for the other gauge");
  }
  if (!options.gauge_file) return;
  gauge.set(
      {.kind = YamlNode::Kind::scalar, .key = kFile.name, .text = *options.gauge_file, .flag = kFileFlag});
  gauge.erase(kColumn.name);
  gauge.flag = kFileFlag;
  hydrology.erase(kRunoff.name);
}

const Section kHydrologySection{{&kHydrology}, {&kHydrologySchema, &kGaugeSchema}, read_hydrology};
const Section kReachWaterSection{{}, {}, read_reach_water};

}  // namespace loadline
