// Settings for reading the scenario's tables.
#include "service/input/sections/section.hpp"
#include "service/input/tabular/settings.hpp"

namespace loadline {
namespace {

const Field kDateOrder{.name = "date_order",
                       .choices = {"month_first", "day_first"},
                       .meaning = "How to read 03/04/1995 in a table. Found from the dates if not set."};
const Field kMaxGap{.name = "max_gap",
                    .measures = {between(0, 366, "d")},
                    .fallback = "7 d",
                    .meaning = "The longest gap in a dated series that is filled."};
const Field kFileMap{
    .name = std::string(kFileMapKey),
    .form = "a map from path to path",
    .meaning = "Where to find the files that tables name. Written for an allocated scenario."};

void read_table_settings(const Record& top, Draft& draft) {
  read_table_options(top);
  if (const std::optional<std::size_t> order = top[kDateOrder].choice()) {
    top[kDateOrder].reading().files.table_options().date_order = static_cast<DateOrder>(*order);
  }
  // Where the limit is unreadable, no gap is blamed.
  draft.flow_series.max_gap_days =
      top[kMaxGap].whole_days().value_or(std::numeric_limits<std::size_t>::max());
  for (const Value& entry : top[kFileMap].members()) {
    if (const std::optional<std::string_view> actual = entry.text())
      entry.reading().files.redirect(entry.node()->key, *actual);
  }
}

}  // namespace

const Section kTablesSection{
    {&kDateOrder, &kDecimalMark, &kTableEncoding, &kIgnoreColumns, &kMaxGap, &kFileMap},
    {},
    read_table_settings};

}  // namespace loadline
