// The water balance of a reach whose outflow another model supplies.
#pragma once

#include <vector>

#include "engine/hydrology/hydraulics.hpp"
#include "engine/watershed/daily_sum.hpp"

namespace loadline {

/// Works out all the segments of one reach together.
///
/// The channel holds the flow area of the supplied flow. What that and the outflow need, beyond the water
/// from above and from the sources, is gained at the head; what is left over is lost at the outlet.
class SuppliedReach {
 public:
  /// Sizes the daily values of the reach's segments in `flows`.
  SuppliedReach(const Scenario& scenario, const Network& network, const Calendar& calendar, std::size_t reach,
                std::vector<SegmentFlow>& flows, Routing routing);

  /// Blocks come in order, each after the segments above have done it.
  void advance(Range days);

 private:
  struct Part {
    SegmentFlow* flow;
    double length_m;
    DailySum sources;
    double area_m2 = 1;  // The last that was not 0, as the next guess.
    double storage_m3 = 0;
    double wanted_m3 = 0;
  };

  double gain_on(std::size_t day, double outflow_m3_s);
  void pass_down(std::size_t day, double gain_m3, double outflow_m3);

  const Reach& reach_;
  std::vector<const SegmentFlow*> above_;
  std::vector<Part> parts_;  // From the head down.
};

}  // namespace loadline
