// Structures that stand in the stream, at a segment's head.
#pragma once

#include <vector>

#include "engine/simulation/model.hpp"
#include "engine/transport/parcels.hpp"

namespace loadline {

class StreamTreatment {
 public:
  StreamTreatment(const Model& model, std::size_t segment, const Controls& controls);

  /// Whether the segment has a site in the stream, built on or not.
  bool has_site() const { return has_site_; }

  /// Treats each of a block's parcels, of every carried pollutant. Returns the grams removed.
  PerPollutant<double> treat_parcels(Range days, const Timeline& inlet,
                                     const PerPollutant<double*>& mg_l) const;

 private:
  const Model& model_;
  std::size_t segment_;
  const Controls& controls_;
  bool has_site_ = false;
  std::vector<std::size_t> built_;
  double mean_flow_m3_day_ = 0;
};

}  // namespace loadline
