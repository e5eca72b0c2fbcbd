#include "optimizer/hydrogen_ion/ph_tmdl.hpp"

#include <algorithm>
#include <cmath>

#include "engine/watershed/period.hpp"
#include "engine/watershed/reach_graph.hpp"
#include "optimizer/hydrogen_ion/ion_load.hpp"

namespace loadline {
namespace {

std::vector<Reach> subbasins_as_reaches(const PhWatershed& watershed) {
  std::vector<Reach> reaches(watershed.subbasins.size());
  for (std::size_t index = 0; index < reaches.size(); ++index) {
    reaches[index].id = watershed.subbasins[index].id;
    reaches[index].downstream = watershed.subbasins[index].downstream;
  }
  return reaches;
}

OriginLine regional_flow_line(const std::vector<PhGauge>& gauges) {
  std::vector<RegressionPoint> points;
  points.reserve(gauges.size());
  for (const PhGauge& gauge : gauges) points.push_back({gauge.area_m2, gauge.flow_m3_s});
  return fit_origin_line(points);
}

std::vector<std::vector<RegressionPoint>> loads_by_subbasin(const PhWatershed& watershed) {
  std::vector<std::vector<RegressionPoint>> points(watershed.subbasins.size());
  for (const PhSample& sample : watershed.samples) {
    if (!sample.ph) continue;
    points[sample.subbasin].push_back(
        {sample.flow_m3_s,
         hydrogen_load_kg_yr(sample.flow_m3_s, *sample.ph, watershed.activity_coefficient)});
  }
  return points;
}

void set_allowed_load(const PhWatershed& watershed, PhAccount& account) {
  account.tmdl_kg_yr = hydrogen_load_kg_yr(account.flow_m3_s, watershed.min_ph);
  account.mos_kg_yr = account.tmdl_kg_yr / watershed.activity_coefficient - account.tmdl_kg_yr;
}

void set_remedy(const std::optional<LimestoneCurve>& curve, PhAccount& account) {
  account.reduction_kg_yr = std::max(0.0, account.existing_kg_yr - account.tmdl_kg_yr);
  account.theoretical_caco3_kg_yr = kCaco3PerHydrogenIon * account.reduction_kg_yr;
  const double curve_g_day =
      curve ? curve->a * std::pow(account.reduction_kg_yr / kKgYrPerGDay, curve->b) : 0;
  account.caco3_kg_yr = std::max(account.theoretical_caco3_kg_yr, curve_g_day * kKgYrPerGDay);
}

}  // namespace

void PhAccount::add(const PhAccount& other) {
  area_m2 += other.area_m2;
  flow_m3_s += other.flow_m3_s;
  tmdl_kg_yr += other.tmdl_kg_yr;
  mos_kg_yr += other.mos_kg_yr;
  wla_kg_yr += other.wla_kg_yr;
  existing_kg_yr += other.existing_kg_yr;
  reduction_kg_yr += other.reduction_kg_yr;
  theoretical_caco3_kg_yr += other.theoretical_caco3_kg_yr;
  caco3_kg_yr += other.caco3_kg_yr;
}

std::vector<std::vector<std::size_t>> subbasin_loops(const PhWatershed& watershed) {
  return find_loops(subbasins_as_reaches(watershed));
}

std::vector<RegressionPoint> acidity_points(const PhWatershed& watershed) {
  std::vector<RegressionPoint> points;
  for (const PhSample& sample : watershed.samples) {
    if (!sample.ph || sample.acidity_mg_l.value_or(0) <= 0) continue;
    const double ion_kg_yr =
        hydrogen_load_kg_yr(sample.flow_m3_s, *sample.ph, watershed.activity_coefficient);
    points.push_back({ion_kg_yr / kKgYrPerGDay, *sample.acidity_mg_l * sample.flow_m3_s * kSecondsPerDay});
  }
  return points;
}

PhTmdl find_ph_tmdl(const PhWatershed& watershed) {
  PhTmdl tmdl;
  if (!watershed.critical_runoff_m_s) tmdl.flow_line = regional_flow_line(watershed.gauges);
  tmdl.critical_runoff_m_s = tmdl.flow_line ? tmdl.flow_line->slope : *watershed.critical_runoff_m_s;
  tmdl.subbasins.resize(watershed.subbasins.size());
  for (const PhPermit& permit : watershed.permits)
    tmdl.subbasins[permit.subbasin].incremental.wla_kg_yr +=
        hydrogen_load_kg_yr(permit.flow_m3_s, permit.min_ph);

  const std::vector<std::vector<RegressionPoint>> loads = loads_by_subbasin(watershed);
  for (const std::size_t index : headwaters_first(subbasins_as_reaches(watershed))) {
    const PhSubbasin& subbasin = watershed.subbasins[index];
    PhSubbasinResult& result = tmdl.subbasins[index];
    const PhAccount above = result.cumulative;
    PhAccount& own = result.incremental;
    own.area_m2 = subbasin.area_m2;
    own.flow_m3_s = tmdl.critical_runoff_m_s * own.area_m2;
    set_allowed_load(watershed, own);
    result.load_line = fit_origin_line(loads[index]);
    own.existing_kg_yr = result.load_line.slope * (above.flow_m3_s + own.flow_m3_s) - above.existing_kg_yr;
    set_remedy(watershed.limestone, own);
    result.cumulative.add(own);
    (subbasin.downstream ? tmdl.subbasins[*subbasin.downstream].cumulative : tmdl.total)
        .add(result.cumulative);
  }
  return tmdl;
}

}  // namespace loadline
