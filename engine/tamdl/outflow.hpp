// What a segment hands to the one below: its outlet's concentrations through one day.
#pragma once

#include <vector>

#include "engine/watershed/pollutant.hpp"

namespace loadline::tamdl {

/// Constant over each of the segment's own steps. Times are shares of the day, and the last step ends at 1.
class Outflow {
 public:
  void add_step(double end, const PerPollutant<double>& mg_l) {
    ends_.push_back(end);
    mg_l_.push_back(mg_l);
  }
  std::size_t steps() const { return ends_.size(); }

  /// Adds `share` of the mean between two times. A mean, unlike a sample, passes on all the mass.
  void add_mean(double from, double to, double share, PerPollutant<double>& mg_l) const;

 private:
  std::vector<double> ends_;
  std::vector<PerPollutant<double>> mg_l_;
};

}  // namespace loadline::tamdl
