#include "engine/transport/merging.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "engine/numerics/vector_math.hpp"

namespace loadline {
namespace {

// `value` or 0, without a branch.
double kept_if(bool keep, double value) {
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(value) & (0 - static_cast<std::uint64_t>(keep)));
}

}  // namespace

void Boundaries::choose(const Timeline& timeline, double start_day, PollutantSet pollutants,
                        const Concentrations& mg_l, double tolerance) {
  const std::size_t last = timeline.size() - 1;
  thread_local Buffer<double> jumps;
  jumps.assign(last, 0);
  for (const Pollutant pollutant : pollutants) {
    vector_math::raise_to_relative_jumps(mg_l[pollutant], negligible_mg_l(pollutant), jumps);
  }

  // Averaging a run of width w over a step j that lies x into it moves j x (w - x) / w of a day's mass.
  // The steps' errors add to (w sum(j x) - sum(j x^2)) / w.
  struct Run {
    double start;
    double first_moment = 0;
    double second_moment = 0;
  };
  thread_local Buffer<std::uint8_t> ends;
  ends.assign((last / 64 + 1) * 64, 0);
  const auto visit = [&, end = timeline.end.data(), day = timeline.day.data(), jump = jumps.data(),
                      out = ends.data()](Run& run, std::size_t i) {
    const double x = end[i] - run.start;
    const double first = run.first_moment + jump[i] * x;
    const double second = run.second_moment + jump[i] * x * x;
    const bool agrees = (first - tolerance) * (end[i + 1] - run.start) <= second;
    const bool goes_on = (static_cast<unsigned>(agrees) & static_cast<unsigned>(day[i] == day[i + 1])) != 0;
    out[i] = goes_on ? 0 : 1;
    run = {std::max(run.start, kept_if(!goes_on, end[i])), kept_if(goes_on, first), kept_if(goes_on, second)};
  };
  // Each decision waits on the one before, but not across a midnight: four stretches of days go in step.
  constexpr std::size_t kStretches = 4;
  std::array<std::size_t, kStretches + 1> from{};
  std::array<Run, kStretches> runs{};
  from.back() = last;
  for (std::size_t k = 0; k < kStretches; ++k) {
    const std::uint32_t day = timeline.day[k * last / kStretches];
    from[k] = static_cast<std::size_t>(std::ranges::lower_bound(timeline.day, day) - timeline.day.begin());
    runs[k] = {start_day + day};
  }
  std::size_t shortest = last;
  for (std::size_t k = 0; k < kStretches; ++k) shortest = std::min(shortest, from[k + 1] - from[k]);
  for (std::size_t i = 0; i < shortest; ++i) {
    for (std::size_t k = 0; k < kStretches; ++k) visit(runs[k], from[k] + i);
  }
  for (std::size_t k = 0; k < kStretches; ++k) {
    for (std::size_t i = from[k] + shortest; i < from[k + 1]; ++i) visit(runs[k], i);
  }
  ends[last] = 1;

  bits_.resize(last / 8 + 1);
  for (std::size_t byte = 0; byte < bits_.size(); ++byte) {
    unsigned bits = 0;
    for (unsigned bit = 0; bit < 8; ++bit) bits |= static_cast<unsigned>(ends[8 * byte + bit]) << bit;
    bits_[byte] = static_cast<std::uint8_t>(bits);
  }
}

void Averaging::plan_merge(const Timeline& timeline, double start_day, const Boundaries& boundaries,
                           Timeline& merged) {
  const std::size_t count = timeline.size();
  into.resize(count);
  merged.resize(count);
  std::uint32_t run = 0;
  for (std::size_t i = 0; i < count; ++i) {
    into[i] = run;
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
  weight.resize(count);
  vector_math::look_up(per_day, into, weight.data());
  weight[0] *= timeline.end[0] - start_day;
  for (std::size_t i = 1; i < count; ++i) weight[i] *= timeline.end[i] - timeline.end[i - 1];
}

void Averaging::plan_days(const Timeline& timeline, double start_day) {
  into = timeline.day;
  runs = into.back() + 1;
  weight.resize(timeline.size());
  weight[0] = timeline.end[0] - start_day;
  for (std::size_t i = 1; i < weight.size(); ++i) weight[i] = timeline.end[i] - timeline.end[i - 1];
}

void Averaging::apply(PollutantSet pollutants, const PerPollutant<const double*>& mg_l,
                      const PerPollutant<double*>& means) const {
  for (const Pollutant pollutant : pollutants) std::fill_n(means[pollutant], runs, 0);
  in_groups(pollutants, [&](auto group) {
    const auto from = pick(group, mg_l);
    const auto to = pick(group, means);
    for (std::size_t i = 0; i < into.size(); ++i) {
      const double share = weight[i];
      const std::uint32_t run = into[i];
      for (std::size_t k = 0; k < group.size(); ++k) to[k][run] += share * from[k][i];
    }
  });
}

}  // namespace loadline
