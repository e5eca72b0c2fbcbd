// The definition of the input. It serves the reader, its messages and the manual's tables.
#pragma once

#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "service/input/units.hpp"

namespace loadline {

/// One kind of quantity that a field takes, and its range in the base unit.
struct Measure {
  Dimension dimension = Dimension::number;
  double least = 0;
  double most = 0;
  std::string range_text;  ///< "from 0 to 100 m"
  std::string_view unit;   ///< That in which the ranges are stated.
  double usual_least = std::numeric_limits<double>::lowest();
  double usual_most = std::numeric_limits<double>::max();
  std::string usual_text;

  /// Outside this range a value is taken, with a warning.
  Measure usually(double from, double to) const;
};

/// The unit sets the dimension; without one, a plain number.
Measure between(double least, double most, std::string_view unit = {});
/// Leaves out `least` itself.
Measure above(double least, double most, std::string_view unit = {});

/// A key of a YAML map, or a column of a table.
struct Field {
  std::string name;
  std::vector<Measure> measures;          ///< A number without a unit is the first of these, where it may be.
  std::vector<std::string_view> choices;  ///< Words that it takes.
  std::string_view form;                  ///< Anything else that it takes, in words: "a date".
  std::string_view fallback;              ///< The default, as a user would write it.
  bool required = false;
  bool needs_unit = false;  ///< Even where its dimension does not.
  std::string_view meaning;
};

/// The fields of one kind of record.
struct Schema {
  std::string_view title;  ///< "reach"
  std::vector<const Field*> fields;

  const Field* find(std::string_view name) const;
  std::vector<std::string_view> names() const;
};

/// What the field takes: "a length from 0.01 to 1e6 m".
std::string describe(const Field& field);
/// A Markdown table of the fields. Neighbours that differ only in name share a row.
std::string reference_table(const Schema& schema);

}  // namespace loadline
