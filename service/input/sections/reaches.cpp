// The reaches, and the network that they form.
#include <fmt/core.h>

#include <algorithm>

#include "engine/watershed/reach_graph.hpp"
#include "service/input/geometry.hpp"
#include "service/input/limits.hpp"
#include "service/input/sections/channels.hpp"
#include "service/input/sections/reach_chemistry.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

const Field kReaches{
    .name = "reaches", .form = kRowsForm, .required = true, .meaning = "The stream network."};
const Field kDefaults{.name = "reach_defaults",
                      .form = "a map of a reach's keys",
                      .meaning = "Fills the blanks of every reach, but for `id`, `name` and `downstream`."};

const Field kReachId{.name = "id", .form = "text", .required = true, .meaning = "Unique among the reaches."};
const Field kReachName{.name = "name", .form = "text", .meaning = "Shown in the results."};
const Field kDownstream{.name = "downstream",
                        .form = "a reach's id",
                        .meaning = "The reach that it flows into; blank at an outlet."};
const Field kTags{.name = "tags",
                  .form = "a list, or words separated by spaces",
                  .meaning = "Groups for endpoints to name."};
const Field kLength{.name = "length",
                    .measures = {between(0.01, 1e7, "m").usually(0.01, 200'000)},
                    .required = true,
                    .meaning = "Along the channel."};
const Field kArea{.name = "area",
                  .measures = {between(0, 1e7, "km2").usually(0, 10'000)},
                  .fallback = "0",
                  .meaning = "Land that drains directly to it. Its runoff enters at the head."};
const Field kReachGauge{.name = "gauge",
                        .form = "an id from `hydrology.gauges`",
                        .meaning = "What its land, and its sources' land and `pattern: flow`, follow."};
const Field kDispersion{.name = "dispersion",
                        .measures = {between(0, 1e10, "m2/d").usually(0, 1e8)},
                        .fallback = "0",
                        .meaning = "Longitudinal."};
const Field kSedimentDiameter{
    .name = "sediment_diameter",
    .measures = {between(0, 10'000, "um").usually(0, 100)},
    .fallback = "0",
    .meaning = "Of the particles that ferric iron settles with; 0 for no settling."};
const Field kGeometry{
    .name = "geometry",
    .form = "a WKT LINESTRING or MULTILINESTRING",
    .meaning = "Longitude and latitude, for maps only. Parts are joined in the order given."};

const Schema kDefaultsSchema = [] {
  Schema schema{"reach_defaults", {&kTags, &kLength, &kArea, &kReachGauge}};
  schema.fields.insert(schema.fields.end(), channel_fields().begin(), channel_fields().end());
  schema.fields.insert(schema.fields.end(), {&kDispersion, &kSedimentDiameter});
  for (const Field* field : reach_chemistry_fields()) schema.fields.push_back(field);
  return schema;
}();
const Schema kReachSchema = [] {
  Schema schema{"reaches", {&kReachId, &kReachName, &kDownstream}};
  schema.fields.insert(schema.fields.end(), kDefaultsSchema.fields.begin(), kDefaultsSchema.fields.end());
  schema.fields.insert(schema.fields.end(), {&kGeometry, &notes_field()});
  return schema;
}();

// A default that no reach uses is still checked.
void check_defaults(const Record& defaults) {
  for (const Field* field : kDefaultsSchema.fields) {
    const std::optional<Value> value = defaults.written(*field);
    if (value && !field->measures.empty()) value->number();
  }
}

std::vector<std::string> read_tags(const Value& tags, std::size_t reach, Draft& draft) {
  std::vector<std::string> names;
  if (!draft.tags_complete) return names;
  const std::vector<Value> words = tags.words();
  if (words.size() > limits::kTagsOfAReach) {
    tags.reject(fmt::format("at most {} tags", limits::kTagsOfAReach));
    draft.tags_complete = false;
    return names;
  }
  for (const Value& word : words) {
    const std::optional<std::string_view> tag = word.id();
    draft.tags_complete = draft.tags_complete && tag;
    if (!tag) continue;
    std::vector<std::size_t>& tagged = draft.reaches_by_tag[*tag];
    if (!tagged.empty() && tagged.back() == reach) continue;
    tagged.push_back(reach);
    names.emplace_back(*tag);
  }
  return names;
}

// The named gauges are the last of the scenario's.
std::size_t read_reach_gauge(const Value& gauge, Draft& draft) {
  const std::optional<std::size_t> named = gauge.given() ? draft.gauges.resolve(gauge) : std::nullopt;
  return named ? draft.first_named_gauge + *named : 0;
}

Reach read_reach(const Record& record, const Record& defaults, const ChannelReader& channels, Draft& draft) {
  const auto number = [&](const Field& field) { return record.get(field, &defaults).number().value_or(0); };
  const Value id = record[kReachId];
  draft.reaches.add(id.id(), id.place(), id.reading().diagnostics);
  return {.id = std::string(id.raw()),
          .name = std::string(record[kReachName].text().value_or("")),
          .tags = read_tags(record.get(kTags, &defaults), draft.scenario().reaches.size(), draft),
          .length_m = number(kLength),
          .area_m2 = number(kArea),
          .gauge = read_reach_gauge(record.get(kReachGauge, &defaults), draft),
          .channel = channels.read(id.raw(), record, defaults),
          .dispersion_m2_day = number(kDispersion),
          .sediment_diameter_m = number(kSedimentDiameter)};
}

void report_loops(const std::vector<Reach>& reaches, const std::vector<Value>& links) {
  constexpr std::size_t kMostListed = 12;
  for (std::vector<std::size_t>& loop : find_loops(reaches)) {
    std::rotate(loop.begin(), std::min_element(loop.begin(), loop.end()), loop.end());
    std::string path;
    for (std::size_t step = 0; step < std::min(loop.size(), kMostListed); ++step) {
      path += in_quotes(reaches[loop[step]].id) + " -> ";
    }
    if (loop.size() > kMostListed) path += fmt::format("{} more -> ", loop.size() - kMostListed);
    const Value& link = links[loop.front()];
    link.reading().diagnostics.error(
        link.place(), fmt::format("a loop in the network, {}{}", path, in_quotes(reaches[loop.front()].id)),
        "every reach to lead to an outlet, whose downstream is blank");
  }
}

void read_reaches(const Record& top, Draft& draft) {
  const Record defaults(top[kDefaults], kDefaultsSchema);
  check_defaults(defaults);
  const ChannelReader channels(top);
  const ReachChemistryReader chemistry(defaults, draft);
  std::vector<Reach>& reaches = draft.scenario().reaches;
  std::vector<Value> links;
  const Value rows = top[kReaches];
  const bool complete = for_each_record(rows, kReachSchema, limits::kReaches, [&](const Record& record) {
    reaches.push_back(read_reach(record, defaults, channels, draft));
    chemistry.read(record, reaches.back());
    draft.file.geometry.push_back(read_geometry(record[kGeometry]));
    links.push_back(record[kDownstream]);
  });
  Diagnostics& diagnostics = rows.reading().diagnostics;
  if (complete && reaches.empty()) diagnostics.error(rows.place(), "no reaches", "at least one");
  if (!complete || reaches.empty()) draft.reaches.mark_incomplete();

  for (std::size_t index = 0; index < reaches.size(); ++index)
    reaches[index].downstream = draft.reaches.resolve(links[index]);
  report_loops(reaches, links);
  channels.check_reaches(draft.reaches);
  if (draft.period && reaches.size() * draft.period->days() > limits::kReachDays) {
    diagnostics.error(rows.place(),
                      fmt::format("{} reaches for {} days", reaches.size(), draft.period->days()),
                      fmt::format("at most {} reach-days", limits::kReachDays));
  }
}

}  // namespace

const Section kReachesSection{{&kReaches, &kDefaults, &ratings_field()},
                              {&kReachSchema, &ph_point_schema(), &rating_schema()},
                              read_reaches};

}  // namespace loadline
