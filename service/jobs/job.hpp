// One run of a command on uploaded files.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "service/input/diagnostics.hpp"

namespace loadline {

/// Bytes by relative path.
using JobFiles = std::map<std::string, std::string>;

/// What was asked for. It never changes.
struct JobOrder {
  std::string command;
  std::string name;
  std::map<std::string, std::string> values;  ///< By Parameter::name. Paths are relative to the job's files.
  bool outline = false;
  std::string submitted;       ///< UTC, in ISO 8601.
  std::uint64_t sequence = 0;  ///< Its place in the order of arrival.
};

enum class JobState : std::uint8_t { queued, running, done, failed, cancelled };

struct JobResult {
  JobState state = JobState::queued;
  std::optional<int> exit_status;
  std::string summary;
  std::vector<Diagnostic> diagnostics;
  std::map<std::string, std::uintmax_t> file_bytes;  ///< By path in the results.

  bool finished() const { return state != JobState::queued && state != JobState::running; }
};

/// A failure that no file or line is to blame for.
inline JobResult failed_job(const std::string& message, int exit_status = 1) {
  return {.state = JobState::failed,
          .exit_status = exit_status,
          .summary = message + '\n',
          .diagnostics = {{.message = message}}};
}

struct JobProgress {
  std::string step;
  double share = 0;
};

struct Job {
  std::string id;
  JobOrder order;
  JobProgress progress;
  JobResult result;
};

inline constexpr std::size_t kMostJobFiles = 1000;
inline constexpr std::size_t kBytesPerMegabyte = std::size_t{1} << 20U;

struct JobLimits {
  std::size_t workers = 2;
  std::size_t waiting_jobs = 256;
  std::size_t seconds = 3600;
  std::size_t memory_mb = 4096;
  std::size_t upload_mb = 100;
  std::size_t unzipped_mb = 400;
};

/// A request that the service turns down. The message is for the client.
struct Refusal : std::runtime_error {
  Refusal(int http_status, const std::string& message) : std::runtime_error(message), status(http_status) {}
  int status;
};

}  // namespace loadline
