#include "engine/transport/parcel_solver.hpp"

#include <memory>
#include <utility>

#include "engine/numerics/wavefront.hpp"

namespace loadline {

ParcelSolver::ParcelSolver(const Model& model, std::size_t plan_bytes)
    : model_(model),
      memory_(model.network.segments.size()),
      spare_plan_bytes_(static_cast<std::ptrdiff_t>(plan_bytes)) {}

void ParcelSolver::run_all(const RunSettings& settings, const Listener& listener) {
  const Range all = model_.network.all();
  if (!boundaries_fixed_ && settings.controls.any()) {
    const Controls none;
    run(all, {}, {none, model_.carried}, listener);
    boundaries_fixed_ = true;
  }
  run(all, all, settings, listener);
  boundaries_fixed_ = true;
  for (SegmentMemory& memory : memory_) memory.outflow.clear();
}

void ParcelSolver::run_to(std::size_t reach, Range segments, const RunSettings& settings,
                          const Listener& listener) {
  run(segments, model_.network.of_reach[reach], settings, listener);
}

void ParcelSolver::forget_inflows_of(std::size_t reach) {
  forget_inflows(model_.network.of_reach[reach].first);
}

void ParcelSolver::forget_inflows(std::size_t segment) {
  constexpr std::size_t kMostSpares = 16;
  const std::lock_guard lock(spare_mutex_);
  for (const std::size_t above : model_.network.segments[segment].upstream) {
    std::vector<Parcels> used = std::exchange(memory_[above].outflow, {});
    if (spare_outflows_.size() < kMostSpares) spare_outflows_.push_back(std::move(used));
  }
}

void ParcelSolver::run(Range segments, Range reported, const RunSettings& settings,
                       const Listener& listener) {
  struct UnderWay {
    SegmentRun run;
    bool planned;
    std::vector<BlockPlan> new_plans;
  };
  const std::size_t blocks = model_.calendar.blocks();
  std::vector<std::unique_ptr<UnderWay>> under_way(segments.size());

  const auto step = [&](std::size_t segment, std::size_t block) {
    SegmentMemory& memory = memory_[segment];
    std::unique_ptr<UnderWay>& work = under_way[segment - segments.first];
    if (block == 0) {
      work = std::make_unique<UnderWay>(SegmentRun(model_, segment, settings, reported.contains(segment)),
                                        !memory.plans.empty());
      if (!work->planned && spare_plan_bytes_ > 0) work->new_plans.reserve(blocks);
      memory.boundaries.resize(blocks);
      if (const std::lock_guard lock(spare_mutex_); memory.outflow.empty() && !spare_outflows_.empty()) {
        memory.outflow = std::move(spare_outflows_.back());
        spare_outflows_.pop_back();
      }
      memory.outflow.resize(blocks);
    }
    thread_local BlockPlan passing_plan;
    thread_local std::vector<const Parcels*> upstream;
    upstream.clear();
    for (const std::size_t above : model_.network.segments[segment].upstream) {
      upstream.push_back(&memory_[above].outflow[block]);
    }
    const bool keeps = work->new_plans.capacity() > 0;
    if (keeps) work->new_plans.emplace_back();
    BlockPlan& plan = work->planned ? memory.plans[block] : keeps ? work->new_plans.back() : passing_plan;
    work->run.advance(
        {model_.calendar.block(block), plan, work->planned, memory.boundaries[block], boundaries_fixed_},
        upstream, memory.outflow[block]);
  };

  const std::size_t last_head = model_.network.of_reach[model_.network.segments[segments.last()].reach].first;
  const auto finish = [&](std::size_t segment) {
    const std::unique_ptr<UnderWay> work = std::move(under_way[segment - segments.first]);
    for (const BlockPlan& plan : work->new_plans)
      spare_plan_bytes_ -= static_cast<std::ptrdiff_t>(plan.bytes());
    if (!work->planned) memory_[segment].plans = std::move(work->new_plans);
    if (segment != last_head) forget_inflows(segment);
    if (reported.contains(segment)) listener(segment, work->run.output());
  };
  run_wavefront(segments, blocks, step, finish);
}

}  // namespace loadline
