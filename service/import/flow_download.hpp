// Downloads of daily flow, as the dated tables that a scenario reads.
#pragma once

#include "service/import/download.hpp"
#include "service/input/tabular/grid.hpp"

namespace loadline {

/// As read_table, but a download of flows becomes `date,flow (unit)`, each row keeping its line. With several
/// series in the file, each has a column that is named for its site.
std::optional<Table> read_table_or_flows(std::string_view bytes, std::string_view file,
                                         Diagnostics& diagnostics, ImportNotes& notes,
                                         const TableOptions& options = {});

/// Gathers the days of one or more series. Its views must outlive it.
class FlowSeriesSet {
 public:
  /// `number` tells the series of one site apart.
  std::size_t series(std::string_view site, std::string_view number, std::string_view unit);
  void add(std::size_t series, std::string_view date, std::string_view value, std::size_t line) {
    days_.push_back({series, date, value, line});
  }
  bool empty() const { return series_.empty(); }
  std::optional<Table> table(Place header, Diagnostics& diagnostics) const;

 private:
  struct Series {
    std::string_view site;
    std::string_view number;
    std::string_view unit;
    bool operator==(const Series&) const = default;
  };
  struct Day {
    std::size_t series;
    std::string_view date;
    std::string_view value;
    std::size_t line;
  };
  std::vector<Series> series_;
  std::vector<Day> days_;
};

bool is_rdb(const Grid& grid);
std::optional<Table> read_rdb(const Grid& grid, Diagnostics& diagnostics, ImportNotes& notes);

}  // namespace loadline
