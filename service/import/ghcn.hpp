// Observations of the Global Historical Climatology Network, daily.
#pragma once

#include <array>
#include <cstdint>

#include "engine/watershed/period.hpp"
#include "service/import/download.hpp"

namespace loadline {

enum class GhcnElement : std::uint8_t { tmax, tmin, tavg, prcp, awnd };
inline constexpr std::array<std::string_view, 5> kGhcnElements{"tmax", "tmin", "tavg", "prcp", "awnd"};

struct GhcnValue {
  std::string station;
  Date date;
  GhcnElement element = GhcnElement::tmax;
  double number = 0;     ///< In the file's units.
  bool flagged = false;  ///< It failed one of NOAA's quality checks.
  std::size_t line = 0;
};

/// The fixed-width format, whose values are in tenths.
bool is_ghcn_dly(std::string_view bytes);
/// From that format or from CSV. Missing values and other elements are left out.
std::vector<GhcnValue> read_ghcn(std::string_view bytes, std::string_view file, const TableOptions& options,
                                 Diagnostics& diagnostics);

}  // namespace loadline
