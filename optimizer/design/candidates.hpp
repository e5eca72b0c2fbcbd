// The trains that could be built at a site, on a grid of sizes.
#pragma once

#include <vector>

#include "optimizer/design/trials.hpp"

namespace loadline {

inline constexpr std::string_view kTooLittleLand = "too little land";

/// A train, as its last structure and the candidate that holds the rest.
struct Candidate {
  std::size_t parent = 0;
  std::size_t depth = 0;  ///< The number of structures.
  Structure structure;
  std::size_t layout = 0;  ///< Shared by the trains that differ only in size.
  std::size_t dosers = 0;
  double cost_usd = 0;  ///< Of the whole train, estimated on the sample.
};

struct SiteCandidates {
  /// Judged days spread evenly over the site's range of flow, and its water on them.
  std::vector<std::size_t> sample_days;
  Water sample;
  /// Each after its parent, and before any other child of that parent's. The first is to build nothing.
  std::vector<Candidate> trains;
  std::vector<RuledOut> ruled_out;

  Train train_of(std::size_t candidate) const;
  /// Adds a train of exactly these sizes, and returns a layout that it alone has.
  std::size_t add_exactly(const Setting& setting, const Train& train);
};

/// The grid is as fine as about `most_trains` allows.
SiteCandidates list_candidates(const Trials& trials, std::size_t site, const DesignOptions& options,
                               std::size_t most_trains);

}  // namespace loadline
