#include "service/import_quality/columns.hpp"

#include "service/import/download.hpp"
#include "service/input/text.hpp"

namespace loadline::quality {

NamedColumn::NamedColumn(const Table& table, std::string_view names) : table_(&table) {
  for (const std::string_view name : split_at(names, " ")) {
    if (!index_) index_ = column_called(table, name);
  }
}

DateOrder NamedColumn::date_order(const TableOptions& options, Diagnostics& diagnostics) const {
  return index_ ? find_date_order(*table_, *index_, options, diagnostics) : DateOrder::month_first;
}

std::optional<Date> read_day(std::string_view cell, DateOrder order, Place place, Diagnostics& diagnostics) {
  const std::optional<Date> date = parse_date(without_time_of_day(cell), order);
  if (!date) {
    diagnostics.error(place, "the date " + in_quotes(cell),
                      order == DateOrder::month_first ? "one such as 1995-03-24 or 03/24/1995"
                                                      : "one such as 1995-03-24 or 24/03/1995");
  }
  return date;
}

}  // namespace loadline::quality
