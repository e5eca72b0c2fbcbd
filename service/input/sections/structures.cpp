// What is built at the sites: structures that exist, and a typed design.
#include <fmt/core.h>

#include <algorithm>

#include "engine/treatment/treatment.hpp"
#include "service/input/limits.hpp"
#include "service/input/sections/controls.hpp"
#include "service/input/sections/section.hpp"
#include "service/input/sections/sites.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

const Field kBuiltRows{.name = "structures", .form = kRowsForm, .meaning = "What is built at the sites."};
const Field kBuiltSite{
    .name = "site", .form = "a site's id", .required = true, .meaning = "Where it stands."};
const Field kBuiltKind{
    .name = "kind", .form = "a kind of structure", .required = true, .meaning = "What it is."};
const Field kBuiltName{.name = "name", .form = "text", .meaning = "Shown in the results."};
const Field kBuiltExisting{.name = "existing",
                           .form = "yes or no",
                           .fallback = "no",
                           .meaning = "Already built: it works, but is not paid for, moved or resized."};
const Field kBuiltArea{.name = "area",
                       .measures = {above(0, 1e9, "m2")},
                       .meaning = "In plan, of a bed, drain, pond or wetland."};
const Field kBuiltLength{.name = "length",
                         .measures = {above(0, 1e6, "m")},
                         .meaning = "Of a channel or closure; or with `width`, in place of `area`."};
const Field kBuiltHeight{.name = "height", .measures = {above(0, 100, "m")}, .meaning = "Of a dam."};
const Field kBuiltAlkalinity{.name = "alkalinity",
                             .measures = {above(0, 1e12, "kg/yr")},
                             .meaning = "The mean that a doser or sand delivers, as CaCO3."};
const Field kBuiltWidth{
    .name = "width", .measures = {above(0, 1e5, "m")}, .meaning = "By the catalog if left out."};
const Field kBuiltDepth{
    .name = "depth", .measures = {above(0, 100, "m")}, .meaning = "By the catalog if left out."};
const Field kBuiltStone{.name = "stone",
                        .measures = {above(0, 1e12, "kg")},
                        .meaning = "Limestone or slag; from the dimensions if left out."};
const Field kBuiltCapacity{
    .name = "capacity", .measures = {above(0, 1e6, "m3/s")}, .meaning = "Flow above it passes by."};
const Field kBuiltFeed{.name = "feed",
                       .choices = {"fixed", "follows_flow"},
                       .fallback = "follows_flow",
                       .meaning = "How a doser's feed varies."};
const Schema kBuiltSchema{"structures",
                          {&kBuiltSite, &kBuiltKind, &kBuiltName, &kBuiltExisting, &kBuiltArea, &kBuiltLength,
                           &kBuiltHeight, &kBuiltAlkalinity, &kBuiltWidth, &kBuiltDepth, &kBuiltStone,
                           &kBuiltCapacity, &kBuiltFeed, &notes_field()}};
constexpr std::array kSizeFields{&kBuiltArea, &kBuiltLength, &kBuiltHeight, &kBuiltAlkalinity};

/// The field that holds Structure::size.
const Field& size_field(StructureKind kind) {
  using enum StructureKind;
  if (kind == limestone_channel || kind == subsidence_closure) return kBuiltLength;
  if (kind == lime_doser || kind == kiln_dust_doser || kind == limestone_sand) return kBuiltAlkalinity;
  return kind == low_head_dam ? kBuiltHeight : kBuiltArea;
}

double read_structure_size(const Record& record, const Structure& structure) {
  const Field& field = size_field(structure.kind);
  const bool by_sides = &field == &kBuiltArea && !record[kBuiltArea].given() && record[kBuiltLength].given();
  const Field& used = by_sides ? kBuiltLength : field;
  const std::string expected =
      fmt::format("the size of a {} as {}{}", traits_of(structure.kind).id, field.name,
                  &field == &kBuiltArea ? ", or as length and width" : "");
  bool misplaced = record.has_unknown_key();
  for (const Field* other : kSizeFields) {
    if (other == &used || !record[*other].given()) continue;
    record[*other].reject(expected);
    misplaced = true;
  }
  if (!misplaced && !record[used].given()) record.error("no " + used.name, expected);
  if (!misplaced && by_sides && !record[kBuiltWidth].given()) record.error("a length but no width", expected);
  return record[used].number().value_or(0) * (by_sides ? structure.width_m.value_or(0) : 1);
}

Structure read_structure(const Record& record, StructureKind kind) {
  Structure structure{.kind = kind,
                      .feed = static_cast<Feed>(record[kBuiltFeed].choice().value_or(1)),
                      .width_m = record[kBuiltWidth].number(),
                      .depth_m = record[kBuiltDepth].number(),
                      .capacity_m3_s = record[kBuiltCapacity].number(),
                      .stone_kg = record[kBuiltStone].number(),
                      .name = std::string(without_guard(record[kBuiltName].id().value_or(""))),
                      .existing = record[kBuiltExisting].flag().value_or(false)};
  structure.size = read_structure_size(record, structure);
  if (record[kBuiltFeed].given() && !traits_of(kind).has_feed)
    record[kBuiltFeed].reject(fmt::format("a blank; a {} has no feed", traits_of(kind).id));
  return structure;
}

// A channel cannot be simulated without its slope, nor a closure without what it closes.
void check_structure_suits(const Record& record, const Site& site, const Structure& structure) {
  const Value kind = record[kBuiltKind];
  const std::string where = "at site " + in_quotes(site.id);
  if (structure.kind == StructureKind::limestone_channel && site.channel_slope == 0) {
    kind.reject("a channel_slope " + where);
  } else if (structure.kind == StructureKind::subsidence_closure && site.subsidence_length_m == 0) {
    kind.reject("a subsidence_length and captured_share " + where);
  } else if (!structure.existing && std::ranges::count(site.kinds, structure.kind) == 0) {
    kind.warn("one of the kinds allowed " + where);
  }
}

void warn_of_crowding(const Draft& draft, std::size_t index, Diagnostics& diagnostics) {
  const Scenario& scenario = draft.file.scenario;
  const Site& site = scenario.sites[index];
  double land_m2 = 0;
  double channel_m = 0;
  double closure_m = 0;
  for (const Structure& structure : scenario.controls.trains[index]) {
    land_m2 += estimate(setting_of(scenario, index), structure, {}).land_m2;
    if (structure.kind == StructureKind::limestone_channel) channel_m += structure.size;
    if (structure.kind == StructureKind::subsidence_closure) closure_m += structure.size;
  }
  const auto check = [&](double used, double room, std::string_view unit, std::string_view key) {
    if (!(used > room * (1 + 1e-6))) return;
    diagnostics.report(Severity::warning, draft.sites.place_of(index),
                       fmt::format("structures that take {:g} {} at site {}", used, unit, in_quotes(site.id)),
                       fmt::format("at most its {}, {:g} {}", key, room, unit));
  };
  if (site.land_m2) check(land_m2, *site.land_m2, "m2", "land");
  check(channel_m, site.channel_length_m, "m", "channel_length");
  check(closure_m, site.subsidence_length_m, "m", "subsidence_length");
}

void read_structures(const Record& top, Draft& draft) {
  const Value rows = top[kBuiltRows];
  if (!rows.given()) return;
  Diagnostics& diagnostics = rows.reading().diagnostics;
  const bool sites_are_sound = diagnostics.error_count() == 0;
  Scenario& scenario = draft.scenario();
  scenario.controls.trains.resize(scenario.sites.size());
  for_each_record(rows, kBuiltSchema, limits::kStructures, [&](const Record& record) {
    const std::optional<std::size_t> site = resolve_guarded(record[kBuiltSite], draft.sites);
    const std::optional<StructureKind> kind =
        read_structure_kind(record[kBuiltKind], site && draft.site_in_stream[*site]);
    if (!kind) return;
    Structure structure = read_structure(record, *kind);
    if (!site) return;
    if (sites_are_sound) check_structure_suits(record, scenario.sites[*site], structure);
    scenario.controls.trains[*site].push_back(std::move(structure));
  });
  if (diagnostics.error_count() > 0) return;
  for (std::size_t site = 0; site < scenario.sites.size(); ++site) warn_of_crowding(draft, site, diagnostics);
}

// fmt's `{}` writes the shortest text that reads back as the same double.
std::string structure_line(const Site& site, const Structure& structure) {
  const KindTraits& traits = traits_of(structure.kind);
  std::string line = fmt::format("{},{},{},{},", guarded_cell(site.id), traits.id,
                                 guarded_cell(structure.name), structure.existing ? "yes" : "no");
  const auto add = [&](std::optional<double> value) { line += value ? fmt::format("{},", *value) : ","; };
  for (const Field* field : kSizeFields)
    add(field == &size_field(structure.kind) ? std::optional(structure.size) : std::nullopt);
  for (const auto& value :
       {structure.width_m, structure.depth_m, structure.stone_kg, structure.capacity_m3_s})
    add(value);
  if (traits.has_feed) line += kBuiltFeed.choices[static_cast<std::size_t>(structure.feed)];
  return line + '\n';
}

}  // namespace

ControlTable structures_control_table(const Scenario& scenario, const Controls& controls) {
  if (std::ranges::all_of(controls.trains, &Train::empty)) return {kBuiltRows.name};
  std::string csv =
      "site,kind,name,existing,area (m2),length (m),height (m),alkalinity (kg/yr),width (m),depth (m),"
      "stone (kg),capacity (m3/s),feed\n";
  for (std::size_t site = 0; site < controls.trains.size(); ++site) {
    for (const Structure& structure : controls.trains[site])
      csv += structure_line(scenario.sites[site], structure);
  }
  return {kBuiltRows.name, std::move(csv)};
}

const Section kStructuresSection{{&kBuiltRows}, {&kBuiltSchema}, read_structures};

}  // namespace loadline
