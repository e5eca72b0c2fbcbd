#include "service/land/land_section.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "service/input/limits.hpp"
#include "service/input/sections/policy_fields.hpp"
#include "service/input/text.hpp"
#include "service/land/land_draft.hpp"
#include "service/land/weather_table.hpp"

namespace loadline {
namespace {

Field rows_key(const char* name, std::string_view meaning, bool required = false) {
  return {.name = name, .form = "rows", .required = required, .meaning = meaning};
}

const Field kLand{.name = std::string(kLandKey),
                  .form = "a map: see [land](land.md)",
                  .meaning = "Runoff and loads from weather on land uses, in place of a gauge."};
const Field kStations = rows_key("stations", "The weather.", true);
const Field kUses = rows_key("uses", "The kinds of land.", true);
const Field kUseDefaults{.name = "use_defaults",
                         .form = "a map of a land use's keys",
                         .meaning = "Fills the blanks of every one."};
const Field kLandQuality = rows_key("quality", "What each land use's water carries.");
const Field kDeposition = rows_key("deposition", "What falls from the air on all of them.");
const Field kAreas = rows_key("areas", "The land of each sub-watershed.", true);
const Field kOutlets = rows_key("outlets", "Mine outlets: rain-driven, pumped or both.");
const Field kOverflows = rows_key("overflows", "Combined sewer overflows.");
const Field kSeptics = rows_key("septics", "Failing septic systems.");
const Field kSubwatersheds =
    rows_key("subwatersheds", "Settings by reach. A later row overrides an earlier one.");
const Field kMs4Category{
    .name = "ms4_category", .form = "a point category", .meaning = "That of the areas that name an `ms4`."};
const Field kBanks{.name = "banks", .form = "a map", .meaning = "The rules of bank erosion."};
const Field kConstruction{
    .name = "construction", .form = "a map", .meaning = "Those of construction stormwater."};
const Field kReference{.name = "sediment_reference", .form = "a map", .meaning = "The reference watershed."};
const Schema kLandSchema{
    "land",
    {&kStations, &kUses, &kUseDefaults, &kLandQuality, &kDeposition, &kAreas, &kOutlets, &kOverflows,
     &kSeptics, &kSubwatersheds, &kMs4Category, &kBanks, &kConstruction, &kReference}};

const Field kReferenceReach{
    .name = "reach", .form = "a reach's id", .meaning = "The mouth of the unimpaired watershed."};
const Field kReferenceYield{.name = "yield",
                            .form = "a yield such as 0.05 ton/ac/yr",
                            .meaning = "Or its sediment load, if it lies outside the scenario."};
const Field kImpaired{.name = "reaches",
                      .form = "a list of ids and tags",
                      .meaning = "Those that get a target; all if left out."};
const Schema kReferenceSchema{"sediment_reference", {&kReferenceReach, &kReferenceYield, &kImpaired}};

std::optional<SedimentReference> read_reference(const Value& value, Draft& draft) {
  if (!value.given()) return std::nullopt;
  const Record record(value, kReferenceSchema);
  if (record[kReferenceReach].given() == record[kReferenceYield].given() && value.is_map() &&
      !record.has_unknown_key())
    record.error(record[kReferenceReach].given() ? "both reach and yield" : "neither reach nor yield",
                 "one of them");
  return SedimentReference{
      .reach = draft.reaches.resolve(record[kReferenceReach]),
      .kg_yr_m2 = read_per_area(record[kReferenceYield], Pollutant::tss, true).value_or(0) * kKgYrPerGDay,
      .impaired = read_judged_reaches(record[kImpaired], draft)};
}

// Each land use under each station keeps a few series for each pollutant.
void check_size(const Value& value, const LandDraft& land) {
  if (!land.draft.period) return;
  std::set<std::pair<std::size_t, std::size_t>> units;
  std::size_t series = 0;
  for (const LandPiece& piece : land.landscape.pieces) {
    if (units.emplace(piece.use, land.landscape.subwatersheds[piece.reach].station).second)
      series += 4 + 3 * land.landscape.uses[piece.use].qualities.size();
    if (piece.drainage == Drainage::sewer) ++series;
  }
  if (series * land.draft.period->days() <= limits::kDatedFlowDays) return;
  land.diagnostics.error(value.place(),
                         fmt::format("{} series of {} days from the land", series, land.draft.period->days()),
                         fmt::format("at most {} values; use fewer stations", limits::kDatedFlowDays));
}

void name_sources(const LandStudy& study, LandDraft& land) {
  for (const LandSource& source : study.sources) {
    Place place = land.draft.reaches.place_of(land.draft.scenario().sources[source.source].reach);
    if (source.part != LandPart::banks && source.part != LandPart::construction)
      place = (source.use ? land.piece_places : land.discharge_places)[source.origin];
    land.draft.sources.add(source.id, place, land.diagnostics);
  }
}

void warn_of_idle_gauge(const Value& value, const LandStudy& study, Draft& draft) {
  const bool has_gauged_land = std::ranges::any_of(draft.scenario().sources, [](const Source& source) {
    return std::holds_alternative<LandRunoff>(source.water);
  });
  if (study.lends_runoff || has_gauged_land || std::ranges::count(study.land_m2, 0.0) > 0) return;
  value.reading().diagnostics.report(
      Severity::warning, value.place(), "land in every reach, so the gauge or runoff gives no water",
      "no hydrology or --gauge; to compare with a gauge, make it a station's flow_file");
}

void read_land(const Record& top, Draft& draft) {
  const Value value = top[kLand];
  if (!value.given()) return;
  const Record record(value, kLandSchema);
  LandDraft land{draft, value.reading().diagnostics};
  land.ms4_category = draft.categories.resolve(record[kMs4Category]);
  if (land.ms4_category && draft.scenario().categories[*land.ms4_category].kind != CategoryKind::point)
    record[kMs4Category].reject("a point category, as an MS4 gets a WLA");
  if (record[kMs4Category].given() && !land.ms4_category) land.ms4_category = kBackground;
  read_stations(record[kStations], land);
  read_land_uses(record[kUses], record[kUseDefaults], land);
  read_land_quality(record[kLandQuality], record[kDeposition], land);
  read_land_areas(record[kAreas], land);
  read_outlets(record[kOutlets], land);
  read_overflows(record[kOverflows], land);
  read_septics(record[kSeptics], land);
  read_subwatersheds(record[kSubwatersheds], record[kBanks], record[kConstruction], land);
  check_land_areas(land);
  std::optional<SedimentReference> reference = read_reference(record[kReference], draft);
  if (reference && reference->reach && land.areas_complete &&
      draft.scenario().reaches[*reference->reach].area_m2 == 0)
    record[kReference].reject("a reference reach that has land");
  check_size(value, land);
  if (land.diagnostics.error_count() > 0) return draft.sources.mark_incomplete();

  const auto study =
      std::make_shared<LandStudy>(add_land_sources(draft.scenario(), std::move(land.landscape)));
  study->reference = std::move(reference);
  name_sources(*study, land);
  warn_of_idle_gauge(value, *study, draft);
  draft.scenario().land = study;
}

}  // namespace

Owner LandDraft::owner(std::size_t category, const Value& permit) const {
  const std::optional<std::string_view> id = permit.id();
  if (id && category != kBackground && draft.scenario().categories[category].kind != CategoryKind::point)
    permit.warn(
        "a permit only with a point category; this one has no WLA, so it is left out of the permit's sum");
  return {category, std::string(id.value_or(""))};
}

std::vector<const Schema*> land_schemas() {
  return {&kLandSchema,           &station_schema(),    &weather_table_schema(), &land_use_schema(),
          &land_quality_schema(), &deposition_schema(), &land_area_schema(),     &outlet_schema(),
          &overflow_schema(),     &septic_schema(),     &subwatershed_schema(),  &bank_schema(),
          &construction_schema(), &kReferenceSchema};
}

const Section kLandSection{{&kLand}, {}, read_land};

}  // namespace loadline
