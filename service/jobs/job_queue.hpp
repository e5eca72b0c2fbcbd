// The jobs of a data folder, and the workers that run them in their order of arrival.
#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>
#include <thread>

#include "service/jobs/job_store.hpp"

namespace loadline {

/// Safe for many threads. Nothing waits for the disk with the lock held, so a status is always quick.
/// An unknown id throws Refusal.
class JobQueue {
 public:
  JobQueue(const JobStore& store, const JobLimits& limits);
  /// Unfinished jobs stay so on the disk.
  ~JobQueue();

  /// Throws Refusal if no more jobs may wait.
  void require_room() const;
  Job submit(JobOrder order, const JobFiles& files);
  Job find(const std::string& id) const;
  /// Newest first.
  std::vector<Job> list() const;
  /// Returns when the job has stopped. One that has finished stays as it is.
  Job cancel(const std::string& id);
  /// Cancels it first.
  void remove(const std::string& id);

 private:
  struct Entry {
    Job job;
    std::atomic<bool> cancel = false;
  };
  using Shared = std::shared_ptr<Entry>;

  Shared entry_of(const std::string& id) const;
  Shared enter(Job job);
  void refuse_if_full() const;
  Shared next_to_run();
  void work();
  void finish(Entry& entry, JobResult result);

  const JobStore& store_;
  JobLimits limits_;
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::map<std::string, Shared> entries_;
  std::deque<Shared> waiting_;
  std::size_t arriving_ = 0;  // Jobs that have a place in the queue, and are still being written.
  std::uint64_t last_sequence_ = 0;
  std::atomic<bool> closing_ = false;
  std::vector<std::jthread> workers_;
};

}  // namespace loadline
