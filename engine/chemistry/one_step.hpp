// Ferric settling and aluminum and manganese loss, integrated exactly over a stay in a segment.
//
// At prescribed temperature and saturated oxygen, net acidity does not change in a parcel, and so neither
// does its pH. Each metal then decays as e^-K, where K is a factor that depends on the parcel times an
// exposure that depends only on when it came and went.
#pragma once

#include <span>

#include "engine/simulation/model.hpp"
#include "engine/transport/parcels.hpp"

namespace loadline {

/// The part of the reaction that does not depend on the loads. An array is empty where its reaction is off.
struct Exposures {
  Buffer<double> iron_survival;  ///< For each piece.
  Buffer<double> aluminum;       ///< At each boundary: K x [H+]^3.
  Buffer<double> manganese;      ///< At each boundary: K x [H+]^2 / iron on entry.

  std::size_t bytes() const { return bytes_of(iron_survival, aluminum, manganese); }
};

/// Works out one segment's exposures, a block of days after another.
class ExposureClock {
 public:
  ExposureClock(const Model& model, std::size_t segment);

  void advance(Range days);
  /// `entered` and `left` are the times at the pieces' boundaries.
  void expose(const Buffer<double>& entered, const Buffer<double>& left, Exposures& exposures) const;

 private:
  // A reaction's rate on each day so far, and its integral up to each day's start. One more day, at rate 0,
  // serves the last midnight.
  struct Clock {
    Buffer<double> rate;
    Buffer<double> total;

    void read(const Buffer<double>& entered, const Buffer<double>& left, bool runs,
              Buffer<double>& exposure) const;
  };

  const Model& model_;
  const Reach& reach_;
  std::size_t segment_;
  Clock aluminum_;
  Clock manganese_;
  Clock settling_;
};

/// Turns the pieces' concentrations on entry into those on leaving.
void react_in_one_step(const PhCurve& curve, const Exposures& exposures, PollutantSet pollutants,
                       Concentrations& mg_l);

}  // namespace loadline
