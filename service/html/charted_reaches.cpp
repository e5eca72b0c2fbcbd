#include "service/html/charted_reaches.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "engine/watershed/reach_graph.hpp"
#include "service/html/report.hpp"

namespace loadline {
namespace {

/// Whether it is tagged `mainstem`, and the land and the length of stream at and above it.
using Stature = std::tuple<bool, double, double>;

std::vector<Stature> statures(const Scenario& scenario) {
  std::vector<Stature> all(scenario.reaches.size());
  for (const std::size_t index : headwaters_first(scenario.reaches)) {
    const Reach& reach = scenario.reaches[index];
    auto& [tagged, area_m2, length_m] = all[index];
    tagged = std::ranges::count(reach.tags, "mainstem") > 0;
    area_m2 += reach.area_m2;
    length_m += reach.length_m;
    if (!reach.downstream) continue;
    std::get<1>(all[*reach.downstream]) += area_m2;
    std::get<2>(all[*reach.downstream]) += length_m;
  }
  return all;
}

}  // namespace

std::vector<std::size_t> mainstem_of(const Scenario& scenario) {
  const std::vector<Stature> stature = statures(scenario);
  const std::size_t sea = scenario.reaches.size();
  std::vector<std::size_t> greatest_above(sea + 1, sea);
  for (std::size_t reach = 0; reach < sea; ++reach) {
    std::size_t& greatest = greatest_above[scenario.reaches[reach].downstream.value_or(sea)];
    if (greatest == sea || stature[reach] > stature[greatest]) greatest = reach;
  }
  std::vector<std::size_t> path;
  for (std::size_t reach = greatest_above[sea]; reach != sea; reach = greatest_above[reach])
    path.push_back(reach);
  std::ranges::reverse(path);
  return path;
}

std::vector<std::size_t> reaches_by_interest(const Scenario& scenario) {
  const std::vector<Stature> stature = statures(scenario);
  std::vector<int> interest(scenario.reaches.size());
  for (const Endpoint& endpoint : scenario.endpoints) {
    for (const std::size_t reach : endpoint.reaches) interest[reach] = 1;
  }
  if (!interest.empty()) interest[mainstem_of(scenario).back()] = 2;
  std::vector<std::size_t> reaches(interest.size());
  std::iota(reaches.begin(), reaches.end(), 0);
  std::ranges::stable_sort(reaches, std::greater(),
                           [&](std::size_t reach) { return std::pair(interest[reach], stature[reach]); });
  return reaches;
}

std::vector<std::size_t> charted_reaches(const Scenario& scenario) {
  constexpr std::size_t kMostReachDays = 200'000;
  std::vector<std::size_t> reaches = reaches_by_interest(scenario);
  reaches.resize(std::min(reaches.size(), std::max<std::size_t>(1, kMostReachDays / scenario.period.days())));
  return reaches;
}

}  // namespace loadline
