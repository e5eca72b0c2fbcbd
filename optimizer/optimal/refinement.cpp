#include "optimizer/optimal/refinement.hpp"

#include <algorithm>

#include "engine/numerics/wavefront.hpp"
#include "optimizer/search/smooth_program.hpp"

namespace loadline {
namespace {

constexpr std::size_t kMostLevers = 250;
constexpr double kRoughAim = 2e-5;  // Sub-steps make the simulation a little rough.

}  // namespace

void refine(const Levers& levers, Watch& watch, std::vector<double>& settings) {
  if (levers.levers.empty() || levers.levers.size() > kMostLevers) return;
  watch.observe(levers.controls_at(settings), true);
  const bool held_before = watch.all_within_allowance();
  std::vector<std::pair<std::size_t, std::size_t>> days;
  for (std::size_t index = 0; index < watch.endpoints.size(); ++index) {
    const Watched& one = watch.endpoints[index];
    for (std::size_t place = 0; place < one.days.size(); ++place) {
      if (!one.is_excused(one.days[place]) && one.excesses[place] > one.allowance - 0.2)
        days.emplace_back(index, place);
    }
  }
  const double cost_scale = std::max(levers.cost_at(settings), 1e-9);
  // A dose is measured against what it is now, so that every variable is of order 1.
  std::vector<double> unit(settings.size(), 1);
  SmoothProgram program{
      .lower = std::vector(settings.size(), 0.0), .constraints = days.size(), .most_evaluations = 25};
  for (std::size_t lever = 0; lever < settings.size(); ++lever) {
    if (!levers.levers[lever].category) unit[lever] = std::max(10.0, settings[lever]);
    program.upper.push_back(levers.pieces[levers.levers[lever].pieces.last()].to / unit[lever]);
  }
  const auto settings_at = [&](std::span<const double> x) {
    std::vector<double> at(x.size());
    std::ranges::transform(x, unit, at.begin(), std::multiplies{});
    return at;
  };
  program.evaluate = [&](std::span<const double> x, SmoothValues& values) {
    const std::vector<double> at = settings_at(x);
    const auto is_in_use = [&](std::size_t index) {
      const LeverPiece& piece = levers.pieces[index];
      return at[piece.lever] >= piece.from &&
             (at[piece.lever] < piece.to || index == levers.levers[piece.lever].pieces.last());
    };
    values.objective = levers.cost_at(at) / cost_scale;
    for (std::size_t index = 0; index < levers.pieces.size(); ++index) {
      const LeverPiece& piece = levers.pieces[index];
      if (is_in_use(index)) values.gradient[piece.lever] = piece.cost * unit[piece.lever] / cost_scale;
    }
    const Sensitivity sensitivity = watch.observe_and_record(levers.controls_at(at), false);
    for_each_index(days.size(), [&](std::size_t row) {
      const Watched& one = watch.endpoints[days[row].first];
      values.constraints[row] = one.excesses[days[row].second] - one.allowance + kRoughAim;
      const DayFormula& formula = one.formulas[days[row].second];
      for (const auto& [piece, slope] : levers.slopes(sensitivity.gradient(one.point, formula))) {
        if (is_in_use(piece))
          values.slope(row, levers.pieces[piece].lever) = slope * unit[levers.pieces[piece].lever];
      }
    });
  };
  std::vector<double> start(settings.size());
  std::ranges::transform(settings, unit, start.begin(), std::divides{});
  const std::vector<double> found = settings_at(minimize_smooth(program, start));
  watch.observe(levers.controls_at(found), false);
  if (watch.all_within_allowance() && (!held_before || levers.cost_at(found) < levers.cost_at(settings)))
    settings = found;
}

}  // namespace loadline
