// What differs from reach to reach: the station, the soil's metals, the banks, and room for construction.
#include <fmt/core.h>

#include "service/input/limits.hpp"
#include "service/input/sections/policy_fields.hpp"
#include "service/input/text.hpp"
#include "service/land/land_draft.hpp"

namespace loadline {
namespace {

constexpr std::array kSoilMetals{Pollutant::fe, Pollutant::al, Pollutant::mn};

Field potency_key(Pollutant metal) {
  return {.name = fmt::format("{}_potency", name_of(metal)),
          .measures = {between(0, 100, "%").usually(0, 20)},
          .meaning = "The metal in its sediment, such as 64 lb/ton or 0.032."};
}

const Field kPlaceReaches{.name = "reaches",
                          .form = "a list of ids and tags",
                          .meaning = "Where the row applies; everywhere if left out."};
const Field kPlaceStation{.name = "station", .form = "a station's id", .meaning = "The first if left out."};
const std::array kPotencies{potency_key(kSoilMetals[0]), potency_key(kSoilMetals[1]),
                            potency_key(kSoilMetals[2])};
const Field kErodibility{.name = "bank_erodibility",
                         .measures = {between(0, 1e6, "g/m2/d")},
                         .meaning = "Soil lost from wetted bank at twice the threshold flow."};
const Field kThreshold{.name = "bank_threshold",
                       .measures = {above(0, 1e6, "m3/s"), above(0, 50, "%")},
                       .meaning = "A flow, or the share of days above it. If left out, the bank-full flow."};
const Field kConstructionShare{.name = "construction",
                               .measures = {between(0, 100, "%").usually(0, 10)},
                               .needs_unit = true,
                               .meaning = "Land that may be under construction at one time."};
const Schema kPlaceSchema{"subwatersheds",
                          {&kPlaceReaches, &kPlaceStation, &kPotencies[0], &kPotencies[1], &kPotencies[2],
                           &kErodibility, &kThreshold, &kConstructionShare, &notes_field()}};

const Field kBankCategory{
    .name = "category", .form = "a category's name", .required = true, .meaning = "Of bank erosion."};
const Field kBankExponent{.name = "exponent",
                          .measures = {between(0, 5)},
                          .fallback = "1",
                          .meaning = "Of the flow above the threshold."};
const Field kBankReference{
    .name = "reference", .measures = kErodibility.measures, .meaning = "The erodibility of the best banks."};
const Field kExcessCategory{.name = "excess_category",
                            .form = kBankCategory.form,
                            .meaning = "With `reference`: that of erosion beyond it."};
const Field kBankMs4Category{.name = "ms4_category",
                             .form = kBankCategory.form,
                             .meaning = "With it, each MS4 takes a share of the rest, by area."};
const Schema kBankSchema{"banks",
                         {&kBankCategory, &kBankExponent, &sand_field(), &silt_field(), &kBankReference,
                          &kExcessCategory, &kBankMs4Category}};

const Field kBuiltUse{.name = "land_use",
                      .form = "a land use's id",
                      .required = true,
                      .meaning = "Whose surface runoff a site has."};
const Field kBuiltCategory{
    .name = "category", .form = kBankCategory.form, .required = true, .meaning = "Of the allowance."};
const Field kBuiltPermit{.name = "permit", .form = "text", .meaning = "The general permit."};
const Field kBuiltSolids{.name = "tss",
                         .measures = {between(0, 1e5, "mg/L")},
                         .fallback = "100 mg/L",
                         .meaning = "Its benchmark."};
const Schema kConstructionSchema{"construction", {&kBuiltUse, &kBuiltCategory, &kBuiltPermit, &kBuiltSolids}};

void read_place_row(const Record& record, const Value& banks, const Value& construction, LandDraft& land) {
  const std::optional<std::size_t> station = land.stations.resolve(record[kPlaceStation]);
  std::array<std::optional<double>, kSoilMetals.size()> potencies;
  for (std::size_t metal = 0; metal < potencies.size(); ++metal)
    potencies[metal] = record[kPotencies[metal]].number();
  const std::optional<double> erodibility = record[kErodibility].number();
  const std::optional<Quantity> threshold = record[kThreshold].quantity();
  const std::optional<double> share = record[kConstructionShare].number();
  if (erodibility > 0 && !banks.given())
    record[kErodibility].reject("banks under land as well, with a category");
  if (share > 0 && !construction.given())
    record[kConstructionShare].reject("construction under land as well, with a land_use and a category");

  for (const std::size_t reach : read_judged_reaches(record[kPlaceReaches], land.draft)) {
    Subwatershed& place = land.landscape.subwatersheds[reach];
    place.station = station.value_or(place.station);
    for (std::size_t metal = 0; metal < potencies.size(); ++metal)
      place.potency[kSoilMetals[metal]] = potencies[metal].value_or(place.potency[kSoilMetals[metal]]);
    place.erodibility_g_m2_day = erodibility.value_or(place.erodibility_g_m2_day);
    place.construction_share = share.value_or(place.construction_share);
    if (!record[kThreshold].given()) continue;
    place.threshold = threshold && threshold->dimension == Dimension::share
                          ? BankThreshold{.share_of_days = threshold->value}
                          : BankThreshold{.flow_m3_s = threshold.value_or(Quantity{}).value};
  }
}

BankRules read_bank_rules(const Record& record, LandDraft& land) {
  if (record[kBankReference].given() != record[kExcessCategory].given() && !record.has_unknown_key())
    record.error("only one of reference and excess_category", "both");
  const auto [sand, silt] = read_sand_and_silt(record);
  return {.category = land.category(record[kBankCategory]),
          .exponent = record[kBankExponent].number().value_or(1),
          .sand = sand,
          .silt = silt,
          .reference_g_m2_day = record[kBankReference].number(),
          .excess_category = land.category(record[kExcessCategory]),
          .ms4_category = land.draft.categories.resolve(record[kBankMs4Category])};
}

void check_bank_thresholds(const LandDraft& land) {
  const std::vector<Reach>& reaches = land.draft.scenario().reaches;
  for (std::size_t index = 0; index < reaches.size(); ++index) {
    const Subwatershed& place = land.landscape.subwatersheds[index];
    if (place.erodibility_g_m2_day == 0 || place.threshold.flow_m3_s || place.threshold.share_of_days ||
        reaches[index].channel.has_flood_plain())
      continue;
    land.diagnostics.error(land.draft.reaches.place_of(index),
                           "no bank-full flow for the eroding banks of reach " + in_quotes(reaches[index].id),
                           "a bank_threshold in the land's subwatersheds, or a bank_depth and flood plain");
  }
}

}  // namespace

const Schema& subwatershed_schema() {
  return kPlaceSchema;
}

const Schema& bank_schema() {
  return kBankSchema;
}

const Schema& construction_schema() {
  return kConstructionSchema;
}

void read_subwatersheds(const Value& rows, const Value& banks, const Value& construction, LandDraft& land) {
  land.landscape.subwatersheds.resize(land.draft.scenario().reaches.size());
  const bool complete = for_each_record(rows, kPlaceSchema, limits::kReaches, [&](const Record& record) {
    read_place_row(record, banks, construction, land);
  });
  if (complete) check_bank_thresholds(land);
  land.landscape.banks = read_bank_rules(Record(banks, kBankSchema), land);
  const Record rules(construction, kConstructionSchema);
  land.landscape.construction = {
      .use = land.uses.resolve(rules[kBuiltUse]).value_or(0),
      .owner = land.owner(land.category(rules[kBuiltCategory]), rules[kBuiltPermit]),
      .tss_mg_l = rules[kBuiltSolids].number().value_or(0)};
}

}  // namespace loadline
