#include "engine/transport/merging.hpp"

#include <algorithm>
#include <cmath>

namespace loadline {
namespace {

// jumps[i] is the greatest relative step, in any pollutant, from parcel i to the next.
void measure_jumps(PollutantSet pollutants, const Concentrations& mg_l, std::span<double> jumps) {
  std::ranges::fill(jumps, 0);
  for (const Pollutant pollutant : pollutants) {
    const double* value = mg_l[pollutant].data();
    const double negligible = negligible_mg_l(pollutant);
    for (std::size_t i = 0; i < jumps.size(); ++i) {
      const double scale = std::min(std::abs(value[i]), std::abs(value[i + 1])) + negligible;
      jumps[i] = std::max(jumps[i], std::abs(value[i + 1] - value[i]) / scale);
    }
  }
}

}  // namespace

void Boundaries::choose(const Timeline& timeline, double start_day, PollutantSet pollutants,
                        const Concentrations& mg_l, double tolerance) {
  const std::size_t last = timeline.size() - 1;
  thread_local Buffer<double> jumps;
  jumps.resize(last);
  measure_jumps(pollutants, mg_l, jumps);

  // Averaging a run of width w over a step j that lies x into it moves j x (w - x) / w of a day's mass.
  // The steps' errors add to (w sum(j x) - sum(j x^2)) / w.
  words_.assign(last / 64 + 1, 0);
  double start = start_day;
  double first_moment = 0;
  double second_moment = 0;
  for (std::size_t i = 0; i < last; ++i) {
    const double x = timeline.end[i] - start;
    const double width = timeline.end[i + 1] - start;
    first_moment += jumps[i] * x;
    second_moment += jumps[i] * x * x;
    if (timeline.day[i] != timeline.day[i + 1] || (first_moment - tolerance) * width > second_moment) {
      words_[i / 64] |= std::uint64_t{1} << (i % 64);
      start = timeline.end[i];
      first_moment = 0;
      second_moment = 0;
    }
  }
  words_[last / 64] |= std::uint64_t{1} << (last % 64);
}

void Averaging::plan_merge(const Timeline& timeline, double start_day, const Boundaries& boundaries,
                           Timeline& merged) {
  into.resize(timeline.size());
  weight.resize(timeline.size());
  merged.resize(timeline.size());
  std::uint32_t run = 0;
  double previous_end = start_day;
  for (std::size_t i = 0; i < timeline.size(); ++i) {
    into[i] = run;
    weight[i] = timeline.end[i] - previous_end;
    previous_end = timeline.end[i];
    merged.end[run] = timeline.end[i];
    merged.day[run] = timeline.day[i];
    run += static_cast<std::uint32_t>(boundaries.after(i));
  }
  runs = run;
  merged.resize(runs);

  thread_local Buffer<double> per_day;
  per_day.resize(runs);
  per_day[0] = 1 / (merged.end[0] - start_day);
  for (std::size_t i = 1; i < runs; ++i) per_day[i] = 1 / (merged.end[i] - merged.end[i - 1]);
  for (std::size_t i = 0; i < weight.size(); ++i) weight[i] *= per_day[into[i]];
}

void Averaging::plan_days(const Timeline& timeline, double start_day) {
  into = timeline.day;
  runs = into.back() + 1;
  weight.resize(timeline.size());
  weight[0] = timeline.end[0] - start_day;
  for (std::size_t i = 1; i < weight.size(); ++i) weight[i] = timeline.end[i] - timeline.end[i - 1];
}

void Averaging::apply(std::span<const double> mg_l, std::span<double> means) const {
  std::ranges::fill(means, 0);
  for (std::size_t i = 0; i < into.size(); ++i) means[into[i]] += weight[i] * mg_l[i];
}

}  // namespace loadline
