#include "service/input/sections/low_flows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "engine/watershed/reach_graph.hpp"
#include "service/import/low_flow_name.hpp"

namespace loadline {
namespace {

constexpr double kNoLowFlow = std::numeric_limits<double>::quiet_NaN();

// As a runoff, in m/s.
double gauge_low_flow(const GaugeFile& gauge, const Value& asked, LowFlowStatistic statistic,
                      const Draft& draft) {
  const std::optional<DailyRecord> record = draft.flow_series.whole_record(gauge.file, gauge.column);
  if (!record) return kNoLowFlow;
  const std::vector<AnnualMinimum> years = annual_minima(record->start, record->values, statistic.days);
  std::vector<double> minima(years.size());
  std::ranges::transform(years, minima.begin(), &AnnualMinimum::flow);
  const std::optional<double> flow = low_flow(minima, statistic.years);
  if (!flow) return kNoLowFlow;

  const double runoff_m_s = record->dimension == Dimension::runoff ? *flow : *flow / gauge.area_m2;
  const bool is_short = years.size() < kUsualLowFlowYears;
  const Date end = Date::of(years.back().year_start.civil().year + 1, kClimaticYearMonth, 1) + -1;
  asked.reading().diagnostics.add(
      {.severity = is_short ? Severity::warning : Severity::note,
       .location = {std::string(asked.place().file), asked.place().line},
       .message = fmt::format(
           "the {} of {} is {:.4g} m3/s ({:.4g} cfs), from {}{} complete climatic years between {} and {}; "
           "each reach takes it by drainage area, plus the least flow of its sources",
           asked.raw(), in_quotes(gauge.file.raw()), runoff_m_s * gauge.area_m2,
           unit_named("cfs").from_base(runoff_m_s * gauge.area_m2), is_short ? "only " : "", years.size(),
           format_date(years.front().year_start), format_date(end))});
  return runoff_m_s;
}

// What a source is sure to add in a drought.
double least_own_flow_m3_s(const Source& source) {
  if (const auto* monthly = std::get_if<MonthlyFlow>(&source.water)) return std::ranges::min(monthly->m3_s);
  if (std::holds_alternative<SharedFlow>(source.water)) return kNoLowFlow;  // Land follows no gauge.
  const auto* dated = std::get_if<DatedFlow>(&source.water);
  return dated != nullptr && !dated->m3_s.empty() ? std::ranges::min(dated->m3_s) : 0;
}

// Each reach's own land is among the sources, as its background.
std::vector<double> low_flows_by_reach(const Value& asked, LowFlowStatistic statistic, const Draft& draft) {
  const Scenario& scenario = draft.file.scenario;
  std::map<std::size_t, double> runoffs_m_s;
  const auto runoff_of = [&](std::size_t gauge) {
    const auto [runoff, is_new] = runoffs_m_s.try_emplace(gauge, kNoLowFlow);
    const auto file = draft.gauge_files.find(gauge);
    if (is_new && file != draft.gauge_files.end())
      runoff->second = gauge_low_flow(file->second, asked, statistic, draft);
    return runoff->second;
  };
  std::vector<double> flows(scenario.reaches.size());
  for (const Source& source : scenario.sources) {
    if ((source.start && scenario.period.start < *source.start) ||
        (source.end && *source.end < scenario.period.end))
      continue;
    const auto* land = std::get_if<LandRunoff>(&source.water);
    flows[source.reach] += land != nullptr ? land->area_m2 * runoff_of(scenario.reaches[source.reach].gauge)
                                           : least_own_flow_m3_s(source);
  }
  for (const std::size_t index : headwaters_first(scenario.reaches)) {
    const Reach& reach = scenario.reaches[index];
    if (reach.is_supplied()) flows[index] = kNoLowFlow;
    if (reach.downstream) flows[*reach.downstream] += flows[index];
  }
  return flows;
}

}  // namespace

std::vector<Endpoint> ReachLowFlows::split(const Endpoint& endpoint, const Value& below_flow,
                                           LowFlowStatistic statistic, const Draft& draft) {
  if (below_flow.reading().diagnostics.error_count() > 0) return {endpoint};
  std::vector<double>& flows = by_statistic_[std::string(below_flow.raw())];
  if (flows.empty()) flows = low_flows_by_reach(below_flow, statistic, draft);

  Endpoint blank = endpoint;
  blank.reaches = std::vector<std::size_t>();
  std::vector<Endpoint> parts;
  std::map<double, std::size_t> part_of_flow;
  for (const std::size_t reach : endpoint.reaches) {
    if (std::isnan(flows[reach])) {
      below_flow.reject(fmt::format(
          "a stated flow such as 0.5 cfs, as the water of reach {} does not all follow a gauge with 3 or "
          "more complete climatic years",
          in_quotes(draft.file.scenario.reaches[reach].id)));
      return {endpoint};
    }
    const auto [part, is_new] = part_of_flow.try_emplace(flows[reach], parts.size());
    if (is_new) parts.emplace_back(blank).below_flow_m3_s = flows[reach];
    parts[part->second].reaches.push_back(reach);
  }
  return parts;
}

}  // namespace loadline
