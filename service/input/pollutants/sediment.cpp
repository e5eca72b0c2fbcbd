// Deposition and scour.
#include "engine/pollutants/sediment.hpp"

#include <fmt/core.h>

#include "service/input/limits.hpp"
#include "service/input/sections/policy_fields.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

// Assumed: near those of quartz grains of 0.2, 0.015 and 0.002 mm in water at 20 C.
constexpr std::array<double, kGrainCount> kUsualSettlingMS{0.02, 2e-4, 4e-6};

const Field kSediment{.name = "sediment",
                      .form = kRowsForm,
                      .meaning = "[Deposition and scour](pollutants.md#deposition-and-scour) of `tss`."};
const Field kGrainName{
    .name = "grain", .choices = {"sand", "silt", "clay"}, .required = true, .meaning = "The part of `tss`."};
const Field kBedReaches{
    .name = "reaches",
    .form = "a list of ids and tags",
    .meaning = "Where it applies; everywhere if left out. A later row replaces an earlier one."};
const Field kGrainSettling{.name = "settling_velocity",
                           .measures = {between(0, 1, "m/s")},
                           .meaning = "In still water. Assumed if left out: 0.02, 0.0002 and 0.000004 m/s."};
const Field kDepositionShear{
    .name = "deposition_shear",
    .measures = {between(0, 1e4, "Pa"), between(0, 100, "%")},
    .required = true,
    .meaning =
        "It settles under this shear. A share means the shear that so many of the judged days stay under."};
const Field kScourShear{.name = "scour_shear",
                        .measures = {above(0, 1e4, "Pa"), between(0, 100, "%")},
                        .required = true,
                        .meaning = "It is scoured above this, which is no lower."};
const Field kErodibility{.name = "erodibility",
                         .measures = {between(0, 1e6, "kg/m2/d")},
                         .required = true,
                         .meaning = "The scour at twice that shear."};
const Field kBedAtStart{.name = "bed",
                        .measures = {between(0, 1e5, "kg/m2")},
                        .fallback = "0",
                        .meaning = "What the bed holds at the start, over the width of the mean flow."};
const Field kShearSlope{
    .name = "slope",
    .measures = {above(0, 1, "m/m")},
    .meaning = "For the shear of all three grains, where a reach has a rating and so no slope."};
const Schema kSedimentSchema{"sediment",
                             {&kGrainName, &kBedReaches, &kGrainSettling, &kDepositionShear, &kScourShear,
                              &kErodibility, &kBedAtStart, &kShearSlope, &notes_field()}};

ShearLimit limit_of(const std::optional<Quantity>& shear) {
  if (!shear) return {};
  return shear->dimension == Dimension::share ? ShearLimit{.share_of_days = shear->value}
                                              : ShearLimit{.pa = shear->value};
}

Grain read_grain(const Record& record, double usual_m_s) {
  const std::optional<Quantity> deposition = record[kDepositionShear].quantity();
  const std::optional<Quantity> scour = record[kScourShear].quantity();
  if (deposition && scour && deposition->dimension == scour->dimension && scour->value < deposition->value)
    record[kScourShear].reject("no less than deposition_shear");
  return {.settling_m_day = record[kGrainSettling].number().value_or(usual_m_s) * kSecondsPerDay,
          .deposition = limit_of(deposition),
          .scour = limit_of(scour),
          .erodibility_g_m2_day = record[kErodibility].number().value_or(0),
          .bed_kg_m2 = record[kBedAtStart].number().value_or(0)};
}

void read_sediment(const Record& top, Draft& draft) {
  if (!top[kSediment].given()) return;
  const std::vector<Reach>& reaches = draft.scenario().reaches;
  const auto settings = std::make_shared<SedimentSettings>();
  for (const Reach& reach : reaches) settings->reaches.push_back({.slope = reach.channel.slope});
  for_each_record(top[kSediment], kSedimentSchema, kGrainCount * limits::kReaches, [&](const Record& record) {
    const std::optional<std::size_t> index = record[kGrainName].choice();
    const Grain grain = read_grain(record, kUsualSettlingMS[index.value_or(0)]);
    const std::optional<double> slope = record[kShearSlope].number();
    std::optional<std::size_t> lacking;
    for (const std::size_t reach : read_judged_reaches(record[kBedReaches], draft)) {
      ReachSediment& here = settings->reaches[reach];
      if (index) here.grains[*index] = grain;
      if (reaches[reach].channel.rating.empty()) continue;
      here.slope = slope.value_or(here.slope);
      if (here.slope == 0 && !lacking) lacking = reach;
    }
    if (lacking && !record[kShearSlope].given())
      record.error(fmt::format("no slope for reach {}, which has a rating", in_quotes(reaches[*lacking].id)),
                   "a slope in this row, for the shear on its bed");
  });
  draft.scenario().sediment = settings;
}

}  // namespace

const Section kSedimentSection{{&kSediment}, {&kSedimentSchema}, read_sediment};

}  // namespace loadline
