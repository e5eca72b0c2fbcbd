#include "engine/equilibrium/stream_rates.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/chemistry/rate_laws.hpp"
#include "engine/chemistry/sub_steps.hpp"

namespace loadline {
namespace {

using speciation::Component;
using speciation::Equilibrium;
using speciation::Solid;

constexpr double kOxygenBar = 0.2095 * 1.01325;
constexpr double kTraceMolL = 2e-7;  // About 0.01 mg/L of a metal.
constexpr double kTraceIonMolL = 2e-5;

double ten_to(double power) {
  return std::exp(std::numbers::ln10 * power);
}

// Eq. 5-7, which are written in feet and hours. Between Churchill and O'Connor-Dobbins the choice is HSPF's.
double reaeration_per_day(const Conditions& today, const ReachMinerals& reach) {
  constexpr double kFootM = 0.3048;
  const double feet = today.hydraulic_depth_m / kFootM;
  if (const std::optional<double> wind = reach.lake_wind_m_s)
    return 24 * 0.032808 * (*wind < 6 ? 2 : *wind * (0.136 * *wind - 0.46)) / feet;
  const double feet_s = today.velocity_m_day / kSecondsPerDay / kFootM;
  const auto law = [&](double constant, double of_speed, double of_depth) {
    return 24 * constant * std::pow(feet_s, of_speed) * std::pow(feet, of_depth) *
           std::pow(1.047, today.temperature_c - 20);
  };
  if (feet <= 2) return law(0.906, 0.67, -1.85);
  const bool is_fast = feet_s >= 1.7 && feet <= 0.4263 * std::pow(feet_s, 2.9135);
  return is_fast ? law(0.484, 0.969, -1.673) : law(0.538, 0.5, -1.5);
}

// The activity of FeOH+2 is this times Fe+3 / H+.
double ferric_hydrolysis(const speciation::Thermodynamics& constants, double temperature_c) {
  speciation::Amounts formula;
  formula[Component::fe3] = 1;
  formula[Component::h] = -1;
  const auto found = std::ranges::find(constants.species, formula, &speciation::Formation::coefficients);
  return found == constants.species.end() ? 0 : ten_to(found->log_k_at(temperature_c));
}

StreamWater made_of(std::initializer_list<std::pair<Component, double>> parts, double mn_oxide = 0) {
  StreamWater water{.mn_oxide = mn_oxide};
  for (const auto& [component, moles] : parts) water.totals[component] = moles;
  return water;
}

// The most of `effect`, times `extent`, that leaves no total below 0.
double within_stock(const StreamWater& water, const StreamWater& effect, double extent) {
  const auto hold = [&extent](double stock, double per_mole) {
    if (per_mole * extent < 0 && stock + per_mole * extent < 0) extent = -std::max(stock, 0.0) / per_mole;
  };
  for (const Component component : speciation::kComponents) {
    if (component != Component::h) hold(water.totals[component], effect.totals[component]);
  }
  hold(water.mn_oxide, effect.mn_oxide);
  return extent;
}

// Iron settles whether or not the water still has what was expected to sorb on it.
void limit_sorbed(const StreamWater& water, double settled, StreamWater& sorbed) {
  for (const Component component : speciation::kComponents) {
    double& share = sorbed.totals[component];
    if (component != Component::h && share > 0)
      share = std::min(share, std::max(water.totals[component], 0.0) / settled);
  }
}

}  // namespace

double buffer_of(const Equilibrium& state) {
  return 1 / (std::numbers::ln10 * std::max(state.log_h_per_total_h, 1e-3));
}

double carbonate_charge(const Equilibrium& state) {
  const double carbon = state.dissolved[Component::co3];
  const double charged = carbon > 0 ? std::max(0.0, 1 - state.h2co3 / carbon) : 0;
  return state.ph < 8 ? charged : charged * (1 + 1 / (1 + ten_to(10.1 - state.ph)));
}

double saturation_of(const Equilibrium& state, Solid solid) {
  return ten_to(state.saturation_index[solid]);
}

RateLaws::RateLaws(const Model& model, std::size_t segment)
    : model_(model),
      segment_(segment),
      settings_(*model.scenario.chemistry.equilibrium),
      reach_(model.reach_of(segment).minerals) {
  const auto formula = [&](Solid solid) { return StreamWater{settings_.constants[solid].coefficients}; };
  effects_[kCalciteDissolves] = formula(Solid::calcite);
  effects_[kGypsumDissolves] = formula(Solid::gypsum);
  effects_[kJurbaniteDissolves] = formula(Solid::jurbanite);
  effects_[kCo2Enters] = made_of({{Component::co3, 1}, {Component::h, 2}});
  effects_[kIronOxidizes] = made_of({{Component::fe2, -1}, {Component::fe3, 1}, {Component::h, -1}});
  effects_[kManganeseOxidizes] = made_of({{Component::mn, -1}, {Component::h, 2}}, 1);
  effects_[kIronSettles].add(formula(Solid::ferrihydrite), -1);
  effects_[kAluminumSettles].add(formula(settings_.aluminum_solid), -1);
  effects_[kOxideSettles].mn_oxide = -1;
}

double RateLaws::temperature_c(std::size_t day) const {
  return model_.scenario.water_temperature_c[model_.calendar.month_of(day)];
}

RateLaws::Day RateLaws::work_out(std::size_t day) const {
  const SegmentFlow& flow = model_.flows[segment_];
  const Conditions today =
      conditions_of(model_, segment_, day, flow.storage_m3[day], flow.outflow_m3_day[day]);
  const StreamProcesses& on = settings_.processes;
  const std::size_t month = model_.calendar.month_of(day);
  const double kelvin = today.temperature_c + 273.15;
  const double diameter_m = on.settling ? model_.reach_of(segment_).sediment_diameter_m : 0;
  const double light_w_m2 = on.photoreduction ? 0.97 * settings_.sunlight_w_m2[month] *
                                                    (1 - 0.65 * settings_.cloud_share * settings_.cloud_share)
                                              : 0;
  // Eq. 9-11 are those of Plummer, Wigley and Parkhurst (1978), and so in mmol/cm2/s.
  const auto calcite = [&](double constant, double slope) {
    return 10 * kSecondsPerDay * ten_to(constant - slope / kelvin);
  };
  return {.co2_exchange =
              on.co2_exchange ? 0.98 * reach_.reaeration_factor * reaeration_per_day(today, reach_) : 0,
          .co2_saturation_mol_l = settings_.air_co2_atm * co2_solubility(today.temperature_c),
          .settling =
              diameter_m * diameter_m * model_.climate.settling_per_m_day[month] / today.hydraulic_depth_m,
          .bed_m2_l = on.mineral_kinetics ? 1e-3 / today.hydraulic_radius_m : 0,
          .calcite_mol_m2_day = {calcite(0.198, 444), calcite(2.84, 2177), calcite(-5.86, 317)},
          .photoreduction = light_w_m2 > 0 ? light_w_m2 * settings_.photoreduction_m2_w_day *
                                                 ferric_hydrolysis(settings_.constants, today.temperature_c)
                                           : 0,
          .manganese = on.manganese_oxidation ? settings_.manganese_rate_factor * ten_to(1.7 - 22) *
                                                    kSecondsPerDay * today.oxygen_mg_l / 31998.8
                                              : 0};
}

// Eq. 8 and 13-16. Minerals grow on the bed and on limestone; here only the limestone dissolves.
void RateLaws::add_minerals(const StreamWater& water, const Equilibrium& state, const Day& today,
                            StreamRates& rates) const {
  const double per_buffer = 1 / buffer_of(state);
  const auto per_total = [&](Component component) { return 1 / (water.totals[component] + kTraceMolL); };
  const bool grows = state.saturation_index[Solid::calcite] > 0;
  if (const double area = today.bed_m2_l * (limestone_area + (grows ? 1 : 0)); area > 0) {
    const auto [by_acid, by_co2, by_water] = today.calcite_mol_m2_day;
    const double by_ph = area * (by_acid * ten_to(-state.ph) + by_co2 * state.h2co3);
    const double forward = by_ph + area * by_water;
    const double backward = ten_to(state.saturation_index[Solid::calcite] * 2 / 3);
    const double protons = 2 - carbonate_charge(state);
    const double saturating =
        per_total(Component::ca) + per_total(Component::co3) + protons * protons * per_buffer;
    rates.per_day[kCalciteDissolves] = forward * (1 - backward);
    rates.stiffness[kCalciteDissolves] =
        forward * backward * saturating * 2 / 3 + by_ph * std::max(0.0, 1 - backward) * protons * per_buffer;
  }
  rates.weight[kCalciteDissolves] = per_buffer;

  const auto grow = [&](Change change, Solid solid, double mol_m2_day, double saturating) {
    rates.weight[change] = saturating;
    if (mol_m2_day == 0 || state.saturation_index[solid] <= 0) return;
    const double saturation = saturation_of(state, solid);
    rates.per_day[change] = mol_m2_day * today.bed_m2_l * (1 - saturation);
    rates.stiffness[change] = mol_m2_day * today.bed_m2_l * saturation * saturating;
  };
  grow(kGypsumDissolves, Solid::gypsum, settings_.gypsum_mol_m2_day,
       per_total(Component::ca) + per_total(Component::so4));
  grow(kJurbaniteDissolves, Solid::jurbanite, settings_.jurbanite_mol_m2_day,
       per_total(Component::al) + per_total(Component::so4) + per_buffer);
}

// Eq. 17-21, in activities. Each mole oxidized frees two of acid, which slows the rest.
void RateLaws::add_oxidation(const StreamWater& water, const Equilibrium& state, const Day& today,
                             StreamRates& rates) const {
  const double per_buffer = 1 / buffer_of(state);
  const double per_proton = ten_to(state.ph);
  const double ferrous = water.totals[Component::fe2];
  const double ferric = water.totals[Component::fe3];
  const double manganese = water.totals[Component::mn];
  if (settings_.processes.iron_oxidation && ferrous > 0) {
    const double activity = ten_to(state.log_activity[Component::fe2]);
    const double by_ph = 1.2e-11 * kOxygenBar * per_proton * per_proton;
    const double rate =
        (std::max(6.30957e-4 * kOxygenBar, by_ph) + reach_.microbial_oxidation_per_day) * activity;
    rates.per_day[kIronOxidizes] = rate;
    rates.stiffness[kIronOxidizes] = rate / ferrous + 4 * by_ph * activity * per_buffer;
  }
  if (today.photoreduction > 0 && ferric > 0) {
    const double rate = today.photoreduction * ten_to(state.log_activity[Component::fe3]) * per_proton;
    rates.per_day[kIronOxidizes] -= rate;
    rates.stiffness[kIronOxidizes] += rate / ferric;
  }
  if (today.manganese > 0 && manganese > 0) {
    const double rate = today.manganese * ten_to(state.log_activity[Component::mn]) * per_proton * per_proton;
    rates.per_day[kManganeseOxidizes] = rate;
    rates.stiffness[kManganeseOxidizes] = rate * (1 / manganese + 4 * per_buffer);
  }
  rates.weight[kIronOxidizes] = std::max(1 / (ferrous + ferric + kTraceMolL), 2 * per_buffer);
  rates.weight[kManganeseOxidizes] = std::max(1 / (manganese + water.mn_oxide + kTraceMolL), 2 * per_buffer);
}

void RateLaws::add_settling(const StreamWater& water, const Equilibrium& state, const Day& today,
                            StreamRates& rates) const {
  const auto settle = [&](Change change, double solid, double total) {
    rates.per_day[change] = today.settling * solid;
    rates.stiffness[change] = solid > 0 ? today.settling : 0;
    rates.weight[change] = 1 / (total + kTraceMolL);
  };
  const double ferrihydrite = state.solids[Solid::ferrihydrite];
  settle(kIronSettles, ferrihydrite, water.totals[Component::fe2] + water.totals[Component::fe3]);
  settle(kAluminumSettles, state.solids[settings_.aluminum_solid],
         water.totals[Component::al] / -effects_[kAluminumSettles].totals[Component::al]);
  settle(kOxideSettles, water.mn_oxide, water.totals[Component::mn] + water.mn_oxide);
  if (ferrihydrite > 0) rates.sorbed.add({state.sorbed}, 1 / ferrihydrite);
}

StreamRates RateLaws::rates(const StreamWater& water, const Equilibrium& state, std::size_t day) {
  while (days_.size() <= day) days_.push_back(work_out(days_.size()));
  const Day& today = days_[day];
  StreamRates rates;
  // Eq. 3. At constant alkalinity, d(CO2) / d(carbon) = (CO2 / carbon) x (1 + charge^2 x carbon / buffer).
  const double carbon = state.dissolved[Component::co3];
  const double charge = carbonate_charge(state);
  const double per_buffer = 1 / buffer_of(state);
  const double response = carbon > 0 ? state.h2co3 * (1 / carbon + charge * charge * per_buffer) : 1;
  rates.per_day[kCo2Enters] = today.co2_exchange * (today.co2_saturation_mol_l - state.h2co3);
  rates.stiffness[kCo2Enters] = today.co2_exchange * std::min(response, 1.0);
  rates.weight[kCo2Enters] = std::max(1 / (carbon + kTraceIonMolL), charge * per_buffer);
  add_minerals(water, state, today, rates);
  add_oxidation(water, state, today, rates);
  add_settling(water, state, today, rates);
  return rates;
}

StreamWater RateLaws::effect_on(const StreamWater& water, Extents& extents, StreamWater& sorbed) const {
  StreamWater now = water;
  StreamWater sum;
  for (std::size_t change = 0; change < kChanges; ++change) {
    if (change >= kManganeseOxidizes) extents[change] = std::max(extents[change], 0.0);
    if (extents[change] == 0) continue;
    StreamWater effect = effects_[change];
    extents[change] = within_stock(now, effect, extents[change]);
    if (change == kIronSettles && extents[change] > 0) {
      limit_sorbed(now, extents[change], sorbed);
      effect.add(sorbed, -1);
    }
    now.add(effect, extents[change]);
    sum.add(effect, extents[change]);
  }
  return sum;
}

}  // namespace loadline
