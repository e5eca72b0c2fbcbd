// The results of a scenario that has land.
#pragma once

#include <string>
#include <vector>

#include "service/report/study.hpp"
#include "service/report/table.hpp"

namespace loadline {

/// None without land.
std::vector<ResultTable> land_tables(const Study& study);

/// `names`, and then those of these tables' files.
std::vector<std::string> with_land_files(std::vector<std::string> names);

}  // namespace loadline
