#include "engine/equilibrium/water_batch.hpp"

#include <algorithm>

namespace loadline {
namespace {

speciation::EquilibriumSolver solver_for(const EquilibriumSettings& settings, double tolerance) {
  return {settings.constants,
          {.solids = {speciation::Solid::ferrihydrite, settings.aluminum_solid},
           .iron_oxide_sorption = settings.processes.sorption,
           .tolerance = tolerance}};
}

}  // namespace

StreamSolvers::StreamSolvers(const EquilibriumSettings& settings)
    : stepping(solver_for(settings, 2e-2)), reporting(solver_for(settings, 1e-3)) {}

void WaterBatch::clear() {
  for (std::vector<double>& totals : totals_.values) totals.clear();
  temperature_c_.clear();
  clay_.clear();
}

void WaterBatch::add(const StreamWater& water, double temperature_c) {
  for (const speciation::Component component : speciation::kComponents) {
    const double total = water.totals[component];
    // Rounding may leave less than nothing.
    totals_[component].push_back(component == speciation::Component::h || total > 1e-30 ? total : 0);
  }
  temperature_c_.push_back(temperature_c);
  if (clay_eq_l_ == 0) return;
  // The clay comes full of calcium, which it trades. Empty, it would strip the water of its acid.
  clay_.push_back(clay_eq_l_);
  totals_[speciation::Component::ca].back() += clay_eq_l_ / 2;
}

void WaterBatch::solve(const speciation::EquilibriumSolver& solver, std::size_t first, std::size_t count) {
  if (results_.size() < temperature_c_.size()) results_.resize(temperature_c_.size());
  speciation::Samples samples{.temperature_c = std::span(temperature_c_).subspan(first, count)};
  for (const speciation::Component component : speciation::kComponents)
    samples.totals[component] = std::span(totals_[component]).subspan(first, count);
  if (!clay_.empty()) samples.clay_eq_kg = std::span(clay_).subspan(first, count);
  solver.solve(samples, std::span(starts).subspan(first, count), std::span(results_).subspan(first, count));
}

void WaterBatch::solve(const speciation::EquilibriumSolver& solver) {
  solve(solver, 0, temperature_c_.size());
}

void WaterBatch::solve_in_turn(const speciation::EquilibriumSolver& solver) {
  starts.clear();
  while (starts.size() < temperature_c_.size()) {
    const std::size_t first = starts.size();
    starts.resize(std::min(temperature_c_.size(), first + speciation::EquilibriumSolver::kLanes), latest_);
    solve(solver, first, starts.size() - first);
    latest_ = starts.back();
  }
}

}  // namespace loadline
