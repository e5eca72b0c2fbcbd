#include "service/input/value.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "service/input/dates.hpp"
#include "service/input/tabular/common_names.hpp"
#include "service/input/text.hpp"

namespace loadline {

Value::Value(Reading& reading, const Field& field, const YamlNode& node)
    : reading_(&reading),
      field_(&field),
      place_(reading.files.place_of(node)),
      text_(trimmed(node.text)),
      node_(&node) {}

Value::Value(Reading& reading, const Field& field, const Table& table, std::size_t row, std::size_t column)
    : reading_(&reading),
      field_(&field),
      place_(table.place_of(row)),
      text_(table.cell(row, column)),
      column_(&table.columns()[column]),
      header_line_(table.header_place().line) {}

Value::Value(Reading& reading, const Field& field, Place place, State state)
    : reading_(&reading), field_(&field), place_(place), state_(state) {
  if (state == State::fallback) text_ = field.fallback;
}

Value Value::as(const Field& field) const {
  Value other = *this;
  other.field_ = &field;
  return other;
}

std::string Value::shown() const {
  if (is_map()) return fmt::format("a map for {}", field_->name);
  if (is_list()) return fmt::format("a list of {} for {}", node_->items.size(), field_->name);
  if (text_.empty()) return fmt::format("no {}", field_->name);
  const bool borrows_unit = column_ != nullptr && column_->unit && parse_number(text_);
  return fmt::format("{} {}{}", field_->name, in_quotes(text_),
                     borrows_unit ? " " + printable(column_->unit_text, 40) : "");
}

std::nullopt_t Value::reject(std::string_view expected) const {
  if (!reported()) reading_->diagnostics.error(place_, shown(), expected);
  return std::nullopt;
}

void Value::warn(std::string_view expected) const {
  reading_->diagnostics.report(Severity::warning, place_, shown(), expected);
}

std::optional<std::string_view> Value::text() const {
  if (state_ == State::absent || reported()) return std::nullopt;
  if (text_.empty()) return reject(describe(*field_));
  return text_;
}

std::optional<std::string_view> Value::id() const {
  constexpr std::size_t kLongest = 200;
  const std::optional<std::string_view> name = text();
  if (name && (name->size() > kLongest || name->find_first_of("\t\r\n") != std::string_view::npos)) {
    return reject(fmt::format("a name on one line, of at most {} bytes", kLongest));
  }
  return name;
}

std::optional<std::size_t> Value::choice() const {
  if (!text()) return std::nullopt;
  for (std::size_t index = 0; index < field_->choices.size(); ++index) {
    if (equal_ignoring_case(text_, field_->choices[index])) return index;
  }
  for (std::size_t index = 0; index < field_->choices.size(); ++index) {
    if (stands_for(text_, field_->choices[index])) return index;
  }
  return reject(describe(*field_));
}

std::optional<bool> Value::flag() const {
  if (!text()) return std::nullopt;
  if (equal_ignoring_case(text_, "true") || equal_ignoring_case(text_, "yes")) return true;
  if (equal_ignoring_case(text_, "false") || equal_ignoring_case(text_, "no")) return false;
  return reject("true or false");
}

std::optional<Date> Value::date() const {
  if (!text()) return std::nullopt;
  if (const std::optional<Date> day = parse_date(text_)) return day;
  return reject("a day of the calendar, written as 1995-03-04");
}

const Table* Value::table() const {
  return text() ? reading_->files.open_table(text_, node_, place_) : nullptr;
}

std::vector<Value> Value::items() const {
  if (!is_list()) return given() ? std::vector{*this} : std::vector<Value>{};
  std::vector<Value> values;
  values.reserve(node_->items.size());
  for (const YamlNode& item : node_->items) values.emplace_back(*reading_, *field_, item);
  return values;
}

std::vector<Value> Value::words() const {
  const std::vector<std::string_view> pieces = split_at(text_, " ,;\t\n");
  if (pieces.empty()) return items();
  std::vector<Value> values(pieces.size(), *this);
  for (std::size_t index = 0; index < pieces.size(); ++index) values[index].text_ = pieces[index];
  return values;
}

std::vector<Value> Value::members() const {
  std::vector<Value> values;
  if (is_map()) {
    for (const YamlNode& member : node_->items) values.emplace_back(*reading_, *field_, member);
  } else if (given()) {
    reject(describe(*field_));
  }
  return values;
}

}  // namespace loadline
