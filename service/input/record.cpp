#include "service/input/record.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "service/input/tabular/common_names.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

bool holds(const std::vector<const Field*>& fields, const Field* field) {
  return std::find(fields.begin(), fields.end(), field) != fields.end();
}

// The field that it is likely a slip for counts as reported, so that it is not also missed.
void report_unknown(std::string_view what, std::string_view name, const Schema& schema, Place place,
                    Layout& layout, Diagnostics& diagnostics) {
  const std::vector<std::string_view> names = schema.names();
  const bool is_listed = diagnostics.has_room(Severity::error);
  const std::optional<std::string_view> nearest = is_listed ? nearest_name(name, names) : std::nullopt;
  layout.has_unknown = true;
  diagnostics.error(place, fmt::format("unknown {} {} in {}", what, in_quotes(name), schema.title),
                    nearest ? fmt::format("a known {}; did you mean '{}'?", what, *nearest)
                            : one_of(names) + (what == "column" ? "; or its name in ignore_columns" : ""));
  if (nearest && !holds(layout.reported, schema.find(*nearest)))
    layout.reported.push_back(schema.find(*nearest));
}

bool is_blank(const Table& table, std::size_t column) {
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (!table.cell(row, column).empty()) return false;
  }
  return true;
}

const Field* field_for(const Column& column, const Schema& schema) {
  if (const Field* field = schema.find(column.name)) return field;
  if (const Field* field = schema.find(column.heading))
    return field;  // "temp_c" only seems to end in a unit.
  // "Reach ID" is a source's `reach` before it is its `id`.
  for (const bool ids : {false, true}) {
    for (const Field* field : schema.fields) {
      if ((field->name == "id") == ids && stands_for(column.name, field->name)) return field;
    }
  }
  return nullptr;
}

// Words under a heading that is like none of ours, such as County. Numbers are never passed over so.
bool holds_remarks(const Table& table, std::size_t index, const Schema& schema) {
  const Column& column = table.columns()[index];
  if (column.name.empty() || column.unit || nearest_name(column.name, schema.names())) return false;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view text = table.cell(row, index);
    if (parse_quantity(text.substr(text.starts_with('<') ? 1 : 0))) return false;
  }
  return true;
}

// None for a table that has no known column, and so is not of this kind at all.
std::optional<Layout> layout_of(const Table& table, const Schema& schema, Diagnostics& diagnostics) {
  const Place header = table.header_place();
  if (std::ranges::none_of(table.columns(),
                           [&](const Column& column) { return field_for(column, schema); })) {
    diagnostics.error(header, fmt::format("no column that belongs in {}", schema.title),
                      "a header row with names from " + one_of(schema.names()));
    return std::nullopt;
  }
  Layout layout;
  for (const Column& column : table.columns()) {
    const Field* field = field_for(column, schema);
    if (field == nullptr) {
      if (diagnostics.has_room(Severity::warning) && holds_remarks(table, layout.fields.size(), schema)) {
        diagnostics.report(
            Severity::warning, header,
            fmt::format("unknown column {} in {}, and left it out", in_quotes(column.name), schema.title),
            one_of(schema.names()) + "; or its name in ignore_columns");
      } else if (!column.name.empty() || !is_blank(table, layout.fields.size())) {
        report_unknown("column", column.name, schema, header, layout, diagnostics);
      }
    } else if (holds(layout.fields, field) && field != &notes_field()) {
      diagnostics.error(header, fmt::format("column {} repeated", in_quotes(field->name)),
                        "each column once");
      field = nullptr;
    } else if (!check_column_unit(column, *field, header, diagnostics)) {
      layout.reported.push_back(field);
    }
    layout.fields.push_back(field);
  }
  return layout;
}

}  // namespace

Record::Record(const Value& value, const Schema& schema) : reading_(&value.reading()), place_(value.place()) {
  if (!value.is_map()) {
    if (!value.given()) return;
    value.reject("a map with keys from " + one_of(schema.names()));
    map_layout_.reported = schema.fields;
    return;
  }
  map_ = value.node();
  for (const YamlNode& member : map_->items) {
    map_layout_.fields.push_back(schema.find(member.key));
    if (map_layout_.fields.back() != nullptr) continue;
    report_unknown("key", member.key, schema, reading_->files.place_of(member), map_layout_,
                   reading_->diagnostics);
  }
}

Record::Record(Reading& reading, const Table& table, const Layout& layout, std::size_t row)
    : reading_(&reading), place_(table.place_of(row)), table_(&table), table_layout_(&layout), row_(row) {}

std::optional<Value> Record::written(const Field& field) const {
  const std::vector<const Field*>& fields = layout().fields;
  const auto index =
      static_cast<std::size_t>(std::find(fields.begin(), fields.end(), &field) - fields.begin());
  if (index < fields.size() && map_ != nullptr) {
    const YamlNode& node = map_->items[index];
    const bool is_collection = node.kind == YamlNode::Kind::list || node.kind == YamlNode::Kind::map;
    if (is_collection || !trimmed(node.text).empty()) return Value(*reading_, field, node);
    return std::nullopt;
  }
  if (index < fields.size() && table_->cell(row_, index).empty()) return std::nullopt;
  if (holds(layout().reported, &field)) return Value(*reading_, field, place_, Value::State::reported);
  if (index < fields.size()) return Value(*reading_, field, *table_, row_, index);
  return std::nullopt;
}

void Record::report_missing(const Field& field, std::string_view expected) const {
  if (table_ != nullptr && !holds(layout().fields, &field)) {
    // The same for every row, and so listed once.
    reading_->diagnostics.error(table_->header_place(), fmt::format("no column '{}'", field.name), expected);
  } else {
    error("no " + field.name, expected);
  }
}

Value Record::get(const Field& field, const Record* defaults) const {
  std::optional<Value> value = written(field);
  if (!value && defaults != nullptr) value = defaults->written(field);
  if (value) return *value;
  if (field.required && (map_ != nullptr || table_ != nullptr)) {
    report_missing(field, describe(field));
    return {*reading_, field, place_, Value::State::reported};
  }
  return {*reading_, field, place_, field.fallback.empty() ? Value::State::absent : Value::State::fallback};
}

void Record::error(std::string_view found, std::string_view expected) const {
  reading_->diagnostics.error(place_, found, expected);
}

const Field& notes_field() {
  static const Field field{.name = "notes", .form = "text", .meaning = "Your own remarks; not read."};
  return field;
}

bool for_each_record(const Value& rows, const Schema& schema, std::size_t most_rows,
                     const std::function<void(const Record&)>& read) {
  Reading& reading = rows.reading();
  if (rows.is_map()) {
    rows.reject(describe(rows.field()));
    return false;
  }
  bool complete = true;
  std::size_t count = 0;
  for (const Value& item : rows.items()) {
    const Table* table = item.is_map() ? nullptr : item.table();
    count += table != nullptr ? table->rows() : 1;
    if (count > most_rows) {
      reading.diagnostics.error(item.place(), fmt::format("{} rows or more in {}", count, rows.field().name),
                                fmt::format("at most {}", most_rows));
      return false;
    }
    if (item.is_map()) {
      read(Record(item, schema));
      continue;
    }
    const std::optional<Layout> layout =
        table != nullptr ? layout_of(*table, schema, reading.diagnostics) : std::nullopt;
    complete = complete && layout && table->complete();
    if (layout && table->complete() && table->rows() == 0 && !rows.field().required)
      reading.diagnostics.report(Severity::warning, table->header_place(), "a header and no rows",
                                 "rows below it");
    for (std::size_t row = 0; layout && row < table->rows(); ++row)
      read(Record(reading, *table, *layout, row));
  }
  return complete;
}

}  // namespace loadline
