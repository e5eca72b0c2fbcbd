#include "optimizer/uncertainty/endpoint_group.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

namespace loadline {
namespace {

// A low-flow statistic gives each reach its own flow, but is one rule.
auto terms_of(const Endpoint& endpoint, const Verdict& verdict) {
  const Exceedances allowed = endpoint.exceedances.value_or(Exceedances{0, 0});
  return std::tuple(endpoint.name(), verdict.bound, verdict.criterion, endpoint.average_days,
                    endpoint.percentile.value_or(-1), allowed.count, allowed.years, endpoint.along,
                    endpoint.below_flow_m3_s > 0);
}

}  // namespace

bool is_within(double value, Bound bound, double limit) {
  const double slack = kEndpointTolerance * std::max(std::abs(limit), 1e-6);
  return std::isnan(value) || (bound == Bound::max ? value <= limit + slack : value >= limit - slack);
}

std::size_t EndpointGroup::worst(std::span<const double> values) const {
  std::size_t found = verdicts.front();
  for (const std::size_t index : verdicts) {
    const bool is_worse =
        first.bound == Bound::max ? values[index] > values[found] : values[index] < values[found];
    if (is_worse || std::isnan(values[found])) found = index;
  }
  return found;
}

std::vector<EndpointGroup> endpoint_groups(const Scenario& scenario, std::span<const Verdict> verdicts) {
  std::map<decltype(terms_of({}, {})), std::size_t> place_of_terms;
  std::vector<EndpointGroup> groups;
  for (std::size_t index = 0; index < verdicts.size(); ++index) {
    const Verdict& verdict = verdicts[index];
    const auto [place, is_new] =
        place_of_terms.emplace(terms_of(scenario.endpoints[verdict.endpoint], verdict), groups.size());
    if (is_new) groups.push_back({verdict});
    groups[place->second].verdicts.push_back(index);
  }
  std::ranges::sort(groups, {}, [](const EndpointGroup& group) {
    return std::pair(group.first.endpoint, group.first.bound);
  });
  return groups;
}

}  // namespace loadline
