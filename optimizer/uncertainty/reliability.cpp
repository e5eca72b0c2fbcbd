// Each verdict's margin is z times its own scatter over the members, so that all run a like risk. One z
// serves the watershed, and the search is for the least that enough members pass with. Fitting one number
// leaves little room to fit the luck of the draws.
#include "optimizer/uncertainty/reliability.hpp"

#include <algorithm>
#include <cmath>

#include "optimizer/uncertainty/risk_scale.hpp"

namespace loadline {
namespace {

constexpr double kEndless = std::numeric_limits<double>::infinity();
constexpr double kLeastZ = -2;
constexpr double kMostZ = 8;
constexpr double kCloseZ = 0.02;
constexpr double kBindingZ = 0.25;
constexpr std::size_t kMeasuringRounds = 2;
constexpr std::size_t kMostMarginRounds = 12;
constexpr int kMostRetreats = 2;

// So that a margin can be written down and read back.
double to_four_figures(double margin) {
  if (margin < 1e-12) return 0;
  const double scale = std::pow(10, std::max(0.0, 3 - std::floor(std::log10(margin))));
  return std::round(margin * scale) / scale;
}

/// What the search knows of one verdict.
struct Risk {
  RiskScale scale;
  FoundMargin margin;
  double bias = 0;                // Of the members' median from the value as given, on the scale.
  double scatter = 0;             // The standard deviation that the worse half of the members imply.
  double best_room = 0;           // The most that any remedy has given it.
  double most_margin = kEndless;  // Set once a remedy has failed to give it more.

  bool is_at_limit() const { return margin.found >= most_margin; }
};

/// Closes in on the z at which a falling function, of slope about -1, passes 0.
class ZBracket {
 public:
  double next(double z, double gap) {
    double slope = -1;
    if (last_ && z != last_->first && std::isfinite(gap - last_->second))
      slope = std::clamp((gap - last_->second) / (z - last_->first), -4.0, -0.25);
    last_ = {z, gap};
    (gap > 0 ? fails_ : passes_) = z;
    // Aim a little to the safe side, and further each time that falls short.
    nudge_ = gap > 0 ? 2 * nudge_ : kCloseZ / 4;
    const double guess = std::clamp(z + std::clamp(-gap / slope, -1.5, 1.5) + nudge_, kLeastZ, kMostZ);
    if (!std::isfinite(width())) return guess;
    if (guess <= fails_ || guess >= passes_) return (fails_ + passes_) / 2;
    return std::clamp(guess, fails_ + width() / 10, passes_ - width() / 10);
  }
  double width() const { return passes_ - fails_; }

 private:
  double fails_ = -kEndless;
  double passes_ = kEndless;
  double nudge_ = kCloseZ / 4;
  std::optional<std::pair<double, double>> last_;
};

class MarginSearch {
 public:
  MarginSearch(const Scenario& scenario, double wanted, EnsembleOptions options, const RemedyMaker& maker)
      : scenario_(scenario),
        options_(std::move(options)),
        make_remedy_(maker),
        needed_(static_cast<std::size_t>(std::ceil(wanted * static_cast<double>(options_.members) - 1e-9))),
        verdicts_(verdicts_alone(scenario)) {
    for (const Verdict& verdict : verdicts_) {
      const RiskScale scale(scenario, verdict);
      const double stated = scale.room_at(verdict.target);
      risks_.push_back({scale, {.stated = stated, .found = to_four_figures(stated)}});
    }
  }

  /// Adds its rounds and its answer to `result`, and returns whether the fresh members refute that answer.
  bool run(Reliability& result) {
    search(result.rounds);
    for (ReliabilityRound& round : result.rounds) round.is_chosen = &round == &result.rounds[best_->round];
    risks_ = best_->risks;
    ++options_.seed;
    result.check = members_under(best_->remedy.controls, "Checking on fresh members");
    for (std::size_t index = 0; index < risks_.size(); ++index) {
      Verdict& verdict = result.check.as_given[index];
      verdict.target = best_->remedy.verdicts[index].target;
      verdict.met = best_->remedy.verdicts[index].met;
    }
    result.prospects = prospects_of(scenario_, result.check);
    result.within_reach = chance_of(passing(result.check, false), options_.members);
    result.margins.clear();
    for (const Risk& risk : risks_) result.margins.push_back(risk.margin);
    const bool is_refuted = best_->passing >= needed_ && result.within_reach.high < result.wanted;
    result.met = best_->passing >= needed_ && !is_refuted &&
                 std::ranges::none_of(result.margins, &FoundMargin::out_of_reach);
    best_->remedy.adopt();
    return is_refuted;
  }

 private:
  struct Best {
    Remedy remedy;
    std::vector<Risk> risks;
    std::size_t passing = 0;
    std::size_t round = 0;
  };

  void search(std::vector<ReliabilityRound>& rounds) {
    std::optional<double> z;
    ZBracket bracket;
    for (std::size_t round = 0; round < kMostMarginRounds; ++round) {
      Remedy remedy = remedy_within_reach();
      const Ensemble ensemble =
          members_under(remedy.controls, "Trying margins, round " + std::to_string(round + 1));
      if (set_aside_what_is_out_of_reach(ensemble)) {
        best_.reset();
        bracket = {};
      }
      if (round < kMeasuringRounds) measure_scatter(ensemble);
      const bool any_binds = mark_binding(ensemble);
      const std::size_t passed = passing(ensemble, false);
      const double share = static_cast<double>(passed) / static_cast<double>(options_.members);
      rounds.push_back({options_.members, z, remedy.effort, share});
      keep_if_better({std::move(remedy), risks_, passed, rounds.size() - 1});

      if (passed >= needed_ && !any_binds && z) return;
      if (round < kMeasuringRounds) {
        z = std::clamp(foreseen_z(ensemble), 0.0, kMostZ);
      } else {
        const double gap = gap_in_z(ensemble);
        const double next = bracket.next(*z, passed >= needed_ ? std::min(gap, 0.0) : std::max(gap, 1e-9));
        const double close = kCloseZ * std::max(1.0, *z);
        if ((passed >= needed_ && gap > -close) || bracket.width() < close || next == *z) return;
        z = next;
      }
      set_margins(*z);
    }
  }

  void set_margins(double z) {
    for (Risk& risk : risks_) {
      const double asked = to_four_figures(risk.scale.margin_for(risk.bias + z * risk.scatter));
      risk.margin.found = risk.margin.out_of_reach ? risk.most_margin : std::min(asked, risk.most_margin);
    }
  }

  std::vector<Endpoint> endpoints_with_margins() const {
    std::vector<Endpoint> bare = scenario_.endpoints;
    for (Endpoint& endpoint : bare) endpoint.reaches.clear();
    std::vector<Endpoint> endpoints;
    for (std::size_t index = 0; index < verdicts_.size(); ++index) {
      const Verdict& verdict = verdicts_[index];
      Endpoint& endpoint = endpoints.emplace_back(bare[verdict.endpoint]);
      (verdict.bound == Bound::min ? endpoint.max : endpoint.min).reset();
      endpoint.margin = {.amount = risks_[index].margin.found};
      endpoint.reaches = {verdict.reach};
    }
    return endpoints;
  }

  // A margin that cannot be had gives way to the most that has been.
  Remedy remedy_within_reach() {
    for (int retreats = 0;; ++retreats) {
      Remedy remedy = make_remedy_(endpoints_with_margins());
      bool retreated = false;
      for (std::size_t index = 0; index < risks_.size(); ++index) {
        Risk& risk = risks_[index];
        const Verdict& verdict = remedy.verdicts[index];
        if (verdict.value) risk.best_room = std::max(risk.best_room, risk.scale.room_at(*verdict.value));
        if (verdict.met) continue;
        risk.most_margin = to_four_figures(0.99 * std::min(risk.best_room, risk.margin.found));
        if (retreats == kMostRetreats || risk.margin.found == risk.most_margin) continue;
        risk.margin.found = risk.most_margin;
        retreated = true;
      }
      if (!retreated) return remedy;
    }
  }

  Ensemble members_under(const Controls& controls, const std::string& step) const {
    Scenario remedied = scenario_;
    remedied.controls = controls;
    EnsembleOptions options = options_;
    options.step = step;
    return run_ensemble(remedied, options);
  }

  bool fails(const MemberValues& values, std::size_t index) const {
    return !is_within(values[index], verdicts_[index].bound, verdicts_[index].criterion);
  }

  // The members that meet every verdict within reach, or only those of them that can be given no more room.
  std::size_t passing(const Ensemble& ensemble, bool only_at_limit) const {
    return static_cast<std::size_t>(std::ranges::count_if(ensemble.members, [&](const MemberValues& values) {
      for (std::size_t index = 0; index < risks_.size(); ++index) {
        const Risk& risk = risks_[index];
        if (!risk.margin.out_of_reach && (!only_at_limit || risk.is_at_limit()) && fails(values, index))
          return false;
      }
      return true;
    }));
  }

  // Otherwise z would rise without end, and everything else be cut to its floor for nothing.
  bool set_aside_what_is_out_of_reach(const Ensemble& ensemble) {
    bool any = false;
    for (; passing(ensemble, true) < needed_; any = true) {
      std::vector<std::ptrdiff_t> failures(risks_.size());
      for (std::size_t index = 0; index < risks_.size(); ++index) {
        if (risks_[index].margin.out_of_reach || !risks_[index].is_at_limit()) continue;
        failures[index] = std::ranges::count_if(
            ensemble.members, [&](const MemberValues& values) { return fails(values, index); });
      }
      const auto worst = static_cast<std::size_t>(std::ranges::max_element(failures) - failures.begin());
      risks_[worst].margin.out_of_reach = true;
    }
    return any;
  }

  // On the risk's scale; 0 where no day is judged.
  double level_as_given(const Ensemble& ensemble, std::size_t index) const {
    return risks_[index].scale.of(ensemble.as_given[index].value.value_or(verdicts_[index].criterion));
  }

  void measure_scatter(const Ensemble& ensemble) {
    for (std::size_t index = 0; index < risks_.size(); ++index) {
      Risk& risk = risks_[index];
      std::vector<double> levels;
      levels.reserve(ensemble.members.size());
      for (const MemberValues& values : ensemble.members) levels.push_back(risk.scale.of(values[index]));
      const double own = level_as_given(ensemble, index);
      const double median = sample_quantile(levels, 0.5).value_or(own);
      double squares = 0;
      for (const double level : levels) squares += level > median ? (level - median) * (level - median) : 0;
      risk.bias = median - own;
      risk.scatter =
          std::max(std::sqrt(2 * squares / static_cast<double>(levels.size())), risk.scale.negligible());
    }
  }

  // Returns whether a smaller margin anywhere could save anything.
  bool mark_binding(const Ensemble& ensemble) {
    bool any = false;
    for (std::size_t index = 0; index < risks_.size(); ++index) {
      Risk& risk = risks_[index];
      const Verdict& verdict = ensemble.as_given[index];
      const double target = verdict.criterion + (verdict.bound == Bound::min ? 1 : -1) * risk.margin.found;
      risk.margin.binds =
          verdict.value && risk.scale.of(target) - level_as_given(ensemble, index) < kBindingZ * risk.scatter;
      any = any || (risk.margin.binds && risk.margin.found > 0 && !risk.margin.out_of_reach);
    }
    return any;
  }

  // What the last of the members that must pass needs. A member needs the most that any of its verdicts does.
  template <class Need>
  double need_of_enough(const Ensemble& ensemble, const Need& need_at) const {
    std::vector<double> needs;
    for (const MemberValues& values : ensemble.members) {
      double& need = needs.emplace_back(-kEndless);
      for (std::size_t index = 0; index < risks_.size(); ++index) {
        const Risk& risk = risks_[index];
        if (risk.margin.out_of_reach || std::isnan(values[index])) continue;
        if (!risk.is_at_limit()) need = std::max(need, need_at(values, index));
        if (risk.is_at_limit() && fails(values, index)) need = kEndless;
      }
    }
    std::ranges::sort(needs);
    return needs[needed_ - 1];
  }

  // The z that would do, if each member kept its distance from the value as given.
  double foreseen_z(const Ensemble& ensemble) const {
    return need_of_enough(ensemble, [&](const MemberValues& values, std::size_t index) {
      const Risk& risk = risks_[index];
      if (!risk.margin.binds && !fails(values, index)) return -kEndless;
      return (risk.scale.of(values[index]) - level_as_given(ensemble, index) - risk.bias) / risk.scatter;
    });
  }

  // How much more z is needed; below 0 if there is some to spare. A verdict that has no margin has none to
  // give up.
  double gap_in_z(const Ensemble& ensemble) const {
    return need_of_enough(ensemble, [&](const MemberValues& values, std::size_t index) {
      const Risk& risk = risks_[index];
      if (risk.margin.found == 0 && !fails(values, index)) return -kEndless;
      return risk.scale.of(values[index]) / risk.scatter;
    });
  }

  // The least effort that passes; or until one does, the most members. Of equals, the later.
  void keep_if_better(Best another) {
    const auto merit = [&](const Best& of) {
      return std::pair(std::min(of.passing, needed_), -of.remedy.effort);
    };
    if (!best_ || merit(another) >= merit(*best_)) best_ = std::move(another);
  }

  const Scenario& scenario_;
  EnsembleOptions options_;
  const RemedyMaker& make_remedy_;
  std::size_t needed_;
  std::vector<Verdict> verdicts_;
  std::vector<Risk> risks_;
  std::optional<Best> best_;
};

}  // namespace

const ReliabilityRound& Reliability::chosen() const {
  return *std::ranges::find_if(rounds, &ReliabilityRound::is_chosen);
}

Reliability find_reliable_margins(const Scenario& scenario, double wanted, const EnsembleOptions& ensemble,
                                  const RemedyMaker& make_remedy) {
  Reliability result{.wanted = wanted};
  if (!MarginSearch(scenario, wanted, ensemble, make_remedy).run(result)) return result;
  // The search drew a lucky ensemble. It gets one more try, on new members and twice as many.
  EnsembleOptions larger = ensemble;
  larger.members *= 2;
  larger.seed += 2;
  result.checks = 2;
  MarginSearch(scenario, wanted, larger, make_remedy).run(result);
  return result;
}

}  // namespace loadline
