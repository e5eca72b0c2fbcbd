#include "optimizer/uncertainty/sweep.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "engine/numerics/wavefront.hpp"

namespace loadline {
namespace {

constexpr int kHalvings = 8;

MemberValues values_at(Scenario scenario, const VariedParameter& parameter, double setting) {
  parameter.apply(scenario, setting);
  MemberValues values;
  with_threads(1, [&] { values = values_in(verdicts_alone(scenario)); });
  return values;
}

void choose_settings(Sweep& sweep, double own) {
  const SweepRange& range = sweep.range;
  for (std::size_t step = 0; step < range.steps; ++step) {
    const double setting =
        std::lerp(range.from, range.to, static_cast<double>(step) / static_cast<double>(range.steps - 1));
    if (std::abs(setting - own) > 1e-9 * (range.to - range.from)) sweep.settings.push_back(setting);
  }
  const auto place = sweep.settings.insert(std::ranges::upper_bound(sweep.settings, own), own);
  sweep.as_given = static_cast<std::size_t>(place - sweep.settings.begin());
}

// Walks out from the scenario as given to the first step that fails, and then halves that step.
std::optional<double> last_to_pass(const Scenario& scenario, const Sweep& sweep, const EndpointGroup& group,
                                   bool upward) {
  const std::size_t end = upward ? sweep.settings.size() - 1 : 0;
  for (std::size_t step = sweep.as_given; step != end;) {
    double passes = sweep.settings[step];
    step = upward ? step + 1 : step - 1;
    if (group.meets_criterion(sweep.values[step])) continue;
    double fails = sweep.settings[step];
    for (int halving = 0; halving < kHalvings; ++halving) {
      const double middle = (passes + fails) / 2;
      (group.meets_criterion(values_at(scenario, sweep.range.parameter, middle)) ? passes : fails) = middle;
    }
    return passes;
  }
  return std::nullopt;
}

}  // namespace

Sweep run_sweep(const Scenario& scenario, const SweepRange& range, std::span<const EndpointGroup> groups,
                const Progress& progress) {
  Sweep sweep{.range = range};
  choose_settings(sweep, range.parameter.as_given(scenario));
  const std::string step_name = "Sweeping " + range.parameter.name;
  std::atomic<std::size_t> finished = 0;
  const auto count_one = [&] {
    const auto tasks = static_cast<double>(sweep.settings.size() + 2 * groups.size());
    if (progress) progress(step_name, static_cast<double>(++finished) / tasks);
  };

  sweep.values.resize(sweep.settings.size());
  sweep.values[sweep.as_given] = values_in(verdicts_alone(scenario));
  count_one();
  for_each_index(sweep.settings.size(), [&](std::size_t step) {
    if (step == sweep.as_given) return;
    sweep.values[step] = values_at(scenario, range.parameter, sweep.settings[step]);
    count_one();
  });

  for (const EndpointGroup& group : groups)
    sweep.tolerances.push_back({.met_as_given = group.meets_criterion(sweep.values[sweep.as_given])});
  for_each_index(2 * groups.size(), [&](std::size_t side) {
    SweepTolerance& tolerance = sweep.tolerances[side / 2];
    const bool upward = side % 2 == 1;
    if (tolerance.met_as_given)
      (upward ? tolerance.highest : tolerance.lowest) =
          last_to_pass(scenario, sweep, groups[side / 2], upward);
    count_one();
  });
  return sweep;
}

}  // namespace loadline
