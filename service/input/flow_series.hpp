// A dated table of daily flows, or of any other quantity, laid onto the period.
#pragma once

#include <cstddef>
#include <optional>

#include "service/input/dates.hpp"
#include "service/input/value.hpp"

namespace loadline {

struct DatedSeries {
  DailySeries values;  ///< In the base unit.
  Dimension dimension = Dimension::number;
};

/// A gauge's whole record, from its first value to its last.
struct DailyRecord {
  Date start;
  DailySeries values;  ///< A flow in m3/s or a runoff in m/s; NaN for a missing day.
  Dimension dimension = Dimension::flow;
};

class FlowSeriesReader {
 public:
  std::size_t max_gap_days = 0;  ///< Gaps up to this long are filled by a straight line.

  /// Flows in m3/s from the table that `file` names, in the column that `column` may name.
  /// Without a period the table is only checked. An `excerpt` of that table is read in its place.
  std::optional<DailySeries> read(const Value& file, const Value& column, const std::optional<Period>& period,
                                  const Table* excerpt = nullptr);
  /// The same for the quantity that `field` names and measures. The reader counts `copies` of it against
  /// the limit.
  std::optional<DatedSeries> read(const Value& file, const Value& column, const Field& field,
                                  const std::optional<Period>& period, std::size_t copies = 1,
                                  const Table* excerpt = nullptr);
  /// The flows of a gauge, which may be a depth of runoff.
  std::optional<DatedSeries> read_gauge(const Value& file, const Value& column,
                                        const std::optional<Period>& period);
  /// All the days of a gauge's table, with no gap filled. None after a report.
  std::optional<DailyRecord> whole_record(const Value& file, const Value& column) const;
  std::optional<DailyRecord> whole_record(Reading& reading, const Table& table, std::size_t dates,
                                          std::size_t column) const;

 private:
  std::size_t days_read_ = 0;
};

}  // namespace loadline
