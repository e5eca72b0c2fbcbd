// Equilibrium chemistry in one segment of the parcel solver. See docs/equilibrium.md.
#pragma once

#include <memory>
#include <span>
#include <stdexcept>

#include "engine/transport/passage.hpp"

namespace loadline {

/// No equilibrium was found for some water. It names the reach and the day.
struct NoEquilibrium : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Blocks of days come in order, since the bed remembers.
class SegmentChemistry {
 public:
  SegmentChemistry(const Model& model, std::size_t segment);
  SegmentChemistry(SegmentChemistry&&) noexcept;
  ~SegmentChemistry();

  /// Turns the concentrations of each tube's pieces on entry into those on leaving.
  void react(Range days, std::span<const Passage> passages, std::span<Concentrations> mg_l);
  /// Adds pH and dissolved aluminum to the daily means at the outlet or the head: those of a sample that is
  /// mixed from the day's water and kept from the air.
  void add_speciation(Range days, bool at_head, PerPollutant<DailySeries>& daily);

 private:
  class Work;
  std::unique_ptr<Work> work_;
};

}  // namespace loadline
