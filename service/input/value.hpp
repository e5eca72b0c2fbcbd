// One field of one record, be it a YAML value or a table's cell.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/watershed/period.hpp"
#include "service/input/field.hpp"
#include "service/input/input_files.hpp"

namespace loadline {

/// What every part of the reader shares.
struct Reading {
  Diagnostics diagnostics;
  InputFiles files{diagnostics};
};

/// Each way of reading a value reports what is wrong with it and then returns nothing. It also returns
/// nothing, in silence, for a value that is absent or was reported before, so that one mistake makes one
/// message.
class Value {
 public:
  enum class State : std::uint8_t { absent, fallback, given, reported };

  Value(Reading& reading, const Field& field, const YamlNode& node);
  Value(Reading& reading, const Field& field, const Table& table, std::size_t row, std::size_t column);
  /// A value that the record does not hold.
  Value(Reading& reading, const Field& field, Place place, State state);

  /// Whether the user wrote something, right or wrong.
  bool given() const { return state_ == State::given || state_ == State::reported; }
  bool reported() const { return state_ == State::reported; }
  bool is_map() const { return node_ != nullptr && node_->kind == YamlNode::Kind::map; }
  bool is_list() const { return node_ != nullptr && node_->kind == YamlNode::Kind::list; }
  /// Unchecked, and empty for a list or a map.
  std::string_view raw() const { return text_; }
  const YamlNode* node() const { return node_; }
  const Field& field() const { return *field_; }
  Place place() const { return place_; }
  Reading& reading() const { return *reading_; }
  /// The same value under other rules.
  Value as(const Field& field) const;

  std::optional<std::string_view> text() const;
  /// Short text on one line.
  std::optional<std::string_view> id() const;
  /// An index into Field::choices.
  std::optional<std::size_t> choice() const;
  std::optional<bool> flag() const;
  std::optional<Date> date() const;
  /// Within one of Field::measures, in the base unit.
  std::optional<Quantity> quantity() const;
  std::optional<double> number() const;
  /// As number(), for a step on the unit's scale: 9 F is 5 C.
  std::optional<double> difference() const;
  std::optional<std::size_t> whole_days() const;
  /// One number for all the months, or a list of twelve.
  std::optional<Monthly> monthly() const;
  /// Opens the table that this path names.
  const Table* table() const;

  /// The items of a list; any other value that is given stands alone.
  std::vector<Value> items() const;
  /// As items(), but text is split at spaces, commas and semicolons.
  std::vector<Value> words() const;
  /// The members of a map whose keys are the user's own: see YamlNode::key.
  std::vector<Value> members() const;

  /// "length '-5 m'"
  std::string shown() const;
  /// Reports "found length '-5 m'; expected ...", unless the value was reported before.
  std::nullopt_t reject(std::string_view expected) const;
  void warn(std::string_view expected) const;

 private:
  std::optional<Unit> unit_of(const NumberAndUnit& written) const;

  Reading* reading_;
  const Field* field_;
  Place place_;
  State state_ = State::given;
  std::string_view text_;
  const YamlNode* node_ = nullptr;
  const Column* column_ = nullptr;
  std::size_t header_line_ = 0;
};

/// Whether the unit in a column's heading, if it has one, suits the field. Reports it if not.
bool check_column_unit(const Column& column, const Field& field, Place header, Diagnostics& diagnostics);

}  // namespace loadline
