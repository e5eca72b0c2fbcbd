#include "tests/support/reference_chemistry.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "tests/support/reference.hpp"

namespace loadline::test::reference {
namespace {

using enum Pollutant;

double arrhenius(double kj_mol, double temperature_c) {
  return std::exp(-kj_mol / (8.314e-3 * (temperature_c + 273)));
}

struct Stream {
  const ChemistrySettings& chemistry;
  const Reach& reach;
  double depth_m;
  double radius_m;
  double velocity_m_day;

  // Eq. 17-26.
  Water change_per_day(const Water& water) const {
    const double celsius = water[temperature];
    const double own_ph = reference::ph(reach.ph_curve, water[net_acidity]);
    const double protons = std::pow(10, -own_ph);
    const double ferric = water[fe] - water[fe2];
    Water change;
    change[fe2] = -ferrous_loss_per_day(own_ph, celsius, water[oxygen], reach.bacteria_mg_l) * water[fe2];
    change[fe] = -fall_m_day(reach.sediment_diameter_m, celsius) / depth_m * ferric;
    change[al] = -reach.al_rate * 3160 * arrhenius(58.2, celsius) * water[al] / std::pow(protons, 3);
    change[mn] = -reach.mn_rate * arrhenius(107.987, celsius) * water[mn] * water[oxygen] * ferric /
                 (protons * protons);
    const double saturated =
        std::max(net_acidity_mg_l(reach.ph_curve, 8.3), -chemistry.limestone_alkalinity_mg_l);
    change[net_acidity] = -reach.limestone_rate_per_day * std::max(0.0, water[net_acidity] - saturated);
    if (chemistry.protons_add_acidity) {
      const double released =
          -(2 / 55847.0 * change[fe2] + 2 / 54938.0 * change[mn] + 3 / 26981.54 * change[al]);
      change[net_acidity] += released * std::max(1.0, std::abs(water[net_acidity])) /
                             (-2 * std::numbers::ln10 * reach.ph_curve.b * own_ph * protons);
    }
    if (chemistry.simulate_oxygen) {
      change[oxygen] = reaeration_per_day(velocity_m_day, depth_m, celsius) *
                           (oxygen_saturation_mg_l(celsius) - water[oxygen]) -
                       reach.sediment_demand_g_m2_day / radius_m +
                       31.9988 * (change[fe2] / 4 / 55.847 + change[mn] / 2 / 54.938);
    }
    if (chemistry.weather) {
      change[temperature] = 1e-5 * 86400 * chemistry.weather->wind_m_s[0] *
                            (chemistry.weather->air_temperature_c[0] - celsius) / depth_m;
    }
    return change;
  }
};

Water moved(Water water, const Water& per_day, double days) {
  for (std::size_t i = 0; i < kPollutantCount; ++i) water.values[i] += per_day.values[i] * days;
  return water;
}

}  // namespace

double ph(const PhCurve& curve, double net_acidity_mg_l) {
  return curve.a * std::pow(std::max(1.0, net_acidity_mg_l * net_acidity_mg_l),
                            net_acidity_mg_l > 0 ? curve.b : -curve.b);
}

double net_acidity_mg_l(const PhCurve& curve, double ph) {
  return ph < curve.a ? std::pow(ph / curve.a, 0.5 / curve.b) : -std::pow(ph / curve.a, -0.5 / curve.b);
}

double ferrous_loss_per_day(double ph, double temperature_c, double oxygen_mg_l, double bacteria_mg_l) {
  const double protons = std::pow(10, -ph);
  return oxygen_mg_l / 31998.8 *
         (3.456e10 / 60 * arrhenius(96, temperature_c) / (protons * protons) +
          8.8128e13 * arrhenius(58.77, temperature_c) * bacteria_mg_l * protons);
}

double reaeration_per_day(double velocity_m_day, double depth_m, double temperature_c) {
  return std::pow(1.023, temperature_c - 25) *
         (velocity_m_day < 42340 ? 6.0804e-5 * velocity_m_day / std::pow(depth_m, 5.0 / 3)
                                 : 0.013376 * std::sqrt(velocity_m_day) / std::pow(depth_m, 1.5));
}

double oxygen_saturation_mg_l(double temperature_c) {
  const double hectokelvins = (temperature_c + 273.15) / 100;
  return 1.42905 * std::exp(-173.4292 + 249.6339 / hectokelvins + 143.3483 * std::log(hectokelvins) -
                            21.8492 * hectokelvins);
}

Water after_reach(const Scenario& scenario, double flow_m3_s, Water water) {
  constexpr int kSteps = 2000;
  const Reach& reach = scenario.reaches[0];
  const double days = travel_days(reach, flow_m3_s);
  const Stream stream{scenario.chemistry, reach, hydraulic_depth_m(reach.channel, flow_m3_s),
                      hydraulic_radius_m(reach.channel, flow_m3_s), reach.length_m / days};
  for (int step = 0; step < kSteps; ++step) {
    // Steps are shortest at first, where the rates are fastest.
    const double h = days * (2 * step + 1) / kSteps / kSteps;
    const Water k1 = stream.change_per_day(water);
    const Water k2 = stream.change_per_day(moved(water, k1, h / 2));
    const Water k3 = stream.change_per_day(moved(water, k2, h / 2));
    const Water k4 = stream.change_per_day(moved(water, k3, h));
    water = moved(moved(moved(moved(water, k1, h / 6), k2, h / 3), k3, h / 3), k4, h / 6);
  }
  return water;
}

}  // namespace loadline::test::reference
