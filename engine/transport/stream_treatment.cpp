#include "engine/transport/stream_treatment.hpp"

namespace loadline {

StreamTreatment::StreamTreatment(const Model& model, std::size_t segment, const Controls& controls)
    : model_(model), segment_(segment), controls_(controls) {
  for (const std::size_t site : model.network.segments[segment].sites) {
    if (!model.scenario.sites[site].in_stream()) continue;
    has_site_ = true;
    if (!controls.train_of(site).empty()) built_.push_back(site);
  }
  if (built_.empty()) return;
  mean_flow_m3_day_ =
      model.calendar.judged_mean(model.flows[segment].inflow_m3_day) / model.scenario.flow_scale;
}

PerPollutant<double> StreamTreatment::treat_parcels(Range days, const Timeline& inlet,
                                                    const PerPollutant<double*>& mg_l) const {
  PerPollutant<double> removed_g;
  if (built_.empty()) return removed_g;
  Water water{.mean_flow_m3_day = mean_flow_m3_day_};
  for (const std::uint32_t day : inlet.day)
    water.flow_m3_day.push_back(model_.flows[segment_].inflow_m3_day[days.first + day]);
  for (const Pollutant pollutant : model_.carried)
    water.mg_l[pollutant].assign(mg_l[pollutant], mg_l[pollutant] + inlet.size());
  for (const std::size_t site : built_) {
    for (const Structure& structure : controls_.train_of(site))
      treat(setting_of(model_.scenario, site), structure, water);
  }
  auto start = static_cast<double>(days.first);
  for (std::size_t i = 0; i < inlet.size(); start = inlet.end[i++]) {
    const double volume_m3 = (inlet.end[i] - start) * water.flow_m3_day[i];
    for (const Pollutant pollutant : model_.carried) {
      removed_g[pollutant] += volume_m3 * (mg_l[pollutant][i] - water.mg_l[pollutant][i]);
      mg_l[pollutant][i] = water.mg_l[pollutant][i];
    }
  }
  return removed_g;
}

}  // namespace loadline
