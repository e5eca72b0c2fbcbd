// The reaches, cut into segments where sources enter.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/watershed/scenario.hpp"

namespace loadline {

/// A segment's outlet, or its mixed head.
struct StreamPoint {
  std::size_t segment = 0;
  bool at_head = false;
};

/// Indices first, first + 1, ..., end - 1.
struct Range {
  std::size_t first = 0;
  std::size_t end = 0;

  std::size_t size() const { return end - first; }
  std::size_t last() const { return end - 1; }
  bool contains(std::size_t index) const { return index >= first && index < end; }
};

/// A length of channel that takes water and loads at its head only.
struct Segment {
  std::size_t reach = 0;
  double start_m = 0;
  double length_m = 0;                ///< 0 below a source at the very end of a reach.
  std::vector<std::size_t> upstream;  ///< The segments that flow into it.
  std::vector<std::size_t> sources;   ///< In order of id, so that sums do not depend on the order of rows.
  std::vector<std::size_t> sites;     ///< Likewise.
};

/// Segments are numbered headwaters first, so a reach is a range of them, and so is its catchment.
struct Network {
  std::vector<Segment> segments;
  std::vector<std::size_t> reach_order;  ///< Headwaters first.
  std::vector<Range> of_reach;
  std::vector<Range> of_catchment;  ///< The reach and everything above it.

  explicit Network(const Scenario& scenario);

  Range all() const { return {0, segments.size()}; }
  Range above(std::size_t reach) const { return {of_catchment[reach].first, of_reach[reach].first}; }
  /// The reaches that flow directly into `reach`.
  std::vector<std::size_t> tributaries_of(std::size_t reach) const;
  /// The sources that enter these segments.
  std::vector<std::size_t> sources_in(Range range) const;
};

}  // namespace loadline
