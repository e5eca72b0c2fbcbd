// The data folder. Every change ends in one rename, so a kill at any moment leaves each job whole or absent.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "service/jobs/job.hpp"
#include "service/report/disk.hpp"

namespace loadline {

/// In a job's folder.
inline constexpr const char* kJobInputFolder = "input";
inline constexpr const char* kJobResultsFolder = "results";

JobOrder read_job_order(const std::filesystem::path& job_folder);

class JobStore {
 public:
  /// Throws UsageError if the folder holds something else, has another format, or is in use.
  explicit JobStore(const std::filesystem::path& folder);

  /// In the order of arrival. Unfinished jobs come back as queued, with their partial results removed.
  std::vector<Job> recover() const;
  /// Returns the new job's id, once the job is on the disk.
  std::string add(const JobOrder& order, const JobFiles& files) const;
  /// Only a job that is done keeps its results.
  void finish(const std::string& id, const JobResult& result) const;
  void remove(const std::string& id) const;

  std::filesystem::path folder_of(const std::string& id) const { return folder_ / "jobs" / id; }
  /// An unused name in a folder that is emptied at each start.
  std::filesystem::path scratch_path() const;

 private:
  void check_format() const;
  Job recover(const std::string& id) const;

  std::filesystem::path folder_;
  Descriptor lock_;
};

}  // namespace loadline
