#include "optimizer/parameters/scenario_parameter.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "engine/treatment/treatment.hpp"
#include "optimizer/parameters/land_parameter.hpp"

namespace loadline {
namespace {

constexpr double kLargestFactor = 1e6;

template <double Reach::*Member>
double& reach_field(Scenario& scenario, std::size_t reach) {
  return scenario.reaches[reach].*Member;
}
template <double PhCurve::*Member>
double& curve_field(Scenario& scenario, std::size_t reach) {
  return scenario.reaches[reach].ph_curve.*Member;
}
template <double ChemistrySettings::*Member>
double& setting_field(Scenario& scenario, std::size_t /*reach*/) {
  return scenario.chemistry.*Member;
}
double& roughness_field(Scenario& scenario, std::size_t reach) {
  return scenario.reaches[reach].channel.manning_n;
}

std::vector<ParameterQuantity> list_quantities() {
  using enum ParameterRole;
  constexpr ParameterForm kValue = ParameterForm::value;
  constexpr ParameterForm kFactor = ParameterForm::factor;
  constexpr PollutantSet kAll{Pollutant::net_acidity, Pollutant::fe, Pollutant::al, Pollutant::mn};
  std::vector<ParameterQuantity> all{
      {"flow", flow, kFactor, 1 / kLargestFactor, kLargestFactor},
      {"load", load, kFactor, 0, kLargestFactor, "", kAll},
      {"alkalinity_load", alkalinity, kFactor, 0, kLargestFactor, "", {Pollutant::net_acidity}},
      {"performance", performance, kFactor, 1 / kLargestFactor, kLargestFactor},
      {"ph_shift", ph_shift, ParameterForm::shift, -7, 7},
      {"ph_a", reach, kValue, 1, 13, "", {}, curve_field<&PhCurve::a>},
      {"ph_b", reach, kValue, -1, -1e-6, "", {}, curve_field<&PhCurve::b>},
      {"al_rate", reach, kValue, 0, 1e6, "", {}, reach_field<&Reach::al_rate>},
      {"mn_rate", reach, kValue, 0, 1e20, "", {}, reach_field<&Reach::mn_rate>},
      {"sediment_diameter", reach, kValue, 0, 0.01, "m", {}, reach_field<&Reach::sediment_diameter_m>},
      {"dispersion", reach, kValue, 0, 1e10, "m2/d", {}, reach_field<&Reach::dispersion_m2_day>},
      {"manning_n", reach, kValue, 0.001, 10, "", {}, roughness_field},
      {"limestone_rate", reach, kValue, 0, 1e6, "1/d", {}, reach_field<&Reach::limestone_rate_per_day>},
      {"bacteria", reach, kValue, 0, 1e5, "mg/L", {}, reach_field<&Reach::bacteria_mg_l>},
      {"sediment_oxygen_demand",
       reach,
       kValue,
       0,
       1000,
       "g/m2/d",
       {},
       reach_field<&Reach::sediment_demand_g_m2_day>},
      {"ferrous_abiotic_constant",
       setting,
       kValue,
       0,
       1e15,
       "",
       {},
       setting_field<&ChemistrySettings::ferrous_abiotic_constant>},
      {"limestone_alkalinity",
       setting,
       kValue,
       0,
       1e4,
       "mg/L",
       {},
       setting_field<&ChemistrySettings::limestone_alkalinity_mg_l>},
      {"heat_transfer_coefficient",
       setting,
       kValue,
       0,
       1,
       "",
       {},
       setting_field<&ChemistrySettings::heat_transfer_coefficient>}};
  for (const Pollutant pollutant : kAllocatedPollutants) {
    const std::string name(name_of(pollutant));
    const double sign = pollutant == Pollutant::net_acidity ? -1 : 0;
    all.push_back({name + "_load", load, kFactor, 0, kLargestFactor, "", {pollutant}});
    all.push_back({name + "_a", law_a, kValue, sign * 1e6, 1e6, "mg/L", {pollutant}});
    all.push_back({name + "_b", law_b, kValue, -5, 5, "", {pollutant}});
    all.push_back({name + "_mean", mean_load, kValue, sign * 1e12, 1e12, "kg/yr", {pollutant}});
  }
  for (const Pollutant added :
       {Pollutant::chloride, Pollutant::selenium, Pollutant::tss, Pollutant::fecal_coliform})
    all.push_back({std::string(name_of(added)) + "_load", load, kFactor, 0, kLargestFactor, "", {added}});
  std::ranges::move(land_quantities(), std::back_inserter(all));
  return all;
}

/// Calls `visit` with each number that the load is in proportion to.
template <class Load, class Visit>
void for_each_amount(Load& load, const Visit& visit) {
  if (auto* steady = std::get_if<Concentration>(&load)) visit(steady->mg_l);
  if (auto* constant = std::get_if<ConstantLoad>(&load)) visit(constant->kg_yr);
  if (auto* following = std::get_if<FlowFollowingLoad>(&load)) visit(following->mean_kg_yr);
  if (auto* law = std::get_if<PowerLaw>(&load)) visit(law->a);
  if (auto* dated = std::get_if<DatedConcentration>(&load)) std::ranges::for_each(dated->mg_l, visit);
  if (auto* rates = std::get_if<DatedLoad>(&load)) std::ranges::for_each(rates->kg_yr, visit);
}

void scale_load(SourceLoad& load, double sign, double factor) {
  if (auto* shared = std::get_if<SharedLoad>(&load)) {
    const double below_zero = sign < 0 ? std::max(factor, 1e-100) : 1;
    shared->scale *= below_zero;
    shared->above_zero *= (sign < 0 ? 1 : factor) / below_zero;
  }
  for_each_amount(load, [=](double& amount) { amount *= sign * amount > 0 ? factor : 1; });
}

/// The number of a source's load that a quantity stands for, if the load has that form.
std::optional<double> load_number(const SourceLoad& load, ParameterRole role) {
  if (role == ParameterRole::mean_load) {
    if (const auto* constant = std::get_if<ConstantLoad>(&load)) return constant->kg_yr;
    if (const auto* following = std::get_if<FlowFollowingLoad>(&load)) return following->mean_kg_yr;
    return std::nullopt;
  }
  const bool is_a = role == ParameterRole::law_a;
  if (const auto* steady = std::get_if<Concentration>(&load)) return is_a ? steady->mg_l : 0;
  if (const auto* law = std::get_if<PowerLaw>(&load)) return is_a ? law->a : law->b;
  return std::nullopt;
}

// Ferrous iron keeps its share of the iron.
void set_load_number(Source& source, Pollutant pollutant, ParameterRole role, double value) {
  const double before = *load_number(source.loads[pollutant], role);
  if (role != ParameterRole::law_b) {
    for_each_amount(source.loads[pollutant], [=](double& amount) { amount = value; });
    if (pollutant == Pollutant::fe && before > 0) scale_load(source.loads[Pollutant::fe2], 1, value / before);
    return;
  }
  const auto steepen = [&](SourceLoad& load) {
    if (const std::optional<double> b = load_number(load, role))
      load = PowerLaw{*load_number(load, ParameterRole::law_a), value + (*b - before)};
  };
  steepen(source.loads[pollutant]);
  if (pollutant == Pollutant::fe) steepen(source.loads[Pollutant::fe2]);
}

bool acts_on_source(const ParameterQuantity& quantity, const Source& source) {
  if (quantity.role == ParameterRole::flow)
    return !std::holds_alternative<NoWater>(source.water) &&
           !std::holds_alternative<BalancingFlow>(source.water);
  bool acts = false;
  for (const Pollutant pollutant : quantity.pollutants) {
    if (quantity.form == ParameterForm::value)
      return load_number(source.loads[pollutant], quantity.role).has_value();
    const double sign = quantity.role == ParameterRole::alkalinity ? -1 : 1;
    for_each_amount(source.loads[pollutant], [&](double amount) { acts = acts || sign * amount > 0; });
    if (const auto* shared = std::get_if<SharedLoad>(&source.loads[pollutant]))
      acts = acts || std::ranges::any_of(*shared->kg_yr, [&](double amount) { return sign * amount > 0; });
  }
  return acts;
}

// Equilibrium chemistry has no use for these.
bool is_empirical(const ParameterQuantity& quantity) {
  constexpr auto kNames =
      std::to_array<std::string_view>({"ph_a", "ph_b", "ph_shift", "al_rate", "mn_rate", "limestone_rate",
                                       "bacteria", "ferrous_abiotic_constant", "limestone_alkalinity"});
  return std::ranges::count(kNames, quantity.name) > 0;
}

bool acts_on_reach(const ParameterQuantity& quantity, const Reach& reach) {
  if (quantity.name == "ph_a" || quantity.name == "ph_b") return reach.ph_curve.points.empty();
  if (quantity.name == "al_rate") return !reach.al_at_solubility;
  return quantity.name != "manning_n" || reach.channel.rating.empty();
}

constexpr std::array<std::string_view, 8> kPlaceKinds{"reach", "tag",  "source", "category",
                                                      "gauge", "site", "kind",   "use"};

/// What the quantity changes at one place; or everywhere, if `kind` is empty.
ScenarioParameter parameter_at(const Scenario& scenario, const ParameterQuantity& quantity,
                               std::string_view kind, std::string_view id) {
  ScenarioParameter found{.quantity = &quantity, .everywhere = kind.empty()};
  const auto is = [&](std::string_view its_kind, std::string_view its_id) {
    return kind.empty() || (kind == its_kind && id == its_id);
  };
  const auto has_reach = [&](std::size_t index) {
    const Reach& reach = scenario.reaches[index];
    return is("reach", reach.id) || (kind == "tag" && std::ranges::count(reach.tags, id) > 0);
  };
  if (quantity.role == ParameterRole::land) {
    if (kind.empty() || (kind == "use" && !id.empty())) found.uses = uses_with(scenario, quantity, id);
  } else if (quantity.role == ParameterRole::reach || quantity.role == ParameterRole::ph_shift) {
    for (std::size_t reach = 0; reach < scenario.reaches.size(); ++reach) {
      if (has_reach(reach) && acts_on_reach(quantity, scenario.reaches[reach]))
        found.reaches.push_back(reach);
    }
  } else if (quantity.role == ParameterRole::performance) {
    for (std::size_t index = 0; kind == "kind" && index < kStructureKinds; ++index) {
      const auto structure = static_cast<StructureKind>(index);
      if (traits_of(structure).id == id) found.kinds.push_back(structure);
    }
    for (std::size_t index = 0; index < scenario.sites.size(); ++index) {
      const Site& site = scenario.sites[index];
      if (!found.kinds.empty() || is("site", site.id) || has_reach(site.reach)) found.sites.push_back(index);
    }
    for (std::size_t reach = 0; reach < scenario.reaches.size(); ++reach) {
      if (has_reach(reach)) found.reaches.push_back(reach);
    }
  } else if (quantity.role != ParameterRole::setting) {
    for (std::size_t index = 0; index < scenario.sources.size(); ++index) {
      const Source& source = scenario.sources[index];
      const bool is_there = is("source", source.id) || has_reach(source.reach) ||
                            is("category", scenario.categories[source.category].id);
      if (is_there && acts_on_source(quantity, source)) found.sources.push_back(index);
    }
    for (std::size_t gauge = 0; quantity.role == ParameterRole::flow && gauge < scenario.gauges.size();
         ++gauge) {
      if (is("gauge", scenario.gauges[gauge].id)) found.gauges.push_back(gauge);
    }
  }
  return found;
}

bool changes_anything(const ScenarioParameter& parameter) {
  return !parameter.reaches.empty() || !parameter.sources.empty() || !parameter.gauges.empty() ||
         !parameter.sites.empty() || !parameter.uses.empty() ||
         (parameter.everywhere && parameter.quantity->role == ParameterRole::setting);
}

ScenarioParameter parameter_in(const Scenario& scenario, const ParameterQuantity& quantity,
                               std::string_view place) {
  const std::size_t colon = place.find(':');
  const std::string_view prefix = place.substr(0, colon);
  if (colon != std::string_view::npos && std::ranges::count(kPlaceKinds, prefix) > 0)
    return parameter_at(scenario, quantity, prefix, place.substr(colon + 1));
  ScenarioParameter found{.quantity = &quantity};
  std::string found_as;
  for (const std::string_view kind : kPlaceKinds) {
    ScenarioParameter here = parameter_at(scenario, quantity, kind, place);
    if (place.empty() || !changes_anything(here)) continue;
    const std::string written = quantity.name + "@" + std::string(kind) + ":" + std::string(place);
    if (!found_as.empty())
      throw UnknownParameter(found_as.append(" and ").append(written).append(" both exist; say which"));
    found = std::move(here);
    found_as = written;
  }
  return found;
}

void scale_water(Scenario& scenario, const ScenarioParameter& parameter, double factor) {
  if (parameter.everywhere) return scale_flows(scenario, factor);
  const auto scale = [factor](auto& flows) {
    for (double& flow : flows) flow *= factor;
  };
  for (const std::size_t gauge : parameter.gauges) scale(scenario.gauges[gauge].runoff_m_s);
  for (const std::size_t source : parameter.sources) {
    SourceWater& water = scenario.sources[source].water;
    if (auto* monthly = std::get_if<MonthlyFlow>(&water)) scale(monthly->m3_s);
    if (auto* dated = std::get_if<DatedFlow>(&water)) scale(dated->m3_s);
    if (auto* land = std::get_if<LandRunoff>(&water)) land->area_m2 *= factor;
    if (auto* shared = std::get_if<SharedFlow>(&water)) shared->scale *= factor;
  }
}

void scale_loads(Scenario& scenario, const ScenarioParameter& parameter, double factor) {
  const double sign = parameter.quantity->role == ParameterRole::alkalinity ? -1 : 1;
  for (const std::size_t source : parameter.sources) {
    PerPollutant<SourceLoad>& loads = scenario.sources[source].loads;
    for (std::size_t index = 0; index < kGivenPollutantCount; ++index) {
      if (parameter.quantity->pollutants.has(whole_of(static_cast<Pollutant>(index))))
        scale_load(loads.values[index], sign, factor);
    }
  }
}

void shift_ph(PhCurve& curve, double shift) {
  curve.a = std::clamp(curve.a + shift, 1.0, 13.0);
  for (PhPoint& point : curve.points) point.ph = std::clamp(point.ph + shift, 0.0, 14.0);
}

/// Gives each place of a value `times` its own, plus `plus`.
void change_values(Scenario& scenario, const ScenarioParameter& parameter, double times, double plus) {
  const ParameterQuantity& quantity = *parameter.quantity;
  if (quantity.role == ParameterRole::land) return change_land(scenario, parameter, times, plus);
  const auto changed = [&](double own) {
    return std::clamp(times * own + plus, quantity.least, quantity.most);
  };
  if (quantity.role == ParameterRole::setting)
    quantity.field(scenario, 0) = changed(quantity.field(scenario, 0));
  for (const std::size_t reach : parameter.reaches)
    quantity.field(scenario, reach) = changed(quantity.field(scenario, reach));
  for (const std::size_t index : parameter.sources) {
    Source& source = scenario.sources[index];
    const Pollutant pollutant = *quantity.pollutants.begin();
    set_load_number(source, pollutant, quantity.role,
                    changed(*load_number(source.loads[pollutant], quantity.role)));
  }
}

}  // namespace

const std::vector<ParameterQuantity>& parameter_quantities() {
  static const std::vector<ParameterQuantity> kQuantities = list_quantities();
  return kQuantities;
}

const ParameterQuantity* quantity_named(std::string_view name) {
  const auto found =
      std::ranges::find(parameter_quantities(), name.substr(0, name.find('@')), &ParameterQuantity::name);
  return found == parameter_quantities().end() ? nullptr : &*found;
}

ScenarioParameter find_parameter(const Scenario& scenario, std::string_view name) {
  const std::size_t at = name.find('@');
  const std::string word(name.substr(0, at));
  const ParameterQuantity* quantity = quantity_named(name);
  if (quantity == nullptr) {
    std::string message = "unknown parameter '" + word + "'; expected one of";
    for (const ParameterQuantity& known : parameter_quantities())
      message.append(" ").append(known.name).append(",");
    message.pop_back();
    throw UnknownParameter(message);
  }
  if (scenario.chemistry.equilibrium && is_empirical(*quantity))
    throw UnknownParameter("equilibrium chemistry has no " + word);
  const bool has_place = at != std::string_view::npos;
  ScenarioParameter found = has_place ? parameter_in(scenario, *quantity, name.substr(at + 1))
                                      : parameter_at(scenario, *quantity, "", "");
  if (!changes_anything(found)) {
    const std::string place =
        has_place ? "named '" + std::string(name.substr(at + 1)) + "'" : "in the scenario";
    throw UnknownParameter("nothing " + place + " has a " + word + " to change");
  }
  found.name = name;
  return found;
}

double parameter_value(const Scenario& scenario, const ScenarioParameter& parameter) {
  const ParameterQuantity& quantity = *parameter.quantity;
  if (quantity.form != ParameterForm::value) return quantity.form == ParameterForm::factor ? 1 : 0;
  if (quantity.role == ParameterRole::land) return land_value(scenario, parameter);
  auto& read_only = const_cast<Scenario&>(scenario);  // `field` serves for both reading and writing.
  if (quantity.role == ParameterRole::setting) return quantity.field(read_only, 0);
  double sum = 0;
  for (const std::size_t reach : parameter.reaches) sum += quantity.field(read_only, reach);
  for (const std::size_t source : parameter.sources)
    sum += *load_number(scenario.sources[source].loads[*quantity.pollutants.begin()], quantity.role);
  return sum / static_cast<double>(parameter.reaches.size() + parameter.sources.size());
}

void set_parameter(Scenario& scenario, const ScenarioParameter& parameter, double value) {
  const ParameterQuantity& quantity = *parameter.quantity;
  value = std::clamp(value, quantity.least, quantity.most);
  if (quantity.form == ParameterForm::value) return change_values(scenario, parameter, 0, value);
  if (quantity.role == ParameterRole::flow) return scale_water(scenario, parameter, value);
  if (quantity.role == ParameterRole::performance)
    return scale_performance(scenario.controls, parameter, value);
  if (quantity.role != ParameterRole::ph_shift) return scale_loads(scenario, parameter, value);
  for (const std::size_t reach : parameter.reaches) shift_ph(scenario.reaches[reach].ph_curve, value);
}

void scale_parameter(Scenario& scenario, const ScenarioParameter& parameter, double factor) {
  if (parameter.quantity->form == ParameterForm::value) change_values(scenario, parameter, factor, 0);
  if (parameter.quantity->form == ParameterForm::factor) set_parameter(scenario, parameter, factor);
}

void scale_performance(Controls& controls, const ScenarioParameter& parameter, double factor) {
  for (const std::size_t reach : parameter.reaches) {
    if (!controls.dose_mg_l.empty()) controls.dose_mg_l[reach] *= factor;
  }
  if (controls.trains.empty()) return;
  for (const std::size_t site : parameter.sites) {
    for (Structure& structure : controls.trains[site]) {
      if (!parameter.kinds.empty() && std::ranges::count(parameter.kinds, structure.kind) == 0) continue;
      structure.size *= factor;
      if (structure.stone_kg) *structure.stone_kg *= factor;
      // A slag bed with a stated capacity treats that flow, whatever its size.
      if (structure.kind == StructureKind::slag_bed && structure.capacity_m3_s)
        *structure.capacity_m3_s *= factor;
    }
  }
}

}  // namespace loadline
