// The results from one bottle of water.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/watershed/period.hpp"
#include "service/import_quality/analyte.hpp"

namespace loadline::quality {

enum class Censoring : std::uint8_t { none, below, above };

struct Result {
  Analyte analyte = Analyte::flow;
  Fraction fraction = Fraction::none;
  std::optional<double> value;  ///< In the printed unit. If censored it is the limit, which may be unknown.
  Censoring censoring = Censoring::none;

  /// For sums and means: half of a detection limit, and 0 for a non-detect without one.
  double estimate() const { return value.value_or(0) * (censoring == Censoring::below ? 0.5 : 1); }
};

struct Sample {
  std::string station;
  std::optional<Date> date;
  std::size_t line = 0;
  std::vector<Result> results;
  bool flagged = false;  ///< Its titrated and calculated acidities disagree.

  /// The first such result; null if there is none.
  const Result* find(Analyte analyte, Fraction fraction = Fraction::none) const;
};

/// A cell such as "3.2", "<0.02", "< 20 ug/L" or "ND".
struct Reading {
  std::optional<double> number;
  std::string_view unit;
  Censoring censoring = Censoring::none;
};
/// None for other text. A blank has neither a number nor censoring.
std::optional<Reading> read_reading(std::string_view cell);

/// What a laboratory's remark, such as "<" or "U", says of its result.
Censoring censoring_of_remark(std::string_view remark);
/// Data validators mark a result that must not be used with R.
constexpr bool remark_rejects(std::string_view remark) {
  return remark == "R";
}

}  // namespace loadline::quality
