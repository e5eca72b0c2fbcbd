// NHDPlus flowlines, linked along their main paths.
#pragma once

#include "service/import/download.hpp"

namespace loadline {

/// Its views are into the table that it was read from.
struct Flowline {
  std::string id;
  std::string_view name;
  std::size_t row = 0;
  std::optional<std::size_t> downstream;
  double length_km = 0;
  std::optional<double> area_km2;        ///< Its own catchment.
  std::optional<double> total_area_km2;  ///< All the land above, as NHDPlus states it.
  std::optional<double> slope;
  bool is_minor_path = false;  ///< The lesser branch below a split.
};

/// Each flowline comes after all those above it. Empty after a report.
std::vector<Flowline> read_flowlines(const Table& table, Diagnostics& diagnostics, ImportNotes& notes);

/// 15000500004891, however a GIS wrote that number.
std::string flowline_key(std::string_view text);

}  // namespace loadline
