#include "optimizer/design/budget.hpp"

#include <algorithm>
#include <cmath>

#include "optimizer/design/account.hpp"
#include "optimizer/design/selection.hpp"
#include "optimizer/design/sizing.hpp"

namespace loadline {
namespace {

constexpr double kGivenUp = 1e30;

class BudgetSearch {
 public:
  BudgetSearch(Workbench& bench, const Scenario& scenario, const LeastCost& least_cost)
      : bench_(bench),
        trials_(bench.trials),
        scenario_(scenario),
        least_cost_(least_cost),
        budget_usd_(*bench.options.budget_usd),
        best_(bench.sites.size()),
        best_merit_{std::round(complying_length_m(trials_, bench.baseline_excesses)), 0.0} {}

  Plan run() && {
    DesignOptions unlimited = bench_.options;
    unlimited.budget_usd.reset();
    Workbench whole_bench(scenario_, unlimited);
    const Plan whole = least_cost_(whole_bench, scenario_);
    if (offer(whole)) {
      best_ = whole;  // Even if it gains no length, it may meet allocated loads.
    } else {
      const std::vector<std::size_t> reaches = offer_stages(whole, order_of_construction(whole_bench, whole));
      offer_first_reaches(reaches, unlimited);
      offer_choices_on_the_picture();
    }
    // What serves only reaches that still fail, or allocated loads that are still not met, is dropped.
    const std::vector<double> excesses = trials_.excesses(best_);
    const std::vector<bool> complies = complying(excesses);
    for (std::size_t index = 0; index < excesses.size(); ++index) {
      Requirement& need = trials_.requirements[index];
      const bool is_kept = need.judge ? complies[need.reach] : excesses[index] <= kEndpointTolerance;
      need.allowance = is_kept ? kEndpointTolerance : kGivenUp;
    }
    trim_structures(trials_, best_);
    trials_.simulations += whole_bench.trials.simulations;
    return std::move(best_);
  }

 private:
  std::vector<bool> complying(const std::vector<double>& excesses) const {
    std::vector<bool> complies(scenario_.reaches.size(), true);
    for (std::size_t index = 0; index < excesses.size(); ++index) {
      const Requirement& need = trials_.requirements[index];
      if (need.judge && excesses[index] > kEndpointTolerance) complies[need.reach] = false;
    }
    return complies;
  }

  // Keeps the plan if it restores more, or as much for less. Returns whether it is affordable.
  bool offer(const Plan& plan, const std::vector<double>& excesses) {
    const std::pair merit{std::round(complying_length_m(trials_, excesses)), -trials_.cost_usd(plan)};
    if (-merit.second > budget_usd_) return false;
    if (merit > best_merit_) {
      best_ = plan;
      best_merit_ = merit;
    }
    return true;
  }
  bool offer(const Plan& plan) { return offer(plan, trials_.excesses(plan)); }

  // Returns the reaches in the order in which the stages restore them.
  std::vector<std::size_t> offer_stages(const Plan& whole, const std::vector<Stage>& stages) {
    std::vector<std::size_t> reaches;
    Plan built(whole.size());
    for (const Stage& stage : stages) {
      built[stage.site] = whole[stage.site];
      const std::vector<double> excesses = trials_.excesses(built);
      const std::vector<bool> complies = complying(excesses);
      for (const std::size_t reach : trials_.worlds.front().model.network.reach_order) {
        if (complies[reach] && std::ranges::count(reaches, reach) == 0) reaches.push_back(reach);
      }
      if (offer(built, excesses)) affordable_reaches_ = reaches.size();
    }
    return reaches;
  }

  // A design for only the first so many of those reaches costs less than their stages. Their number is
  // bisected.
  void offer_first_reaches(const std::vector<std::size_t>& reaches, const DesignOptions& unlimited) {
    for (std::size_t low = affordable_reaches_, high = reaches.size(); low + 1 < high;) {
      const std::size_t count = (low + high) / 2;
      Scenario fewer = scenario_;
      for (Endpoint& endpoint : fewer.endpoints)
        std::erase_if(endpoint.reaches, [&](std::size_t reach) {
          return std::ranges::count(std::span(reaches).first(count), reach) == 0;
        });
      Workbench bench(fewer, unlimited);
      (offer(least_cost_(bench, fewer)) ? low : high) = count;
      trials_.simulations += bench.trials.simulations;
    }
  }

  // Any set of reaches may be chosen on the linear picture, and their design is then sized in the simulation.
  // If that comes out dearer than the picture said, the picture is given less to spend.
  void offer_choices_on_the_picture() {
    constexpr int kMostRounds = 8;
    Plan earlier(best_.size());
    double earlier_m = complying_length_m(trials_, bench_.baseline_excesses);
    double spend_usd = budget_usd_;
    for (int round = 0; round < kMostRounds; ++round) {
      for (Requirement& need : trials_.requirements) need.allowance = 0;
      auto [plan, shortfalls] = select_trains(bench_, spend_usd, earlier);
      for (std::size_t index = 0; index < shortfalls.size(); ++index)
        trials_.requirements[index].allowance = shortfalls[index] > 0 ? kGivenUp : 0;
      if (size_structures(bench_, plan)) trim_structures(trials_, plan);
      const std::vector<double> excesses = bench_.anchor(plan, round < 2);
      if (!offer(plan, excesses)) {
        if (round > 0) spend_usd *= 0.98 * budget_usd_ / trials_.cost_usd(plan);
      } else if (const double metres = complying_length_m(trials_, excesses); metres > earlier_m) {
        earlier = plan;
        earlier_m = metres;
      } else if (round > 0) {
        return;
      }
      bench_.excuse_worst_days(bench_.response.changes(plan));
    }
  }

  Workbench& bench_;
  Trials& trials_;
  const Scenario& scenario_;
  const LeastCost& least_cost_;
  double budget_usd_;
  Plan best_;
  std::pair<double, double> best_merit_;  // The whole metres that comply, and the cost, negated.
  std::size_t affordable_reaches_ = 0;
};

}  // namespace

Plan most_stream(Workbench& bench, const Scenario& scenario, const LeastCost& least_cost) {
  return BudgetSearch(bench, scenario, least_cost).run();
}

}  // namespace loadline
