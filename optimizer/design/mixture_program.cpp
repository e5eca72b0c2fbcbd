#include "optimizer/design/mixture_program.hpp"

#include <algorithm>
#include <cmath>

#include "engine/numerics/wavefront.hpp"

namespace loadline {
namespace {

// Costs are in units of a typical train. A requirement left as bad as it was costs this many, so it is left
// only where nothing will do; so does all of the stream, with a budget.
constexpr double kReliefPrice = 1e4;
constexpr double kEscapePrice = 1e6;
constexpr std::size_t kMostKeptChanges = 600;

}  // namespace

// Rows: one for each site, whose shares add to 1; the budget; the dosers; and then the workbench's.
MixtureProgram::MixtureProgram(Workbench& bench, std::optional<double> budget_usd)
    : bench_(bench), has_budget_(budget_usd.has_value()) {
  std::vector<double> costs{1};
  for (const SiteCandidates& site : bench.sites) {
    for (const Candidate& train : site.trains) costs.push_back(std::max(1.0, train.cost_usd));
    entered_.emplace_back(site.trains.size());
    barred_.emplace_back(std::ranges::max(site.trains, {}, &Candidate::layout).layout + 1);
    program_.add_row(1, 1);
  }
  const auto middle = costs.begin() + static_cast<std::ptrdiff_t>(costs.size() / 2);
  std::ranges::nth_element(costs, middle);
  usd_scale_ = *middle;
  for (const Reach& reach : bench.trials.scenario().reaches) judged_m_ += reach.length_m;

  budget_row_ = program_.add_row(-kUnbounded, budget_usd ? *budget_usd / usd_scale_ : kUnbounded);
  doser_row_ = program_.add_row(-kUnbounded,
                                static_cast<double>(bench.options.most_dosers.value_or(bench.sites.size())));
  first_row_ = doser_row_ + 1;
  for (std::size_t site = 0; site < bench.sites.size(); ++site) {
    add_candidate(site, 0);
    escapes_.push_back(program_.add_column(kEscapePrice, 0, 1, {{static_cast<int>(site)}, {1}}));
  }
  refresh_rows();
}

void MixtureProgram::add_candidate(std::size_t site, std::size_t candidate) {
  Coefficients column;
  column.add(site, 1);
  column.add(budget_row_, cost_of(site, candidate));
  column.add(doser_row_, static_cast<double>(bench_.sites[site].trains[candidate].dosers));
  for (std::size_t row = 0; row < effects_.size(); ++row) {
    const std::vector<float>& effect = effects_[row][site];
    if (!effect.empty())
      column.add(first_row_ + row, effect[candidate] / bench_.scale_of(bench_.rows[row].requirement));
  }
  columns_.push_back({site, candidate, program_.add_column(cost_of(site, candidate), 0, kUnbounded, column)});
  entered_[site][candidate] = true;
}

std::size_t MixtureProgram::relief_column(std::size_t requirement) {
  const std::size_t reach = bench_.trials.requirements[requirement].reach;
  const auto [found, is_new] = relief_.try_emplace(has_budget_ ? reach : requirement, 0);
  if (!is_new) return found->second;
  const double share_of_length = bench_.trials.scenario().reaches[reach].length_m / judged_m_;
  return found->second = has_budget_ ? program_.add_column(kReliefPrice * share_of_length, 0, 1)
                                     : program_.add_column(kReliefPrice, 0, kUnbounded);
}

void MixtureProgram::add_row(std::size_t index) {
  const Row& row = bench_.rows[index];
  const double scale = bench_.scale_of(row.requirement);
  Coefficients entries;
  for (const Column& column : columns_) {
    const std::vector<float>& effect = effects_[index][column.site];
    if (!effect.empty()) entries.add(column.index, effect[column.candidate] / scale);
  }
  // Giving up a reach must free its rows, for any design that leaves them no worse than they were.
  const double room = row.base > 0 ? row.base / scale * 1.001 : 10;
  entries.add(relief_column(row.requirement), has_budget_ ? -room : -1);
  program_.add_row(-kUnbounded, kUnbounded, entries);
}

void MixtureProgram::refresh_rows() {
  const std::size_t known = effects_.size();
  std::ranges::move(candidate_effects(bench_, std::span(bench_.rows).subspan(known)),
                    std::back_inserter(effects_));
  for (std::size_t row = known; row < effects_.size(); ++row) relief_column(bench_.rows[row].requirement);
  for (std::size_t row = known; row < effects_.size(); ++row) add_row(row);
  for (std::size_t index = 0; index < effects_.size(); ++index) {
    const Row& row = bench_.rows[index];
    const double allowance = bench_.trials.requirements[row.requirement].allowance;
    const bool free = bench_.is_excused(row) || allowance >= 1e20;
    program_.bound_row(first_row_ + index, -kUnbounded,
                       free ? kUnbounded : (allowance - row.base) / bench_.scale_of(row.requirement));
  }
}

void MixtureProgram::apply(std::span<const Decision> decisions) {
  for (std::vector<bool>& layouts : barred_) layouts.assign(layouts.size(), false);
  std::map<std::size_t, bool> given_up;
  for (const Decision& decision : decisions) {
    if (decision.of_reach) given_up[decision.index] = decision.yes;
    for (std::size_t layout = 0; !decision.of_reach && layout < barred_[decision.index].size(); ++layout) {
      if ((layout == decision.layout) != decision.yes) barred_[decision.index][layout] = true;
    }
  }
  for (const Column& column : columns_) {
    const bool barred = barred_[column.site][bench_.sites[column.site].trains[column.candidate].layout];
    program_.bound_column(column.index, 0, barred ? 0 : kUnbounded);
  }
  if (!has_budget_) return;
  // A reach that must comply can still be given up at a ruinous price, so that pricing has duals to go on.
  for (const auto& [reach, column] : relief_) {
    const auto decided = given_up.find(reach);
    const bool must_comply = decided != given_up.end() && !decided->second;
    const double share_of_length = bench_.trials.scenario().reaches[reach].length_m / judged_m_;
    program_.bound_column(column, decided != given_up.end() && decided->second ? 1 : 0, 1);
    program_.set_cost(column, must_comply ? kEscapePrice : kReliefPrice * share_of_length);
  }
}

// Brings in each site's best candidate at the present prices, if it would lower the cost.
bool MixtureProgram::price_candidates() {
  std::vector<std::pair<std::size_t, double>> prices;
  for (std::size_t row = 0; row < effects_.size(); ++row) {
    const double dual = program_.dual(first_row_ + row);
    if (dual != 0) prices.emplace_back(row, dual / bench_.scale_of(bench_.rows[row].requirement));
  }
  const double usd_price = 1 - program_.dual(budget_row_);
  const double doser_price = -program_.dual(doser_row_);
  std::vector<std::optional<std::size_t>> best(bench_.sites.size());
  for_each_index(best.size(), [&](std::size_t site) {
    const std::vector<Candidate>& trains = bench_.sites[site].trains;
    std::vector<double> worth(trains.size(), program_.dual(site));
    for (const auto& [row, price] : prices) {
      const std::vector<float>& effect = effects_[row][site];
      for (std::size_t i = 0; i < effect.size(); ++i) worth[i] += price * effect[i];
    }
    double least = -1e-4;
    for (std::size_t i = 0; i < trains.size(); ++i) {
      const double reduced =
          usd_price * cost_of(site, i) + doser_price * static_cast<double>(trains[i].dosers) - worth[i];
      if (reduced >= least || entered_[site][i] || barred_[site][trains[i].layout]) continue;
      least = reduced;
      best[site] = i;
    }
  });
  for (std::size_t site = 0; site < best.size(); ++site) {
    if (best[site]) add_candidate(site, *best[site]);
  }
  return std::ranges::any_of(best, [](const auto& found) { return found.has_value(); });
}

Mixture MixtureProgram::read() const {
  Mixture mixture{.objective = program_.objective()};
  for (const std::size_t escape : escapes_) {
    if (program_.value(escape) > 1e-7) return {};
  }
  mixture.sites.resize(bench_.sites.size());
  for (const Column& column : columns_) {
    const double share = program_.value(column.index);
    if (share > 1e-7) mixture.sites[column.site].push_back({column.candidate, share});
  }
  mixture.shortfalls.resize(bench_.trials.requirements.size());
  for (const auto& [key, column] : relief_) {
    const double relief = program_.value(column) > 1e-8 ? program_.value(column) : 0;
    if (has_budget_) {
      mixture.given_up[key] = relief;
    } else {
      mixture.shortfalls[key] = relief * bench_.scale_of(key);
    }
  }
  for (std::size_t index = 0; has_budget_ && index < mixture.shortfalls.size(); ++index) {
    const auto found = mixture.given_up.find(bench_.trials.requirements[index].reach);
    if (found != mixture.given_up.end() && found->second > 0) mixture.shortfalls[index] = 1e30;
  }
  return mixture;
}

double MixtureProgram::money_in(const Mixture& mixture) const {
  double cost = 0;
  for (std::size_t site = 0; site < mixture.sites.size(); ++site) {
    for (const Share& part : mixture.sites[site]) cost += part.share * cost_of(site, part.candidate);
  }
  return cost;
}

Mixture MixtureProgram::solve(std::span<const Decision> decisions) {
  apply(decisions);
  ++solves_;
  do {
    if (!program_.solve()) return {};
  } while (price_candidates());
  return read();
}

Mixture MixtureProgram::solve_all_days(std::span<const Decision> decisions) {
  for (;;) {
    Mixture mixture = solve(decisions);
    if (mixture.sites.empty()) return mixture;
    const auto slack = [&](std::size_t requirement) { return mixture.shortfalls[requirement]; };
    if (bench_.add_failing_rows(changes_of(mixture), slack) == 0) return mixture;
    refresh_rows();
  }
}

StreamResponse::Changes MixtureProgram::changes_of(const Mixture& mixture) {
  const std::size_t worlds = bench_.trials.worlds.size();
  if (changes_.size() * worlds > kMostKeptChanges) changes_.clear();
  for (std::size_t site = 0; site < mixture.sites.size(); ++site) {
    for (const Share& part : mixture.sites[site]) changes_.try_emplace({site, part.candidate});
  }
  StreamResponse::Changes all(worlds, std::vector<LoadChange>(mixture.sites.size()));
  for_each_index(mixture.sites.size(), [&](std::size_t site) {
    for (const Share& part : mixture.sites[site]) {
      std::vector<LoadChange>& kept = changes_.find({site, part.candidate})->second;
      for (std::size_t world = 0; world < worlds; ++world) {
        if (kept.size() == world)
          kept.push_back(bench_.response.change(world, site, bench_.sites[site].train_of(part.candidate)));
        for (std::size_t pollutant = 0; pollutant < kPollutantCount; ++pollutant) {
          const std::vector<double>& whole = kept[world].values[pollutant];
          std::vector<double>& sum = all[world][site].values[pollutant];
          sum.resize(std::max(sum.size(), whole.size()));
          for (std::size_t day = 0; day < whole.size(); ++day) sum[day] += part.share * whole[day];
        }
      }
    }
  });
  return all;
}

}  // namespace loadline
