// Result tables as the sheets of an Excel workbook.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "service/report/result_file.hpp"
#include "service/report/table.hpp"

namespace loadline {

inline constexpr std::size_t kExcelRows = 1'048'576;

/// The table's title is in row 1, the note in row 2 and the headings in row 3.
struct Sheet {
  const ResultTable* table = nullptr;
  std::string note;
  std::vector<bool> bold;  ///< By row; may be empty.
};

/// The same sheets give the same bytes. A table that is too long goes on over further sheets.
void write_xlsx(std::span<const Sheet> sheets, UnitSystem units, const Sink& sink,
                std::size_t most_rows = kExcelRows);

}  // namespace loadline
