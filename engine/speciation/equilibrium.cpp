#include "engine/speciation/equilibrium.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "engine/speciation/iteration.hpp"

namespace loadline::speciation {
namespace {

constexpr double kMostTotalMolKg = 100;

// Each test fails for what is not a number.
bool is_possible(const Problem& problem) {
  bool possible = problem.temperature_c >= -10 && problem.temperature_c <= 100 && problem.clay_eq_kg >= 0 &&
                  problem.clay_eq_kg <= kMostTotalMolKg;
  for (const Component component : kComponents) {
    const double total = problem.totals[component];
    possible =
        possible && total >= (component == Component::h ? -kMostTotalMolKg : 0) && total <= kMostTotalMolKg;
  }
  return possible;
}

Equilibrium unsolved(const Amounts& totals) {
  Equilibrium result;
  for (const Component component : kComponents) {
    const double total = totals[component];
    result.dissolved[component] =
        std::isfinite(total) && (component == Component::h || total > 0) ? total : 0;
  }
  result.log_activity.values.fill(kAbsentLog);
  result.log_activity[Component::h] = -result.ph;
  result.saturation_index.values.fill(kAbsentLog);
  return result;
}

// A titration in outline: base goes to strong acid and ferric iron, then to aluminum, CO2, and the rest.
double guess_ph(const Amounts& totals, const Conditions& conditions) {
  using enum Component;
  const double strong_acid = totals[h] - 2 * totals[co3] + 3 * totals[fe3];
  if (strong_acid > 0) return -std::log10(strong_acid / 2 + 3e-5);
  const double base = -strong_acid - 3 * totals[al];
  if (base <= 0) return totals[al] > 0 ? 5 : 6;
  if (conditions.log_pco2_atm) return std::clamp(7.8 - *conditions.log_pco2_atm + std::log10(base), 5.0, 9.0);
  if (base < totals[co3]) return std::clamp(6.35 + std::log10(base / (totals[co3] - base)), 5.0, 8.0);
  const double hydroxide = base - 2 * (totals[co3] + totals[fe2] + totals[mn]);
  return hydroxide > 1e-4 ? 13.5 + std::log10(hydroxide) : 8.5;
}

WarmStart cold_start(const Amounts& totals, const Conditions& conditions) {
  const double ph = conditions.ph ? *conditions.ph : guess_ph(totals, conditions);
  const double proton = std::exp(-std::numbers::ln10 * ph);
  WarmStart start{.totals = totals, .ionic_strength = proton + 1e-14 / proton};
  for (const Component component : kComponents) {
    if (component == Component::h) continue;
    const double total = totals[component];
    start.ln_activity[component] = std::log(std::max(total, kLeastTotal) / 2);
    const int charge = std::min(std::abs(kComponentCharges[component]), component == Component::co3 ? 1 : 2);
    start.ionic_strength += 0.35 * charge * charge * total;
  }
  start.ionic_strength = std::min(start.ionic_strength, 0.5);
  start.ln_activity[Component::h] = -std::numbers::ln10 * ph;
  start.ln_activity[Component::co3] -= std::log(1 + 2e10 * proton + 5e16 * proton * proton);
  return start;
}

// Makes the problem safe to iterate on, as pure water if it is impossible. Returns whether it is possible.
bool prepare(const Conditions& conditions, Problem& problem, WarmStart& start) {
  const bool possible = is_possible(problem);
  if (!possible) problem = {};
  problem.is_cold = !possible || !(start.ionic_strength > 0);
  if (problem.is_cold) start = cold_start(problem.totals, conditions);
  return possible;
}

// For a sample that has failed, alone: from a cold start if it has not had one, and then in careful steps.
void try_again(const System& system, Conditions conditions, Problem problem, WarmStart& start,
               Equilibrium& result) {
  for (const bool is_careful : {false, true}) {
    if (!is_careful && problem.is_cold) continue;
    conditions.is_careful = is_careful;
    problem.is_cold = true;
    start = cold_start(problem.totals, conditions);
    const std::uint16_t spent = result.iterations;
    iterate(system, conditions, {&problem, 1}, {&start, 1}, {&result, 1});
    result.iterations += spent;
    if (result.solved) return;
  }
}

Equilibrium solve_one(const System& system, const Water& water, std::optional<double> ph, WarmStart& start) {
  const Conditions conditions{water.clay_eq_kg > 0 && !system.on_clay.empty(), water.log_pco2_atm, ph};
  Problem problem{water.totals, water.temperature_c, water.clay_eq_kg};
  if (ph) problem.totals[Component::h] = 0;
  Equilibrium result;
  if (std::abs(water.log_pco2_atm.value_or(0)) <= 20 && std::abs(ph.value_or(0)) <= 20 &&
      prepare(conditions, problem, start)) {
    iterate(system, conditions, {&problem, 1}, {&start, 1}, {&result, 1});
    if (!result.solved) try_again(system, conditions, problem, start, result);
  }
  if (result.solved) return result;
  start = {};
  return unsolved(water.totals);
}

Problem problem_at(const Samples& samples, std::size_t index) {
  Problem problem{.temperature_c = samples.temperature_c[index],
                  .clay_eq_kg = samples.clay_eq_kg.empty() ? 0 : samples.clay_eq_kg[index]};
  for (const Component component : kComponents)
    problem.totals[component] = samples.totals[component].empty() ? 0 : samples.totals[component][index];
  return problem;
}

}  // namespace

EquilibriumSolver::EquilibriumSolver(const Thermodynamics& constants, const EquilibriumOptions& options)
    : system_(std::make_shared<const System>(constants, options)) {}

std::size_t EquilibriumSolver::solve(const Samples& samples, std::span<WarmStart> starts,
                                     std::span<Equilibrium> results) const {
  const auto is_short = [&](std::span<const double> values) {
    return !values.empty() && values.size() < results.size();
  };
  if (starts.size() < results.size() || samples.temperature_c.size() < results.size() ||
      is_short(samples.clay_eq_kg) || std::ranges::any_of(samples.totals.values, is_short))
    throw std::invalid_argument("a batch of samples has fewer inputs than results");

  constexpr std::size_t kChunk = 4 * kLanes;
  const Conditions conditions{.has_clay = !samples.clay_eq_kg.empty() && !system_->on_clay.empty()};
  std::array<Problem, kChunk> problems;
  std::array<bool, kChunk> possible{};
  std::size_t failures = 0;
  for (std::size_t first = 0; first < results.size(); first += kChunk) {
    const std::size_t count = std::min(kChunk, results.size() - first);
    for (std::size_t i = 0; i < count; ++i) {
      problems[i] = problem_at(samples, first + i);
      possible[i] = prepare(conditions, problems[i], starts[first + i]);
    }
    iterate(*system_, conditions, std::span(problems).first(count), starts.subspan(first, count),
            results.subspan(first, count));
    for (std::size_t i = 0; i < count; ++i) {
      Equilibrium& result = results[first + i];
      if (possible[i] && !result.solved)
        try_again(*system_, conditions, problems[i], starts[first + i], result);
      if (possible[i] && result.solved) continue;
      result = unsolved(problem_at(samples, first + i).totals);
      starts[first + i] = {};
      ++failures;
    }
  }
  return failures;
}

Equilibrium EquilibriumSolver::solve(const Water& water) const {
  WarmStart start;
  return solve(water, start);
}

Equilibrium EquilibriumSolver::solve(const Water& water, WarmStart& start) const {
  return solve_one(*system_, water, std::nullopt, start);
}

Equilibrium EquilibriumSolver::solve_at_ph(const Water& water, double ph) const {
  WarmStart start;
  return solve_one(*system_, water, ph, start);
}

const Thermodynamics& EquilibriumSolver::constants() const {
  return system_->constants;
}

const EquilibriumOptions& EquilibriumSolver::options() const {
  return system_->options;
}

}  // namespace loadline::speciation
