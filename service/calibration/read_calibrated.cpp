// Named parameters as a scenario writes them, and the fitted values of a calibrated scenario.
#include <fmt/core.h>

#include <algorithm>

#include "engine/land/landscape.hpp"
#include "service/calibration/reading.hpp"
#include "service/input/sections/pollutant_fields.hpp"
#include "service/input/sections/reach_chemistry.hpp"
#include "service/input/text.hpp"

namespace loadline::calibration {
namespace {

constexpr std::size_t kMostCalibrated = 100'000;

const Field kCalibratedName{
    .name = "name",
    .form = "a parameter's name, `ph_curve@reach:ID`, or a law such as `fe@source:ID`",
    .required = true,
    .meaning = "What is set."};
const Field kCalibratedValue{.name = "value",
                             .form = "a value of the parameter, a list of [net acidity, pH] pairs, or {a, b}",
                             .required = true,
                             .meaning = "A factor multiplies what the rows above have left."};

std::optional<std::string_view> after_prefix(std::string_view text, std::string_view prefix) {
  return text.starts_with(prefix) ? std::optional(text.substr(prefix.size())) : std::nullopt;
}

std::optional<Adjustment> read_new_curve(const Value& name, std::string_view id, const Value& value,
                                         Draft& draft) {
  const std::optional<std::size_t> reach = draft.reaches.find(id);
  if (!reach && draft.reaches.complete()) name.reject("the id of a reach after 'reach:'");
  if (draft.scenario().chemistry.protons_add_acidity)
    name.reject("ph_a and ph_b, which protons_add_acidity (eq. 18) is written in");
  if (value.reported()) return std::nullopt;
  const PhCurve curve{.points = read_ph_points(value)};
  return reach ? std::optional<Adjustment>(NewCurve{*reach, curve}) : std::nullopt;
}

std::optional<Adjustment> read_new_law(const Value& name, std::string_view id, Pollutant pollutant,
                                       const Value& value, Draft& draft) {
  const std::optional<std::size_t> source = draft.sources.find(id);
  if (!source && draft.sources.complete()) name.reject("the id of a source after 'source:'");
  if (!value.is_map()) return value.reject("{a, b}");
  const SourceLoad load = read_power_law(value, pollutant);
  const auto* law = std::get_if<PowerLaw>(&load);
  if (!source || law == nullptr) return std::nullopt;
  if (!takes_power_law(draft.scenario().sources[*source], pollutant))
    return name.reject("a source whose ferrous and total iron are both concentrations or laws");
  return NewLaw{*source, pollutant, *law};
}

std::optional<Adjustment> read_adjustment(const Value& name, const Value& value, Draft& draft) {
  if (const auto id = after_prefix(name.raw(), "ph_curve@reach:"))
    return read_new_curve(name, *id, value, draft);
  for (const Pollutant pollutant : kAllocatedPollutants) {
    if (const auto id = after_prefix(name.raw(), std::string(name_of(pollutant)) + "@source:"))
      return read_new_law(name, *id, pollutant, value, draft);
  }
  const std::optional<ScenarioParameter> parameter =
      read_parameter(name, draft.scenario(), name.reading().diagnostics.error_count() == 0);
  const std::optional<double> amount = parameter ? read_amount(value, *parameter->quantity) : std::nullopt;
  return amount ? std::optional<Adjustment>(NewValue{std::string(name.raw()), *amount}) : std::nullopt;
}

}  // namespace

const Schema& calibrated_schema() {
  static const Schema schema{kCalibratedKey, {&kCalibratedName, &kCalibratedValue, &notes_field()}};
  return schema;
}

std::optional<ScenarioParameter> read_parameter(const Value& name, const Scenario& scenario, bool is_sound) {
  const std::optional<std::string_view> text = name.text();
  if (!text) return std::nullopt;
  const std::string_view word = text->substr(0, text->find('@'));
  std::vector<std::string_view> words;
  const ParameterQuantity* quantity = nullptr;
  for (const ParameterQuantity& known : parameter_quantities()) {
    if (known.role == ParameterRole::performance)
      continue;  // It would resize the structures that are priced.
    words.emplace_back(known.name);
    if (known.name == word) quantity = &known;
  }
  if (quantity == nullptr) {
    const std::optional<std::string_view> nearest = nearest_name(word, words);
    return name.reject(nearest ? fmt::format("a parameter; did you mean '{}'?", *nearest) : one_of(words));
  }
  if (!is_sound) return ScenarioParameter{.quantity = quantity};
  try {
    return find_parameter(scenario, *text);
  } catch (const UnknownParameter& error) {
    return name.reject("a parameter of this scenario, but " + printable(error.what(), 300));
  }
}

std::optional<double> read_amount(const Value& value, const ParameterQuantity& quantity) {
  Field field{.name = value.field().name,
              .measures = {between(quantity.least, quantity.most, quantity.unit)}};
  if (quantity.form == ParameterForm::factor)
    field.measures.push_back(between(100 * quantity.least, 100 * quantity.most, "%"));
  const std::optional<double> base = value.as(field).number();
  if (!base || quantity.role != ParameterRole::land) return base;
  return find_unit(quantity.unit).value_or(Unit{}).from_base(*base);
}

void read_calibrated(const Value& rows, Draft& draft) {
  for_each_record(rows, calibrated_schema(), kMostCalibrated, [&](const Record& record) {
    const Value name = record[kCalibratedName];
    const std::optional<Adjustment> adjustment = read_adjustment(name, record[kCalibratedValue], draft);
    if (adjustment && name.reading().diagnostics.error_count() == 0) adjust(draft.scenario(), *adjustment);
  });
  refresh_land(draft.scenario());
}

}  // namespace loadline::calibration
