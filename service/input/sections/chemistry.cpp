// The processes that a scenario adds to the basic model, and their constants.
#include "engine/chemistry/rate_laws.hpp"
#include "engine/equilibrium/settings.hpp"
#include "service/input/sections/section.hpp"

namespace loadline {
namespace {

const Field kChemistry{
    .name = "chemistry", .form = "a map of settings", .meaning = "Further processes, and their constants."};
const Field kChemistryModel{
    .name = "model",
    .choices = {"empirical", "equilibrium"},
    .fallback = "empirical",
    .meaning = "Whether pH comes from a curve of net acidity, or from [thermodynamics](equilibrium.md)."};
const Field kOxygen{.name = "oxygen",
                    .choices = {"saturated", "simulated"},
                    .fallback = "saturated",
                    .meaning = "Simulated oxygen is carried, with reaeration and demand (eq. 13-14 and 25)."};
const Field kAbiotic{.name = "ferrous_abiotic_constant",
                     .measures = {between(0, 1e15)},
                     .fallback = "5.76e8",
                     .meaning = "Of eq. 4, in mol/L/d. TAMDL prints 3.456e10, which is 60 times this."};
const Field kFerricSolubility{.name = "ferric_solubility",
                              .form = "true or false",
                              .fallback = "false",
                              .meaning = "Only ferric iron above its solubility settles."};
const Field kFerricLogK{.name = "ferric_log_k",
                        .measures = {between(-10, 15).usually(-2, 6)},
                        .fallback = "4.891",
                        .meaning = "That solubility is 55,847 x 10^(log K - 3 pH) mg/L."};
const Field kLimestoneAlkalinity{
    .name = "limestone_alkalinity",
    .measures = {between(0, 10'000, "mg/L").usually(0, 400)},
    .fallback = "75 mg/L",
    .meaning = "The most net alkalinity that limestone in a channel gives. The default is assumed."};
const Field kHeatTransfer{.name = "heat_transfer_coefficient",
                          .measures = {between(0, 1).usually(0, 0.001)},
                          .fallback = "1e-5",
                          .meaning = "K1 of eq. 16, without dimension."};
const Field kProtons{
    .name = "protons_add_acidity",
    .form = "true or false",
    .fallback = "false",
    .meaning = "Eq. 18, which counts the metals' acidity twice. Only for reproducing old studies."};
const Schema kChemistrySchema{"chemistry",
                              {&kChemistryModel, &kOxygen, &kAbiotic, &kFerricSolubility, &kFerricLogK,
                               &kLimestoneAlkalinity, &kHeatTransfer, &kProtons}};

std::optional<double> read_ferric_log_k(const Record& record, Draft& draft) {
  const Value log_k = record[kFerricLogK];
  const double number = log_k.number().value_or(kDefaultFerricLogK);
  const std::optional<bool> is_on = record[kFerricSolubility].flag();
  if (is_on == false && log_k.given())
    log_k.warn("'ferric_solubility: true' as well; without that, this key has no effect");
  if (is_on != true) return std::nullopt;
  draft.note_need(record[kFerricSolubility], Process::settling);
  return number;
}

void choose_equilibrium(const Record& record, Draft& draft) {
  ChemistrySettings& settings = draft.scenario().chemistry;
  settings.equilibrium = std::make_shared<EquilibriumSettings>();
  if (record[kOxygen].choice() == 1)
    record[kOxygen].reject("saturated, as equilibrium chemistry does not simulate oxygen");
  if (settings.weather)
    record[kChemistryModel].reject(
        "empirical, or no weather section; equilibrium chemistry takes water_temperature");
  for (const Field* field :
       {&kAbiotic, &kFerricSolubility, &kFerricLogK, &kLimestoneAlkalinity, &kHeatTransfer, &kProtons})
    draft.note_need(record[*field], Process::empirical);
}

void read_chemistry(const Record& top, Draft& draft) {
  const Record record(top[kChemistry], kChemistrySchema);
  if (record[kChemistryModel].choice() == 1) return choose_equilibrium(record, draft);
  const auto constant = [&](const Field& field, Process process) {
    draft.note_need(record[field], process);
    return record[field].number().value_or(0);
  };
  ChemistrySettings& settings = draft.scenario().chemistry;
  // After a mistake it counts as simulated, so that its endpoints are not blamed as well.
  settings.simulate_oxygen = record[kOxygen].choice() != 0;
  settings.ferrous_abiotic_constant = constant(kAbiotic, Process::ferrous_iron);
  settings.ferric_log_k = read_ferric_log_k(record, draft);
  settings.limestone_alkalinity_mg_l = constant(kLimestoneAlkalinity, Process::limestone);
  settings.heat_transfer_coefficient = constant(kHeatTransfer, Process::temperature);
  settings.protons_add_acidity = record[kProtons].flag().value_or(false);
  if (settings.protons_add_acidity) {
    record[kProtons].warn(
        "false, unless an old study is to be reproduced; net acidity already counts the metals, so eq. 18 "
        "counts their acidity twice");
  }
}

}  // namespace

const Section kChemistrySection{{&kChemistry}, {&kChemistrySchema}, read_chemistry};

}  // namespace loadline
