#include "engine/land/potency.hpp"

#include <algorithm>
#include <limits>

namespace loadline {

PotencyFit fit_potency(std::span<const IronAndSolids> samples) {
  PotencyFit fit;
  IronAndSolids mean;
  double solids_squares = 0;
  double iron_squares = 0;
  double products = 0;
  for (const IronAndSolids& sample : samples) {  // Welford's updates.
    if (sample.tss_mg_l < 2) continue;
    const auto count = static_cast<double>(++fit.samples);
    const double solids_step = sample.tss_mg_l - mean.tss_mg_l;
    const double iron_step = sample.fe_mg_l - mean.fe_mg_l;
    mean.tss_mg_l += solids_step / count;
    mean.fe_mg_l += iron_step / count;
    solids_squares += solids_step * (sample.tss_mg_l - mean.tss_mg_l);
    iron_squares += iron_step * (sample.fe_mg_l - mean.fe_mg_l);
    products += solids_step * (sample.fe_mg_l - mean.fe_mg_l);
  }
  if (solids_squares <= 0) return fit;
  fit.slope = products / solids_squares;
  fit.intercept_mg_l = mean.fe_mg_l - *fit.slope * mean.tss_mg_l;
  fit.r_squared = iron_squares > 0 ? *fit.slope * products / iron_squares : 0;
  return fit;
}

// The best groups are runs of the sorted slopes, so dynamic programming finds them (Fisher, 1958).
std::vector<SlopeGroup> group_slopes(std::vector<double> slopes, std::size_t count) {
  std::ranges::sort(slopes);
  std::vector<double> sums{0};
  for (const double slope : slopes) sums.push_back(sums.back() + slope);
  const auto mean_of = [&](std::size_t first, std::size_t end) {
    return (sums[end] - sums[first]) / static_cast<double>(end - first);
  };
  // For the first `end` slopes in so many groups: the greatest sum of size x mean^2, and the last group's
  // start.
  struct Split {
    double score = -std::numeric_limits<double>::infinity();
    std::size_t first = 0;
  };
  count = std::min(count, slopes.size());
  std::vector<std::vector<Split>> best(count + 1, std::vector<Split>(slopes.size() + 1));
  best[0][0].score = 0;
  for (std::size_t groups = 1; groups <= count; ++groups) {
    for (std::size_t end = groups; end <= slopes.size(); ++end) {
      for (std::size_t first = groups - 1; first < end; ++first) {
        const double score = best[groups - 1][first].score + mean_of(first, end) * (sums[end] - sums[first]);
        if (score > best[groups][end].score) best[groups][end] = {score, first};
      }
    }
  }
  std::vector<SlopeGroup> found(count);
  for (std::size_t groups = count, end = slopes.size(); groups > 0; --groups) {
    const std::size_t first = best[groups][end].first;
    found[groups - 1] = {slopes[end - 1], mean_of(first, end)};
    end = first;
  }
  return found;
}

}  // namespace loadline
