// One segment's store of sand, silt and clay, which the water adds to and takes from.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/pollutants/loss_clock.hpp"
#include "engine/pollutants/sediment.hpp"

namespace loadline {

/// Deposition is Krone's (1962), and scour Partheniades's (1965).
class SedimentBed {
 public:
  SedimentBed(const Model& model, std::size_t segment);

  /// Takes what settles from one tube's pieces. Blocks come in order.
  void deposit(Range days, const Passage& passage, Concentrations& mg_l);
  /// Once every tube has deposited: adds each day's scour, evenly, to the water that leaves on it.
  void scour(Range days, std::span<const Passage> passages, std::span<Concentrations> mg_l);

  /// Of tss, sand or silt.
  double held_g(Pollutant pollutant) const;

 private:
  struct Store {
    std::optional<LossClock> settling;
    DailySeries most_scour_g;  // Were there enough in the bed; empty if it is never scoured.
    DailySeries deposited_g;   // By the water that leaves on each day of the block.
    double held_g = 0;
  };

  std::array<Store, kGrainCount> stores_;
};

}  // namespace loadline
