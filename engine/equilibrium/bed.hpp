// The active layer of a segment's bed, and its limestone.
#pragma once

#include <array>
#include <span>

#include "engine/equilibrium/journeys.hpp"

namespace loadline {

/// What has settled or grown on the bed may dissolve again, until it is buried (eq. 14-16 and 22). The layer
/// starts empty. Amounts are in kmol, which is mol/L x m3.
class Bed {
 public:
  Bed(const Model& model, std::size_t segment, const RateLaws& laws);

  /// Eq. 13: the surface of the limestone that is left, for each m2 of bed.
  double limestone_area() const;
  /// Takes up to so much limestone, and returns the share of that which there was.
  double take_limestone(double kmol);
  /// `extents` are those of `volume_m3` of water.
  void receive(const Extents& extents, const StreamWater& sorbed, double volume_m3);
  /// A day of dissolving and burial, under the waters that left on it. Sets what each of them gains.
  void pass_day(std::span<const Journey> waters, std::span<const double> volumes_m3,
                std::span<StreamWater> gained);

 private:
  struct Deposit {
    Change change;
    speciation::Solid solid;
    double kmol = 0;
    StreamWater held;  // With anything sorbed on it.
  };

  void dissolve(Deposit& deposit, std::span<const Journey> waters, std::span<const double> volumes_m3,
                std::span<StreamWater> gained) const;

  const EquilibriumSettings& settings_;
  const RateLaws& laws_;
  std::array<Deposit, 5> deposits_;
  double first_limestone_area_;
  double first_limestone_kmol_;  // 0 if it never runs out.
  double limestone_kmol_;
};

}  // namespace loadline
