// Where water and pollutants enter.
#include <fmt/core.h>

#include <algorithm>

#include "service/input/limits.hpp"
#include "service/input/sections/section.hpp"
#include "service/input/sections/source_loads.hpp"
#include "service/input/sections/source_water.hpp"

namespace loadline {
namespace {

const Field kSources{.name = "sources", .form = kRowsForm, .meaning = "Where water and pollutants enter."};
const Field kSourceId{.name = "id", .form = "text", .required = true, .meaning = "Unique among the sources."};
const Field kReach{
    .name = "reach", .form = "a reach's id", .required = true, .meaning = "The reach that it enters."};
const Field kCategory{.name = "category",
                      .form = "a category's name",
                      .required = true,
                      .meaning = "One of `categories`, or `background`."};
const Field kSourcePermit{
    .name = "permit",
    .form = "text",
    .meaning = "The permit that a point source discharges under. WLAs are summed by it."};
const Field kPosition{.name = "position",
                      .measures = {between(0, 1e7, "m")},
                      .fallback = "0",
                      .meaning = "Below the reach's head; at most its length."};
const Field kPattern{
    .name = "pattern",
    .choices = {"constant", "flow"},
    .fallback = "constant",
    .meaning = "With `flow`, its loads follow the gauge and keep their means over the judged days."};
const Field kStart{
    .name = "start", .form = "a date such as 1995-03-04", .meaning = "The first day of its water and loads."};
const Field kEnd{.name = "end", .form = kStart.form, .meaning = "Their last day, which is included."};

const Schema kSourceSchema = [] {
  Schema schema{"sources", {&kSourceId, &kReach, &kCategory, &kSourcePermit, &kPosition}};
  for (const Field* field : source_water_fields()) schema.fields.push_back(field);
  for (const Field* field : source_load_fields()) schema.fields.push_back(field);
  schema.fields.insert(schema.fields.end(), {&kPattern, &kStart, &kEnd, &notes_field()});
  return schema;
}();

// A spreadsheet saves dates as 3/4/1995.
std::optional<Date> read_source_date(const Value& value) {
  if (!value.text()) return std::nullopt;
  const std::optional<DateOrder> order = value.reading().files.table_options().date_order;
  const std::optional<Date> month_first = parse_date(value.raw(), order.value_or(DateOrder::month_first));
  const std::optional<Date> day_first = parse_date(value.raw(), order.value_or(DateOrder::day_first));
  if (!month_first && !day_first) return value.date();
  if (month_first && day_first && month_first != day_first)
    return value.reject("a date such as 1995-03-04, or a date_order in the scenario");
  return month_first ? month_first : day_first;
}

// Reads `start` and `end`, and returns the days of the period on which the source runs, if there are any.
std::optional<Period> read_running_days(const Record& record, const Draft& draft, Source& source) {
  source.start = read_source_date(record[kStart]);
  source.end = read_source_date(record[kEnd]);
  if (source.start && source.end && *source.end < *source.start) {
    return record[kEnd].reject("a day no earlier than start, " + format_date(*source.start));
  }
  const bool all_read =
      record[kStart].given() == source.start.has_value() && record[kEnd].given() == source.end.has_value();
  if (!draft.period || !all_read) return std::nullopt;
  const Period& period = *draft.period;
  const Period running{std::max(period.start, source.start.value_or(period.start)),
                       std::min(period.end, source.end.value_or(period.end))};
  if (!(running.end < running.start)) return running;
  record[period.end < running.start ? kStart : kEnd].warn(
      fmt::format("a source that runs on some day from {} to {}; this one has no effect",
                  format_date(period.start), format_date(period.end)));
  return std::nullopt;
}

double read_position(const Value& position, const Reach* reach) {
  // A length in feet and a position in metres may differ in the last digit.
  constexpr double kPositionRounding = 1e-9;
  const double position_m = position.number().value_or(0);
  if (reach == nullptr || reach->length_m == 0) return 0;
  if (position_m > reach->length_m * (1 + kPositionRounding)) {
    position.reject(fmt::format("at most the length of its reach, {:g} m", reach->length_m));
  }
  return std::min(position_m, reach->length_m);
}

std::string read_permit(const Value& permit, std::size_t category, const Scenario& scenario) {
  const std::optional<std::string_view> id = permit.id();
  if (id && category < scenario.categories.size() &&
      scenario.categories[category].kind != CategoryKind::point)
    permit.warn(
        "a permit only on a point source; this one has no WLA, so it is left out of the permit's sum");
  return std::string(id.value_or(""));
}

bool is_dry(const DailySeries& flows, const Period& period) {
  if (flows.empty()) return false;
  return std::ranges::all_of(std::span(flows).subspan(period.warm_up_days),
                             [](double flow) { return flow == 0; });
}

// A source that follows its reach's gauge needs one.
void check_runoff(const Record& record, const Source& source, bool follows_flow, Draft& draft) {
  const Scenario& scenario = draft.scenario();
  if (!draft.has_runoff && std::holds_alternative<LandRunoff>(source.water)) {
    record.error("a source with land but no runoff", "a gauge or runoff in hydrology");
  }
  if (!follows_flow) return;
  const DailySeries& pattern = flow_pattern_of(scenario, source.reach);
  if (is_dry(pattern, scenario.period) || (draft.period && !draft.has_runoff && pattern.empty()))
    record[kPattern].reject("constant, as there is no runoff to follow on any judged day");
}

Source read_source(const Record& record, Draft& draft) {
  const Value id = record[kSourceId];
  draft.sources.add(id.id(), id.place(), id.reading().diagnostics);
  if (id.raw().starts_with("background:"))
    id.reject("another id; those that start with 'background:' are the reaches' own runoff");
  const std::optional<std::size_t> reach = draft.reaches.resolve(record[kReach]);
  Source source{
      .id = std::string(id.raw()),
      .reach = reach.value_or(0),
      .category = draft.categories.resolve(record[kCategory]).value_or(Draft::kUnknownCategory),
      .position_m = read_position(record[kPosition], reach ? &draft.scenario().reaches[*reach] : nullptr)};
  source.permit = read_permit(record[kSourcePermit], source.category, draft.scenario());
  const std::optional<Period> running = read_running_days(record, draft, source);
  source.water = read_source_water(record, running, draft);

  const bool follows_flow = record[kPattern].choice() == 1;
  if (reach) check_runoff(record, source, follows_flow, draft);
  source.loads = read_source_loads(record, !std::holds_alternative<NoWater>(source.water),
                                   {.follows_flow = follows_flow, .running = running}, draft);
  return source;
}

void read_sources(const Record& top, Draft& draft) {
  Scenario& scenario = draft.scenario();
  const bool complete =
      for_each_record(top[kSources], kSourceSchema, limits::kSources,
                      [&](const Record& record) { scenario.sources.push_back(read_source(record, draft)); });
  if (!complete) draft.sources.mark_incomplete();
}

}  // namespace

const Section kSourcesSection{
    {&kSources}, {&kSourceSchema, &dated_table_schema(), &power_law_schema()}, read_sources};

}  // namespace loadline
