// Reading a Value as a number with a unit.
#include <fmt/core.h>

#include <cmath>

#include "service/input/text.hpp"
#include "service/input/value.hpp"

namespace loadline {
namespace {

const Measure* measure_for(const Field& field, Dimension dimension) {
  for (const Measure& measure : field.measures) {
    if (measure.dimension == dimension) return &measure;
  }
  return nullptr;
}

// The dimensions for which one unit goes without saying: the base unit.
bool may_omit_unit(const Field& field) {
  using enum Dimension;
  const Dimension first = field.measures.front().dimension;
  return !field.needs_unit &&
         (first == number || first == share || first == concentration || first == count_concentration ||
          first == duration || first == temperature || first == rate || first == slope);
}

// "a length in m, km or ft"
std::string units_for(const Field& field) {
  std::string text;
  for (const Measure& measure : field.measures) {
    if (!text.empty()) text += ", or ";
    text += measure.dimension == Dimension::number
                ? "a number without a unit"
                : fmt::format("{} in {}", name_of(measure.dimension), usual_units(measure.dimension));
  }
  return text;
}

std::string unit_trouble(std::string_view text, const std::optional<Unit>& unit) {
  return unit ? fmt::format("{}, the unit of {},", in_quotes(text), name_of(unit->dimension))
              : fmt::format("unknown unit {}", in_quotes(text));
}

}  // namespace

bool check_column_unit(const Column& column, const Field& field, Place header, Diagnostics& diagnostics) {
  if (field.measures.empty() || column.unit_text.empty()) return true;
  if (column.unit && measure_for(field, column.unit->dimension) != nullptr) return true;
  diagnostics.error(
      header,
      fmt::format("{} in column {}", unit_trouble(column.unit_text, column.unit), in_quotes(column.name)),
      units_for(field));
  return false;
}

std::optional<Unit> Value::unit_of(const NumberAndUnit& written) const {
  Diagnostics& diagnostics = reading_->diagnostics;
  if (!written.unit.empty()) {
    const std::optional<Unit> unit = find_unit(written.unit);
    if (unit && measure_for(*field_, unit->dimension) != nullptr) return unit;
    if (written.unit.front() == ',') {
      if (column_ == nullptr) return reject("a number with a decimal point and no commas");
      return reject("one decimal mark throughout the column; where 1,234 could be read either way, " +
                    reading_->files.table_options().setting("decimal_mark", "point or comma"));
    }
    diagnostics.error(place_, fmt::format("{} in {}", unit_trouble(written.unit, unit), shown()),
                      units_for(*field_));
    return std::nullopt;
  }
  const Place header{place_.file, header_line_};
  if (column_ != nullptr && !column_->unit_text.empty()) {
    return check_column_unit(*column_, *field_, header, diagnostics) ? column_->unit : std::nullopt;
  }
  const Measure& first = field_->measures.front();
  if (written.number == 0 || may_omit_unit(*field_)) return Unit{first.dimension};
  if (column_ == nullptr) {
    diagnostics.error(place_, shown() + " without a unit", units_for(*field_));
  } else {
    // The same for every row, and so listed once.
    diagnostics.error(
        header, fmt::format("no unit for column {}", in_quotes(column_->name)),
        fmt::format("{}, as in '{} ({})'", units_for(*field_), printable(column_->name, 80), first.unit));
  }
  return std::nullopt;
}

std::optional<Quantity> Value::quantity() const {
  if (!text()) return std::nullopt;
  const std::optional<NumberAndUnit> written = split_quantity(text_);
  if (!written) return reject(describe(*field_));
  const std::optional<Unit> unit = unit_of(*written);
  if (!unit) return std::nullopt;

  const double value = unit->to_base(written->number);
  const Measure& measure = *measure_for(*field_, unit->dimension);
  if (value < measure.least || value > measure.most) {
    const std::string_view advice =
        measure.dimension == Dimension::share ? "; without %, 1 is the whole" : "";
    return reject(fmt::format("{} {}{}", name_of(measure.dimension), measure.range_text, advice));
  }
  if (value < measure.usual_least || value > measure.usual_most) {
    warn(fmt::format("{} {} as a rule; check the value and its unit", name_of(measure.dimension),
                     measure.usual_text));
  }
  return Quantity{value, unit->dimension};
}

std::optional<double> Value::number() const {
  const std::optional<Quantity> amount = quantity();
  return amount ? std::optional(amount->value) : std::nullopt;
}

std::optional<double> Value::difference() const {
  if (!quantity()) return std::nullopt;
  const NumberAndUnit written = *split_quantity(text_);
  const Unit unit = *unit_of(written);
  return written.number * unit.base / unit.per;
}

std::optional<std::size_t> Value::whole_days() const {
  const std::optional<double> days = number();
  if (!days) return std::nullopt;
  // A year is 365.25 days, so a length in years is rounded.
  const std::optional<Unit> unit = unit_of(*split_quantity(text_));
  if (*days != std::round(*days) && unit->base != kDaysPerYear) return reject("a whole number of days");
  return static_cast<std::size_t>(std::round(*days));
}

std::optional<Monthly> Value::monthly() const {
  Monthly months{};
  if (!is_list()) {
    const std::optional<double> all_year = number();
    months.fill(all_year.value_or(0));
    return all_year ? std::optional(months) : std::nullopt;
  }
  if (node_->items.size() != months.size()) return reject("one value, or twelve from January to December");
  bool all_read = true;
  for (std::size_t month = 0; month < months.size(); ++month) {
    const std::optional<double> value = Value(*reading_, *field_, node_->items[month]).number();
    months[month] = value.value_or(0);
    all_read = all_read && value;
  }
  return all_read ? std::optional(months) : std::nullopt;
}

}  // namespace loadline
