#include "service/import_quality/columns.hpp"

#include <string>

#include "service/input/text.hpp"

namespace loadline::quality {
namespace {

std::string letters_and_digits(std::string_view text) {
  std::string kept = lower_case(text);
  std::erase_if(kept, [](char sign) { return (sign < 'a' || sign > 'z') && (sign < '0' || sign > '9'); });
  return kept;
}

std::string_view without_time(std::string_view cell) {
  const std::size_t colon = cell.find(':');
  return colon == std::string_view::npos ? cell : cell.substr(0, cell.find_last_of(" T", colon));
}

}  // namespace

NamedColumn::NamedColumn(const Table& table, std::string_view names) : table_(&table) {
  for (const std::string_view name : split_at(names, " ")) {
    const std::string wanted = letters_and_digits(name);
    for (std::size_t column = 0; column < table.columns().size() && !index_; ++column) {
      if (letters_and_digits(table.columns()[column].name) == wanted) index_ = column;
    }
  }
}

std::optional<Date> read_day(std::string_view cell, DateOrder order, Place place, Diagnostics& diagnostics) {
  const std::optional<Date> date = parse_date(without_time(cell), order);
  if (!date) {
    diagnostics.error(place, "the date " + in_quotes(cell),
                      order == DateOrder::month_first ? "one such as 1995-03-24 or 03/24/1995"
                                                      : "one such as 1995-03-24 or 24/03/1995");
  }
  return date;
}

DateOrder find_date_order(const NamedColumn& dates, std::size_t rows, Account& account) {
  std::string_view ambiguous;
  for (std::size_t row = 0; row < rows; ++row) {
    const std::optional<Date> month_first = parse_date(without_time(dates[row]), DateOrder::month_first);
    const std::optional<Date> day_first = parse_date(without_time(dates[row]), DateOrder::day_first);
    if (month_first == day_first) continue;
    if (!month_first) return DateOrder::day_first;
    if (!day_first) return DateOrder::month_first;
    ambiguous = dates[row];
  }
  if (!ambiguous.empty())
    account.count("Assumed month first (--date-order settles it), in columns of dates", ambiguous);
  return DateOrder::month_first;
}

}  // namespace loadline::quality
