#include "optimizer/calibration/statistics.hpp"

#include <algorithm>
#include <cmath>

namespace loadline::calibration {
namespace {

constexpr int kSummer = 2;

int season_of(Date date) {
  return (date.civil().month - 1) / 3;
}

VolumeError volume_error(std::string_view name, double criterion, std::span<const Pair> flows,
                         std::optional<int> season = {}) {
  VolumeError result{name, criterion};
  double observed = 0;
  double simulated = 0;
  for (const Pair& day : flows) {
    if (season && season_of(day.date) != *season) continue;
    ++result.days;
    observed += day.observed;
    simulated += day.simulated;
  }
  if (observed > 0) result.error = simulated / observed - 1;
  return result;
}

std::vector<Pair> ranked(std::span<const Pair> flows) {
  std::vector<Pair> result(flows.begin(), flows.end());
  for (double Pair::*series : {&Pair::observed, &Pair::simulated}) {
    std::vector<double> values(flows.size());
    std::ranges::transform(flows, values.begin(), series);
    std::ranges::sort(values);
    for (std::size_t rank = 0; rank < values.size(); ++rank) result[rank].*series = values[rank];
  }
  return result;
}

std::vector<Pair> storm_flows(std::span<const Pair> flows) {
  constexpr std::size_t kWindow = 5;
  std::vector<Pair> storms;
  for (std::size_t first = 0; first + kWindow <= flows.size(); ++first) {
    const std::span<const Pair> window = flows.subspan(first, kWindow);
    if (window.back().date - window.front().date != static_cast<int>(kWindow) - 1) continue;
    Pair& day = storms.emplace_back(window[kWindow / 2]);
    day.observed -= std::ranges::min(window, {}, &Pair::observed).observed;
    day.simulated -= std::ranges::min(window, {}, &Pair::simulated).simulated;
  }
  return storms;
}

}  // namespace

Agreement agreement_of(std::span<const Pair> pairs) {
  Agreement result{pairs.size()};
  if (pairs.empty()) return result;
  const auto count = static_cast<double>(pairs.size());
  double observed_mean = 0;
  double simulated_mean = 0;
  for (const Pair& pair : pairs) {
    observed_mean += pair.observed / count;
    simulated_mean += pair.simulated / count;
  }
  double errors = 0;  // Sums of squares and products.
  double observed = 0;
  double simulated = 0;
  double both = 0;
  for (const Pair& pair : pairs) {
    errors += std::pow(pair.simulated - pair.observed, 2);
    observed += std::pow(pair.observed - observed_mean, 2);
    simulated += std::pow(pair.simulated - simulated_mean, 2);
    both += (pair.observed - observed_mean) * (pair.simulated - simulated_mean);
  }
  result.bias = simulated_mean - observed_mean;
  if (observed_mean != 0) result.bias_share = *result.bias / std::abs(observed_mean);
  if (pairs.size() > 1) result.s = std::sqrt(errors / (count - 1));
  // Equal values differ from their mean by rounding.
  const auto varies = [&](double squares, double mean) { return squares > 1e-20 * count * mean * mean; };
  if (!varies(observed, observed_mean)) return result;
  result.nse = 1 - errors / observed;
  if (!varies(simulated, simulated_mean)) return result;
  const double correlation = both / std::sqrt(observed * simulated);
  result.r2 = correlation * correlation;
  if (result.bias_share)
    result.kge = 1 - std::hypot(correlation - 1, std::sqrt(simulated / observed) - 1, *result.bias_share);
  return result;
}

std::vector<VolumeError> volume_errors(std::span<const Pair> flows) {
  const std::vector<Pair> by_rank = ranked(flows);
  const std::vector<Pair> storms = storm_flows(flows);
  return {volume_error("total", 0.1, flows),
          volume_error("lowest 50%", 0.1, std::span(by_rank).first(flows.size() / 2)),
          volume_error("highest 10%", 0.15, std::span(by_rank).last(flows.size() / 10)),
          volume_error("summer", 0.3, flows, kSummer),
          volume_error("fall", 0.3, flows, 3),
          volume_error("winter", 0.3, flows, 0),
          volume_error("spring", 0.3, flows, 1),
          volume_error("storms", 0.2, storms),
          volume_error("summer storms", 0.5, storms, kSummer)};
}

}  // namespace loadline::calibration
