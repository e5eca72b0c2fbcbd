#include "service/import_quality/sample.hpp"

#include "service/input/text.hpp"

namespace loadline::quality {

const Result* Sample::find(Analyte analyte, Fraction fraction) const {
  for (const Result& result : results) {
    if (result.analyte == analyte && result.fraction == fraction) return &result;
  }
  return nullptr;
}

Censoring censoring_of_remark(std::string_view remark) {
  const std::string lower = lower_case(trimmed(remark));
  if (lower.find('<') != std::string::npos || lower.starts_with("≤")) return Censoring::below;
  if (lower.find('>') != std::string::npos || lower.starts_with("≥") || lower == "gt")
    return Censoring::above;
  for (const char* code :
       {"u", "uj", "lt", "nd", "n.d.", "bdl", "bql", "non-detect", "not detected", "*non-detect"}) {
    if (lower == code) return Censoring::below;
  }
  return Censoring::none;
}

std::optional<Reading> read_reading(std::string_view cell) {
  Reading reading;
  if (cell.empty()) return reading;
  reading.censoring = censoring_of_remark(cell);
  for (const std::string_view sign : {"≤", "≥"}) {
    if (cell.starts_with(sign)) cell.remove_prefix(sign.size());
  }
  const std::size_t start = cell.find_first_not_of("<>= ");
  const std::optional<NumberAndUnit> parts =
      start == std::string_view::npos ? std::nullopt : split_quantity(cell.substr(start));
  if (!parts) return reading.censoring == Censoring::none ? std::nullopt : std::optional(reading);
  reading.number = parts->number;
  if (censoring_of_remark(parts->unit) == Censoring::below) {
    reading.censoring = Censoring::below;
  } else if (parts->unit != "J") {  // J marks an estimate, which is taken as it stands.
    reading.unit = parts->unit;
  }
  return reading;
}

}  // namespace loadline::quality
