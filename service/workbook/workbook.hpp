// The workbook of a study.
#pragma once

#include <span>

#include "service/report/result_file.hpp"
#include "service/report/study.hpp"
#include "service/report/table.hpp"

namespace loadline {

/// An allocation's TMDL as agencies lay it out, then the study's `tables`, then what made them.
void write_workbook(const Study& study, std::span<const ResultTable> tables, UnitSystem units,
                    const Sink& sink);

}  // namespace loadline
