// The water of a site in a simulation.
#pragma once

#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "engine/treatment/treatment.hpp"
#include "engine/watershed/network.hpp"

namespace loadline {

struct Model;

/// What a site collects on each day of the period, after any cuts. For a site in the stream, the flow alone:
/// its quality is left at 0.
Water site_influent(const Model& model, std::size_t site, const Controls& controls);

/// Some of its days.
Water days_of(const Water& water, std::span<const std::size_t> days);
Water days_of(const Water& water, Range days);

/// The mean load over its days.
double mean_kg_yr(const Water& water, Pollutant pollutant);

/// Runs water through a train, and estimates each structure on what it met and did.
std::vector<Estimate> treat_and_estimate(const Setting& setting, const Train& train, Water& water);

/// The mean load that a reach's sources put into the stream, with its dose and after their treatment.
double reach_load_kg_yr(const Model& model, std::size_t reach, Pollutant pollutant, const Controls& controls);

/// Each site's effluent loads, in g/day. A search changes few sites at a time, so the latest are kept.
class Effluents {
 public:
  using Loads = PerPollutant<DailySeries>;

  explicit Effluents(std::size_t sites) : kept_(sites) {}
  /// For a site that collects sources. Safe on any thread.
  std::shared_ptr<const Loads> of(const Model& model, std::size_t site, const Controls& controls) const;

 private:
  struct Kept {
    std::mutex mutex;
    Train train;
    std::vector<PerPollutant<double>> remaining;
    std::shared_ptr<const Loads> loads;
  };
  mutable std::vector<Kept> kept_;
};

}  // namespace loadline
