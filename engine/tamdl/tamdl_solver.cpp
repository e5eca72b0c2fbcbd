#include "engine/tamdl/tamdl_solver.hpp"

#include <algorithm>
#include <array>

#include "engine/numerics/wavefront.hpp"
#include "engine/tamdl/segment_nodes.hpp"

namespace loadline::tamdl {
namespace {

// Only so many days of steps are ever held, and so many cores can work at once.
constexpr std::size_t kDaysInHand = 16;

}  // namespace

void run_all(const Model& model, const Controls& controls, const Progress& progress,
             const std::function<void(std::size_t, SegmentOutput&)>& report) {
  check_transport_steps(model);
  const Range all = model.network.all();
  std::vector<SegmentNodes> segments;
  segments.reserve(all.size());
  for (std::size_t segment = 0; segment < all.size(); ++segment)
    segments.emplace_back(model, segment, controls);

  std::vector<std::array<Outflow, kDaysInHand>> outflows(all.size());
  const std::size_t days = model.calendar.days();
  for (std::size_t first = 0; first < days; first += kDaysInHand) {
    const auto run_day = [&](std::size_t segment, std::size_t offset) {
      std::vector<Outflow> upstream;
      for (const std::size_t above : model.network.segments[segment].upstream)
        upstream.push_back(std::move(outflows[above][offset]));
      outflows[segment][offset] = segments[segment].run_day(first + offset, upstream);
    };
    const auto tell = [&](std::size_t segment) {
      const std::size_t done = first * all.size() + std::min(kDaysInHand, days - first) * (segment + 1);
      if (progress)
        progress("Simulating", static_cast<double>(done) / static_cast<double>(days * all.size()));
    };
    run_wavefront(all, std::min(kDaysInHand, days - first), run_day, tell);
  }
  for (std::size_t segment = 0; segment < all.size(); ++segment) report(segment, segments[segment].output());
}

}  // namespace loadline::tamdl
