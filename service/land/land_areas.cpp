// How much of each land use each sub-watershed has.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <deque>

#include "service/input/limits.hpp"
#include "service/input/text.hpp"
#include "service/land/land_draft.hpp"

namespace loadline {
namespace {

const Field kAreaReach{
    .name = "reach", .form = "a reach's id", .required = true, .meaning = "Where it drains."};
const Field kAreaUse{.name = "land_use",
                     .form = "a land use's id",
                     .meaning = "With `area`. Or give a column of areas for each land use, under its id."};
const Field kAreaSize{.name = "area",
                      .measures = {between(0, 1e7, "km2").usually(0, 10'000)},
                      .meaning = "Part of the reach's."};
const Field kAreaCategory{
    .name = "category", .form = "a category's name", .meaning = "In place of the land use's."};
const Field kAreaPermit{.name = "permit", .form = "text", .meaning = "WLAs are summed by it."};
const Field kAreaMs4{
    .name = "ms4",
    .form = "text",
    .meaning = "The permit of the storm sewer system that it lies in. It takes `ms4_category`."};
const Schema kAreaSchema{
    "areas", {&kAreaReach, &kAreaUse, &kAreaSize, &kAreaCategory, &kAreaPermit, &kAreaMs4, &notes_field()}};

// The ids of its sources begin "forest:12", and then name any permit or other category.
void add_area(const Record& record, std::optional<std::size_t> reach, std::optional<std::size_t> use,
              const Value& area, LandDraft& land) {
  const std::optional<double> area_m2 = area.number();
  land.areas_complete = land.areas_complete && reach && use && area_m2;
  if (!reach || !use || area_m2.value_or(0) == 0) return;
  const Value category = record[kAreaCategory];
  const Value ms4 = record[kAreaMs4];
  std::size_t owner = land.landscape.category_of_use[*use];
  if (ms4.given()) owner = land.ms4_category.value_or(kBackground);
  if (category.given()) owner = land.category(category);
  LandPiece piece{.id = land.landscape.uses[*use].id + ':' + land.draft.scenario().reaches[*reach].id,
                  .reach = *reach,
                  .use = *use,
                  .area_m2 = *area_m2,
                  .owner = land.owner(owner, ms4.given() ? ms4 : record[kAreaPermit]),
                  .in_ms4 = ms4.given()};
  if (!piece.owner.permit.empty()) piece.id += ':' + piece.owner.permit;
  if (category.given()) piece.id += fmt::format(":{}", category.raw());
  land.landscape.pieces.push_back(std::move(piece));
  land.piece_places.push_back(record.place());
}

// `columns` holds a field for each land use.
void read_area_row(const Record& record, const std::deque<Field>& columns, LandDraft& land) {
  const std::optional<std::size_t> reach = land.draft.reaches.resolve(record[kAreaReach]);
  const Value ms4 = record[kAreaMs4];
  if (ms4.given() && record[kAreaPermit].given()) record.error("both ms4 and permit", "one of them");
  if (ms4.given() && !land.ms4_category && !record[kAreaCategory].given())
    ms4.reject("an ms4_category under land as well");
  const bool is_single = record[kAreaUse].given() || record[kAreaSize].given();
  for (const Field* field : {&kAreaUse, &kAreaSize}) {
    if (is_single && !record[*field].given()) record.report_missing(*field, "both land_use and area");
  }
  if (is_single) add_area(record, reach, land.uses.resolve(record[kAreaUse]), record[kAreaSize], land);
  for (std::size_t use = 0; use < columns.size(); ++use) {
    if (const std::optional<Value> area = record.written(columns[use]))
      add_area(record, reach, use, *area, land);
  }
  if (record.has_unknown_key()) land.areas_complete = false;
}

void report_mismatch(const Reach& reach, double land_m2, Place place, Place reach_place,
                     Diagnostics& diagnostics) {
  constexpr double kRounding = 0.01;
  constexpr double kMostMismatch = 0.1;
  const double mismatch = std::abs(land_m2 / reach.area_m2 - 1);
  if (mismatch <= kRounding) return;
  diagnostics.report(
      mismatch > kMostMismatch ? Severity::error : Severity::warning, place,
      fmt::format("land that adds up to {:.4g} km2 in reach {}", land_m2 / 1e6, in_quotes(reach.id)),
      fmt::format("its area, {:.4g} km2 ({}:{}), within 1%{}", reach.area_m2 / 1e6,
                  printable(reach_place.file, 300), reach_place.line,
                  mismatch > kMostMismatch ? "" : "; the land's areas are used"));
}

}  // namespace

const Schema& land_area_schema() {
  return kAreaSchema;
}

void read_land_areas(const Value& rows, LandDraft& land) {
  if (!land.uses.complete()) {  // Its columns cannot be told from mistakes.
    land.areas_complete = false;
    return;
  }
  Schema schema = kAreaSchema;
  std::deque<Field> columns;
  for (const LandUse& use : land.landscape.uses)
    schema.fields.push_back(&columns.emplace_back(Field{.name = use.id, .measures = kAreaSize.measures}));
  const std::size_t most_pieces = limits::kSources / 4;
  const bool complete = for_each_record(rows, schema, most_pieces, [&](const Record& record) {
    if (land.landscape.pieces.size() <= most_pieces) read_area_row(record, columns, land);
  });
  if (land.landscape.pieces.size() > most_pieces) rows.reject(fmt::format("at most {} areas", most_pieces));
  if (complete && land.areas_complete && land.landscape.pieces.empty()) rows.reject("some land");
  land.areas_complete = land.areas_complete && complete && !rows.reported();
}

void check_land_areas(LandDraft& land) {
  if (!land.areas_complete || !land.draft.period) return;
  Scenario& scenario = land.draft.scenario();
  std::vector<double> land_m2(scenario.reaches.size());
  std::vector<Place> places(land_m2.size());
  for (std::size_t index = land.landscape.pieces.size(); index-- > 0;) {
    const LandPiece& piece = land.landscape.pieces[index];
    land_m2[piece.reach] += piece.area_m2;
    places[piece.reach] = land.piece_places[index];
  }
  for (std::size_t index = 0; index < land_m2.size(); ++index) {
    Reach& reach = scenario.reaches[index];
    const Place reach_place = land.draft.reaches.place_of(index);
    if (land_m2[index] > 0) {
      if (reach.area_m2 > 0)
        report_mismatch(reach, land_m2[index], places[index], reach_place, land.diagnostics);
      reach.area_m2 = land_m2[index];
    } else if (reach.area_m2 > 0 && !reach.is_supplied() && scenario.gauges[reach.gauge].id.empty()) {
      land.diagnostics.error(reach_place, "no land in the area of reach " + in_quotes(reach.id),
                             "a row for it in the land's areas, or a gauge in hydrology");
    }
  }
}

}  // namespace loadline
