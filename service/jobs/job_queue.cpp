#include "service/jobs/job_queue.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <ctime>

#include "service/input/text.hpp"
#include "service/jobs/job_process.hpp"

namespace loadline {
namespace {

std::string utc_now() {
  const std::time_t now = std::time(nullptr);
  std::tm parts{};
  std::array<char, 32> text{};
  std::strftime(text.data(), text.size(), "%FT%TZ", ::gmtime_r(&now, &parts));
  return text.data();
}

/// The cause may name the server's paths, so it goes to the log and not to the client.
JobResult server_fault(const std::string& id, const std::exception& error) {
  std::fprintf(stderr, "loadline: job %s: %s\n", id.c_str(), printable(error.what(), 1000).c_str());
  return failed_job("the server could not run or record the job; its log says why");
}

}  // namespace

JobQueue::JobQueue(const JobStore& store, const JobLimits& limits) : store_(store), limits_(limits) {
  for (Job& job : store.recover()) {
    last_sequence_ = job.order.sequence;
    enter(std::move(job));
  }
  for (std::size_t count = 0; count < limits.workers; ++count) workers_.emplace_back([this] { work(); });
}

JobQueue::~JobQueue() {
  const std::lock_guard lock(mutex_);
  closing_ = true;
  for (const auto& [id, entry] : entries_) entry->cancel = true;
  changed_.notify_all();
}

JobQueue::Shared JobQueue::enter(Job job) {
  Shared entry = entries_[job.id] = std::make_shared<Entry>();
  entry->job = std::move(job);
  if (!entry->job.result.finished()) waiting_.push_back(entry);
  changed_.notify_all();
  return entry;
}

JobQueue::Shared JobQueue::entry_of(const std::string& id) const {
  const auto found = entries_.find(id);
  if (found == entries_.end()) throw Refusal(404, "there is no job " + in_quotes(id));
  return found->second;
}

void JobQueue::refuse_if_full() const {
  if (waiting_.size() + arriving_ >= limits_.waiting_jobs)
    throw Refusal(429,
                  fmt::format("the queue is full, at {} waiting; try again later", limits_.waiting_jobs));
}

void JobQueue::require_room() const {
  const std::lock_guard lock(mutex_);
  refuse_if_full();
}

Job JobQueue::submit(JobOrder order, const JobFiles& files) {
  std::unique_lock lock(mutex_);
  refuse_if_full();
  ++arriving_;
  order.sequence = ++last_sequence_;
  order.submitted = utc_now();
  lock.unlock();
  std::string id;
  try {
    id = store_.add(order, files);
  } catch (...) {
    lock.lock();
    --arriving_;
    throw;
  }
  lock.lock();
  --arriving_;
  return enter({.id = id, .order = std::move(order)})->job;
}

Job JobQueue::find(const std::string& id) const {
  const std::lock_guard lock(mutex_);
  return entry_of(id)->job;
}

std::vector<Job> JobQueue::list() const {
  std::vector<Job> jobs;
  {
    const std::lock_guard lock(mutex_);
    jobs.reserve(entries_.size());
    for (const auto& [id, entry] : entries_) jobs.push_back(entry->job);
  }
  std::ranges::sort(jobs, std::greater(), [](const Job& job) { return job.order.sequence; });
  return jobs;
}

Job JobQueue::cancel(const std::string& id) {
  std::unique_lock lock(mutex_);
  const Shared entry = entry_of(id);
  entry->cancel = true;
  if (std::erase(waiting_, entry) > 0) {
    lock.unlock();
    finish(*entry, {.state = JobState::cancelled});
    lock.lock();
  }
  changed_.wait(lock, [&] { return entry->job.result.finished(); });
  return entry->job;
}

void JobQueue::remove(const std::string& id) {
  cancel(id);
  {
    const std::lock_guard lock(mutex_);
    if (entries_.erase(id) == 0) return;
  }
  store_.remove(id);
}

JobQueue::Shared JobQueue::next_to_run() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return closing_ || !waiting_.empty(); });
  if (closing_) return nullptr;
  Shared entry = waiting_.front();
  waiting_.pop_front();
  entry->job.result.state = JobState::running;
  return entry;
}

void JobQueue::work() {
  while (const Shared entry = next_to_run()) {
    JobResult result;
    try {
      result = supervise_job(store_.folder_of(entry->job.id), limits_, entry->cancel, [&](JobProgress now) {
        const std::lock_guard lock(mutex_);
        entry->job.progress = std::move(now);
      });
    } catch (const std::exception& error) {
      result = server_fault(entry->job.id, error);
    }
    if (!closing_) finish(*entry, std::move(result));
  }
}

void JobQueue::finish(Entry& entry, JobResult result) {
  try {
    store_.finish(entry.job.id, result);
  } catch (const std::exception& error) {
    result = server_fault(entry.job.id, error);
  }
  const std::lock_guard lock(mutex_);
  entry.job.result = std::move(result);
  changed_.notify_all();
}

}  // namespace loadline
