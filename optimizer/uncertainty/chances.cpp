#include "optimizer/uncertainty/chances.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/numerics/wavefront.hpp"

namespace loadline {
namespace {

// Less their mean. Values within rounding of each other share a rank, and NaN ranks in the middle.
std::vector<double> centred_ranks(std::span<const double> values) {
  std::vector<std::size_t> order;
  for (std::size_t index = 0; index < values.size(); ++index) {
    if (!std::isnan(values[index])) order.push_back(index);
  }
  std::ranges::sort(order, {}, [&](std::size_t index) { return values[index]; });
  std::vector<double> ranks(values.size());
  for (std::size_t first = 0, end = 0; first < order.size(); first = end) {
    const double level = values[order[first]] + kEndpointTolerance * std::abs(values[order[first]]);
    for (end = first + 1; end < order.size() && values[order[end]] <= level;) ++end;
    for (std::size_t at = first; at < end; ++at)
      ranks[order[at]] = (static_cast<double>(first + end) - static_cast<double>(order.size())) / 2;
  }
  return ranks;
}

// A stratified share is its own rank. About its middle, it and its square are uncorrelated, so what each
// explains adds up.
Influence influence_of(std::span<const double> ranks, std::span<const double> shares) {
  double on_line = 0;
  double on_bend = 0;
  double line_squares = 0;
  double bend_squares = 0;
  double rank_squares = 0;
  for (std::size_t member = 0; member < ranks.size(); ++member) {
    const double line = shares[member] - 0.5;
    const double bend = line * line - 1.0 / 12;
    on_line += ranks[member] * line;
    on_bend += ranks[member] * bend;
    line_squares += line * line;
    bend_squares += bend * bend;
    rank_squares += ranks[member] * ranks[member];
  }
  if (rank_squares == 0) return {};
  const double correlation = on_line / std::sqrt(line_squares * rank_squares);
  const double by_bend = on_bend * on_bend / (bend_squares * rank_squares);
  return {.rank_correlation = correlation, .explained = std::min(1.0, correlation * correlation + by_bend)};
}

// As a share of the criterion; for pH, of its hydrogen ions.
double excess_over_criterion(const Endpoint& endpoint, const Verdict& verdict, double value) {
  const double beyond = verdict.bound == Bound::max ? value - verdict.criterion : verdict.criterion - value;
  if (endpoint.is_ph) return std::pow(10, beyond) - 1;
  return beyond / std::max(std::abs(verdict.criterion), negligible_mg_l(endpoint.pollutant));
}

// `worst` has each member's value.
Prospect prospect_for(const Ensemble& ensemble, std::span<const std::size_t> verdicts,
                      const std::vector<double>& worst) {
  const auto chance_within = [&](double Verdict::*limit) {
    const auto meets = [&](const MemberValues& values) {
      return std::ranges::all_of(verdicts, [&](std::size_t index) {
        return is_within(values[index], ensemble.as_given[index].bound, ensemble.as_given[index].*limit);
      });
    };
    return chance_of(static_cast<std::size_t>(std::ranges::count_if(ensemble.members, meets)), worst.size());
  };
  return {chance_within(&Verdict::criterion),
          chance_within(&Verdict::target),
          influences_on(worst, ensemble.shares),
          {sample_quantile(worst, 0.05), sample_quantile(worst, 0.5), sample_quantile(worst, 0.95)}};
}

std::vector<double> worst_of_members(const Ensemble& ensemble, const EndpointGroup& group) {
  std::vector<double> worst(ensemble.members.size());
  std::ranges::transform(ensemble.members, worst.begin(),
                         [&](const MemberValues& values) { return values[group.worst(values)]; });
  return worst;
}

}  // namespace

Chance chance_of(std::size_t met, std::size_t members) {
  constexpr double kZ = 1.959963984540054;
  const auto count = static_cast<double>(members);
  const double share = static_cast<double>(met) / count;
  const double weight = kZ * kZ / count;
  const double middle = (share + weight / 2) / (1 + weight);
  const double half = kZ * std::sqrt((share * (1 - share) + weight / 4) / count) / (1 + weight);
  return {share, met == 0 ? 0 : middle - half, met == members ? 1 : middle + half};
}

std::vector<Influence> influences_on(std::span<const double> values,
                                     const std::vector<std::vector<double>>& shares) {
  const std::vector<double> ranks = centred_ranks(values);
  // By luck, members x explained is chi-square with two degrees of freedom, whose tail is e^(-x/2).
  const double by_luck =
      2 * std::log(100 * static_cast<double>(shares.size())) / static_cast<double>(values.size());
  std::vector<Influence> influences;
  for (std::size_t input = 0; input < shares.size(); ++input) {
    Influence& influence = influences.emplace_back(influence_of(ranks, shares[input]));
    influence.input = input;
    influence.is_clear = influence.explained > by_luck;
  }
  std::ranges::stable_sort(influences, std::greater{}, &Influence::explained);
  return influences;
}

std::optional<double> sample_quantile(std::vector<double> values, double share) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  if (values.empty()) return std::nullopt;
  std::ranges::sort(values);
  const double rank = share * static_cast<double>(values.size() - 1);
  const auto below = static_cast<std::size_t>(rank);
  return std::lerp(values[below], values[std::min(below + 1, values.size() - 1)], rank - std::floor(rank));
}

Prospects prospects_of(const Scenario& scenario, const Ensemble& ensemble) {
  Prospects prospects{.groups = endpoint_groups(scenario, ensemble.as_given)};
  std::vector<double> greatest_excess(ensemble.members.size(), std::nan(""));
  for (const EndpointGroup& group : prospects.groups) {
    const std::vector<double> worst = worst_of_members(ensemble, group);
    prospects.of_group.push_back(prospect_for(ensemble, group.verdicts, worst));
    const Endpoint& endpoint = scenario.endpoints[group.first.endpoint];
    for (std::size_t member = 0; member < worst.size(); ++member) {
      greatest_excess[member] =
          std::fmax(greatest_excess[member], excess_over_criterion(endpoint, group.first, worst[member]));
    }
  }
  std::vector<std::size_t> every(ensemble.as_given.size());
  std::iota(every.begin(), every.end(), 0);
  prospects.all = prospect_for(ensemble, every, greatest_excess);
  prospects.all.percentiles = {};

  prospects.of_verdict.resize(every.size());
  for_each_index(every.size(), [&](std::size_t index) {
    const EndpointGroup alone{ensemble.as_given[index], {index}};
    Prospect& prospect = prospects.of_verdict[index];
    prospect = prospect_for(ensemble, alone.verdicts, worst_of_members(ensemble, alone));
    prospect.influences.resize(std::min<std::size_t>(prospect.influences.size(), 1));
    prospect.influences.shrink_to_fit();
  });
  return prospects;
}

}  // namespace loadline
