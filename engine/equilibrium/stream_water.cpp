#include "engine/equilibrium/stream_water.hpp"

#include <cmath>
#include <utility>

namespace loadline {
namespace {

using speciation::Component;

constexpr double kMgCaco3PerEquivalent = 1000 * speciation::kGramsCaco3PerEquivalent;

// The totals of iron and manganese are then split in two.
constexpr auto kCarriers =
    std::to_array<std::pair<Component, Pollutant>>({{Component::co3, Pollutant::carbon},
                                                    {Component::so4, Pollutant::sulfate},
                                                    {Component::cl, Pollutant::chloride},
                                                    {Component::ca, Pollutant::calcium},
                                                    {Component::mg, Pollutant::magnesium},
                                                    {Component::na, Pollutant::sodium},
                                                    {Component::k, Pollutant::potassium},
                                                    {Component::fe2, Pollutant::fe2},
                                                    {Component::fe3, Pollutant::fe},
                                                    {Component::al, Pollutant::al},
                                                    {Component::mn, Pollutant::mn}});

constexpr double mg_per_mol(Component component) {
  return 1000 * (component == Component::co3 ? kCarbonGPerMol : speciation::kGramsPerMole[component]);
}

}  // namespace

StreamWater water_of(const PerPollutant<double>& mg_l) {
  StreamWater water{.mn_oxide = mg_l[Pollutant::mn_oxide] / mg_per_mol(Component::mn)};
  speciation::Amounts& totals = water.totals;
  for (const auto& [component, pollutant] : kCarriers)
    totals[component] = mg_l[pollutant] / mg_per_mol(component);
  totals[Component::fe3] -= totals[Component::fe2];
  totals[Component::mn] -= water.mn_oxide;
  for (double& total : totals.values) total = std::max(total, 0.0);
  totals[Component::h] = mg_l[Pollutant::net_acidity] / kMgCaco3PerEquivalent - net_acidity_of(totals);
  return water;
}

PerPollutant<double> concentrations_of(const StreamWater& water) {
  PerPollutant<double> mg_l;
  for (const auto& [component, pollutant] : kCarriers)
    mg_l[pollutant] = water.totals[component] * mg_per_mol(component);
  mg_l[Pollutant::mn_oxide] = water.mn_oxide * mg_per_mol(Component::mn);
  mg_l[Pollutant::fe] += mg_l[Pollutant::fe2];
  mg_l[Pollutant::mn] += mg_l[Pollutant::mn_oxide];
  mg_l[Pollutant::net_acidity] = net_acidity_of(water.totals) * kMgCaco3PerEquivalent;
  return mg_l;
}

PerPollutant<double> brought_by(speciation::Reagent reagent) {
  PerPollutant<double> mg_l = concentrations_of({amounts_in(reagent)});
  const double alkalinity_mg_l = -mg_l[Pollutant::net_acidity];
  for (double& value : mg_l.values) value /= alkalinity_mg_l;
  return mg_l;
}

double co2_solubility(double temperature_c) {
  const double kelvin = temperature_c + 273.15;
  return std::pow(10.0, 2385.73 / kelvin - 14.0184 + 0.0152642 * kelvin);
}

}  // namespace loadline
