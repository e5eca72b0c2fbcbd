#include "engine/equilibrium/segment_chemistry.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "engine/endpoints/judge.hpp"
#include "engine/equilibrium/bed.hpp"

namespace loadline {
namespace {

// So many days are followed together. The limestone's surface is brought up to date between them.
constexpr std::size_t kDaysTogether = 32;

// Part of a piece, with one time of stay.
struct Portion {
  std::uint32_t day;
  std::uint32_t parcel;
  std::uint32_t tube;
  std::uint32_t piece;
  double share;
  double volume_m3;
  double enters;
  double stay_days;
};

// A piece whose water stays for very different times is taken at its two Gauss points.
void add_portions(const Passage& passage, std::uint32_t tube, std::uint32_t piece,
                  std::vector<Portion>& portions) {
  const std::uint32_t day = passage.timeline.day[piece];
  const double volume_m3 = passage.m3_day[day] * (passage.left[piece + 1] - passage.left[piece]);
  if (volume_m3 <= 0) return;
  const double first_stay = std::max(0.0, passage.left[piece] - passage.entered[piece]);
  const double last_stay = std::max(0.0, passage.left[piece + 1] - passage.entered[piece + 1]);
  const auto add = [&](double place, double share) {
    portions.push_back({day, passage.parcel[piece], tube, piece, share, share * volume_m3,
                        std::lerp(passage.entered[piece], passage.entered[piece + 1], place),
                        std::lerp(first_stay, last_stay, place)});
  };
  if (std::abs(last_stay - first_stay) <= 0.05 * (first_stay + last_stay)) return add(0.5, 1);
  add(0.2113248654, 0.5);
  add(0.7886751346, 0.5);
}

double clay_eq_l(const Model& model, std::size_t segment) {
  return model.scenario.chemistry.equilibrium->processes.clay_exchange
             ? model.reach_of(segment).minerals.clay_eq_l
             : 0;
}

template <class Arrays>
StreamWater water_at(PollutantSet carried, const Arrays& arrays, std::size_t index) {
  PerPollutant<double> mg_l;
  for (const Pollutant pollutant : carried) mg_l[pollutant] = arrays[pollutant][index];
  return water_of(mg_l);
}

// Rounding may leave less than nothing, or a part above its whole.
void keep_in_range(PollutantSet carried, Concentrations& mg_l) {
  for (const Pollutant pollutant : carried) {
    if (pollutant == Pollutant::net_acidity) continue;
    for (double& value : mg_l[pollutant]) value = value > 1e-100 ? value : 0;
  }
  for (const auto& [part, whole] :
       {std::pair{Pollutant::fe2, Pollutant::fe}, {Pollutant::mn_oxide, Pollutant::mn}})
    std::ranges::transform(mg_l[part], mg_l[whole], mg_l[part].begin(), std::ranges::min);
}

}  // namespace

class SegmentChemistry::Work {
 public:
  Work(const Model& model, std::size_t segment)
      : model_(model),
        segment_(segment),
        laws_(model, segment),
        stepper_(model, laws_, clay_eq_l(model, segment)),
        bed_(model, segment, laws_),
        samples_(clay_eq_l(model, segment)),
        dry_{dry_days(model, {segment, false}), dry_days(model, {segment, true})} {}

  void react(Range days, std::span<const Passage> passages, std::span<Concentrations> mg_l) {
    std::vector<std::uint32_t> next(passages.size());
    for (std::size_t first = 0; first < days.size(); first += kDaysTogether) {
      const std::size_t end = std::min(days.size(), first + kDaysTogether);
      portions_.clear();
      for (std::uint32_t tube = 0; tube < passages.size(); ++tube) {
        const Timeline& timeline = passages[tube].timeline;
        for (; next[tube] < timeline.size() && timeline.day[next[tube]] < end; ++next[tube])
          add_portions(passages[tube], tube, next[tube], portions_);
      }
      gather_journeys(days.first, mg_l);
      laws_.limestone_area = bed_.limestone_area();
      stepper_.follow(journeys_);
      Range today;
      for (std::size_t day = days.first + first; day < days.first + end; ++day) {
        today.first = today.end;
        while (today.end < journeys_.size() && journeys_[today.end].leaving_day == day) ++today.end;
        finish_day(today, mg_l);
      }
    }
    for (Concentrations& tube : mg_l) keep_in_range(model_.carried, tube);
  }

  void add_speciation(Range days, bool at_head, PerPollutant<DailySeries>& daily) {
    const std::vector<bool>& dry = dry_[at_head ? 1 : 0];
    daily[Pollutant::ph].resize(dry.size(), 7);
    daily[Pollutant::al_dissolved].resize(dry.size());
    samples_.clear();
    for (std::size_t day = days.first; day < days.end; ++day) {
      if (!dry[day]) samples_.add(water_at(model_.carried, daily, day), laws_.temperature_c(day));
    }
    samples_.solve_in_turn(model_.equilibrium->reporting);
    for (std::size_t day = days.first, sample = 0; day < days.end; ++day) {
      if (dry[day]) continue;
      const speciation::Equilibrium& state = samples_[sample++];
      if (!state.solved) fail_on(day);
      daily[Pollutant::ph][day] = state.ph;
      daily[Pollutant::al_dissolved][day] =
          std::min(daily[Pollutant::al][day], concentrations_of({state.dissolved})[Pollutant::al]);
    }
  }

 private:
  [[noreturn]] void fail_on(std::size_t day) const {
    throw NoEquilibrium("no chemical equilibrium was found " + model_.place_and_day(segment_, day) +
                        "; look there for a load that is too great for its water");
  }

  void gather_journeys(std::size_t first_day, std::span<const Concentrations> mg_l) {
    std::ranges::stable_sort(portions_, {},
                             [](const Portion& one) { return std::tuple(one.day, one.parcel); });
    stays_.assign(portions_.size(), {});
    journeys_.clear();
    volumes_m3_.clear();
    for (std::size_t first = 0, end = 0; first < portions_.size(); first = end) {
      const Portion& head = portions_[first];
      double volume_m3 = 0;
      double enters = 0;
      for (; end < portions_.size() && portions_[end].day == head.day && portions_[end].parcel == head.parcel;
           ++end) {
        volume_m3 += portions_[end].volume_m3;
        enters += portions_[end].volume_m3 * portions_[end].enters;
        stays_[end].days = portions_[end].stay_days;
      }
      journeys_.push_back({water_at(model_.carried, mg_l[head.tube], head.piece), enters / volume_m3,
                           first_day + head.day, std::span(stays_).subspan(first, end - first)});
      volumes_m3_.push_back(volume_m3);
    }
  }

  const Portion& portion_of(const Stay& stay) const {
    return portions_[static_cast<std::size_t>(&stay - stays_.data())];
  }

  // No more limestone dissolves than there is.
  void share_limestone(std::span<Journey> today) {
    double wanted_kmol = 0;
    for (const Journey& journey : today) {
      for (const Stay& stay : journey.stays)
        wanted_kmol += std::max(0.0, stay.extents[kCalciteDissolves]) * portion_of(stay).volume_m3;
    }
    const double share = bed_.take_limestone(wanted_kmol);
    for (const Journey& journey : today) {
      for (Stay& stay : journey.stays) {
        if (stay.extents[kCalciteDissolves] > 0) stay.extents[kCalciteDissolves] *= share;
      }
    }
  }

  // The bed gives to the day's water before it takes from it. Water of a dry day that has no equilibrium,
  // such as a load in a trickle, passes as it came.
  void finish_day(Range range, std::span<Concentrations> mg_l) {
    const std::span<Journey> today = std::span(journeys_).subspan(range.first, range.size());
    gained_.assign(today.size(), {});
    bed_.pass_day(today, std::span(volumes_m3_).subspan(range.first, range.size()), gained_);
    share_limestone(today);
    for (std::size_t i = 0; i < today.size(); ++i) {
      Journey& journey = today[i];
      if (!journey.leaving.solved && !dry_[0][journey.leaving_day]) fail_on(journey.leaving_day);
      if (!journey.leaving.solved) continue;
      for (Stay& stay : journey.stays) {
        const Portion& portion = portion_of(stay);
        StreamWater sorbed = journey.sorbed;
        StreamWater change = laws_.effect_on(journey.entering, stay.extents, sorbed);
        change.add(gained_[i], 1);
        bed_.receive(stay.extents, sorbed, portion.volume_m3);
        const PerPollutant<double> added_mg_l = concentrations_of(change);
        for (const Pollutant pollutant : model_.carried)
          mg_l[portion.tube][pollutant][portion.piece] += portion.share * added_mg_l[pollutant];
      }
    }
  }

  const Model& model_;
  std::size_t segment_;
  RateLaws laws_;
  JourneyStepper stepper_;
  Bed bed_;
  WaterBatch samples_;
  std::array<std::vector<bool>, 2> dry_;  // At the outlet, and at the head.
  std::vector<Portion> portions_;         // In the order of `stays_`.
  std::vector<Stay> stays_;
  std::vector<Journey> journeys_;
  std::vector<double> volumes_m3_;  // Of each journey.
  std::vector<StreamWater> gained_;
};

SegmentChemistry::SegmentChemistry(const Model& model, std::size_t segment)
    : work_(std::make_unique<Work>(model, segment)) {}
SegmentChemistry::SegmentChemistry(SegmentChemistry&&) noexcept = default;
SegmentChemistry::~SegmentChemistry() = default;

void SegmentChemistry::react(Range days, std::span<const Passage> passages, std::span<Concentrations> mg_l) {
  work_->react(days, passages, mg_l);
}

void SegmentChemistry::add_speciation(Range days, bool at_head, PerPollutant<DailySeries>& daily) {
  work_->add_speciation(days, at_head, daily);
}

}  // namespace loadline
