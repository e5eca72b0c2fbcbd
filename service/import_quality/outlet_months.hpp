// An outlet's reports as monthly flows and concentrations.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "service/import_quality/dmr_record.hpp"
#include "service/import_quality/source_table.hpp"

namespace loadline::quality {

struct OutletMonths {
  struct Month {
    std::optional<double> flow_m3_s;  ///< 0 for no discharge; none for no data.
    SourceQuality quality;
  };
  std::map<int, Month> reported;  ///< Keyed as DmrOutlet::months.
  /// The mean of each calendar month over the years; none where no year has data.
  std::array<std::optional<double>, 12> calendar_m3_s;
  /// The mean of those, which stands in for a month without data (Paint Creek TMDL, 2001, section 5.2).
  std::optional<double> annual_m3_s;
  SourceQuality mean_quality;  ///< Weighted by each month's volume.
};

OutletMonths months_of(const std::string& id, const DmrOutlet& outlet, std::string_view file,
                       Account& account, Diagnostics& diagnostics);

/// Of a month that is keyed as DmrOutlet::months.
Date first_day_of(int month);

}  // namespace loadline::quality
