// The reaches, and the network that they form.
#include <fmt/core.h>

#include <algorithm>

#include "engine/watershed/reach_graph.hpp"
#include "service/input/limits.hpp"
#include "service/input/sections/section.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

const Field kReaches{
    .name = "reaches", .form = kRowsForm, .required = true, .meaning = "The stream network."};
const Field kDefaults{.name = "reach_defaults",
                      .form = "a map of a reach's keys",
                      .meaning = "Fills the blanks of every reach, but for `id`, `name` and `downstream`."};

const Field kId{.name = "id", .form = "text", .required = true, .meaning = "Unique among the reaches."};
const Field kName{.name = "name", .form = "text", .meaning = "Shown in the results."};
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
const Field kBottomWidth{.name = "bottom_width",
                         .measures = {between(0, 10'000, "m").usually(0, 1000)},
                         .required = true,
                         .meaning = "Of the trapezoidal channel."};
const Field kSideSlope{.name = "side_slope",
                       .measures = {between(0, 1000)},
                       .fallback = "2",
                       .meaning = "Horizontal over vertical."};
const Field kManningN{.name = "manning_n",
                      .measures = {between(0.001, 10).usually(0.001, 2)},
                      .fallback = "0.035",
                      .meaning = "Roughness."};
const Field kSlope{
    .name = "slope",
    .measures = {between(1e-8, 1, "m/m").usually(1e-6, 0.5), between(1e-6, 100, "%").usually(1e-4, 50)},
    .required = true,
    .meaning = "Of the bed."};
const Field kDispersion{.name = "dispersion",
                        .measures = {between(0, 1e10, "m2/d").usually(0, 1e8)},
                        .fallback = "0",
                        .meaning = "Longitudinal."};
const Field kSedimentDiameter{
    .name = "sediment_diameter",
    .measures = {between(0, 10'000, "um").usually(0, 100)},
    .fallback = "0",
    .meaning = "Of the particles that ferric iron settles with; 0 for no settling."};
const Field kPhA{.name = "ph_a",
                 .measures = {between(1, 13)},
                 .fallback = "6.5",
                 .meaning = "The pH at zero net acidity."};
const Field kPhB{.name = "ph_b",
                 .measures = {between(-1, -1e-6).usually(-0.2, -0.001)},
                 .fallback = "-0.02",
                 .meaning = "pH = a x max(1, A^2)^(b x sign A), with A the net acidity in mg/L."};
const Field kAlRate{.name = "al_rate",
                    .measures = {between(0, 1e6)},
                    .fallback = "0",
                    .meaning = "Aluminum precipitation, TAMDL's a7; 0 for none."};
const Field kMnRate{.name = "mn_rate",
                    .measures = {between(0, 1e20)},
                    .fallback = "0",
                    .meaning = "Manganese oxidation, TAMDL's a6 in L4/(mg4 d); 0 for none."};

const Schema kDefaultsSchema{"reach_defaults",
                             {&kTags, &kLength, &kArea, &kBottomWidth, &kSideSlope, &kManningN, &kSlope,
                              &kDispersion, &kSedimentDiameter, &kPhA, &kPhB, &kAlRate, &kMnRate}};
const Schema kSchema = [] {
  Schema schema{"reaches", {&kId, &kName, &kDownstream}};
  schema.fields.insert(schema.fields.end(), kDefaultsSchema.fields.begin(), kDefaultsSchema.fields.end());
  schema.fields.push_back(&notes_field());
  return schema;
}();

// A default that no reach uses is still checked.
void check_defaults(const Record& defaults) {
  for (const Field* field : kDefaultsSchema.fields) {
    const std::optional<Value> value = defaults.written(*field);
    if (value && !field->measures.empty()) value->number();
  }
}

Channel read_channel(const Record& record, const Record& defaults) {
  const Channel channel{.bottom_width_m = record.get(kBottomWidth, &defaults).number().value_or(1),
                        .side_slope = record.get(kSideSlope, &defaults).number().value_or(1),
                        .manning_n = record.get(kManningN, &defaults).number().value_or(0),
                        .slope = record.get(kSlope, &defaults).number().value_or(0)};
  if (channel.bottom_width_m == 0 && channel.side_slope == 0) {
    record.error("bottom_width and side_slope both 0", "a channel that can hold water");
  }
  return channel;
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

Reach read_reach(const Record& record, const Record& defaults, Draft& draft) {
  const auto number = [&](const Field& field) { return record.get(field, &defaults).number().value_or(0); };
  const Value id = record[kId];
  draft.reaches.add(id.id(), id.place(), id.reading().diagnostics);
  return {.id = std::string(id.raw()),
          .name = std::string(record[kName].text().value_or("")),
          .tags = read_tags(record.get(kTags, &defaults), draft.scenario().reaches.size(), draft),
          .length_m = number(kLength),
          .area_m2 = number(kArea),
          .channel = read_channel(record, defaults),
          .dispersion_m2_day = number(kDispersion),
          .sediment_diameter_m = number(kSedimentDiameter),
          .ph_curve = {.a = number(kPhA), .b = number(kPhB)},
          .al_rate = number(kAlRate),
          .mn_rate = number(kMnRate)};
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
  std::vector<Reach>& reaches = draft.scenario().reaches;
  std::vector<Value> links;
  const Value rows = top[kReaches];
  const bool complete = for_each_record(rows, kSchema, limits::kReaches, [&](const Record& record) {
    reaches.push_back(read_reach(record, defaults, draft));
    links.push_back(record[kDownstream]);
  });
  Diagnostics& diagnostics = rows.reading().diagnostics;
  if (complete && reaches.empty()) diagnostics.error(rows.place(), "no reaches", "at least one");
  if (!complete || reaches.empty()) draft.reaches.mark_incomplete();

  for (std::size_t index = 0; index < reaches.size(); ++index)
    reaches[index].downstream = draft.reaches.resolve(links[index]);
  report_loops(reaches, links);
  if (draft.period && reaches.size() * draft.period->days() > limits::kReachDays) {
    diagnostics.error(rows.place(),
                      fmt::format("{} reaches for {} days", reaches.size(), draft.period->days()),
                      fmt::format("at most {} reach-days", limits::kReachDays));
  }
}

}  // namespace

const Section kReachesSection{{&kReaches, &kDefaults}, {&kSchema}, read_reaches};

}  // namespace loadline
