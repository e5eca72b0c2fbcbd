// What the optimal method may change for one pollutant.
#pragma once

#include <vector>

#include "engine/simulation/sensitivity.hpp"
#include "optimizer/allocation/limits.hpp"
#include "optimizer/optimal/optimal.hpp"

namespace loadline {

/// The sources of one category in one reach, which share a cut, each stopping at its floor; or a reach's
/// dose. Its setting is the share cut, or mg/L. Between the settings at which a source stops, it is linear.
struct Lever {
  std::size_t reach = 0;
  std::optional<std::size_t> category;  ///< None for a dose.
  std::size_t tier = 0;                 ///< A dose comes after every tier.
  std::vector<std::size_t> sources;
  Range pieces;
};

struct LeverPiece {
  std::size_t lever = 0;
  double from = 0;
  double to = 0;
  double cost = 0;  ///< Weighted kg/yr for each unit of the setting.

  double width() const { return to - from; }
};

/// A derivative by the setting, on one piece.
struct PieceSlope {
  std::size_t piece;
  double slope;
};

class Levers {
 public:
  /// Settings count from `start`.
  Levers(const Model& model, const AllocationOptions& options, const OptimalOptions& optimal,
         const std::vector<PerPollutant<CutRange>>& ranges, Controls start, Pollutant pollutant);

  std::vector<Lever> levers;
  std::vector<LeverPiece> pieces;

  Controls controls_at(std::span<const double> settings) const;
  /// How much of a piece a setting takes up.
  double taken(std::size_t piece, std::span<const double> settings) const;
  double cost_at(std::span<const double> settings) const;
  std::vector<PieceSlope> slopes(const Gradient& gradient) const;

 private:
  double deepest(std::size_t source) const;
  void add_cut(Lever lever, double weight, bool to_the_end);

  const std::vector<PerPollutant<CutRange>>& ranges_;
  Controls start_;
  Pollutant pollutant_;
  std::vector<std::optional<std::size_t>> lever_of_source_;
  std::vector<std::optional<std::size_t>> lever_of_dose_;
};

}  // namespace loadline
