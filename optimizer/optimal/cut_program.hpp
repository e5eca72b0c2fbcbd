// One pollutant's allocation as a linear program.
#pragma once

#include <map>
#include <vector>

#include "optimizer/optimal/levers.hpp"
#include "optimizer/optimal/watch.hpp"
#include "optimizer/search/linear_program.hpp"

namespace loadline {

/// Its columns are the pieces of the levers, and its rows the days that are held. That a lever's pieces are
/// used in order is not linear: the program has the convex hull of that, which gives the bound, and an answer
/// is then brought into order.
class CutProgram {
 public:
  struct HeldDay {
    std::size_t watched;
    std::size_t place;  ///< In Watched::days.
    std::size_t row;
    std::vector<PieceSlope> slopes;
    double limit = 0;  ///< On the sum of slope x piece.
  };

  CutProgram(const Levers& levers, Watch& watch, const OptimalOptions& options);

  /// Takes up the watch's new days, and makes every row exact at the settings that it last simulated.
  void update(const Sensitivity& sensitivity, std::span<const double> settings);
  /// The least settings. Endpoints that cannot be met are first given the least allowances that will do.
  std::vector<double> solve();

  /// By weak duality, from the days of endpoints that excuse none, with the tolerance of an endpoint added.

  double lower_bound();
  std::span<const HeldDay> held_days() const { return held_; }
  /// The weighted reduction that one unit of excess on that day would save.
  double price(const HeldDay& day) const { return -program_.dual(day.row) * cost_scale_; }
  /// Solves the relaxed program, for its prices.
  void find_prices();

  /// Each is a set of Watch::endpoints that cannot all be met, though any fewer can.
  std::vector<std::vector<std::size_t>> conflicts();

 private:
  void add_order_rows();
  void add_spread_rows(double spread);
  void bound_rows(const std::function<bool(std::size_t watched)>& is_held, double room = 0);
  void set_costs(std::optional<std::size_t> only_tier);
  void free_pieces();
  void free_tiers();
  void allow_what_cannot_be_met();
  bool bring_into_order();
  void confine(std::size_t lever, std::size_t first_free, std::size_t end_free);
  double setting_of(std::size_t lever) const;
  std::size_t slack_of(std::size_t watched);
  bool fails_alone(const HeldDay& day) const;

  const Levers& levers_;
  Watch& watch_;
  bool strict_tiers_;
  double cost_scale_ = 1;
  LinearProgram program_;
  std::vector<HeldDay> held_;
  std::map<std::size_t, std::size_t> slacks_;                // A column, by watched endpoint.
  std::map<std::size_t, std::size_t, std::greater<>> caps_;  // A row on each tier's cost, the last first.
  std::vector<std::size_t> suspects_;                        // Endpoints that stood in the way of others.
};

}  // namespace loadline
