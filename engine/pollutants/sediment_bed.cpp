#include "engine/pollutants/sediment_bed.hpp"

#include <algorithm>
#include <cmath>

#include "engine/endpoints/statistics.hpp"
#include "engine/hydrology/cross_section.hpp"

namespace loadline {
namespace {

constexpr double kWaterNPerM3 = 1000 * 9.80665;
constexpr std::size_t kClay = 2;
constexpr std::array kCoarseGrains{Pollutant::sand, Pollutant::silt};

double limit_pa(const ShearLimit& limit, std::span<const double> judged_pa) {
  if (!limit.share_of_days) return limit.pa;
  const Rank rank = percentile(judged_pa, *limit.share_of_days).value();
  return std::lerp(judged_pa[rank.day], judged_pa[rank.next_day], rank.between);
}

}  // namespace

SedimentBed::SedimentBed(const Model& model, std::size_t segment) {
  const Segment& place = model.network.segments[segment];
  const ReachSediment& settings = model.scenario.sediment->reaches[place.reach];
  const Channel& channel = model.reach_of(segment).channel;
  const SegmentFlow& flow = model.flows[segment];
  const std::size_t days = model.calendar.days();
  if (place.length_m == 0) return;

  // tau = rho g R S.
  DailySeries shear_pa(days);
  DailySeries bed_m2(days);
  for (std::size_t day = 0; day < days; ++day) {
    const CrossSection section = section_with_area(channel, flow.storage_m3[day] / place.length_m);
    shear_pa[day] = kWaterNPerM3 * section.hydraulic_radius_m * settings.slope;
    bed_m2[day] = section.top_width_m * place.length_m;
  }
  const std::span<const double> judged_pa = std::span(shear_pa).subspan(model.calendar.judged().first);
  const Buffer<double> per_depth_m = daily_per_depth_m(model, segment);
  const double mean_m3_s = model.calendar.judged_mean(flow.inflow_m3_day) / kSecondsPerDay;
  const double mean_bed_m2 = section_at_flow(channel, mean_m3_s).top_width_m * place.length_m;

  DailySeries per_day(days);
  for (std::size_t index = 0; index < kGrainCount; ++index) {
    const Grain& grain = settings.grains[index];
    Store& store = stores_[index];
    store.held_g = 1000 * grain.bed_kg_m2 * mean_bed_m2;
    const double deposition_pa = limit_pa(grain.deposition, judged_pa);
    if (grain.settling_m_day > 0 && deposition_pa > 0) {
      for (std::size_t day = 0; day < days; ++day)
        per_day[day] =
            grain.settling_m_day * per_depth_m[day] * std::max(0.0, 1 - shear_pa[day] / deposition_pa);
      store.settling.emplace(per_day);
    }
    if (grain.erodibility_g_m2_day == 0) continue;
    // A stream that is mostly dry may have a limit of 0; any flow then takes all that there is.
    const double scour_pa = std::max(limit_pa(grain.scour, judged_pa), 1e-30);
    store.most_scour_g.resize(days);
    for (std::size_t day = 0; day < days; ++day)
      store.most_scour_g[day] =
          grain.erodibility_g_m2_day * bed_m2[day] * std::max(0.0, shear_pa[day] / scour_pa - 1);
  }
}

void SedimentBed::deposit(Range days, const Passage& passage, Concentrations& mg_l) {
  thread_local Buffer<double> survival;
  Buffer<double>& tss = mg_l[Pollutant::tss];
  Buffer<double>& sand = mg_l[Pollutant::sand];
  Buffer<double>& silt = mg_l[Pollutant::silt];
  for (std::size_t index = 0; index < kGrainCount; ++index) {
    Store& store = stores_[index];
    store.deposited_g.resize(days.size());
    if (!store.settling) continue;
    store.settling->survive(passage, survival);
    for (std::size_t i = 0; i < survival.size(); ++i) {
      const double grain_mg_l = index == kClay ? tss[i] - sand[i] - silt[i] : mg_l[kCoarseGrains[index]][i];
      const double lost_mg_l = std::max(0.0, std::min(grain_mg_l, tss[i])) * (1 - survival[i]);
      if (index != kClay) mg_l[kCoarseGrains[index]][i] -= lost_mg_l;
      tss[i] -= lost_mg_l;
      store.deposited_g[passage.timeline.day[i]] += lost_mg_l * piece_m3(passage, i);
    }
  }
}

void SedimentBed::scour(Range days, std::span<const Passage> passages, std::span<Concentrations> mg_l) {
  DailySeries leaving_m3(days.size());
  for (const Passage& passage : passages)
    std::ranges::transform(leaving_m3, passage.m3_day, leaving_m3.begin(), std::plus{});
  DailySeries added_mg_l(days.size());
  for (std::size_t index = 0; index < kGrainCount; ++index) {
    Store& store = stores_[index];
    for (std::size_t day = 0; day < days.size(); ++day) {
      store.held_g += store.deposited_g[day];
      const bool flows = !store.most_scour_g.empty() && leaving_m3[day] > 1e-6;
      const double scoured_g = flows ? std::min(store.held_g, store.most_scour_g[days.first + day]) : 0;
      store.held_g -= scoured_g;
      added_mg_l[day] = flows ? scoured_g / leaving_m3[day] : 0;
    }
    store.deposited_g.clear();
    for (std::size_t tube = 0; tube < passages.size() && !store.most_scour_g.empty(); ++tube) {
      const Timeline& timeline = passages[tube].timeline;
      for (std::size_t i = 0; i < timeline.size(); ++i) {
        mg_l[tube][Pollutant::tss][i] += added_mg_l[timeline.day[i]];
        if (index != kClay) mg_l[tube][kCoarseGrains[index]][i] += added_mg_l[timeline.day[i]];
      }
    }
  }
}

double SedimentBed::held_g(Pollutant pollutant) const {
  if (pollutant == Pollutant::tss) return stores_[0].held_g + stores_[1].held_g + stores_[kClay].held_g;
  return stores_[pollutant == Pollutant::sand ? 0 : 1].held_g;
}

}  // namespace loadline
