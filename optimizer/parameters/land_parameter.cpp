#include "optimizer/parameters/land_parameter.hpp"

#include <algorithm>
#include <numeric>

#include "engine/land/landscape.hpp"

namespace loadline {
namespace {

struct LandKey {
  const char* name;
  double least;
  double most;
  std::string_view unit;
  double engine_units;  // In one of HSPF's.
  std::span<double> (*values)(LandUse&);
  bool is_of_soil = true;
};

std::span<double> values_of(double& one) {
  return {&one, 1};
}
std::span<double> values_of(Monthly& months) {
  return months;
}
template <auto Member>
std::span<double> of_soil(LandUse& use) {
  return values_of(use.water.soil.*Member);
}
template <auto Member>
std::span<double> of_snow(LandUse& use) {
  return values_of(use.snow.*Member);
}
template <auto Law>
std::span<double> of_erosion(LandUse& use) {
  return values_of((use.sediment.*Law).coefficient);
}

using Soil = SoilParameters;
constexpr auto kLandKeys = std::to_array<LandKey>({
    {"lzsn", 0.01, 100, "in", kMmPerInch, of_soil<&Soil::lower_zone_mm>},
    {"uzsn", 0.01, 10, "in", kMmPerInch, of_soil<&Soil::upper_zone_mm>},
    {"infilt", 1e-4, 100, "in/h", kMmPerInch, of_soil<&Soil::infiltration_mm_h>},
    {"intfw", 0, 100, "", 1, of_soil<&Soil::interflow>},
    {"irc", 0.001, 0.999, "", 1, of_soil<&Soil::interflow_recession>},
    {"agwrc", 0.001, 0.999, "", 1, of_soil<&Soil::groundwater_recession>},
    {"kvary", 0, 100, "", 1 / kMmPerInch, of_soil<&Soil::recession_variation_per_mm>},
    {"deepfr", 0, 1, "", 1, of_soil<&Soil::deep_share>},
    {"basetp", 0, 1, "", 1, of_soil<&Soil::baseflow_evaporation>},
    {"agwetp", 0, 1, "", 1, of_soil<&Soil::groundwater_evaporation>},
    {"lzetp", 0, 1.5, "", 1, of_soil<&Soil::lower_zone_evaporation>},
    {"krer", 0, 1000, "", 1, of_erosion<&SedimentParameters::detachment>},
    {"kser", 0, 1000, "", 1, of_erosion<&SedimentParameters::transport>, false},
    {"cepsc", 0, 10, "in", kMmPerInch, [](LandUse& use) { return values_of(use.water.interception_mm); },
     false},
    {"nsur", 0.001, 1, "", 1, [](LandUse& use) { return values_of(use.water.overland.manning_n); }, false},
    {"snowcf", 0.5, 5, "", 1, of_snow<&SnowParameters::catch_factor>, false},
    {"kmelt", 0, 1, "", 1.8 * kMmPerInch, of_snow<&SnowParameters::melt_mm_c_day>, false},
});

const LandKey& land_key_of(const ParameterQuantity& quantity) {
  return *std::ranges::find(kLandKeys, quantity.name, &LandKey::name);
}

double mean_in_hspf_units(const LandKey& key, LandUse& use) {
  const std::span<double> values = key.values(use);
  return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size()) / key.engine_units;
}

}  // namespace

std::vector<ParameterQuantity> land_quantities() {
  std::vector<ParameterQuantity> quantities;
  quantities.reserve(kLandKeys.size());
  for (const LandKey& key : kLandKeys)
    quantities.push_back(
        {key.name, ParameterRole::land, ParameterForm::value, key.least, key.most, key.unit});
  return quantities;
}

std::vector<std::size_t> uses_with(const Scenario& scenario, const ParameterQuantity& quantity,
                                   std::string_view id) {
  std::vector<std::size_t> found;
  for (std::size_t index = 0; scenario.land && index < scenario.land->uses.size(); ++index) {
    const LandUse& use = scenario.land->uses[index];
    if ((id.empty() || id == use.id) && !(use.water.impervious && land_key_of(quantity).is_of_soil) &&
        std::ranges::count(scenario.land->units, index, &SimulatedLand::use) > 0)
      found.push_back(index);
  }
  return found;
}

double land_value(const Scenario& scenario, const ScenarioParameter& parameter) {
  double sum = 0;
  for (const std::size_t index : parameter.uses) {
    LandUse use = scenario.land->uses[index];
    sum += mean_in_hspf_units(land_key_of(*parameter.quantity), use);
  }
  return sum / static_cast<double>(parameter.uses.size());
}

void change_land(Scenario& scenario, const ScenarioParameter& parameter, double times, double plus) {
  const LandKey& key = land_key_of(*parameter.quantity);
  const auto land = std::make_shared<LandStudy>(*scenario.land);
  for (const std::size_t index : parameter.uses) {
    const double before = mean_in_hspf_units(key, land->uses[index]);
    const double after = times * before + plus;
    for (double& value : key.values(land->uses[index])) {
      const double changed = before > 0 ? after * (value / key.engine_units / before) : after;
      value = key.engine_units * std::clamp(changed, key.least, key.most);
    }
  }
  land->is_stale = true;
  scenario.land = land;
}

}  // namespace loadline
