#include "optimizer/optimal/pollutant_search.hpp"

#include <algorithm>
#include <cmath>

#include "engine/numerics/wavefront.hpp"
#include "optimizer/optimal/cut_program.hpp"
#include "optimizer/optimal/refinement.hpp"

namespace loadline {
namespace {

constexpr int kMostRounds = 60;
constexpr int kMostRestarts = 8;

Verdict verdict_on(const Watched& one, std::size_t day) {
  Verdict verdict = one.standing.verdict;
  verdict.day = day;
  verdict.value = verdict.target;
  return verdict;
}

class PollutantSearch {
 public:
  PollutantSearch(ParcelSolver& solver, const Levers& levers, const OptimalOptions& options,
                  Pollutant pollutant)
      : levers_(levers),
        options_(options),
        pollutant_(pollutant),
        watch_(solver, pollutant),
        best_(levers.levers.size()) {
    is_dear_ = solver.model().equilibrium != nullptr;
    linear_ = is_linear(solver.model(), levers.controls_at(best_));
  }

  // One program is enough where the problem is linear and no day is excused. Otherwise the days are chosen
  // again, and the tangents taken again, about each answer, for as long as that helps.
  void search() {
    std::vector<double> settings = best_;
    std::optional<std::pair<bool, double>> best_merit;
    for (int restart = 0; restart < (is_dear_ ? 2 : kMostRestarts); ++restart) {
      if (restart == 0 || !linear_) {
        linearize(settings);
      } else {
        watch_.observe(levers_.controls_at(settings), true);
      }
      const bool holds = hold_worst_days(settings);
      const std::pair merit{!holds, levers_.cost_at(settings)};
      const bool settled =
          best_merit && holds && merit.second > best_merit->second * (1 - 1e-4) && !best_merit->first;
      if (!best_merit || merit < *best_merit) {
        best_merit = merit;
        best_ = settings;
      }
      if (settled || (linear_ && !watch_.excuses_days())) break;
    }
    if (!linear_ && !is_dear_ && !options_.strict_tiers && !options_.greatest_spread)
      refine(levers_, watch_, best_);
    if (best_ == settings) return;
    linearize(best_);
    program_->update(*sensitivity_, best_);
    program_->solve();
  }

  PollutantAnswer answer(const std::vector<PerPollutant<CutRange>>& ranges) {
    PollutantAnswer answer{.controls = levers_.controls_at(best_), .excuses_days = watch_.excuses_days()};
    explain(ranges, answer);
    if (linear_) answer.lower_bound = program_->lower_bound();
    for (const std::vector<std::size_t>& conflict : program_->conflicts()) {
      Conflict& verdicts = answer.conflicts.emplace_back();
      for (const std::size_t watched : conflict)
        verdicts.push_back(watch_.endpoints[watched].standing.verdict);
    }
    return answer;
  }

 private:
  void linearize(std::span<const double> settings) {
    program_.reset();
    sensitivity_.reset();
    for (Watched& one : watch_.endpoints) {
      one.days_in_program = 0;
      one.allowance = 0;
    }
    sensitivity_.emplace(watch_.observe_and_record(levers_.controls_at(settings), true));
    program_.emplace(levers_, watch_, options_);
  }

  // Solves, simulates, adds the days that fail, and repeats. The watch has just simulated `settings`.
  bool hold_worst_days(std::vector<double>& settings) {
    for (int round = 0; round < (linear_ ? kMostRounds : kMostRounds / 5); ++round) {
      program_->update(*sensitivity_, settings);
      std::vector<double> next = program_->solve();
      if (next == settings) break;
      settings = std::move(next);
      watch_.observe(levers_.controls_at(settings), false);
      if (watch_.all_within_allowance()) break;
    }
    program_->update(*sensitivity_, settings);
    return watch_.all_within_allowance();
  }

  void explain(const std::vector<PerPollutant<CutRange>>& ranges, PollutantAnswer& answer) {
    program_->find_prices();
    std::vector<const CutProgram::HeldDay*> binding;
    for (const CutProgram::HeldDay& day : program_->held_days()) {
      if (program_->price(day) > 1e-9) binding.push_back(&day);
    }
    std::ranges::stable_sort(binding, {}, [](const CutProgram::HeldDay* day) { return day->watched; });
    answer.bindings.resize(binding.size());
    for_each_index(binding.size(), [&](std::size_t i) {
      answer.bindings[i] = describe(*binding[i], ranges, answer.controls);
    });

    std::map<std::size_t, double> values;
    for (std::size_t i = 0; i < binding.size(); ++i) {
      const double direction = watch_.endpoints[binding[i]->watched].judge.fails_on_excess() ? 1 : -1;
      for (const Contribution& part : answer.bindings[i].contributions) {
        values[part.source] += direction * answer.bindings[i].price * part.mg_l_per_kg_yr;
      }
    }
    for (const auto& [source, value] : values) {
      if (value != 0) answer.values.push_back({source, pollutant_, value});
    }
  }

  Binding describe(const CutProgram::HeldDay& held, const std::vector<PerPollutant<CutRange>>& ranges,
                   const Controls& controls) const {
    const Watched& one = watch_.endpoints[held.watched];
    DayFormula mean = one.judge.formula(one.point, one.days[held.place]);
    const double excess_per_mg_l = std::abs(mean.weight) * static_cast<double>(mean.days.size());
    mean.weight = 1 / static_cast<double>(mean.days.size());
    Binding binding{verdict_on(one, one.days[held.place]), program_->price(held) * excess_per_mg_l};
    double acid_mg_l = 0;
    double alkaline_mg_l = 0;
    for (const Gradient::OfSource& of : sensitivity_->gradient(one.point, mean).sources) {
      const double full_kg_yr = ranges[of.source][pollutant_].full_kg_yr;
      const double mg_l = of.fixed + of.per_remaining * controls.remaining[of.source][pollutant_];
      binding.contributions.push_back(
          {of.source, mg_l, 0, full_kg_yr > 0 ? of.per_remaining / full_kg_yr : 0});
      (mg_l > 0 ? acid_mg_l : alkaline_mg_l) += mg_l;
    }
    for (Contribution& part : binding.contributions) {
      if (part.mg_l != 0) part.share = part.mg_l / (part.mg_l > 0 ? acid_mg_l : alkaline_mg_l);
    }
    std::ranges::stable_sort(binding.contributions, std::greater{},
                             [](const Contribution& part) { return std::abs(part.mg_l); });
    return binding;
  }

  const Levers& levers_;
  const OptimalOptions& options_;
  Pollutant pollutant_;
  bool linear_ = true;
  bool is_dear_ = false;  // Each simulation is, and its slopes are too rough to refine an answer by.
  Watch watch_;
  std::optional<Sensitivity> sensitivity_;
  std::optional<CutProgram> program_;
  std::vector<double> best_;
};

}  // namespace

bool is_linear(const Model& model, const Controls& controls) {
  return std::ranges::count(model.takes_sub_steps, true) == 0 &&
         std::ranges::all_of(controls.trains, &Train::empty);
}

PollutantAnswer least_cuts(ParcelSolver& solver, const Levers& levers, const OptimalOptions& options,
                           const std::vector<PerPollutant<CutRange>>& ranges, Pollutant pollutant) {
  PollutantSearch search(solver, levers, options, pollutant);
  search.search();
  return search.answer(ranges);
}

}  // namespace loadline
