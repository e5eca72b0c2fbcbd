// The most that a scenario may ask for. Each is checked before the memory is taken.
#pragma once

#include <cstddef>

namespace loadline::limits {

inline constexpr std::size_t kMegabyte = std::size_t{1} << 20U;

inline constexpr std::size_t kYamlBytes = 8 * kMegabyte;
inline constexpr std::size_t kYamlFiles = 8;  ///< A scenario and those that it extends.
inline constexpr std::size_t kYamlDepth = 32;
/// Values and their text, with every alias written out.
inline constexpr std::size_t kYamlValues = 1'000'000;
inline constexpr std::size_t kYamlTextBytes = 64 * kMegabyte;

inline constexpr std::size_t kTableBytes = 256 * kMegabyte;
inline constexpr std::size_t kTableColumns = 16'384;
inline constexpr std::size_t kTableRows = 10'000'000;
inline constexpr std::size_t kTableCells = 100'000'000;
/// A workbook's XML: in all, against the size of the file, and in one row or list of styles.
inline constexpr std::size_t kWorkbookBytes = 512 * kMegabyte;
inline constexpr std::size_t kWorkbookRatio = 100;
inline constexpr std::size_t kWorkbookElementBytes = 16 * kMegabyte;
inline constexpr std::size_t kInputBytes = 1024 * kMegabyte;  ///< All files together.

inline constexpr std::size_t kReaches = 100'000;
inline constexpr std::size_t kTagsOfAReach = 100;
inline constexpr std::size_t kPointsOfAPhCurve = 500;
inline constexpr std::size_t kSources = 1'000'000;
inline constexpr std::size_t kSites = 10'000;
inline constexpr std::size_t kStructures = 100'000;
inline constexpr std::size_t kCategories = 1'000;
inline constexpr std::size_t kEndpoints = 100'000;
inline constexpr std::size_t kDays = 73'050;  ///< 200 years.
inline constexpr std::size_t kReachDays = 500'000'000;
inline constexpr std::size_t kDatedFlowDays = 100'000'000;   ///< Dated series of any kind, times days.
inline constexpr std::size_t kEndpointReaches = 10'000'000;  ///< Reaches judged, summed over endpoints.

/// Errors that are listed; the rest are counted. As many warnings and notes again.
inline constexpr std::size_t kListedDiagnostics = 200;

}  // namespace loadline::limits
