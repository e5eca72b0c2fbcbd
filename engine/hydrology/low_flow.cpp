#include "engine/hydrology/low_flow.hpp"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

namespace loadline {
namespace {

// The quantile of a Pearson III variable with mean 0 and deviation 1: a gamma variable of shape 4 / skew^2.
double frequency_factor(double skew, double probability) {
  const boost::math::policies::policy<boost::math::policies::promote_double<false>> in_doubles;
  if (std::abs(skew) < 0.01) {  // The shape grows without bound; the Cornish-Fisher series takes over.
    const double z = -std::numbers::sqrt2 * boost::math::erfc_inv(2 * probability, in_doubles);
    return z + (z * z - 1) * skew / 6 + (z * z - 7) * z * skew * skew / 144;
  }
  const double shape = 4 / (skew * skew);
  const double gamma = boost::math::gamma_p_inv(shape, skew > 0 ? probability : 1 - probability, in_doubles);
  return (gamma - shape) * skew / 2;
}

// Each window is summed afresh, so that a dry one is exactly 0.
double lowest_mean(std::span<const double> flows, std::size_t days) {
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t first = 0; first + days <= flows.size(); ++first) {
    const std::span<const double> window = flows.subspan(first, days);
    least = std::min(least, std::accumulate(window.begin(), window.end(), 0.0));
  }
  return least / static_cast<double>(days);
}

}  // namespace

std::vector<AnnualMinimum> annual_minima(Date start, std::span<const double> flows, std::size_t days,
                                         int first_month) {
  std::vector<AnnualMinimum> minima;
  for (int year = start.civil().year;; ++year) {
    const Date first = Date::of(year, first_month, 1);
    if (first < start) continue;
    const auto from = static_cast<std::size_t>(first - start);
    const auto to = static_cast<std::size_t>(Date::of(year + 1, first_month, 1) - start);
    if (to > flows.size()) return minima;
    const std::span<const double> of_year = flows.subspan(from, to - from);
    if (std::ranges::none_of(of_year, [](double flow) { return std::isnan(flow); }))
      minima.push_back({first, lowest_mean(of_year, days)});
  }
}

std::optional<double> low_flow(std::span<const double> minima, double years) {
  constexpr std::size_t kFewestYears = 3;  // For a skew.
  if (minima.size() < kFewestYears) return std::nullopt;
  std::vector<double> logs;
  for (const double flow : minima) {
    if (flow > 0) logs.push_back(std::log(flow));
  }
  // Conditional probability: P(Q <= q) = P(dry) + (1 - P(dry)) P(Q <= q | not dry).
  const auto count = static_cast<double>(logs.size());
  const double dry = static_cast<double>(minima.size() - logs.size()) / static_cast<double>(minima.size());
  if (1 / years <= dry + 1e-12) return 0.0;
  if (logs.size() < kFewestYears) return std::nullopt;

  const double mean = std::accumulate(logs.begin(), logs.end(), 0.0) / count;
  double squares = 0;
  double cubes = 0;
  for (const double value : logs) {
    squares += std::pow(value - mean, 2);
    cubes += std::pow(value - mean, 3);
  }
  const double deviation = std::sqrt(squares / (count - 1));
  if (deviation < 1e-12) return std::exp(mean);
  const double skew = count * cubes / ((count - 1) * (count - 2) * std::pow(deviation, 3));
  return std::exp(mean + deviation * frequency_factor(skew, (1 / years - dry) / (1 - dry)));
}

}  // namespace loadline
