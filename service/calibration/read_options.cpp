// The section that holds stations, samples, what to fit, and what was fitted.
#include <fmt/core.h>

#include <algorithm>

#include "service/calibration/reading.hpp"
#include "service/input/text.hpp"

namespace loadline::calibration {
namespace {

constexpr std::size_t kMostFitted = 250;  // Of each list. NLopt is practical to about this many.

const Field kStations{.name = "stations",
                      .form = kRowsForm,
                      .meaning = "Where samples were taken: see [Calibration](calibration.md)."};
const Field kSamples{.name = "samples", .form = kRowsForm, .meaning = "What was measured there."};
const Field kCalibration{.name = "calibration",
                         .form = "{hold_out, parameters, unknown_loads, ...}",
                         .meaning = "What `loadline calibrate` fits."};
const Field kCalibrated{.name = std::string(kCalibratedKey),
                        .form = kRowsForm,
                        .meaning = "Fitted values, which take the place of those in the tables."};

const Field kHoldOut{
    .name = "hold_out",
    .form = "{start, end}",
    .meaning = "Days whose samples test the fit and take no part in it. Either date may be left out."};
const Field kHeldFrom{.name = "start", .form = "a date such as 1995-03-04"};
const Field kHeldTo{.name = "end", .form = kHeldFrom.form};
const Schema kHoldOutSchema{"hold_out", {&kHeldFrom, &kHeldTo}};
const Field kCurveForm{
    .name = "ph_curves",
    .choices = {"own", "points", "none"},
    .fallback = "own",
    .meaning = "`own` fits each reach's curve in the form that it has: a and b, or points."};
const Field kFitsLaws{.name = "power_laws",
                      .form = "true or false",
                      .fallback = "true",
                      .meaning = "Fits a law to each sampled source."};
const Field kErrorScale{
    .name = "errors",
    .choices = {"relative", "absolute"},
    .fallback = "relative",
    .meaning = "Whether a concentration or a flow is missed by a ratio or by a difference."};
const Field kParameters{.name = "parameters", .form = kRowsForm, .meaning = "Named parameters to fit."};
const Field kUnknownLoads{
    .name = "unknown_loads", .form = kRowsForm, .meaning = "Nonpoint loads to add and fit."};
const Field kSkipOthers{
    .name = "skip_others",
    .form = "true or false",
    .fallback = "false",
    .meaning =
        "Sets aside samples of unlisted stations, or from outside the period, which are otherwise errors."};
const Schema kCalibrationSchema{
    "calibration",
    {&kHoldOut, &kCurveForm, &kFitsLaws, &kErrorScale, &kParameters, &kUnknownLoads, &kSkipOthers}};

const Field kParameterName{
    .name = "name", .form = "a parameter's name", .required = true, .meaning = "What is fitted."};
const Field kParameterLeast{
    .name = "min", .form = "a value of the parameter", .required = true, .meaning = "Its bounds."};
const Field kParameterMost{
    .name = "max", .form = kParameterLeast.form, .required = true, .meaning = kParameterLeast.meaning};
const Schema kParameterSchema{"parameters",
                              {&kParameterName, &kParameterLeast, &kParameterMost, &notes_field()}};

const Field kLoadReach{.name = "reach",
                       .form = "a reach's id",
                       .required = true,
                       .meaning = "It enters at this reach's head, with no water."};
const Field kLoadPollutant{.name = "pollutant",
                           .choices = {"net_acidity", "fe", "al", "mn"},
                           .required = true,
                           .meaning = "What it carries."};
const Field kLoadCategory{.name = "category",
                          .form = "a category's name",
                          .required = true,
                          .meaning = "A nonpoint one, or `background`."};
const Field kLoadPattern{.name = "pattern",
                         .choices = {"constant", "flow"},
                         .fallback = "constant",
                         .meaning = "As for a source."};
const Field kLoadLeast{.name = "min",
                       .measures = {between(-1e12, 1e12, "kg/yr")},
                       .fallback = "0",
                       .meaning = "Below 0 only for net acidity."};
const Field kLoadMost{.name = "max",
                      .measures = kLoadLeast.measures,
                      .required = true,
                      .meaning = "The most that it could be."};
const Schema kUnknownLoadSchema{
    "unknown_loads",
    {&kLoadReach, &kLoadPollutant, &kLoadCategory, &kLoadPattern, &kLoadLeast, &kLoadMost, &notes_field()}};

bool are_in_order(const Record& record, const Value& least, std::optional<double> low, const Value& most,
                  std::optional<double> high) {
  if (!low || !high) return false;
  if (*low >= *high)
    record.error(fmt::format("{} and {}", least.shown(), most.shown()), "a min that is below the max");
  return *low < *high;
}

std::optional<Range> read_hold_out(const Value& map, const Draft& draft) {
  const Record record(map, kHoldOutSchema);
  const std::optional<Date> start = record[kHeldFrom].date();
  const std::optional<Date> end = record[kHeldTo].date();
  if (map.is_map() && !record[kHeldFrom].given() && !record[kHeldTo].given() && !record.has_unknown_key())
    record.error("hold_out without a date", "start, end or both");
  if ((!start && !end) || !draft.period) return std::nullopt;
  const Period& period = *draft.period;
  const Date first = start.value_or(period.start);
  const Date last = end.value_or(period.end);
  const std::string within =
      fmt::format("a day of the period, {} to {}", format_date(period.start), format_date(period.end));
  if (first < period.start || period.end < first) return record[kHeldFrom].reject(within);
  if (last < period.start || period.end < last) return record[kHeldTo].reject(within);
  if (last < first) return record[kHeldTo].reject("a day no earlier than the start, " + format_date(first));
  return Range{static_cast<std::size_t>(first - period.start),
               static_cast<std::size_t>(last - period.start) + 1};
}

void read_named(const Record& record, const Scenario& scenario, bool is_sound, Options& options) {
  const Value name = record[kParameterName];
  const Value least = record[kParameterLeast];
  const Value most = record[kParameterMost];
  const std::optional<ScenarioParameter> parameter = read_parameter(name, scenario, is_sound);
  if (!parameter) return;
  if (std::ranges::count(options.parameters, name.raw(), &NamedParameter::name) > 0)
    name.reject("each parameter once");
  const std::optional<double> low = read_amount(least, *parameter->quantity);
  const std::optional<double> high = read_amount(most, *parameter->quantity);
  if (are_in_order(record, least, low, most, high))
    options.parameters.push_back({std::string(name.raw()), *low, *high});
}

// A calibrated scenario already has the source, which is then refitted.
void check_source_of(const UnknownLoad& load, const Record& record, const Draft& draft,
                     const Options& options) {
  const Scenario& scenario = draft.file.scenario;
  const std::string id = load.source_id(scenario);
  if (std::ranges::any_of(options.unknown_loads,
                          [&](const UnknownLoad& other) { return other.source_id(scenario) == id; }))
    record.error("a second unknown load of this pollutant and pattern in one reach", "one row for each");
  if (load.follows_flow && flow_pattern_of(scenario, load.reach).empty())
    record[kLoadPattern].reject("constant, as there is no runoff to follow");
  const std::optional<std::size_t> known = draft.sources.find(id);
  if (!known) return;
  const SourceLoad& own = scenario.sources[*known].loads[load.pollutant];
  if (!std::holds_alternative<ConstantLoad>(own) && !std::holds_alternative<FlowFollowingLoad>(own))
    record.error(fmt::format("a source named {} already", in_quotes(id)),
                 "another id for that one; this load takes the name");
}

void read_unknown_load(const Record& record, Draft& draft, bool is_sound, Options& options) {
  const std::optional<std::size_t> reach = draft.reaches.resolve(record[kLoadReach]);
  const std::optional<std::size_t> pollutant = record[kLoadPollutant].choice();
  const std::optional<std::size_t> category = draft.categories.resolve(record[kLoadCategory]);
  const bool follows_flow = record[kLoadPattern].choice() == 1U;
  const std::optional<double> low = record[kLoadLeast].number();
  const std::optional<double> high = record[kLoadMost].number();
  if (category && draft.scenario().categories[*category].kind != CategoryKind::nonpoint)
    record[kLoadCategory].reject("a nonpoint category");
  if (pollutant > 0U && low && *low < 0) record[kLoadLeast].reject("0 or more, for a metal");
  if (!are_in_order(record, record[kLoadLeast], low, record[kLoadMost], high) || !reach || !pollutant ||
      !category)
    return;
  const UnknownLoad load{*reach, *category, kAllocatedPollutants[*pollutant], follows_flow, *low, *high};
  if (is_sound) check_source_of(load, record, draft, options);
  options.unknown_loads.push_back(load);
}

void read_calibration(const Record& top, Draft& draft) {
  const bool is_sound = top[kCalibration].reading().diagnostics.error_count() == 0;
  read_calibrated(top[kCalibrated], draft);
  if (!top[kStations].given() && !top[kSamples].given() && !top[kCalibration].given()) return;
  const Record record(top[kCalibration], kCalibrationSchema);
  Monitoring monitoring;
  Options& options = monitoring.options;
  options.held_out = read_hold_out(record[kHoldOut], draft);
  options.ph_curves = static_cast<CurveForm>(record[kCurveForm].choice().value_or(0));
  if (options.ph_curves == CurveForm::points && draft.scenario().chemistry.protons_add_acidity)
    record[kCurveForm].reject("own or none, since protons_add_acidity (eq. 18) is written in a and b");
  options.power_laws = record[kFitsLaws].flag().value_or(true);
  options.errors = static_cast<ErrorScale>(record[kErrorScale].choice().value_or(0));
  for_each_record(record[kParameters], kParameterSchema, kMostFitted,
                  [&](const Record& row) { read_named(row, draft.scenario(), is_sound, options); });
  for_each_record(record[kUnknownLoads], kUnknownLoadSchema, kMostFitted,
                  [&](const Record& row) { read_unknown_load(row, draft, is_sound, options); });
  read_monitoring(top[kStations], top[kSamples], record[kSkipOthers].flag().value_or(false), draft,
                  monitoring);
  draft.file.monitoring = std::make_shared<const Monitoring>(std::move(monitoring));
}

}  // namespace
}  // namespace loadline::calibration

namespace loadline {

// Its records are described in docs/calibration.md, and so are not listed with the scenario's.
const Section kCalibrationSection{
    {&calibration::kStations, &calibration::kSamples, &calibration::kCalibration, &calibration::kCalibrated},
    {},
    calibration::read_calibration};

std::vector<const Schema*> calibration_schemas() {
  using namespace calibration;
  return {&station_schema(), &sample_schema(),    &kCalibrationSchema,
          &kParameterSchema, &kUnknownLoadSchema, &calibrated_schema()};
}

}  // namespace loadline
