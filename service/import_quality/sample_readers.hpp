// The layouts in which samples come.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "service/import_quality/account.hpp"
#include "service/import_quality/sample.hpp"
#include "service/input/dates.hpp"
#include "service/input/table.hpp"

namespace loadline::quality {

inline constexpr std::string_view kStationHeadings =
    "MonitoringLocationIdentifier Location_Identifier station station_code station_id site site_id site_no "
    "location location_id sample_point station_name site_name sample_id id";
inline constexpr std::string_view kDateHeadings =
    "ActivityStartDate Activity_StartDate date sample_date date_sampled collection_date date_collected "
    "sampled collected date_time sample_date_time";

struct SampleOptions {
  TableOptions table;
  std::string station;    ///< For a table that names none.
  std::string flow_unit;  ///< For flows that have none.
  std::string prefix;     ///< If any headings of a sheet start with it, they are read without it.
};

/// Whether it has a result in each row, as the Water Quality Portal's downloads do.
bool is_long_layout(const Table& table);
std::vector<Sample> read_long_layout(const Table& table, const SampleOptions& options, Account& account,
                                     Diagnostics& diagnostics);

/// A laboratory's sheet: a sample in each row, and an analyte in each column.
std::vector<Sample> read_wide_layout(const Table& table, const SampleOptions& options, Account& account,
                                     Diagnostics& diagnostics);

}  // namespace loadline::quality
