#include "optimizer/design/selection.hpp"

#include <algorithm>

#include "optimizer/design/mixture_program.hpp"

namespace loadline {
namespace {

// After either of these only the dive in hand is finished, trying one branch where it can.
constexpr std::size_t kMostSolves = 500;
constexpr double kMostWork = 3e9;
constexpr double kGap = 0.002;

// Excusing other days can only help, since the mixture in hand stays feasible.
Mixture settle_excused_days(Workbench& bench, MixtureProgram& program, std::span<const Decision> kept) {
  Mixture mixture = program.solve_all_days(kept);
  const bool any = std::ranges::any_of(bench.trials.requirements, [](const Requirement& need) {
    return need.judge && need.judge->excuses_days();
  });
  for (int round = 0; any && round < 8 && !mixture.sites.empty(); ++round) {
    const double before = mixture.objective;
    bench.excuse_worst_days(program.changes_of(mixture));
    program.refresh_rows();
    mixture = program.solve_all_days(kept);
    if (mixture.objective > before * (1 - kGap)) break;
  }
  return mixture;
}

// The open question that matters most: first a reach partly given up, then the costliest site that mixes
// layouts.
std::optional<Decision> next_question(const Workbench& bench, const Mixture& mixture,
                                      std::span<const Decision> taken) {
  std::optional<Decision> question;
  double most = 0;
  for (const auto& [reach, share] : mixture.given_up) {
    const bool decided = std::ranges::any_of(
        taken, [key = reach](const Decision& one) { return one.of_reach && one.index == key; });
    const double stake = share * bench.trials.scenario().reaches[reach].length_m;
    if (decided || share > 1 - 1e-7 || stake <= most) continue;
    most = stake;
    question = Decision{.of_reach = true, .index = reach};
  }
  if (question) return question;
  for (std::size_t site = 0; site < mixture.sites.size(); ++site) {
    std::map<std::size_t, double> usd_by_layout;
    for (const Share& part : mixture.sites[site]) {
      const Candidate& train = bench.sites[site].trains[part.candidate];
      usd_by_layout[train.layout] += part.share * train.cost_usd + (train.depth > 0 ? 1e-9 : 0);
    }
    if (usd_by_layout.size() < 2) continue;
    const auto costliest =
        std::ranges::max_element(usd_by_layout, {}, [](const auto& entry) { return entry.second; });
    if (costliest->second <= most) continue;
    most = costliest->second;
    question = Decision{.index = site, .layout = costliest->first};
  }
  return question;
}

Plan plan_of(const Workbench& bench, const Mixture& mixture) {
  Plan plan(bench.sites.size());
  for (std::size_t site = 0; site < mixture.sites.size(); ++site) {
    for (const Share& part : mixture.sites[site]) {
      Train train = bench.sites[site].train_of(part.candidate);
      for (Structure& structure : train) structure.size *= part.share;
      for (std::size_t i = 0; i < plan[site].size(); ++i) train[i].size += plan[site][i].size;
      plan[site] = std::move(train);
    }
  }
  return plan;
}

std::vector<Decision> keep_settled_catchments(Workbench& bench, const Plan& earlier) {
  const Model& model = bench.trials.worlds.front().model;
  std::vector<bool> is_kept(earlier.size());
  for (std::size_t site = 0; site < earlier.size(); ++site) {
    const Site& place = model.scenario.sites[site];
    if (!place.in_stream() || earlier[site].empty() ||
        traits_of(earlier[site].back().kind).role != Role::settles)
      continue;
    const Range above{model.network.of_catchment[place.reach].first, model.segment_of_site[site] + 1};
    for (std::size_t other = 0; other < earlier.size(); ++other) {
      if (above.contains(model.segment_of_site[other])) is_kept[other] = true;
    }
  }
  std::vector<Decision> kept;
  for (std::size_t site = 0; site < earlier.size(); ++site) {
    if (!is_kept[site]) continue;
    const std::size_t layout = bench.sites[site].add_exactly(setting_of(model.scenario, site), earlier[site]);
    kept.push_back({.index = site, .layout = layout, .yes = true});
  }
  return kept;
}

class BranchAndPrice {
 public:
  BranchAndPrice(Workbench& bench, std::optional<double> budget_usd)
      : bench_(bench), program_(bench, budget_usd) {}

  Mixture search(const std::vector<Decision>& kept) {
    open_.emplace(settle_excused_days(bench_, program_, kept).objective, kept);

    while (!open_.empty() && promising(open_.begin()->first) && (has_time() || best_.sites.empty())) {
      std::vector<Decision> decisions = std::move(open_.begin()->second);
      open_.erase(open_.begin());
      dive(std::move(decisions));
    }
    return best_;
  }

 private:
  bool has_time() const { return program_.solves() < kMostSolves && program_.work() < kMostWork; }

  // The gap is on the part of the objective that is money: the rest may be thousands of times as large.
  bool promising(double bound) const { return bound < best_.objective - kGap * best_money_; }

  // Follows the better of each two branches to a whole choice, and keeps the other for later.
  void dive(std::vector<Decision> decisions) {
    Mixture mixture = program_.solve(decisions);
    while (!mixture.sites.empty() && promising(mixture.objective)) {
      std::optional<Decision> question = next_question(bench_, mixture, decisions);
      if (!question) {
        mixture = program_.solve_all_days(decisions);
        if (mixture.sites.empty() || !promising(mixture.objective)) return;
        question = next_question(bench_, mixture, decisions);
      }
      if (!question) {
        best_money_ = program_.money_in(mixture);
        best_ = std::move(mixture);
        return;
      }
      decisions.push_back(*question);
      std::vector<Decision> other = decisions;
      other.back().yes = true;
      const double bound = mixture.objective;
      Mixture rival = program_.solve(other);
      const bool hurried = !has_time() && !question->of_reach && rival.objective < 2 * bound;
      if (hurried) open_.emplace(bound, decisions);
      mixture = hurried ? Mixture{} : program_.solve(decisions);
      if (rival.objective < mixture.objective) {
        std::swap(mixture, rival);
        std::swap(decisions, other);
      }
      if (!rival.sites.empty()) open_.emplace(rival.objective, std::move(other));
    }
  }

  Workbench& bench_;
  MixtureProgram program_;
  std::multimap<double, std::vector<Decision>> open_;
  Mixture best_;
  double best_money_ = 0;
};

}  // namespace

Selection select_trains(Workbench& bench, std::optional<double> budget_usd, const Plan& earlier) {
  const std::vector<Decision> kept = keep_settled_catchments(bench, earlier);
  Mixture best = bench.sites.empty() ? Mixture{} : BranchAndPrice(bench, budget_usd).search(kept);
  best.shortfalls.resize(bench.trials.requirements.size());
  return {plan_of(bench, best), std::move(best.shortfalls)};
}

}  // namespace loadline
