#include "engine/land/surface_stores.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace loadline {
namespace {

void add_to_store(double& store, double added, double loss_share, StoreBudget& budget) {
  const double removed = loss_share * store;
  store += added - removed;
  budget.added += added;
  budget.removed += removed;
}

StoreBudget close_budget(StoreBudget& budget, double store, double& counted) {
  budget.stored = store - std::exchange(counted, store);
  return std::exchange(budget, {});
}

}  // namespace

double ErosionLaw::g_m2(double depth_mm) const {
  constexpr double kGM2PerTonAcre = 907'184.74 / 4046.8564224;
  if (coefficient <= 0 || depth_mm <= 0) return 0;
  return kGM2PerTonAcre * coefficient * std::pow(depth_mm / kMmPerInch, exponent);
}

// On pavement, solids gather only in dry weather.
void LooseSoil::begin_day(Date date, bool after_dry_day) {
  bare_ = 1 - value_on(given_.cover, date);
  add_to_store(loose_g_m2_, after_dry_day || !impervious_ ? given_.dust_g_m2_day : 0,
               after_dry_day ? given_.attachment_per_day : 0, budget_);
}

double LooseSoil::step(double rain_mm, double snow_cover, double runoff_mm, double detained_mm) {
  add_to_store(loose_g_m2_, bare_ * (1 - snow_cover) * given_.practice * given_.detachment.g_m2(rain_mm), 0,
               budget_);
  if (runoff_mm <= 0) return 0;
  // The water carries what it can, and the share of it that leaves takes that share of the soil.
  const double water_mm = runoff_mm + detained_mm;
  const double leaving = runoff_mm / water_mm;
  const double washed_g_m2 = leaving * std::min(loose_g_m2_, given_.transport.g_m2(water_mm));
  const double scoured_g_m2 = leaving * given_.gullies.g_m2(water_mm);
  loose_g_m2_ -= washed_g_m2;
  budget_.added += scoured_g_m2;
  budget_.washed += washed_g_m2 + scoured_g_m2;
  return washed_g_m2 + scoured_g_m2;
}

StoreBudget LooseSoil::take_budget() {
  return close_budget(budget_, loose_g_m2_, counted_g_m2_);
}

void BuiltUpStore::begin_day(Date date) {
  add_to_store(g_m2_, value_on(given_.g_m2_day, date), value_on(given_.loss_per_day, date), budget_);
}

double BuiltUpStore::wash(double runoff_mm) {
  if (g_m2_ == 0) return 0;
  const double washed_g_m2 = -g_m2_ * std::expm1(-2.3 * runoff_mm / given_.wash_off_mm_h);
  g_m2_ -= washed_g_m2;
  budget_.washed += washed_g_m2;
  return washed_g_m2;
}

StoreBudget BuiltUpStore::take_budget() {
  return close_budget(budget_, g_m2_, counted_g_m2_);
}

}  // namespace loadline
