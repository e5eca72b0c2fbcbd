#include "engine/watershed/network.hpp"

#include <algorithm>

#include "engine/watershed/reach_graph.hpp"

namespace loadline {
namespace {

// A source or a site.
struct Entry {
  double position_m;
  std::string_view id;
  bool is_site;
  std::size_t index;
};

// Those of each reach, from its head down.
std::vector<std::vector<Entry>> entries_by_reach(const Scenario& scenario) {
  std::vector<std::vector<Entry>> by_reach(scenario.reaches.size());
  const auto add_all = [&](const auto& rows, bool is_site) {
    for (std::size_t index = 0; index < rows.size(); ++index) {
      by_reach[rows[index].reach].push_back({rows[index].position_m, rows[index].id, is_site, index});
    }
  };
  add_all(scenario.sources, false);
  add_all(scenario.sites, true);
  for (std::vector<Entry>& entries : by_reach) {
    std::sort(entries.begin(), entries.end(), [](const Entry& a, const Entry& b) {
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
  const std::vector<std::vector<Entry>> entries = entries_by_reach(scenario);
  std::vector<std::vector<std::size_t>> inflows(scenario.reaches.size());
  for (const std::size_t index : reach_order) {
    const Reach& reach = scenario.reaches[index];
    const std::size_t head = segments.size();
    segments.push_back({.reach = index, .upstream = inflows[index]});
    for (const Entry& entry : entries[index]) {
      const double position_m = std::min(entry.position_m, reach.length_m);
      if (position_m > segments.back().start_m) {
        segments.back().length_m = position_m - segments.back().start_m;
        segments.push_back({.reach = index, .start_m = position_m, .upstream = {segments.size() - 1}});
      }
      (entry.is_site ? segments.back().sites : segments.back().sources).push_back(entry.index);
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
