#include "engine/treatment/metals.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "engine/chemistry/rate_laws.hpp"
#include "engine/equilibrium/water_batch.hpp"
#include "engine/numerics/vector_math.hpp"
#include "engine/treatment/catalog.hpp"

namespace loadline {
namespace {

/// 10^pH of each day, until the next call on this thread.
std::span<double> per_proton_of(const Setting& setting, const Water& water) {
  thread_local Buffer<double> per_proton;
  per_proton.resize(water.size());
  setting.ph_curve.inverse_proton_activity(water.mg_l[Pollutant::net_acidity], per_proton);
  return per_proton;
}

const speciation::EquilibriumSolver& pond_solver(const std::shared_ptr<const EquilibriumSettings>& settings) {
  thread_local std::shared_ptr<const EquilibriumSettings> known;
  thread_local std::optional<speciation::EquilibriumSolver> solver;
  if (known != settings) {
    solver.emplace(settings->constants, speciation::EquilibriumOptions{
                                            {speciation::Solid::ferrihydrite, settings->aluminum_solid}});
    known = settings;
  }
  return *solver;
}

}  // namespace

double calculated_acidity_mg_l(const WaterAnalysis& analysis) {
  return 50 * (2 * analysis.ferrous / 56 + 3 * analysis.ferric / 56 + 3 * analysis.al / 27 +
               2 * analysis.mn / 55 + 1000 * std::pow(10.0, -analysis.ph));
}

// Both solubilities go as [H+]^3. Eq. 12's power is 3.00002, so it is matched at pH 5, where it matters.
void precipitate(const Setting& setting, Water& water) {
  static const double al_at_ph_0 = aluminum_solubility_mg_l(5) * 1e15;
  const double ferric_at_ph_0 = ferric_solubility_mg_l(0, setting.catalog.metals.ferric_log_k);
  const std::span<double> cubed = per_proton_of(setting, water);
  for (double& value : cubed) value = 1 / (value * value * value);

  Buffer<double>& al = water.solid_mg_l[Pollutant::al];
  al = water.mg_l[Pollutant::al];
  for (std::size_t day = 0; day < al.size(); ++day)
    al[day] = std::max(0.0, al[day] - al_at_ph_0 * cubed[day]);

  Buffer<double>& fe = water.solid_mg_l[Pollutant::fe];
  const Buffer<double>& ferrous = water.mg_l[Pollutant::fe2];
  fe = water.mg_l[Pollutant::fe];
  for (std::size_t day = 0; day < ferrous.size(); ++day) fe[day] -= ferrous[day];
  for (std::size_t day = 0; day < fe.size(); ++day) {
    fe[day] = std::max(0.0, fe[day] - ferric_at_ph_0 * cubed[day]);
  }
}

void equilibrate_aluminum(const Setting& setting, Water& water) {
  const auto& settings = setting.scenario.chemistry.equilibrium;
  if (!settings || water.mg_l[Pollutant::carbon].empty()) return;
  const Monthly& months_c = setting.scenario.water_temperature_c;
  const double mean_c = std::reduce(months_c.begin(), months_c.end()) / 12;
  thread_local WaterBatch batch(0);
  batch.clear();
  for (std::size_t day = 0; day < water.size(); ++day) {
    PerPollutant<double> mg_l;
    for (std::size_t index = 0; index < kPollutantCount; ++index) {
      if (!water.mg_l.values[index].empty()) mg_l.values[index] = water.mg_l.values[index][day];
    }
    batch.add(water_of(mg_l), mean_c);
  }
  batch.starts.assign(water.size(), {});  // From cold, so that no result depends on an earlier call.
  batch.solve(pond_solver(settings));
  for (std::size_t day = 0; day < water.size(); ++day) {
    if (!batch[day].solved) continue;
    water.solid_mg_l[Pollutant::al][day] = std::max(
        0.0, water.mg_l[Pollutant::al][day] - concentrations_of({batch[day].dissolved})[Pollutant::al]);
  }
}

void oxidize(const Setting& setting, double volume_m3, Water& water) {
  Buffer<double>& ferrous = water.mg_l[Pollutant::fe2];
  if (ferrous.empty()) return;
  const double clearance_at_ph_0 = setting.catalog.metals.ferrous_rate_per_day * 1e-14 * volume_m3;
  const std::span<double> left = per_proton_of(setting, water);
  for (std::size_t day = 0; day < left.size(); ++day) {
    const double flow = water.flow_m3_day[day];
    left[day] = flow > 0 ? -clearance_at_ph_0 * left[day] * left[day] / wet_flow(flow) : 0;
  }
  vector_math::exp(left);
  for (std::size_t day = 0; day < left.size(); ++day) ferrous[day] *= std::min(1.0, left[day]);
}

void keep_ferrous_within_iron(Water& water) {
  Buffer<double>& ferrous = water.mg_l[Pollutant::fe2];
  for (std::size_t day = 0; day < ferrous.size(); ++day) {
    ferrous[day] = std::min(ferrous[day], water.mg_l[Pollutant::fe][day]);
  }
}

void first_order_survival(double clearance_m3_day, const Water& water, Buffer<double>& survival) {
  survival.resize(water.size());
  std::ranges::transform(water.flow_m3_day, survival.begin(),
                         [&](double flow) { return flow > 0 ? -clearance_m3_day / wet_flow(flow) : 0; });
  vector_math::exp(survival);
}

}  // namespace loadline
