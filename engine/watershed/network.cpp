#include "engine/watershed/network.hpp"

#include <algorithm>

#include "engine/watershed/reach_graph.hpp"

namespace loadline {
namespace {

// The sources of each reach, from its head down.
std::vector<std::vector<std::size_t>> sources_by_reach(const Scenario& scenario) {
  std::vector<std::vector<std::size_t>> by_reach(scenario.reaches.size());
  for (std::size_t index = 0; index < scenario.sources.size(); ++index) {
    by_reach[scenario.sources[index].reach].push_back(index);
  }
  for (std::vector<std::size_t>& sources : by_reach) {
    std::sort(sources.begin(), sources.end(), [&](std::size_t left, std::size_t right) {
      const Source& a = scenario.sources[left];
      const Source& b = scenario.sources[right];
      return a.position_m != b.position_m ? a.position_m < b.position_m : id_before(a.id, b.id);
    });
  }
  return by_reach;
}

}  // namespace

Network::Network(const Scenario& scenario)
    : reach_order(headwaters_first(scenario.reaches)),
      of_reach(scenario.reaches.size()),
      of_catchment(scenario.reaches.size()) {
  const std::vector<std::vector<std::size_t>> sources = sources_by_reach(scenario);
  std::vector<std::vector<std::size_t>> inflows(scenario.reaches.size());
  for (const std::size_t index : reach_order) {
    const Reach& reach = scenario.reaches[index];
    const std::size_t head = segments.size();
    segments.push_back({.reach = index, .upstream = inflows[index]});
    for (const std::size_t source : sources[index]) {
      const double position_m = std::min(scenario.sources[source].position_m, reach.length_m);
      if (position_m > segments.back().start_m) {
        segments.back().length_m = position_m - segments.back().start_m;
        segments.push_back({.reach = index, .start_m = position_m, .upstream = {segments.size() - 1}});
      }
      segments.back().sources.push_back(source);
    }
    segments.back().length_m = reach.length_m - segments.back().start_m;

    of_reach[index] = {head, segments.size()};
    const bool is_headwater = inflows[index].empty();
    of_catchment[index] = {is_headwater ? head : of_catchment[segments[inflows[index].front()].reach].first,
                           segments.size()};
    if (reach.downstream) inflows[*reach.downstream].push_back(segments.size() - 1);
  }
}

std::vector<std::size_t> Network::tributaries_of(std::size_t reach) const {
  std::vector<std::size_t> reaches;
  for (const std::size_t above : segments[of_reach[reach].first].upstream)
    reaches.push_back(segments[above].reach);
  return reaches;
}

std::vector<std::size_t> Network::sources_in(Range range) const {
  std::vector<std::size_t> sources;
  for (std::size_t index = range.first; index < range.end; ++index) {
    sources.insert(sources.end(), segments[index].sources.begin(), segments[index].sources.end());
  }
  return sources;
}

}  // namespace loadline
