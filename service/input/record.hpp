// A YAML map or a table's row, seen alike, so that each field is read by one piece of code.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "service/input/value.hpp"

namespace loadline {

/// What the keys of a map, or the columns of a table, stand for.
struct Layout {
  std::vector<const Field*> fields;    ///< By position; null for one that is unknown.
  std::vector<const Field*> reported;  ///< Misspelt, or with a bad unit in the heading.
  bool has_unknown = false;
};

class Record {
 public:
  /// The map in `value`; unknown keys are reported. If there is none, every field has its default.
  Record(const Value& value, const Schema& schema);
  /// `layout` must outlive the record.
  Record(Reading& reading, const Table& table, const Layout& layout, std::size_t row);

  /// The field's value, or else that of `defaults`, or else its fallback. Reports a required one that is
  /// blank.
  Value get(const Field& field, const Record* defaults = nullptr) const;
  Value operator[](const Field& field) const { return get(field); }
  /// The value that this record itself holds, with no default and no report.
  std::optional<Value> written(const Field& field) const;
  /// An unknown key may be meant for a field that seems to be missing.
  bool has_unknown_key() const { return layout().has_unknown; }
  Place place() const { return place_; }
  void error(std::string_view found, std::string_view expected) const;
  /// Reports a blank; or, once, a table that lacks the column.
  void report_missing(const Field& field, std::string_view expected) const;

 private:
  const Layout& layout() const { return table_ != nullptr ? *table_layout_ : map_layout_; }

  Reading* reading_;
  Place place_;
  const YamlNode* map_ = nullptr;
  Layout map_layout_;
  const Table* table_ = nullptr;
  const Layout* table_layout_ = nullptr;
  std::size_t row_ = 0;
};

/// What the top-level keys that hold rows take.
inline constexpr std::string_view kRowsForm = "a table's path, or a list of paths and inline rows";
/// A column for the user's own remarks, which any kind of row may list.
const Field& notes_field();

/// Calls `read` for each row that `rows` holds or names, up to `most_rows`. False if a mistake hid any.
bool for_each_record(const Value& rows, const Schema& schema, std::size_t most_rows,
                     const std::function<void(const Record&)>& read);

}  // namespace loadline
