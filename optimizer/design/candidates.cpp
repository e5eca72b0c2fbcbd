#include "optimizer/design/candidates.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace loadline {
namespace {

constexpr std::size_t kSampleDays = 48;

bool is_doser(StructureKind kind) {
  return kind == StructureKind::lime_doser || kind == StructureKind::kiln_dust_doser;
}

// What rules a kind out whatever the water is like.
std::string why_not_allowed(const Site& site, StructureKind kind, const DesignOptions& options) {
  if (std::ranges::count(site.kinds, kind) == 0) return "not among the site's kinds";
  if (options.passive_only && !traits_of(kind).passive) return "not passive";
  if (options.most_dosers == 0 && is_doser(kind)) return "no dosers are allowed";
  return "";
}

Candidate followed_by(const std::vector<Candidate>& trains, std::size_t parent, const Structure& structure,
                      std::size_t layout, const Estimate& priced) {
  return {.parent = parent,
          .depth = trains[parent].depth + 1,
          .structure = structure,
          .layout = layout,
          .dosers = trains[parent].dosers + (is_doser(structure.kind) ? 1 : 0),
          .cost_usd = trains[parent].cost_usd + priced.cost_usd};
}

class Lister {
 public:
  Lister(const Trials& trials, std::size_t site, const DesignOptions& options, SiteCandidates& list)
      : setting_(setting_of(trials.scenario(), site)), free_m2_(trials.free_land_m2(site)), list_(list) {
    for (std::size_t index = 0; index < kStructureKinds; ++index) {
      const auto kind = static_cast<StructureKind>(index);
      reasons_[kind] = why_not_allowed(setting_.site, kind, options);
      if (reasons_[kind].empty()) kinds_.push_back(kind);
    }
  }

  // Returns false as soon as there are more than `most_trains`.
  bool list(std::size_t sizes, std::size_t most_trains) {
    sizes_ = sizes;
    most_trains_ = most_trains;
    list_.trains.assign(1, {});
    layouts_.clear();
    extend(0, list_.sample, free_m2_);
    return list_.trains.size() <= most_trains_;
  }

  std::vector<RuledOut> ruled_out(std::size_t site) const {
    std::vector<RuledOut> rows;
    for (const auto& [kind, reason] : reasons_) {
      const bool used =
          std::any_of(list_.trains.begin() + 1, list_.trains.end(),
                      [wanted = kind](const Candidate& train) { return train.structure.kind == wanted; });
      if (!used) rows.push_back({site, kind, reason.empty() ? "no water reaches it" : reason});
    }
    return rows;
  }

 private:
  // Roles come in order. Stone in a channel adds nothing to water that has been dosed.
  bool may_follow(const Candidate& before, StructureKind kind) const {
    if (before.depth == 0) return true;
    const Role role = traits_of(kind).role;
    return role > traits_of(before.structure.kind).role && (before.dosers == 0 || role != Role::conveys);
  }

  void extend(std::size_t parent, const Water& influent, double free_m2) {
    for (const StructureKind kind : kinds_) {
      if (!may_follow(list_.trains[parent], kind)) continue;
      std::string reason = why_unsuitable(setting_, kind, influent);
      const SizeRange range = reason.empty() ? size_range(setting_, kind, influent) : SizeRange{};
      const double most = reason.empty() ? largest_that_fits(kind, range, free_m2) : 0;
      if (reason.empty() && most == 0) reason = kTooLittleLand;
      if (!reason.empty()) {
        if (reasons_[kind].empty()) reasons_[kind] = std::move(reason);
        continue;
      }
      for (const Feed feed : {Feed::follows_flow, Feed::fixed}) {
        if (feed == Feed::fixed && !traits_of(kind).has_feed) continue;
        for (const double size : grid(kind, std::min(range.least, most), range.usual, most)) {
          if (list_.trains.size() > most_trains_) return;
          add(parent, {.kind = kind, .size = size, .feed = feed}, influent, free_m2);
        }
      }
    }
  }

  void add(std::size_t parent, const Structure& structure, Water water, double free_m2) {
    const Estimate priced = treat_and_estimate(setting_, {structure}, water).front();
    const auto layout = layouts_.try_emplace({list_.trains[parent].layout, structure.kind, structure.feed},
                                             layouts_.size() + 1);
    list_.trains.push_back(followed_by(list_.trains, parent, structure, layout.first->second, priced));
    extend(list_.trains.size() - 1, water, free_m2 - priced.land_m2);
  }

  // 0 if not even the least fits.
  double largest_that_fits(StructureKind kind, const SizeRange& range, double free_m2) const {
    const auto fits = [&](double size) {
      return estimate(setting_, {.kind = kind, .size = size}, {list_.sample.mean_flow_m3_day, 0}).land_m2 <=
             free_m2;
    };
    if (fits(range.most)) return range.most;
    double low = range.least;
    if (!fits(low)) return 0;
    double high = range.most;
    for (int step = 0; step < 24; ++step) {
      const double middle = std::sqrt(low * high);
      (fits(middle) ? low : high) = middle;
    }
    return low;
  }

  // Even in the logarithm, from well under the usual size. Neutralizing matters most, and gets the most
  // sizes.
  std::vector<double> grid(StructureKind kind, double least, double usual, double most) const {
    const std::size_t count = traits_of(kind).role == Role::neutralizes ? 2 * sizes_ : sizes_;
    const double low = std::clamp(std::min(usual, most) / static_cast<double>(2 * count), least, most);
    if (most < 1.05 * low) return {most};
    std::vector<double> sizes;
    for (std::size_t i = 0; i < count; ++i) {
      sizes.push_back(std::min(
          most, low * std::pow(most / low, static_cast<double>(i) / static_cast<double>(count - 1))));
    }
    return sizes;
  }

  Setting setting_;
  double free_m2_;
  SiteCandidates& list_;
  std::vector<StructureKind> kinds_;
  std::map<StructureKind, std::string> reasons_;
  std::map<std::tuple<std::size_t, StructureKind, Feed>, std::size_t> layouts_;
  std::size_t sizes_ = 0;
  std::size_t most_trains_ = 0;
};

// The middle day of each equal share of the days, in order of flow.
std::vector<std::size_t> sample_of(const Water& judged) {
  std::vector<std::size_t> days(judged.size());
  std::iota(days.begin(), days.end(), 0);
  std::ranges::stable_sort(days, {}, [&](std::size_t day) { return judged.flow_m3_day[day]; });
  const std::size_t count = std::min(kSampleDays, days.size());
  std::vector<std::size_t> sample;
  for (std::size_t i = 0; i < count; ++i) sample.push_back(days[(2 * i + 1) * days.size() / (2 * count)]);
  return sample;
}

}  // namespace

Train SiteCandidates::train_of(std::size_t candidate) const {
  Train train(trains[candidate].depth);
  for (; candidate != 0; candidate = trains[candidate].parent)
    train[trains[candidate].depth - 1] = trains[candidate].structure;
  return train;
}

std::size_t SiteCandidates::add_exactly(const Setting& setting, const Train& train) {
  std::size_t layout = std::ranges::max(trains, {}, &Candidate::layout).layout;
  std::size_t parent = 0;
  Water water = sample;
  for (const Structure& structure : train) {
    trains.push_back(followed_by(trains, parent, structure, ++layout,
                                 treat_and_estimate(setting, {structure}, water).front()));
    parent = trains.size() - 1;
  }
  return trains[parent].layout;
}

SiteCandidates list_candidates(const Trials& trials, std::size_t site, const DesignOptions& options,
                               std::size_t most_trains) {
  SiteCandidates list;
  list.sample_days = sample_of(trials.judged_water(site));
  list.sample = days_of(trials.judged_water(site), list.sample_days);
  for (std::size_t& day : list.sample_days) day += trials.scenario().period.warm_up_days;

  Lister lister(trials, site, options, list);
  for (const std::size_t sizes : {16, 10, 6, 4, 3}) {
    if (lister.list(sizes, sizes == 3 ? std::numeric_limits<std::size_t>::max() : most_trains)) break;
  }
  list.ruled_out = lister.ruled_out(site);
  return list;
}

}  // namespace loadline
