// The inputs of a scenario that a user can name, so as to fit them or vary them.
//
// A name is QUANTITY, for everywhere that it applies, or QUANTITY@PLACE. A place is `reach:ID`, `tag:TAG`,
// `source:ID`, `category:ID`, `gauge:ID`, `site:ID`, `kind:KIND` or `use:ID`; or the bare id, if only one has
// it.
//
//   Factors   flow, load, net_acidity_load, alkalinity_load, fe_load, al_load, mn_load, performance
//   A shift   ph_shift
//   Reaches   ph_a, ph_b, al_rate, mn_rate, sediment_diameter, dispersion, manning_n, limestone_rate,
//             bacteria, sediment_oxygen_demand
//   Sources   fe_a and fe_b of a power law or a concentration, fe_mean of a load; so for each pollutant
//   Settings  ferrous_abiotic_constant, limestone_alkalinity, heat_transfer_coefficient
//   Land      lzsn, infilt and others: see land_parameter.cpp
#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "engine/watershed/scenario.hpp"

namespace loadline {

enum class ParameterForm : std::uint8_t {
  value,   ///< The scenario holds it, and setting it replaces it.
  factor,  ///< It is 1 in any scenario, and setting it multiplies what is there.
  shift    ///< It is 0 in any scenario, and setting it adds to what is there.
};

/// What a quantity acts on.
enum class ParameterRole : std::uint8_t {
  flow,        ///< Everywhere, as scale_flows; or the water of a gauge or of some sources.
  load,        ///< Acid and metals, and never alkalinity, as with a cut. Iron takes its ferrous part along.
  alkalinity,  ///< Net acidity where it is below 0.
  law_a,
  law_b,
  mean_load,
  reach,
  ph_shift,
  setting,
  land,        ///< A key of land uses.
  performance  ///< Structures work as if of this times their size, and doses as if of this times their dose.
};

struct ParameterQuantity {
  std::string name;
  ParameterRole role = ParameterRole::reach;
  ParameterForm form = ParameterForm::value;
  double least = 0;  ///< What a scenario allows, in `unit`.
  double most = 0;
  std::string_view unit;    ///< Of its values, as a scenario writes it; empty for none.
  PollutantSet pollutants;  ///< For a quantity of sources.
  double& (*field)(Scenario&, std::size_t reach) = nullptr;  ///< For one of reaches, or a setting.
};
const std::vector<ParameterQuantity>& parameter_quantities();
/// That of a name, with or without its place; null if there is none.
const ParameterQuantity* quantity_named(std::string_view name);

/// It serves the scenario that it was found in, and any copy of that.
struct ScenarioParameter {
  std::string name;  ///< As typed.
  const ParameterQuantity* quantity = nullptr;
  bool everywhere = false;  ///< No place was named.
  /// What it changes. Only those that the quantity applies to are listed.
  std::vector<std::size_t> reaches;
  std::vector<std::size_t> sources;
  std::vector<std::size_t> gauges;
  std::vector<std::size_t> sites;
  std::vector<StructureKind> kinds;  ///< Empty for all.
  std::vector<std::size_t> uses;
};

/// Its text says what is wrong with a name, for the user.
struct UnknownParameter : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

/// Throws UnknownParameter, also where the name would change nothing.
ScenarioParameter find_parameter(const Scenario& scenario, std::string_view name);

/// The mean over its places; 1 for a factor, and 0 for a shift.
double parameter_value(const Scenario& scenario, const ScenarioParameter& parameter);
/// Gives all its places this value, held to the quantity's limits. Factors and shifts add up, so start each
/// trial from a fresh copy of the scenario. After the last change, call refresh_land.
void set_parameter(Scenario& scenario, const ScenarioParameter& parameter, double value);
/// Multiplies each place's own value, within the limits. For a factor it is set_parameter; a shift stays 0.
void scale_parameter(Scenario& scenario, const ScenarioParameter& parameter, double factor);
/// What `performance` does to Scenario::controls, for controls that are kept apart from their scenario.
/// The sizes that result are for simulating, not for pricing.
void scale_performance(Controls& controls, const ScenarioParameter& parameter, double factor);

}  // namespace loadline
