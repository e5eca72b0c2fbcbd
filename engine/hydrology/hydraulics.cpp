#include "engine/hydrology/hydraulics.hpp"

#include <algorithm>
#include <memory>
#include <numeric>

#include "engine/hydrology/cross_section.hpp"
#include "engine/hydrology/router.hpp"
#include "engine/hydrology/supplied_flow.hpp"
#include "engine/numerics/wavefront.hpp"
#include "engine/watershed/daily_sum.hpp"

namespace loadline {
namespace {

// One segment's routing, while it is under way.
class SegmentRouting {
 public:
  SegmentRouting(const Scenario& scenario, const Calendar& calendar, const Segment& segment,
                 SegmentFlow& flow, Routing routing)
      : segment_(segment),
        flow_(flow),
        local_water_(scenario, calendar),
        router_(scenario.reaches[segment.reach].channel, routing == Routing::none ? 0 : segment.length_m) {
    for (const std::size_t source : segment.sources) local_water_.add_water(scenario.sources[source]);
    flow.resize(calendar.days());
  }

  void advance(Range days, const std::vector<SegmentFlow>& flows) {
    const auto part = [&](auto& daily) { return std::span(daily).subspan(days.first, days.size()); };
    const std::span<double> inflow = part(flow_.inflow_m3_day);
    const std::span<std::uint8_t> fed = part(flow_.fed);
    local_water_.fill(days, inflow);
    for (std::size_t i = 0; i < inflow.size(); ++i) fed[i] = inflow[i] > 0 ? 1 : 0;
    for (const std::size_t above : segment_.upstream) {
      std::ranges::transform(inflow, part(flows[above].outflow_m3_day), inflow.begin(), std::plus{});
      std::ranges::transform(fed, part(flows[above].fed), fed.begin(), std::bit_or{});
    }
    if (days.first == 0) flow_.first_storage_m3 = router_.start(inflow.front());
    router_.route(inflow, part(flow_.outflow_m3_day), part(flow_.storage_m3));
    flow_.mean_inflow_m3_day +=
        std::reduce(inflow.begin(), inflow.end()) / static_cast<double>(flow_.fed.size());
  }

 private:
  const Segment& segment_;
  SegmentFlow& flow_;
  DailySum local_water_;
  Router router_;
};

void fill_to_normal_depth(const Channel& channel, double length_m, SegmentFlow& flow) {
  std::ranges::transform(flow.inflow_m3_day, flow.storage_m3.begin(), [&](double m3_day) {
    return length_m * section_at_flow(channel, m3_day / kSecondsPerDay).area_m2;
  });
  flow.first_storage_m3 = flow.storage_m3.front();
}

}  // namespace

void SegmentFlow::resize(std::size_t days) {
  inflow_m3_day.resize(days);
  outflow_m3_day.resize(days);
  storage_m3.resize(days);
  fed.resize(days);
}

std::vector<SegmentFlow> route_water(const Scenario& scenario, const Network& network,
                                     const Calendar& calendar, Routing routing) {
  std::vector<SegmentFlow> flows(network.segments.size());
  std::vector<std::unique_ptr<SegmentRouting>> routed(flows.size());
  std::vector<std::unique_ptr<SuppliedReach>> supplied(flows.size());
  // Routing a block is so little work that a stage of the wavefront takes two.
  const std::size_t stages = (calendar.blocks() + 1) / 2;
  const auto step = [&](std::size_t segment, std::size_t stage) {
    const Range days{calendar.block(2 * stage).first, calendar.block(2 * stage + 1).end};
    const std::size_t reach = network.segments[segment].reach;
    if (!scenario.reaches[reach].is_supplied()) {
      if (stage == 0) {
        routed[segment] = std::make_unique<SegmentRouting>(scenario, calendar, network.segments[segment],
                                                           flows[segment], routing);
      }
      routed[segment]->advance(days, flows);
    } else if (segment == network.of_reach[reach].first) {
      if (stage == 0)
        supplied[segment] =
            std::make_unique<SuppliedReach>(scenario, network, calendar, reach, flows, routing);
      supplied[segment]->advance(days);
    }
  };
  run_wavefront(network.all(), stages, step, [&](std::size_t segment) {
    routed[segment].reset();
    supplied[segment].reset();
    const Segment& place = network.segments[segment];
    if (routing == Routing::none)
      fill_to_normal_depth(scenario.reaches[place.reach].channel, place.length_m, flows[segment]);
  });
  return flows;
}

}  // namespace loadline
