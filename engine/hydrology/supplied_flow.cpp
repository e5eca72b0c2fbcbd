#include "engine/hydrology/supplied_flow.hpp"

#include <algorithm>

#include "engine/hydrology/cross_section.hpp"

namespace loadline {

SuppliedReach::SuppliedReach(const Scenario& scenario, const Network& network, const Calendar& calendar,
                             std::size_t reach, std::vector<SegmentFlow>& flows, Routing routing)
    : reach_(scenario.reaches[reach]) {
  const Range segments = network.of_reach[reach];
  for (const std::size_t above : network.segments[segments.first].upstream) above_.push_back(&flows[above]);
  for (std::size_t index = segments.first; index < segments.end; ++index) {
    const Segment& segment = network.segments[index];
    parts_.push_back(
        {&flows[index], routing == Routing::none ? 0 : segment.length_m, DailySum(scenario, calendar)});
    for (const std::size_t source : segment.sources)
      parts_.back().sources.add_water(scenario.sources[source]);
    flows[index].resize(calendar.days());
  }
  parts_.front().flow->gained_m3_day.resize(calendar.days());
  parts_.back().flow->lost_m3_day.resize(calendar.days());
}

void SuppliedReach::advance(Range days) {
  // Until a day is passed down, each inflow holds only what joins the reach there.
  for (const Part& part : parts_) {
    part.sources.fill(days, std::span(part.flow->inflow_m3_day).subspan(days.first, days.size()));
  }
  for (std::size_t day = days.first; day < days.end; ++day) {
    for (const SegmentFlow* above : above_)
      parts_.front().flow->inflow_m3_day[day] += above->outflow_m3_day[day];
    const double outflow_m3_s = reach_.supplied_flow_m3_s[day];
    pass_down(day, gain_on(day, outflow_m3_s), outflow_m3_s * kSecondsPerDay);
  }
}

// Sets what each segment is to hold, and returns the water that the reach lacks.
double SuppliedReach::gain_on(std::size_t day, double outflow_m3_s) {
  double joining_m3 = 0;
  for (const Part& part : parts_) joining_m3 += part.flow->inflow_m3_day[day];
  const double outflow_m3 = outflow_m3_s * kSecondsPerDay;
  const double all_m3 = std::max(joining_m3, outflow_m3);
  double lacking_m3 = outflow_m3 - joining_m3;
  double passing_m3 = all_m3 - joining_m3;
  for (Part& part : parts_) {
    // Above a source, the channel carries only its share of the outflow.
    passing_m3 += part.flow->inflow_m3_day[day];
    const double flow_m3_s = all_m3 > 0 ? outflow_m3_s * (passing_m3 / all_m3) : 0;
    const double area_m2 = section_where(reach_.channel, 0, 1, flow_m3_s, part.area_m2).area_m2;
    if (area_m2 > 0) part.area_m2 = area_m2;
    part.wanted_m3 = area_m2 * part.length_m;
    if (day == 0) part.storage_m3 = part.flow->first_storage_m3 = part.wanted_m3;
    lacking_m3 += part.wanted_m3 - part.storage_m3;
  }
  return std::max(0.0, lacking_m3);
}

void SuppliedReach::pass_down(std::size_t day, double gain_m3, double outflow_m3) {
  parts_.front().flow->gained_m3_day[day] = gain_m3;
  double passing_m3 = gain_m3;
  for (Part& part : parts_) {
    SegmentFlow& flow = *part.flow;
    const double inflow_m3 = flow.inflow_m3_day[day] += passing_m3;
    // A segment cannot fill from a source below it.
    const double water_m3 = part.storage_m3 + inflow_m3;
    part.storage_m3 = flow.storage_m3[day] = std::min(part.wanted_m3, water_m3);
    passing_m3 = flow.outflow_m3_day[day] = water_m3 - part.storage_m3;
    flow.fed[day] = outflow_m3 > 0 ? 1 : 0;
    flow.mean_inflow_m3_day += inflow_m3 / static_cast<double>(flow.fed.size());
  }
  SegmentFlow& last = *parts_.back().flow;
  const double surplus_m3 = passing_m3 - outflow_m3;
  last.outflow_m3_day[day] = outflow_m3;
  last.lost_m3_day[day] = surplus_m3 > 1e-12 * (passing_m3 + parts_.back().storage_m3) ? surplus_m3 : 0;
}

}  // namespace loadline
