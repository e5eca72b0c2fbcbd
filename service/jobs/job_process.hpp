// Running a job in a process of its own, which is this program started afresh.
#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <span>
#include <string>

#include "service/jobs/job.hpp"

namespace loadline {

/// The first word of that process's command line. Then come the job's folder, its memory in MB, and the
/// server's process id.
inline constexpr const char* kRunJobWord = "--run-job";
/// Where it writes a line of JSON for each step of progress, and one for the result.
inline constexpr int kJobNewsDescriptor = 3;

/// The server's side. Returns when the process has ended, by itself, by `cancel` or by the time limit.
JobResult supervise_job(const std::filesystem::path& folder, const JobLimits& limits,
                        const std::atomic<bool>& cancel, const std::function<void(JobProgress)>& on_progress);

/// The process's side. Returns its exit status.
int run_job_process(std::span<const std::string> words);

}  // namespace loadline
