// A subsidence closure keeps captured stream water out of the mine, in proportion to the channel restored.
// That water reaches the stream clean, and passes by the rest of the train.
#include <algorithm>

#include "engine/treatment/kinds/kind.hpp"
#include "engine/treatment/kinds/sizing.hpp"

namespace loadline {
namespace {

void divert(const Setting& setting, const Structure& structure, Water& water) {
  const Site& site = setting.site;
  if (site.subsidence_length_m <= 0) return;
  // A trace of flow is left, since a load without water would pass untreated.
  const double left =
      std::max(1e-9, 1 - site.captured_share * std::min(1.0, structure.size / site.subsidence_length_m));
  for (double& flow : water.flow_m3_day) flow *= left;
  water.mean_flow_m3_day *= left;
  // The diverted water still brings its heat and oxygen to the stream, so these loads are kept whole.
  for (const Pollutant kept : {Pollutant::oxygen, Pollutant::temperature}) {
    for (double& value : water.mg_l[kept]) value /= left;
  }
}

Bill closure_bill(const Setting& /*setting*/, const Structure& structure) {
  return {.quantities = {.length_m = structure.size}, .restored_m = structure.size};
}

std::string why_no_closure(const Setting& setting, StructureKind /*kind*/, const Water& influent) {
  if (setting.site.subsidence_length_m <= 0 || setting.site.captured_share <= 0)
    return "no subsidence to close";
  const bool is_clean = std::ranges::all_of(kAllocatedPollutants, [&](Pollutant pollutant) {
    return flow_weighted_mg_l(influent, pollutant) <= 0;
  });
  return is_clean ? "no acid or metal to keep out" : "";
}

SizeRange closure_sizes(const Setting& setting, StructureKind /*kind*/, const Water& /*influent*/) {
  const double length_m = setting.site.subsidence_length_m;
  return sizes_within(length_m, length_m, length_m);
}

}  // namespace

const StructureFamily kClosureFamily{divert, closure_bill, why_no_closure, closure_sizes};

}  // namespace loadline
