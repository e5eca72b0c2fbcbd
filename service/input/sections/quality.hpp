// The forms in which sources and the background give what their water carries.
#pragma once

#include "service/input/sections/pollutant_fields.hpp"

namespace loadline {

/// Where a dated series is to be found.
struct DatedTable {
  Value file;
  Value column;
};
/// The keys of `{file: , column: }`.
const Schema& dated_table_schema();
DatedTable dated_table_in(const Value& map);

/// A key for each pollutant: concentrations and, if `with_loads`, loads.
PerPollutant<Field> quality_keys(bool with_loads);

/// What reading a quality needs to know of its source.
struct QualityContext {
  bool follows_flow = false;
  std::optional<Period> running;  ///< The days that a series must cover; if none, it is only checked.
  std::size_t copies = 1;         ///< The sources that get it.
};

/// `value` is of one of quality_keys. `whole` is the source's load of which `fe2`, `sand` or `silt` may be a
/// share.
SourceLoad read_quality(const Value& value, Pollutant pollutant, const SourceLoad& whole,
                        const QualityContext& context, Draft& draft);
/// `key` is the pollutant's own, from quality_keys.
SourceLoad read_dated_quality(const DatedTable& table, const Field& key, const QualityContext& context,
                              Draft& draft);

/// The days of `running` as a series for the whole period, with 0 on the others.
DailySeries padded(const DailySeries& days, const std::optional<Period>& running, const Draft& draft);

}  // namespace loadline
