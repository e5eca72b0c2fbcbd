#include "engine/numerics/wavefront.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

#include "engine/simulation/progress.hpp"

namespace loadline {

void run_wavefront(Range segments, std::size_t blocks,
                   const std::function<void(std::size_t, std::size_t)>& step,
                   const std::function<void(std::size_t)>& finish) {
  const auto threads = static_cast<std::size_t>(tbb::this_task_arena::max_concurrency());
  if (segments.size() == 1 || threads == 1) {
    for (std::size_t segment = segments.first; segment < segments.end; ++segment) {
      for (std::size_t block = 0; block < blocks; ++block) step(segment, block);
      finish(segment);
    }
    return;
  }
  // Segments are the items of a pipeline whose stages are the blocks.
  std::size_t next = segments.first;
  auto pipeline =
      tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, [&](tbb::flow_control& flow) {
        if (next == segments.end) flow.stop();
        return next == segments.end ? 0 : next++;
      });
  for (std::size_t block = 0; block < blocks; ++block) {
    pipeline = pipeline & tbb::make_filter<std::size_t, std::size_t>(tbb::filter_mode::serial_in_order,
                                                                     [&step, block](std::size_t segment) {
                                                                       step(segment, block);
                                                                       return segment;
                                                                     });
  }
  const auto last = tbb::make_filter<std::size_t, void>(tbb::filter_mode::parallel,
                                                        [&finish](std::size_t segment) { finish(segment); });
  tbb::parallel_pipeline(3 * threads, pipeline & last);
}

void for_each_index(std::size_t count, const std::function<void(std::size_t)>& work) {
  tbb::parallel_for(std::size_t{0}, count, work);
}

void with_threads(std::size_t threads, const std::function<void()>& work) {
  if (threads == 0) return work();
  const auto cores = static_cast<std::size_t>(tbb::info::default_concurrency());
  tbb::task_arena(static_cast<int>(std::min(threads, cores))).execute(work);
}

}  // namespace loadline
