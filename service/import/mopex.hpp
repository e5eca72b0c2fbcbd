// The daily files of the Model Parameter Estimation Experiment, which hold a basin's weather and its flow.
#pragma once

#include "service/import/download.hpp"

namespace loadline {

bool is_mopex(std::string_view bytes);

/// `date,flow (mm/d)`, each row keeping its line. None after a report.
std::optional<Table> read_mopex_flows(std::string_view bytes, std::string_view file,
                                      Diagnostics& diagnostics);

/// The weather, as CSV for a station of `land`.
std::string mopex_weather_csv(std::string_view bytes, std::string_view file, Diagnostics& diagnostics,
                              ImportNotes& notes);

}  // namespace loadline
