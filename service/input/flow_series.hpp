// A dated table of daily flows, laid onto the period.
#pragma once

#include <cstddef>
#include <optional>

#include "service/input/dates.hpp"
#include "service/input/value.hpp"

namespace loadline {

class FlowSeriesReader {
 public:
  std::optional<DateOrder> date_order;  ///< Found from the dates if not set.
  std::size_t max_gap_days = 0;         ///< Gaps up to this long are filled by a straight line.

  /// Flows in m3/s from the table that `file` names, in the column that `column` may name.
  /// Without a period the table is only checked. An `excerpt` of that table is read in its place.
  std::optional<DailySeries> read(const Value& file, const Value& column, const std::optional<Period>& period,
                                  const Table* excerpt = nullptr);

 private:
  std::size_t days_read_ = 0;
};

}  // namespace loadline
