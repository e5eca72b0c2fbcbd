// The runoff of the land: from a gauge, or constant.
#include <fmt/core.h>

#include <numeric>

#include "service/input/sections/section.hpp"

namespace loadline {
namespace {

const Field kHydrology{.name = "hydrology",
                       .form = "{gauge} or {runoff}",
                       .required = true,
                       .meaning = "The runoff of the land."};
const Field kGauge{.name = "gauge",
                   .form = "{file, drainage_area, column}",
                   .meaning = "Daily flows, scaled to each piece of land by the ratio of areas."};
const Field kRunoff{.name = "runoff",
                    .measures = {between(0, 100, "m3/s/km2").usually(0, 1)},
                    .meaning = "The same flow from each unit of area on every day."};
const Schema kSchema{"hydrology", {&kGauge, &kRunoff}};

const Field kFile{.name = "file", .form = "a table's path", .required = true, .meaning = "The daily flows."};
const Field kDrainageArea{.name = "drainage_area",
                          .measures = {between(1e-6, 1e7, "km2")},
                          .required = true,
                          .meaning = "The land that drains to the gauge."};
const Field kColumn{.name = "column",
                    .form = "a column's name",
                    .meaning = "The column of flows, if there are several and it is not `flow`."};
const Schema kGaugeSchema{"gauge", {&kFile, &kDrainageArea, &kColumn}};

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

DailySeries read_gauge(const Record& gauge, Draft& draft) {
  const std::optional<double> area_m2 = gauge[kDrainageArea].number();
  const std::size_t errors_before = gauge[kFile].reading().diagnostics.error_count();
  std::optional<DailySeries> series = draft.flow_series.read(gauge[kFile], gauge[kColumn], draft.period);
  if (!series || !area_m2 || gauge[kFile].reading().diagnostics.error_count() > errors_before) return {};
  for (double& flow : *series) flow /= *area_m2;
  warn_if_implausible(*series, gauge[kDrainageArea]);
  return std::move(*series);
}

void read_hydrology(const Record& top, Draft& draft) {
  const Record record(top[kHydrology], kSchema);
  const Value gauge = record[kGauge];
  const Value runoff = record[kRunoff];
  if (gauge.given() == runoff.given() && !gauge.reported() && !runoff.reported()) {
    record.error(gauge.given() ? "both a gauge and a runoff" : "neither a gauge nor a runoff", "one of them");
  }
  // The id is not the file's name, which a copy of the scenario may change.
  Gauge& result =
      draft.scenario().gauges.emplace_back(Gauge{.id = gauge.given() ? kGauge.name : kRunoff.name});
  if (gauge.given()) result.runoff_m_s = read_gauge(Record(gauge, kGaugeSchema), draft);
  if (const std::optional<double> runoff_m_s = runoff.number(); runoff_m_s && draft.period) {
    result.runoff_m_s.assign(draft.period->days(), *runoff_m_s);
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

const Section kHydrologySection{{&kHydrology}, {&kSchema, &kGaugeSchema}, read_hydrology};

}  // namespace loadline
