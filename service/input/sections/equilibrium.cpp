// The settings of equilibrium chemistry.
#include <fmt/core.h>

#include "engine/equilibrium/settings.hpp"
#include "service/input/sections/policy_fields.hpp"
#include "service/input/sections/section.hpp"
#include "service/speciation/thermodynamics_table.hpp"

namespace loadline {
namespace {

constexpr std::array kSwitches{std::pair{"co2_exchange", &StreamProcesses::co2_exchange},
                               std::pair{"iron_oxidation", &StreamProcesses::iron_oxidation},
                               std::pair{"photoreduction", &StreamProcesses::photoreduction},
                               std::pair{"manganese_oxidation", &StreamProcesses::manganese_oxidation},
                               std::pair{"mineral_kinetics", &StreamProcesses::mineral_kinetics},
                               std::pair{"settling", &StreamProcesses::settling},
                               std::pair{"bed", &StreamProcesses::bed},
                               std::pair{"sorption", &StreamProcesses::sorption},
                               std::pair{"clay_exchange", &StreamProcesses::clay_exchange}};

std::vector<std::string_view> switch_names() {
  std::vector<std::string_view> names(kSwitches.size());
  std::ranges::transform(kSwitches, names.begin(), [](const auto& each) { return each.first; });
  return names;
}

const Field kEquilibrium{.name = "equilibrium",
                         .form = "a map of settings",
                         .meaning = "Of [equilibrium chemistry](equilibrium.md)."};
const Field kAluminumSolid{.name = "aluminum_solid",
                           .form = "the name of a solid with aluminum",
                           .fallback = "Al(OH)3(am)",
                           .meaning = "What limits dissolved aluminum. It can decide compliance."};
const Field kAluminumLogK{.name = "aluminum_log_k",
                          .measures = {between(-50, 50)},
                          .meaning = "Of that solid's dissolution at 25 C, in place of the table's."};
const Field kConstants{
    .name = "constants", .form = kRowsForm, .meaning = "Changes to the built-in [constants](speciation.md)."};
const Field kSwitchedOff{.name = "without",
                         .choices = switch_names(),
                         .form = "a list of these",
                         .meaning = "Processes that are switched off."};
const Field kDoseReagent{.name = "reagent",
                         .choices = {"quicklime", "hydrated_lime", "caustic", "limestone"},
                         .fallback = "limestone",
                         .meaning = "What an allocation's added alkalinity is made of."};
const Field kAirCo2{.name = "air_co2",
                    .measures = {above(0, 1).usually(1e-4, 0.01)},
                    .fallback = "3.16e-4",
                    .meaning = "In atm (eq. 2)."};
const Field kSourceCo2{.name = "source_co2",
                       .measures = {between(0, 1)},
                       .fallback = "3.16e-3",
                       .meaning = "In atm, in the water of a source that gives no `carbon`. Assumed."};
const Field kSunlight{.name = "sunlight",
                      .measures = {between(0, 1400).usually(0, 400)},
                      .form = "a list of twelve",
                      .fallback = "0",
                      .meaning = "In W/m2 under a clear sky, as a mean over day and night (eq. 20)."};
const Field kCloud{
    .name = "cloud", .measures = {between(0, 100, "%")}, .fallback = "0", .meaning = "The share of the sky."};
const Field kPhotoreduction{.name = "photoreduction",
                            .measures = {between(0, 100)},
                            .fallback = "0.015",
                            .meaning = "Eq. 20's R, in m2/W/d. Assumed."};
const Field kManganeseFactor{.name = "manganese_factor",
                             .measures = {between(0, 1e9)},
                             .fallback = "1",
                             .meaning = "Times eq. 21, to allow for catalysis."};
const Field kGypsumRate{.name = "gypsum_rate",
                        .measures = {between(0, 1000)},
                        .fallback = "0",
                        .meaning = "Of eq. 15, in mol/m2/d."};
const Field kJurbaniteRate{.name = "jurbanite_rate",
                           .measures = kGypsumRate.measures,
                           .fallback = "0",
                           .meaning = kGypsumRate.meaning};
const Field kBedDissolution{.name = "bed_dissolution",
                            .measures = {between(0, 1000, "1/d")},
                            .fallback = "0.1 1/d",
                            .meaning = "Of the active layer, under water far from saturation. Assumed."};
const Field kBurial{.name = "burial",
                    .measures = {between(0, 1000, "1/d")},
                    .fallback = "0.05 1/d",
                    .meaning = "Of the active layer (eq. 22). Assumed."};
const Schema kEquilibriumSchema{
    "equilibrium",
    {&kAluminumSolid, &kAluminumLogK, &kConstants, &kSwitchedOff, &kDoseReagent, &kAirCo2, &kSourceCo2,
     &kSunlight, &kCloud, &kPhotoreduction, &kManganeseFactor, &kGypsumRate, &kJurbaniteRate,
     &kBedDissolution, &kBurial}};

void read_equilibrium(const Record& top, Draft& draft) {
  draft.note_need(top[kEquilibrium], Process::equilibrium);
  const Record record(top[kEquilibrium], kEquilibriumSchema);
  const auto number = [&](const Field& field) { return record[field].number().value_or(0); };
  EquilibriumSettings settings{
      .reagent = static_cast<speciation::Reagent>(record[kDoseReagent].choice().value_or(0)),
      .air_co2_atm = number(kAirCo2),
      .source_co2_atm = number(kSourceCo2),
      .sunlight_w_m2 = record[kSunlight].monthly().value_or(Monthly{}),
      .cloud_share = number(kCloud),
      .photoreduction_m2_w_day = number(kPhotoreduction),
      .manganese_rate_factor = number(kManganeseFactor),
      .gypsum_mol_m2_day = number(kGypsumRate),
      .jurbanite_mol_m2_day = number(kJurbaniteRate),
      .bed_dissolution_per_day = number(kBedDissolution),
      .burial_per_day = number(kBurial)};
  speciation::Thermodynamics constants = read_thermodynamics(record[kConstants]);
  const speciation::AluminumControl aluminum =
      read_aluminum_control(record[kAluminumSolid], record[kAluminumLogK], constants);
  settings.constants = with_aluminum(std::move(constants), aluminum);
  settings.aluminum_solid = aluminum.solid;
  for (const std::string_view off : read_choices(record[kSwitchedOff])) {
    for (const auto& [name, process] : kSwitches) {
      if (name == off) settings.processes.*process = false;
    }
  }
  std::shared_ptr<const EquilibriumSettings>& chosen = draft.scenario().chemistry.equilibrium;
  if (!chosen) return;
  draft.file.assumptions.push_back(fmt::format("Dissolved aluminum is limited by {}.",
                                               describe_solid(settings.constants, settings.aluminum_solid)));
  draft.file.assumptions.emplace_back(
      "Where a source does not give them, its acid is taken to come as sulfate, and its alkalinity as "
      "calcium "
      "bicarbonate with the CO2 of soil water.");
  chosen = std::make_shared<const EquilibriumSettings>(std::move(settings));
}

}  // namespace

const Section kEquilibriumSection{{&kEquilibrium}, {&kEquilibriumSchema}, read_equilibrium};

}  // namespace loadline
