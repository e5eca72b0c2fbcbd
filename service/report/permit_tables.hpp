// The tables that turn an allocation into permits and daily loads. docs/permits.md describes each column.
#pragma once

#include "service/report/study.hpp"
#include "service/report/table.hpp"

namespace loadline {

ResultTable permit_limits_table(const Study& study, const Allocation& allocation);
/// Adds the maximum daily loads to a table with the rows of Allocation::tmdl.
void add_maximum_columns(ResultTable& tmdl, const Study& study);
/// Likewise, to one with a row for each source and each pollutant that it carries.
void add_maximum_column(ResultTable& allocations, const Study& study);
/// For all the reaches, or only for those that have a load-duration table.
ResultTable seasons_table(const Study& study, const Allocation& allocation, bool all_reaches);
ResultTable load_duration_table(const Study& study);
/// For each reach with an upper limit on a pollutant whose TMDL follows the flow. See docs/pollutants.md.
ResultTable tmdl_by_flow_table(const Study& study);

}  // namespace loadline
