#include "engine/equilibrium/assumed_ions.hpp"

#include <algorithm>

#include "engine/equilibrium/stream_water.hpp"

namespace loadline {
namespace {

using speciation::Component;
using speciation::kGramsCaco3PerEquivalent;
using speciation::kGramsPerMole;

DailySeries days_in(const DailySum& sum, const Calendar& calendar) {
  DailySeries days(calendar.days());
  sum.fill({0, days.size()}, days);
  return days;
}

// Bicarbonate is the alkalinity that is left before ferrous iron and manganese oxidize.
DailySeries assumed_carbon(const Model& model, std::size_t source, const DailySeries& acid_g_day) {
  Monthly co2_mg_l = model.scenario.water_temperature_c;
  for (double& month : co2_mg_l)
    month =
        1000 * kCarbonGPerMol * co2_solubility(month) * model.scenario.chemistry.equilibrium->source_co2_atm;
  DailySum co2(model.scenario, model.calendar);
  co2.add_water_times(model.source(source), co2_mg_l);
  DailySeries g_day = days_in(co2, model.calendar);
  const DailySeries ferrous = days_in(model.source_load(source, Pollutant::fe2, 1), model.calendar);
  const DailySeries manganese = days_in(model.source_load(source, Pollutant::mn, 1), model.calendar);
  for (std::size_t day = 0; day < g_day.size(); ++day) {
    const double bicarbonate_mol = 2 * ferrous[day] / kGramsPerMole[Component::fe2] +
                                   2 * manganese[day] / kGramsPerMole[Component::mn] -
                                   acid_g_day[day] / kGramsCaco3PerEquivalent;
    g_day[day] += kCarbonGPerMol * std::max(0.0, bicarbonate_mol);
  }
  return g_day;
}

}  // namespace

std::optional<DailySeries> assumed_load(const Model& model, std::size_t source, Pollutant pollutant) {
  const bool is_assumed =
      pollutant == Pollutant::carbon || pollutant == Pollutant::sulfate || pollutant == Pollutant::calcium;
  if (!is_assumed || !std::holds_alternative<NoLoad>(model.source(source).loads[pollutant]))
    return std::nullopt;
  DailySeries g_day = days_in(model.source_load(source, Pollutant::net_acidity, 1), model.calendar);
  if (pollutant == Pollutant::carbon) return assumed_carbon(model, source, g_day);
  const double g_per_mol =
      pollutant == Pollutant::sulfate ? kGramsPerMole[Component::so4] : -kGramsPerMole[Component::ca];
  for (double& day : g_day) day = std::max(0.0, day * g_per_mol / (2 * kGramsCaco3PerEquivalent));
  return g_day;
}

}  // namespace loadline
