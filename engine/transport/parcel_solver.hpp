// The default solver: parcels in order of volume, merged where neighbours agree. See docs/solver.md.
#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <vector>

#include "engine/transport/segment_run.hpp"

namespace loadline {

/// Parcel boundaries are chosen once, on the loads before any cut or dose, and are then kept. Results are
/// therefore smooth in the cuts, and a search sees exactly what a fresh simulation of its answer will.
class ParcelSolver {
 public:
  /// Hears of each reported segment, from any thread.
  using Listener = std::function<void(std::size_t segment, SegmentOutput& output)>;

  /// A solver that will run many times keeps its plans, up to `plan_bytes` of them.
  explicit ParcelSolver(const Model& model, std::size_t plan_bytes = 0);

  const Model& model() const { return model_; }

  /// Runs the whole watershed and reports every segment. The first run carries every pollutant.
  void run_all(const RunSettings& settings, const Listener& listener);

  /// Runs `segments`, which are one reach or its catchment, and reports that reach. run_all comes first.
  /// The reach takes its inflow from the latest runs above it, which must have carried these pollutants.
  /// Runs on separate catchments may go on at once.
  void run_to(std::size_t reach, Range segments, const RunSettings& settings, const Listener& listener);
  /// Frees the inflows that run_to keeps for another run of the reach.
  void forget_inflows_of(std::size_t reach);

 private:
  struct SegmentMemory {
    std::vector<Boundaries> boundaries;  // Each by block.
    std::vector<BlockPlan> plans;
    std::vector<Parcels> outflow;
  };

  void run(Range segments, Range reported, const RunSettings& settings, const Listener& listener);
  void forget_inflows(std::size_t segment);

  const Model& model_;
  std::vector<SegmentMemory> memory_;
  // Outflows that have been used, for the next segments to write over: their memory is still in cache.
  std::vector<std::vector<Parcels>> spare_outflows_;
  std::mutex spare_mutex_;
  bool boundaries_fixed_ = false;
  std::atomic<std::ptrdiff_t> spare_plan_bytes_;
};

}  // namespace loadline
