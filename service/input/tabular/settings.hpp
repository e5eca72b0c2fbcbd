// The top-level keys that settle how tables are read, in every kind of YAML file that names tables.
#pragma once

#include "service/input/record.hpp"

namespace loadline {

inline const Field kDecimalMark{
    .name = "decimal_mark",
    .choices = {"point", "comma"},
    .meaning = "How to read 1,234 and 1.234 in a table. Found from the numbers if not set."};
inline const Field kTableEncoding{
    .name = "encoding",
    .choices = {"windows-1252", "windows-1250", "windows-1251", "macintosh", "cp850", "gbk", "cp932",
                "cp949"},
    .meaning = "Of tables that are not Unicode. Windows-1252, with a note, if not set."};
inline const Field kIgnoreColumns{.name = "ignore_columns",
                                  .form = "a list of headings",
                                  .meaning = "Columns that are not read, in any table."};

/// Call before any table is opened.
inline void read_table_options(const Record& top) {
  TableOptions& options = top[kDecimalMark].reading().files.table_options();
  if (const std::optional<std::size_t> mark = top[kDecimalMark].choice())
    options.decimal_mark = static_cast<DecimalMark>(*mark);
  if (const std::optional<std::size_t> page = top[kTableEncoding].choice())
    options.encoding = kTableEncoding.choices[*page];
  for (const Value& item : top[kIgnoreColumns].items()) {
    if (const std::optional<std::string_view> heading = item.text())
      options.ignored_columns.insert(Column::from_heading(*heading).name);
  }
}

}  // namespace loadline
