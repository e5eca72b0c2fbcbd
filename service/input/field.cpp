#include "service/input/field.hpp"

#include <fmt/core.h>

#include <cmath>

#include "service/input/text.hpp"

namespace loadline {
namespace {

Unit unit_or_none(std::string_view unit) {
  return unit.empty() ? Unit{} : unit_named(unit);
}

// 1e6, where fmt writes 1e+06.
std::string short_number(double value) {
  std::string text = fmt::format("{:g}", value);
  const std::size_t power = text.find('e');
  if (power == std::string::npos) return text;
  return fmt::format("{}e{}", text.substr(0, power), *parse_number(text.substr(power + 1)));
}

std::string with_unit(double value, std::string_view unit) {
  return fmt::format("{}{}{}", short_number(value), unit.empty() || unit == "%" ? "" : " ", unit);
}

std::string row_after_name(const Field& field) {
  const std::string fallback = field.fallback.empty() ? "" : fmt::format("`{}`", field.fallback);
  return fmt::format(" | {} | {} | {} |\n", describe(field), field.required ? "required" : fallback,
                     field.meaning);
}

}  // namespace

Measure between(double least, double most, std::string_view unit) {
  const Unit scale = unit_or_none(unit);
  return {.dimension = scale.dimension,
          .least = scale.to_base(least),
          .most = scale.to_base(most),
          .range_text = fmt::format("from {} to {}", short_number(least), with_unit(most, unit)),
          .unit = unit};
}

Measure above(double least, double most, std::string_view unit) {
  Measure measure = between(least, most, unit);
  measure.least = std::nextafter(measure.least, measure.most);
  measure.range_text = fmt::format("above {} and at most {}", short_number(least), with_unit(most, unit));
  return measure;
}

Measure Measure::usually(double from, double to) const {
  const Measure usual = between(from, to, unit);
  Measure result = *this;
  result.usual_least = usual.least;
  result.usual_most = usual.most;
  result.usual_text = usual.range_text;
  return result;
}

const Field* Schema::find(std::string_view name) const {
  for (const Field* field : fields) {
    if (field->name == name) return field;
  }
  return nullptr;
}

std::vector<std::string_view> Schema::names() const {
  std::vector<std::string_view> result;
  result.reserve(fields.size());
  for (const Field* field : fields) result.emplace_back(field->name);
  return result;
}

std::string describe(const Field& field) {
  std::string text;
  const auto add = [&](std::string_view part) {
    text += fmt::format("{}{}", text.empty() ? "" : ", or ", part);
  };
  for (const Measure& measure : field.measures)
    add(fmt::format("{} {}", name_of(measure.dimension), measure.range_text));
  if (!field.choices.empty()) add(one_of(field.choices));
  if (!field.form.empty()) add(field.form);
  return text;
}

std::string reference_table(const Schema& schema) {
  std::string table = "| Key | Takes | Default | Meaning |\n|---|---|---|---|\n";
  std::string names;
  for (std::size_t index = 0; index < schema.fields.size(); ++index) {
    const Field& field = *schema.fields[index];
    names += fmt::format("{}`{}`", names.empty() ? "" : ", ", field.name);
    const std::string rest = row_after_name(field);
    if (index + 1 < schema.fields.size() && row_after_name(*schema.fields[index + 1]) == rest) continue;
    table += fmt::format("| {}{}", names, rest);
    names.clear();
  }
  return table;
}

}  // namespace loadline
