#include "optimizer/permits/permit_limits.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "engine/watershed/network.hpp"

namespace loadline {
namespace {

// The normal deviates of the 95th and 99th percentiles, as the document rounds them.
constexpr double kZ95 = 1.645;
constexpr double kZ99 = 2.326;

// A percentile of the mean of so many lognormal values, over their long-term average.
double percentile_over_average(double z, double cv, std::size_t values) {
  const double variance = std::log1p(cv * cv / static_cast<double>(values));
  return std::exp(z * std::sqrt(variance) - variance / 2);
}

// By reach: the limit of a source that enters there, but for the source's index.
std::vector<std::optional<PermitLimit>> limits_by_reach(const Scenario& scenario, const Network& network,
                                                        Pollutant pollutant, const PermitOptions& options) {
  // Both limits are in proportion to the long-term average. Of equals, the lowest criterion is named.
  const auto looseness = [&](const PermitLimit& limit) {
    return std::tuple(limit.factors.long_term_average, scenario.endpoints[limit.endpoint].max);
  };
  std::vector<std::optional<PermitLimit>> limits(scenario.reaches.size());
  for (std::size_t index = 0; index < scenario.endpoints.size(); ++index) {
    const Endpoint& endpoint = scenario.endpoints[index];
    if (endpoint.pollutant != pollutant || !endpoint.max) continue;
    if (endpoint.monthly_geometric_mean || endpoint.share_of_month)
      continue;  // The method has no such terms.
    const std::size_t days =
        endpoint.average_days > 1 ? std::min(endpoint.average_days, kChronicDays) : kChronicDays;
    const LimitFactors factors = limit_factors(basis_of(endpoint), options, days);
    for (const std::size_t reach : endpoint.reaches) {
      const PermitLimit limit{.pollutant = pollutant, .endpoint = index, .reach = reach, .factors = factors};
      std::optional<PermitLimit>& tightest = limits[reach];
      if (!tightest || looseness(limit) < looseness(*tightest)) tightest = limit;
    }
  }
  for (std::size_t place = network.reach_order.size(); place-- > 0;) {
    const std::size_t reach = network.reach_order[place];
    const std::optional<std::size_t> below = scenario.reaches[reach].downstream;
    if (!limits[reach] && below) limits[reach] = limits[*below];
  }
  return limits;
}

}  // namespace

LimitFactors limit_factors(CriterionBasis basis, const PermitOptions& options, std::size_t chronic_days) {
  const double daily = percentile_over_average(kZ99, options.cv, 1);
  const double monthly = percentile_over_average(kZ95, options.cv, options.samples_per_month);
  // The allocation is the daily limit itself, the 99th percentile of a chronic mean, or the monthly limit.
  double allocation = daily;
  if (basis == CriterionBasis::chronic) allocation = percentile_over_average(kZ99, options.cv, chronic_days);
  if (basis == CriterionBasis::human_health) allocation = monthly;
  return {1 / allocation, monthly / allocation, daily / allocation};
}

CriterionBasis basis_of(const Endpoint& endpoint) {
  if (endpoint.basis) return *endpoint.basis;
  if (endpoint.average_days <= 1) return CriterionBasis::acute;
  return endpoint.average_days < 30 ? CriterionBasis::chronic : CriterionBasis::human_health;
}

std::vector<PermitLimit> permit_limits(const Scenario& scenario, const PermitOptions& options) {
  PollutantSet limited;
  for (const Pollutant pollutant : allocated_pollutants(scenario)) {
    if (pollutant != Pollutant::net_acidity) limited.add(pollutant);
  }
  const Network network(scenario);
  PerPollutant<std::vector<std::optional<PermitLimit>>> by_reach;
  for (const Pollutant pollutant : limited)
    by_reach[pollutant] = limits_by_reach(scenario, network, pollutant, options);

  std::vector<PermitLimit> limits;
  for (std::size_t index = 0; index < scenario.sources.size(); ++index) {
    const Source& source = scenario.sources[index];
    if (scenario.categories[source.category].kind != CategoryKind::point) continue;
    for (const Pollutant pollutant : limited) {
      const std::optional<PermitLimit>& limit = by_reach[pollutant][source.reach];
      if (!limit || std::holds_alternative<NoLoad>(source.loads[pollutant])) continue;
      limits.emplace_back(*limit).source = index;
    }
  }
  return limits;
}

}  // namespace loadline
