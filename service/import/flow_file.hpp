// The file of flows that `import flow` and `low-flow` are given.
#pragma once

#include "service/import/download.hpp"
#include "service/input/flow_series.hpp"

namespace loadline {

std::vector<Parameter> flow_file_options();

struct FlowFile {
  DailyRecord record;  ///< In m3/s; or a runoff in m/s, where the file holds depths and no area is given.
  bool dated = true;   ///< If not, the values are simply the file's rows.
};

/// None after a report.
std::optional<FlowFile> read_flow_file(std::string_view bytes, std::string_view file, const Request& request,
                                       Diagnostics& diagnostics, ImportNotes& notes);

}  // namespace loadline
