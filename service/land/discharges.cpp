// Water with a stated quality: mine outlets, sewer overflows and failing septic systems.
#include <fmt/core.h>

#include <algorithm>

#include "engine/land/sewage.hpp"
#include "service/input/limits.hpp"
#include "service/input/sections/pollutant_fields.hpp"
#include "service/land/land_draft.hpp"

namespace loadline {
namespace {

const Field kDischargeId{
    .name = "id", .form = "text", .required = true, .meaning = "Unique among the sources."};
const Field kDischargeReach{
    .name = "reach", .form = "a reach's id", .required = true, .meaning = "It enters at its head."};
const Field kDischargeCategory{
    .name = "category", .form = "a category's name", .required = true, .meaning = "One of `categories`."};
const Field kDischargePermit{.name = "permit", .form = "text", .meaning = "WLAs are summed by it."};
const Field kDrainedUse{
    .name = "land_use", .form = "a land use's id", .meaning = "With `area`: the land that it drains."};
const Field kDrainedArea{
    .name = "area", .measures = {above(0, 1e7, "km2").usually(0, 1000)}, .meaning = "Part of the reach's."};
const Field kPump{.name = "pump",
                  .measures = {between(0, 100, "m3/s").usually(0, 2)},
                  .meaning = "A steady flow. With land as well, it is the source `ID:pumped`."};
const Field kTrigger{.name = "trigger",
                     .measures = {between(0, 20, "in").usually(0, 4)},
                     .required = true,
                     .meaning = "It overflows on days with more precipitation."};
const Field kHomes{.name = "homes",
                   .measures = {between(0, 1e6)},
                   .required = true,
                   .meaning = "With septic systems, near the stream."};
const Field kZone{.name = "zone",
                  .choices = {"very_low", "low", "medium", "high"},
                  .meaning = "Sets the two shares below, to 3 and 5, 7 and 10, 13 and 24, or 19 and 28%."};
const Field kPeriodic{.name = "periodic",
                      .measures = {between(0, 100, "%")},
                      .meaning = "Homes that let out 25 gallons a day."};
const Field kComplete{
    .name = "complete", .measures = kPeriodic.measures, .meaning = "Those that let out 50."};

const Schema kOutletSchema{"outlets",
                           {&kDischargeId, &kDischargeReach, &kDischargeCategory, &kDischargePermit,
                            &kDrainedUse, &kDrainedArea, &kPump, &notes_field()}};
const Schema kOverflowSchema{"overflows",
                             {&kDischargeId, &kDischargeReach, &kDischargeCategory, &kDischargePermit,
                              &kDrainedUse, &kDrainedArea, &kTrigger, &notes_field()}};
const Schema kSepticSchema{
    "septics",
    {&kDischargeReach, &kDischargeCategory, &kHomes, &kZone, &kPeriodic, &kComplete, &notes_field()}};

// Calls `read` with each row and its concentrations, which are keys named for the pollutants.
void for_each_discharge(const Value& rows, const Schema& schema, LandDraft& land,
                        const std::function<void(const Record&, StatedQuality)>& read) {
  const Scenario& scenario = land.draft.scenario();
  const PerPollutant<Field> fields = quality_fields({}, false);
  const NamedFields keys(fields, scenario);
  const bool complete =
      for_each_record(rows, keys.added_to(with_fields(schema, fields, land_pollutants())), limits::kReaches,
                      [&](const Record& record) {
                        StatedQuality mg_l;
                        for (const Pollutant pollutant : with_declared(land_pollutants(), scenario)) {
                          const Value value = record[keys[pollutant]];
                          if (value.given()) mg_l.emplace_back(pollutant, value.number().value_or(0));
                          const std::optional<Process> process = process_of(pollutant);
                          if (process && value.given() && !scenario.chemistry.equilibrium)
                            value.warn("equilibrium chemistry as well; without that, this key has no effect");
                        }
                        read(record, std::move(mg_l));
                      });
  land.areas_complete = land.areas_complete && complete;
}

void add_unless_given(StatedQuality& mg_l, Pollutant pollutant, double value) {
  if (std::ranges::count(mg_l, pollutant, &StatedQuality::value_type::first) == 0)
    mg_l.emplace_back(pollutant, value);
}

LandPiece read_drained_piece(const Record& record, Drainage drainage, StatedQuality mg_l, LandDraft& land) {
  const std::optional<std::size_t> reach = land.draft.reaches.resolve(record[kDischargeReach]);
  land.areas_complete = land.areas_complete && reach;
  return {.id = std::string(record[kDischargeId].id().value_or("")),
          .reach = reach.value_or(0),
          .owner = land.owner(land.category(record[kDischargeCategory]), record[kDischargePermit]),
          .drainage = drainage,
          .mg_l = std::move(mg_l)};
}

void add_drained_land(const Record& record, LandPiece piece, LandDraft& land) {
  for (const Field* field : {&kDrainedUse, &kDrainedArea}) {
    if (!record[*field].given()) record.report_missing(*field, "both land_use and area");
  }
  const std::optional<std::size_t> use = land.uses.resolve(record[kDrainedUse]);
  const std::optional<double> area_m2 = record[kDrainedArea].number();
  land.areas_complete = land.areas_complete && use && area_m2;
  if (!use || !area_m2 || !land.draft.reaches.find(record[kDischargeReach].raw())) return;
  piece.use = *use;
  piece.area_m2 = *area_m2;
  land.landscape.pieces.push_back(std::move(piece));
  land.piece_places.push_back(record.place());
}

SepticFailures read_failures(const Record& record) {
  const bool has_shares = record[kPeriodic].given() || record[kComplete].given();
  if (record[kZone].given() == has_shares && !record.has_unknown_key())
    record.error(has_shares ? "both a zone and shares" : "no rate of failure",
                 "a zone, or periodic and complete");
  if (const std::optional<std::size_t> zone = record[kZone].choice()) return kSepticZones[*zone];
  const SepticFailures failures{record[kPeriodic].number().value_or(0),
                                record[kComplete].number().value_or(0)};
  if (failures.periodic + failures.complete > 1 + 1e-9)
    record.error("more failures than homes", "at most 100% in all");
  return failures;
}

}  // namespace

const Schema& outlet_schema() {
  return kOutletSchema;
}

const Schema& overflow_schema() {
  return kOverflowSchema;
}

const Schema& septic_schema() {
  return kSepticSchema;
}

void read_outlets(const Value& rows, LandDraft& land) {
  for_each_discharge(rows, kOutletSchema, land, [&](const Record& record, StatedQuality mg_l) {
    LandPiece piece = read_drained_piece(record, Drainage::outlet, std::move(mg_l), land);
    const bool has_land = record[kDrainedUse].given() || record[kDrainedArea].given();
    if (!has_land && !record[kPump].given() && !record.has_unknown_key())
      record.error("an outlet without water", "a land_use and an area, a pump, or both");
    if (const std::optional<double> flow_m3_s = record[kPump].number()) {
      land.landscape.discharges.push_back(
          {piece.id + (has_land ? ":pumped" : ""), piece.reach, piece.owner, *flow_m3_s, piece.mg_l});
      land.discharge_places.push_back(record.place());
    }
    if (has_land) add_drained_land(record, std::move(piece), land);
  });
}

// The default counts are those of the Monongahela report.
void read_overflows(const Value& rows, LandDraft& land) {
  for_each_discharge(rows, kOverflowSchema, land, [&](const Record& record, StatedQuality mg_l) {
    add_unless_given(mg_l, Pollutant::fecal_coliform, 100'000);
    LandPiece piece = read_drained_piece(record, Drainage::sewer, std::move(mg_l), land);
    piece.trigger_mm = 1000 * record[kTrigger].number().value_or(0);
    add_drained_land(record, std::move(piece), land);
  });
}

void read_septics(const Value& rows, LandDraft& land) {
  for_each_discharge(rows, kSepticSchema, land, [&](const Record& record, StatedQuality mg_l) {
    add_unless_given(mg_l, Pollutant::fecal_coliform, 10'000);
    const std::string_view zone = record[kZone].raw();
    land.landscape.discharges.push_back(
        {.id = fmt::format("septics:{}{}{}", record[kDischargeReach].raw(), zone.empty() ? "" : ":", zone),
         .reach = land.draft.reaches.resolve(record[kDischargeReach]).value_or(0),
         .owner = {land.category(record[kDischargeCategory])},
         .flow_m3_s = septic_flow_m3_s(record[kHomes].number().value_or(0), read_failures(record)),
         .mg_l = std::move(mg_l),
         .is_septic = true});
    land.discharge_places.push_back(record.place());
  });
}

}  // namespace loadline
