// What a solver reports of one segment.
#pragma once

#include "engine/simulation/simulation.hpp"
#include "engine/watershed/network.hpp"

namespace loadline {

struct SegmentOutput {
  PerPollutant<DailySeries> outlet_mg_l;
  PerPollutant<DailySeries> head_mg_l;  ///< Mixed. Only in a reach with an endpoint that is judged along it.
  PerPollutant<DailySeries>
      untreated_mg_l;                 ///< At the head, before any structure; only at a site in the stream.
  PerPollutant<Budget> budget;        ///< `in_kg` and `gross_kg` leave out what comes from upstream.
  PerPollutant<double> gross_out_kg;  ///< Acid and alkalinity both counted as positive.

  const PerPollutant<DailySeries>& mg_l_at(StreamPoint place) const {
    return place.at_head ? head_mg_l : outlet_mg_l;
  }
};

}  // namespace loadline
