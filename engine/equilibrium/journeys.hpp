// Water followed through a segment, at equilibrium all the way while its totals change.
#pragma once

#include <span>
#include <vector>

#include "engine/equilibrium/stream_rates.hpp"
#include "engine/equilibrium/water_batch.hpp"

namespace loadline {

/// A time in the segment, and how far each change has gone by then.
struct Stay {
  double days = 0;
  Extents extents{};
};

/// The water of one parcel that leaves on one day. It all starts alike, so one path serves all its stays.
struct Journey {
  StreamWater entering;
  double enters = 0;  ///< Its mean time of entry.
  std::size_t leaving_day = 0;
  std::span<Stay> stays;
  // What `follow` finds:
  StreamWater sorbed;               ///< On each mole of the iron that settled.
  speciation::Equilibrium leaving;  ///< Not `solved` if any solve on the way failed.
};

/// Steps are exponential and of second order (Cox and Matthews's ETD2RK), and take one solve each. A process
/// that is linear is exact at any length of step, however fast it is. All the journeys step together.
class JourneyStepper {
 public:
  JourneyStepper(const Model& model, RateLaws& laws, double clay_eq_l);

  /// The journeys are in order of time.
  void follow(std::span<Journey> journeys);

 private:
  struct Traveller {
    Journey* journey;
    double last_stay;
    StreamWater water;
    double age = 0;
    double step_days = 1;
    std::size_t day = 0;
    Extents gone{};
    bool has_rates = false;
    StreamRates rates;
    // The step that is being tried, to first order.
    double trial_days = 0;
    Extents trial{};
    StreamWater trial_water;
  };

  void try_step(Traveller& traveller) const;
  /// False once the traveller has left.
  bool take_result(Traveller& traveller, const speciation::Equilibrium& state);
  void accept(Traveller& traveller, const StreamRates& after, const Extents& correction) const;
  static void fill_stays(const Traveller& traveller, const Extents& correction);

  const speciation::EquilibriumSolver& solver_;
  RateLaws& laws_;
  double allowed_error_;
  WaterBatch batch_;
  std::vector<Traveller> travellers_;
};

}  // namespace loadline
