// A scenario made ready to run: all that does not depend on its loads.
#pragma once

#include <map>
#include <vector>

#include "engine/chemistry/climate.hpp"
#include "engine/chemistry/reaction.hpp"
#include "engine/hydrology/hydraulics.hpp"
#include "engine/treatment/site_water.hpp"
#include "engine/watershed/calendar.hpp"
#include "engine/watershed/daily_sum.hpp"
#include "engine/watershed/network.hpp"

namespace loadline {

struct StreamSolvers;

/// It refers to the scenario, which must outlive it.
struct Model {
  const Scenario& scenario;
  Network network;
  Calendar calendar;
  Climate climate;
  std::vector<SegmentFlow> flows;        ///< By segment.
  std::vector<std::size_t> tube_counts;  ///< By segment.
  std::vector<std::size_t> segment_of_source;
  std::vector<std::size_t> segment_of_site;
  std::vector<std::optional<std::size_t>> site_of_source;
  std::vector<std::vector<std::size_t>> endpoints_of_reach;
  PollutantSet carried;
  std::vector<bool> takes_sub_steps;                 ///< By reach: whether its reactions have no closed form.
  std::shared_ptr<const StreamSolvers> equilibrium;  ///< Only with that chemistry.

  explicit Model(const Scenario& scenario_to_run, Routing routing = Routing::storage);
  explicit Model(Scenario&&, Routing = Routing::storage) = delete;

  const Reach& reach_of(std::size_t segment) const {
    return scenario.reaches[network.segments[segment].reach];
  }
  /// The scenario's source, with a BalancingFlow worked out as a DatedFlow.
  const Source& source(std::size_t index) const;
  ReactionSite site_of(std::size_t segment) const { return {scenario, reach_of(segment), carried}; }
  /// All that enters at a segment's head from its sources, after any treatment, and its dose, in g/day.
  DailySum segment_load(std::size_t segment, Pollutant pollutant, const Controls& controls) const;
  /// One source's load in g/day, with `remaining` of it left.
  DailySum source_load(std::size_t source, Pollutant pollutant, double remaining) const;
  /// `pollutant` and those that its reactions depend on.
  PollutantSet needed_for(Pollutant pollutant, const Controls& controls) const;
  /// "in reach '12' on day 40 of the period"
  std::string place_and_day(std::size_t segment, std::size_t day) const;
  /// Whether any structure stands in the stream itself.
  bool treats_the_stream(const Controls& controls) const;

 private:
  void add_source(DailySum& load, std::size_t source, Pollutant pollutant, double remaining) const;

  std::map<std::size_t, Source> balancing_;
  Effluents effluents_{scenario.sites.size()};
  bool is_coupled_ = false;
};

}  // namespace loadline
