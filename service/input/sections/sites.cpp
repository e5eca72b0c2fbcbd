// Places where treatment can be built.
#include "service/input/sections/sites.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "engine/treatment/treatment.hpp"
#include "service/input/limits.hpp"
#include "service/input/sections/section.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

const Field kSiteRows{.name = "sites", .form = kRowsForm, .meaning = "Where treatment can be built."};
const Field kSiteId{.name = "id", .form = "text", .required = true, .meaning = "Unique among the sites."};
const Field kSiteSubwatershed{.name = "subwatershed",
                              .form = "text",
                              .meaning = "Groups sites in the results. By default its reach's name or id."};
const Field kSiteSources{.name = "sources",
                         .form = "a list of ids, or ids separated by spaces",
                         .meaning = "The sources that it collects."};
const Field kSiteReach{
    .name = "reach", .form = "a reach's id", .meaning = "Without `sources`, it treats this reach's stream."};
const Field kSitePosition{.name = "position",
                          .measures = {between(0, 1e7, "m")},
                          .meaning = "In the stream, below the reach's head; 0 if left out."};
const Field kSiteFlow{
    .name = "flow",
    .measures = {between(0, 1e6, "m3/s")},
    .meaning = "Carries collected loads that have no water. It is not added to the stream."};
const Field kSiteKinds{.name = "kinds",
                       .form = "a list of kinds, or kinds separated by spaces, or all or none",
                       .fallback = "all",
                       .meaning = "What may be built."};
const Field kSiteLand{.name = "land",
                      .measures = {between(0, 1e9, "m2")},
                      .meaning = "For all its structures together; no limit if left out."};
const Field kSiteChannelLength{.name = "channel_length",
                               .measures = {between(0, 1e6, "m")},
                               .fallback = "0",
                               .meaning = "Room for open limestone channel."};
const Field kSiteChannelSlope{.name = "channel_slope",
                              .measures = {above(0, 1, "m/m"), above(0, 100, "%")},
                              .meaning = "Of that channel; needed with one."};
const Field kSiteSubsidence{.name = "subsidence_length",
                            .measures = {between(0, 1e6, "m")},
                            .fallback = "0",
                            .meaning = "Stream channel to restore, to stop all loss of water to the mine."};
const Field kSiteCapturedShare{.name = "captured_share",
                               .measures = {between(0, 100, "%")},
                               .meaning = "The share of the site's water that is lost so; needed with it."};
const Schema kSiteSchema{"sites",
                         {&kSiteId, &kSiteSubwatershed, &kSiteSources, &kSiteReach, &kSitePosition,
                          &kSiteFlow, &kSiteKinds, &kSiteLand, &kSiteChannelLength, &kSiteChannelSlope,
                          &kSiteSubsidence, &kSiteCapturedShare, &notes_field()}};

/// A length in feet and a position in metres may differ in the last digit.
constexpr double kSiteRounding = 1e-9;

std::vector<StructureKind> possible_kinds(bool in_stream) {
  using enum StructureKind;
  if (in_stream) {
    return {lime_doser, kiln_dust_doser, limestone_sand, low_head_dam, settling_pond, aerobic_wetland};
  }
  std::vector<StructureKind> kinds(kStructureKinds);
  for (std::size_t index = 0; index < kinds.size(); ++index) kinds[index] = static_cast<StructureKind>(index);
  return kinds;
}

std::vector<std::string_view> kind_ids(bool in_stream) {
  std::vector<std::string_view> ids;
  for (const StructureKind kind : possible_kinds(in_stream)) ids.push_back(traits_of(kind).id);
  return ids;
}

std::vector<StructureKind> read_allowed_kinds(const Value& names, bool in_stream) {
  if (equal_ignoring_case(names.raw(), "all")) return possible_kinds(false);
  std::vector<StructureKind> kinds;
  if (equal_ignoring_case(names.raw(), "none")) return kinds;
  for (const Value& name : names.words()) {
    const std::optional<StructureKind> kind = read_structure_kind(name, in_stream);
    if (kind && std::ranges::count(kinds, *kind) == 0) kinds.push_back(*kind);
  }
  return kinds;
}

void read_site_room(const Record& record, Site& site) {
  site.land_m2 = record[kSiteLand].number();
  site.channel_length_m = record[kSiteChannelLength].number().value_or(0);
  site.channel_slope = record[kSiteChannelSlope].number().value_or(0);
  site.subsidence_length_m = record[kSiteSubsidence].number().value_or(0);
  site.captured_share = record[kSiteCapturedShare].number().value_or(0);
  if (site.channel_length_m > 0 && !record[kSiteChannelSlope].given())
    record.report_missing(kSiteChannelSlope, "the slope of a site's channel, with its channel_length");
  if (site.subsidence_length_m > 0 && !record[kSiteCapturedShare].given())
    record.report_missing(kSiteCapturedShare, "the share of a site's water that a closure would keep out");
  if (site.captured_share > 0 && !record[kSiteSubsidence].given())
    record.report_missing(kSiteSubsidence, "the length to restore, with a site's captured_share");
}

class SiteReader {
 public:
  SiteReader(Draft& draft, bool sources_are_sound)
      : draft_(draft), scenario_(draft.scenario()), sources_are_sound_(sources_are_sound) {}

  Site read(const Record& record) {
    const Value id = record[kSiteId];
    draft_.sites.add(id.id(), id.place(), id.reading().diagnostics);
    Site site{.id = std::string(id.raw())};
    const bool collects = record[kSiteSources].given();
    if (collects) {
      collect(record, site);
    } else {
      place_in_stream(record, site);
    }
    if (const std::optional<std::string_view> name = record[kSiteSubwatershed].id()) {
      site.subwatershed = *name;
    } else if (site.reach < scenario_.reaches.size()) {
      const Reach& reach = scenario_.reaches[site.reach];
      site.subwatershed = reach.name.empty() ? reach.id : reach.name;
    }
    const bool in_stream = !collects && record[kSiteReach].given() && !record.has_unknown_key();
    draft_.site_in_stream.push_back(in_stream);
    site.kinds = read_allowed_kinds(record[kSiteKinds], in_stream);
    read_site_room(record, site);
    return site;
  }

 private:
  void place_in_stream(const Record& record, Site& site) {
    const Value position = record[kSitePosition];
    const double position_m = position.number().value_or(0);
    if (record.has_unknown_key()) return;  // It may be meant for `sources`.
    if (!record[kSiteReach].given()) {
      record.error("neither sources nor reach",
                   "the sources that the site collects, or the reach it stands in");
      return;
    }
    if (record[kSiteFlow].number().value_or(0) > 0)
      record[kSiteFlow].reject("a blank; a site in the stream takes the stream's flow");
    const std::optional<std::size_t> reach = draft_.reaches.resolve(record[kSiteReach]);
    if (!reach) return;
    const double length_m = scenario_.reaches[*reach].length_m;
    if (length_m > 0 && position_m > length_m * (1 + kSiteRounding))
      position.reject(fmt::format("at most the length of its reach, {:g} m", length_m));
    site.reach = *reach;
    site.position_m = std::min(position_m, length_m);
  }

  void collect(const Record& record, Site& site) {
    const Value list = record[kSiteSources];
    const std::vector<Value> ids = draft_.sources.find(list.raw()) ? list.items() : list.words();
    if (ids.empty()) list.reject("at least one source");
    for (const Value& id : ids) add_source(id, site);
    site.carrier_flow_m3_s = record[kSiteFlow].number().value_or(0);
    const std::optional<std::size_t> reach = draft_.reaches.resolve(record[kSiteReach]);
    const std::optional<double> position_m = record[kSitePosition].number();
    if (!sources_are_sound_ || site.sources.empty() || site.sources.size() < ids.size()) return;

    if (reach && *reach != site.reach)
      record[kSiteReach].reject("a blank, or the reach of its sources, " +
                                in_quotes(scenario_.reaches[site.reach].id));
    if (position_m && std::abs(*position_m - site.position_m) > kSiteRounding * site.position_m)
      record[kSitePosition].reject(
          fmt::format("a blank, or the position of its sources, {:g} m", site.position_m));
    const bool is_dry = std::ranges::all_of(site.sources, [&](std::size_t source) {
      return std::holds_alternative<NoWater>(scenario_.sources[source].water);
    });
    if (!is_dry) return;
    constexpr std::string_view kExpected =
        "the flow that carries the loads of a site whose sources have no water";
    if (!record[kSiteFlow].given()) record.report_missing(kSiteFlow, kExpected);
    if (record[kSiteFlow].number() == 0.0) record[kSiteFlow].reject(kExpected);
  }

  void add_source(const Value& id, Site& site) {
    const std::optional<std::size_t> index = draft_.sources.resolve(id);
    if (!index) return;
    const auto [collector, is_new] = collectors_.try_emplace(*index, site.id);
    if (!is_new) {
      id.reject(
          fmt::format("each source in one site, once; {} collects it already", in_quotes(collector->second)));
      return;
    }
    const Source& source = scenario_.sources[*index];
    if (site.sources.empty()) {
      site.reach = source.reach;
      site.position_m = source.position_m;
    } else if (sources_are_sound_ && (source.reach != site.reach || source.position_m != site.position_m)) {
      id.reject(fmt::format("a source that enters where {} does, at {:g} m in reach {}",
                            in_quotes(scenario_.sources[site.sources.front()].id), site.position_m,
                            in_quotes(scenario_.reaches[site.reach].id)));
    }
    site.sources.push_back(*index);
  }

  Draft& draft_;
  const Scenario& scenario_;
  bool sources_are_sound_;                         // Otherwise their places and water may be placeholders.
  std::map<std::size_t, std::string> collectors_;  // The id of each source's site.
};

void read_sites(const Record& top, Draft& draft) {
  const Value rows = top[kSiteRows];
  SiteReader reader(draft, rows.reading().diagnostics.error_count() == 0);
  const bool complete = for_each_record(rows, kSiteSchema, limits::kSites, [&](const Record& record) {
    draft.scenario().sites.push_back(reader.read(record));
  });
  if (!complete) draft.sites.mark_incomplete();
}

}  // namespace

std::optional<StructureKind> read_structure_kind(const Value& name, bool in_stream) {
  const std::optional<std::string_view> text = name.text();
  if (!text) return std::nullopt;
  for (const StructureKind kind : possible_kinds(in_stream)) {
    if (equal_ignoring_case(*text, traits_of(kind).id)) return kind;
  }
  if (in_stream) return name.reject("a kind that can stand in the stream: " + one_of(kind_ids(true)));
  const std::vector<std::string_view> ids = kind_ids(false);
  const std::optional<std::string_view> nearest = nearest_name(*text, ids);
  return name.reject(nearest ? fmt::format("a kind of structure; did you mean '{}'?", *nearest)
                             : one_of(ids));
}

const Section kSitesSection{{&kSiteRows}, {&kSiteSchema}, read_sites};

}  // namespace loadline
