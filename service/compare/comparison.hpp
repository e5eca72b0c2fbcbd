// Two results side by side. docs/commands.md describes the tables.
#pragma once

#include <string>

#include "service/compare/saved_result.hpp"

namespace loadline {

/// Each row has its key, the main figure in A and in B, B less A, and then any other figures in pairs.
struct Comparison {
  ResultTable totals;
  ResultTable endpoints;
  ResultTable sources;
  ResultTable tmdl;
  ResultTable structures;
  CountedNames counted;  ///< For separate_counts, before the tables are written.
};
Comparison compare_results(const SavedResult& a, const SavedResult& b);

std::string comparison_summary(const SavedResult& a, const SavedResult& b, const Comparison& comparison,
                               UnitSystem units);

}  // namespace loadline
