#include "service/jobs/job_store.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <random>
#include <sstream>

#include "service/input/text.hpp"
#include "service/jobs/job_json.hpp"

namespace loadline {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kDataFormat = "loadline jobs 1";
constexpr const char* kFormatFile = "format";
constexpr const char* kOrderFile = "order.json";
constexpr const char* kOutcomeFile = "outcome.json";

std::string stored_text(const fs::path& file) {
  std::ostringstream text;
  text << std::ifstream(file, std::ios::binary).rdbuf();
  return text.str();
}

std::string random_id() {
  std::random_device device;
  return fmt::format("{:08x}{:08x}{:08x}", device(), device(), device());
}

}  // namespace

JobOrder read_job_order(const fs::path& job_folder) {
  return parse_job_order(stored_text(job_folder / kOrderFile));
}

JobStore::JobStore(const fs::path& folder) {
  if (fs::create_directories(folder)) fs::permissions(folder, fs::perms::owner_all);
  folder_ = fs::canonical(folder);
  try {
    lock_ = lock_folder(folder_);
  } catch (const UsageError&) {
    throw UsageError("another server is using " + folder_.string() + "; stop it, or choose another --data");
  }
  check_format();
  fs::remove_all(folder_ / "scratch");
  fs::create_directory(folder_ / "scratch");
  fs::create_directory(folder_ / "jobs");
  sync_folder(folder_);
}

void JobStore::check_format() const {
  if (fs::is_empty(folder_))
    write_new_file(folder_, text_file(kFormatFile, fmt::format("{}\n", kDataFormat)));
  if (!occupied(folder_ / kFormatFile))
    throw UsageError("--data " + folder_.string() + " holds other files; choose a new or empty folder");
  const std::string format(trimmed(stored_text(folder_ / kFormatFile)));
  if (format != kDataFormat) {
    throw UsageError(fmt::format("--data {}: found the format {}; expected '{}'", folder_.string(),
                                 in_quotes(format), kDataFormat));
  }
}

Job JobStore::recover(const std::string& id) const {
  const fs::path folder = folder_of(id);
  Job job{.id = id};
  try {
    job.order = read_job_order(folder);
    if (occupied(folder / kOutcomeFile)) {
      job.result = parse_job_result(stored_text(folder / kOutcomeFile));
    } else {
      fs::remove_all(folder / kJobResultsFolder);
    }
  } catch (const std::exception&) {
    job.result = failed_job("the job's record in the data folder is damaged");
  }
  return job;
}

std::vector<Job> JobStore::recover() const {
  std::vector<Job> jobs;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder_ / "jobs")) {
    if (is_real_folder(entry.path())) jobs.push_back(recover(entry.path().filename().string()));
  }
  std::ranges::sort(jobs, {}, [](const Job& job) { return job.order.sequence; });
  return jobs;
}

std::string JobStore::add(const JobOrder& order, const JobFiles& files) const {
  const fs::path draft = scratch_path();
  std::string id = draft.filename().string();
  try {
    fs::create_directories(draft / kJobInputFolder);
    for (const auto& file : files)
      write_new_file(draft / kJobInputFolder, {file.first, [&](const Sink& sink) { sink(file.second); }});
    write_new_file(draft, text_file(kOrderFile, job_json(order)));
    fs::rename(draft, folder_of(id));
  } catch (...) {
    std::error_code ignored;
    fs::remove_all(draft, ignored);
    throw;
  }
  sync_folder(folder_ / "jobs");
  return id;
}

void JobStore::finish(const std::string& id, const JobResult& result) const {
  if (result.state != JobState::done) fs::remove_all(folder_of(id) / kJobResultsFolder);
  const fs::path draft = scratch_path();
  write_new_file(draft.parent_path(), text_file(draft.filename().string(), job_json(result)));
  fs::rename(draft, folder_of(id) / kOutcomeFile);
  sync_folder(folder_of(id));
}

void JobStore::remove(const std::string& id) const {
  const fs::path discarded = scratch_path();
  fs::rename(folder_of(id), discarded);
  sync_folder(folder_ / "jobs");
  fs::remove_all(discarded);
}

fs::path JobStore::scratch_path() const {
  return folder_ / "scratch" / random_id();
}

}  // namespace loadline
