// Small scenarios, built in a few lines.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "engine/simulation/simulation.hpp"

namespace loadline::test {

inline constexpr Pollutant kAcidity = Pollutant::net_acidity;
inline constexpr Pollutant kFe = Pollutant::fe;
inline constexpr Pollutant kAl = Pollutant::al;
inline constexpr Pollutant kMn = Pollutant::mn;

/// A load of 1 g/s, which is 1 mg/L in 1 m3/s.
inline constexpr double kKgYrPerGS = 31557.6;

/// Starts on 1 January 2001, with runoff of 0.01 m3/s from each km2. It has no reaches yet.
Scenario empty_scenario(std::size_t days, std::size_t warm_up_days = 0);

/// Adds 1 km of channel with no land, dispersion or reactions, and returns its index.
std::size_t add_reach(Scenario& scenario, const std::string& id, std::optional<std::size_t> downstream = {});

std::size_t add_category(Scenario& scenario, const Category& category);

/// Adds a background source at the reach's head. The reference holds until the next source is added.
Source& add_source(Scenario& scenario, std::size_t reach, const SourceWater& water,
                   const PerPollutant<SourceLoad>& loads = {});

/// Adds two sources whose mixture has each day's flow and concentration, of up to 100 mg/L.
void add_inflow_series(Scenario& scenario, std::size_t reach, Pollutant pollutant, const DailySeries& m3_s,
                       const DailySeries& mg_l);

MonthlyFlow steady_flow(double m3_s);

/// A load of one pollutant and none of the others.
PerPollutant<SourceLoad> only(Pollutant pollutant, const SourceLoad& load);

/// Concentrations of net acidity, iron, aluminum and manganese.
PerPollutant<SourceLoad> quality(double acidity_mg_l, double fe_mg_l, double al_mg_l, double mn_mg_l);

/// Nothing cut and nothing dosed, with both lists full.
Controls no_controls(const Scenario& scenario);

/// The daily values at a reach's outlet, from a new simulation.
DailyValues outlet_of(const Scenario& scenario, std::size_t reach = 0);

}  // namespace loadline::test
