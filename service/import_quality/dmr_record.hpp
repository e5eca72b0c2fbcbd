// Discharge monitoring reports, gathered by outlet and month.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "service/import_quality/account.hpp"
#include "service/import_quality/sample.hpp"
#include "service/input/table.hpp"
#include "service/input/tabular/grid.hpp"

namespace loadline::quality {

/// One reported value, as the text of whichever layout it came in.
struct DmrEntry {
  Place place;
  std::string_view permit;
  std::string_view outfall;
  bool internal = false;
  std::string_view location;  ///< ICIS's monitoring location code: 1 is the effluent.
  std::string_view period_end;
  std::string_view parameter;
  std::string_view statistic;  ///< "MO AVG"
  std::string_view qualifier;
  std::string_view value;
  std::string_view unit;
  std::string_view no_data_code;  ///< NODI
  DateOrder date_order = DateOrder::month_first;
};

/// How well a statistic stands for its month's mean; the best comes first.
enum class Standing : std::uint8_t { monthly_mean, other_mean, single_value, maximum, minimum };

struct DmrMonth {
  struct Reported {
    Result result;
    Standing standing = Standing::monthly_mean;
  };
  std::vector<Reported> best;  ///< One for each analyte and fraction.
  bool no_discharge = false;
  std::size_t line = 0;
};

struct DmrOutlet {
  std::string permit;
  std::map<int, DmrMonth> months;  ///< By 12 x year + month, with 0 for January.
};

class DmrRecord {
 public:
  /// `location` is the monitoring location to read; if empty, the effluent of external outfalls.
  DmrRecord(std::string location, Account& account, Diagnostics& diagnostics)
      : location_(std::move(location)), account_(account), diagnostics_(diagnostics) {}

  void add(const DmrEntry& entry);
  /// By id, such as WV1002066_001.
  const std::map<std::string, DmrOutlet>& outlets() const { return outlets_; }
  std::size_t entries() const { return entries_; }

 private:
  bool is_wanted(const DmrEntry& entry);
  std::optional<Result> result_of(const DmrEntry& entry);
  void keep_best(DmrMonth& month, const DmrMonth::Reported& reported);

  std::string location_;
  Account& account_;
  Diagnostics& diagnostics_;
  std::map<std::string, DmrOutlet> outlets_;
  std::size_t entries_ = 0;
};

/// An effluent chart from ECHO, or a file of its bulk downloads. False if the table is neither.
bool read_effluent_chart(const Table& table, const TableOptions& options, DmrRecord& record,
                         Diagnostics& diagnostics);
/// ECHO's wide workbook, which is a stack of tables. False if the sheet is another.
bool read_monitoring_workbook(const Grid& grid, DmrRecord& record);

}  // namespace loadline::quality
