// Where water and pollutants enter.
#include <fmt/core.h>

#include <algorithm>

#include "service/input/limits.hpp"
#include "service/input/sections/pollutant_fields.hpp"
#include "service/input/sections/section.hpp"
#include "service/input/sections/source_water.hpp"

namespace loadline {
namespace {

const Field kSources{.name = "sources", .form = kRowsForm, .meaning = "Where water and pollutants enter."};
const Field kId{.name = "id", .form = "text", .required = true, .meaning = "Unique among the sources."};
const Field kReach{
    .name = "reach", .form = "a reach's id", .required = true, .meaning = "The reach that it enters."};
const Field kCategory{.name = "category",
                      .form = "a category's name",
                      .required = true,
                      .meaning = "One of `categories`, or `background`."};
const Field kPosition{.name = "position",
                      .measures = {between(0, 1e7, "m")},
                      .fallback = "0",
                      .meaning = "Below the reach's head; at most its length."};
const Field kPattern{
    .name = "pattern",
    .choices = {"constant", "flow"},
    .fallback = "constant",
    .meaning = "With `flow`, its loads follow the gauge and keep their means over the judged days."};
const PerPollutant<Field> kQuality =
    quality_fields({.form = "{a, b}", .meaning = "None if left out. A concentration needs water."}, true);
const PerPollutant<Field> kCoefficient =
    quality_fields({.meaning = "A power law's `a`, for tables."}, false, "_a");
const PerPollutant<Field> kExponent = pollutant_fields(
    {.measures = power_law_exponent().measures, .meaning = "A power law's `b`, for tables."}, "_b");

const Schema kSchema = [] {
  Schema schema{"sources", {&kId, &kReach, &kCategory, &kPosition}};
  for (const Field* field : source_water_fields()) schema.fields.push_back(field);
  for (const PerPollutant<Field>* fields : {&kQuality, &kCoefficient, &kExponent})
    schema = with_fields(schema, *fields);
  schema.fields.insert(schema.fields.end(), {&kPattern, &notes_field()});
  return schema;
}();

SourceLoad read_power_law_columns(const Value& a, const Value& b, const Value& quality) {
  if (a.given() != b.given() && !a.reported() && !b.reported()) {
    (a.given() ? a : b).reject(fmt::format("both {} and {}", a.field().name, b.field().name));
  } else if (quality.given() && !a.reported() && !b.reported()) {
    quality.reject(fmt::format("a blank, as {} and {} are given", a.field().name, b.field().name));
  }
  return PowerLaw{.a = a.number().value_or(0), .b = b.number().value_or(0)};
}

SourceLoad read_load(const Record& record, Pollutant pollutant, bool has_water, bool follows_flow) {
  const Value value = record[kQuality[pollutant]];
  const Value a = record[kCoefficient[pollutant]];
  const Value b = record[kExponent[pollutant]];
  if (a.given() || b.given()) return read_power_law_columns(a, b, value);
  if (value.is_map()) return read_power_law(value, pollutant);

  const std::optional<Quantity> amount = value.quantity();
  if (!amount) return NoLoad{};
  if (amount->dimension == Dimension::load) {
    return follows_flow ? SourceLoad(FlowFollowingLoad{amount->value}) : ConstantLoad{amount->value};
  }
  if (has_water) return Concentration{amount->value};
  if (amount->value != 0 && !record.has_unknown_key()) {
    record.error("a concentration for a source without water",
                 "a flow or an area as well, or loads such as 5 kg/d");
  }
  return NoLoad{};
}

double read_position(const Value& position, const Reach* reach) {
  // A length in feet and a position in metres may differ in the last digit.
  constexpr double kRounding = 1e-9;
  const double position_m = position.number().value_or(0);
  if (reach == nullptr || reach->length_m == 0) return 0;
  if (position_m > reach->length_m * (1 + kRounding)) {
    position.reject(fmt::format("at most the length of its reach, {:g} m", reach->length_m));
  }
  return std::min(position_m, reach->length_m);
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
  const Value id = record[kId];
  draft.sources.add(id.id(), id.place(), id.reading().diagnostics);
  if (id.raw().starts_with("background:"))
    id.reject("another id; those that start with 'background:' are the reaches' own runoff");
  const std::optional<std::size_t> reach = draft.reaches.resolve(record[kReach]);
  Source source{
      .id = std::string(id.raw()),
      .reach = reach.value_or(0),
      .category = draft.categories.resolve(record[kCategory]).value_or(Draft::kUnknownCategory),
      .position_m = read_position(record[kPosition], reach ? &draft.scenario().reaches[*reach] : nullptr),
      .water = read_source_water(record, draft)};

  const bool follows_flow = record[kPattern].choice() == 1;
  if (reach) check_runoff(record, source, follows_flow, draft);
  for (const Pollutant pollutant : all_pollutants()) {
    source.loads[pollutant] =
        read_load(record, pollutant, !std::holds_alternative<NoWater>(source.water), follows_flow);
  }
  return source;
}

void read_sources(const Record& top, Draft& draft) {
  Scenario& scenario = draft.scenario();
  const bool complete = for_each_record(top[kSources], kSchema, limits::kSources, [&](const Record& record) {
    scenario.sources.push_back(read_source(record, draft));
  });
  if (!complete) draft.sources.mark_incomplete();
}

}  // namespace

const Section kSourcesSection{
    {&kSources}, {&kSchema, &dated_flow_schema(), &power_law_schema()}, read_sources};

}  // namespace loadline
