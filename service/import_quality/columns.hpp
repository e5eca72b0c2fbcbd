// Columns that go by several names, and columns of dates.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "service/input/dates.hpp"
#include "service/input/table.hpp"

namespace loadline::quality {

/// A column that a table may lack, in which case its cells are blank.
class NamedColumn {
 public:
  /// The first of `names`, which spaces separate. Only letters and digits are compared.
  NamedColumn(const Table& table, std::string_view names);

  std::optional<std::size_t> index() const { return index_; }
  explicit operator bool() const { return index_.has_value(); }
  std::string_view operator[](std::size_t row) const { return index_ ? table_->cell(row, *index_) : ""; }
  DateOrder date_order(const TableOptions& options, Diagnostics& diagnostics) const;

 private:
  const Table* table_;
  std::optional<std::size_t> index_;
};

/// The day of a cell that may also hold a time. Anything else is reported.
std::optional<Date> read_day(std::string_view cell, DateOrder order, Place place, Diagnostics& diagnostics);

}  // namespace loadline::quality
