#include "engine/treatment/costs.hpp"

#include <algorithm>
#include <cmath>

namespace loadline {
namespace {

/// ln of what a dollar's worth next year costs now; 0 or less.
double log_discount(const Economics& economics) {
  return std::log((1 + economics.inflation) / (1 + economics.rate_of_return));
}

/// The first life, and those that begin before the horizon.
int lives_begun(const Economics& economics, double life_years) {
  return static_cast<int>(std::ceil(economics.horizon_years / life_years - 1e-9));
}

/// The present value of a dollar a year in the part of each life that comes after `spent_years`.
double make_up_factor(const Economics& economics, double life_years, double spent_years) {
  double factor = 0;
  for (int life = 0; life < lives_begun(economics, life_years); ++life) {
    const double from = life * life_years + spent_years;
    const double to = std::min((life + 1) * life_years, economics.horizon_years);
    if (from < to) factor += yearly_factor(economics, to) - yearly_factor(economics, from);
  }
  return factor;
}

}  // namespace

// r + r^2 + ... + r^n = (1 - r^n) / (1 / r - 1).
double yearly_factor(const Economics& economics, double years) {
  const double log_r = log_discount(economics);
  return log_r == 0 ? years : -std::expm1(log_r * years) / std::expm1(-log_r);
}

double replacement_factor(const Economics& economics, double life_years) {
  const double log_r = log_discount(economics) * life_years;
  const double replacements = lives_begun(economics, life_years) - 1;
  return log_r == 0 ? replacements : -std::expm1(log_r * replacements) / std::expm1(-log_r);
}

Estimate priced(const Catalog& catalog, StructureKind kind, const Bill& bill) {
  const Prices& prices = catalog.prices;
  const Economics& economics = catalog.economics;
  const Ownership& ownership = catalog.ownership_of(kind);
  const double index = economics.price_index;
  Estimate result = bill.quantities;

  const double stone_usd =
      index * (prices.limestone_usd_kg * result.limestone_kg + prices.slag_usd_kg * result.slag_kg +
               prices.placing_usd_m3 * bill.stone_m3);
  const double media_usd = stone_usd + index * prices.compost_usd_m3 * result.compost_m3;
  const double works_usd = index * (ownership.fixed_usd + prices.excavation_usd_m3 * result.excavation_m3 +
                                    prices.restoration_usd_m * bill.restored_m);
  result.capital_usd = media_usd + works_usd;
  result.yearly_usd =
      ownership.upkeep * result.capital_usd + index * bill.reagent_usd_kg * result.reagent_kg_yr;
  result.life_years = ownership.life_years;
  result.replacement_usd =
      (media_usd + ownership.replaced * works_usd) * replacement_factor(economics, ownership.life_years);

  const double stone_kg = result.limestone_kg + result.slag_kg;
  const double spent_kg_yr = result.acid_removed_kg_yr / bill.acid_per_stone;
  if (stone_kg > 0 && spent_kg_yr * ownership.life_years > stone_kg) {
    result.life_years = stone_kg / spent_kg_yr;
    result.replacement_usd +=
        stone_usd / result.life_years * make_up_factor(economics, ownership.life_years, result.life_years);
  }
  result.cost_usd = result.capital_usd +
                    result.yearly_usd * yearly_factor(economics, economics.horizon_years) +
                    result.replacement_usd;
  return result;
}

}  // namespace loadline
