#include "service/jobs/job_process.hpp"

#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <chrono>
#include <cmath>
#include <csignal>
#include <mutex>

#include "service/commands/execute.hpp"
#include "service/input/input_files.hpp"
#include "service/input/text.hpp"
#include "service/jobs/job_json.hpp"
#include "service/jobs/job_store.hpp"

namespace loadline {
namespace {

namespace fs = std::filesystem;

void tell_server(std::string_view line) {
  while (!line.empty()) {
    const ssize_t written = ::write(kJobNewsDescriptor, line.data(), line.size());
    if (written < 0 && errno != EINTR) ::_exit(1);
    if (written > 0) line.remove_prefix(static_cast<std::size_t>(written));
  }
}

/// Passes on at most 20 reports a second, from any thread.
class ProgressNews {
 public:
  void tell(std::string_view step, double share) {
    const std::unique_lock lock(mutex_, std::try_to_lock);
    const auto now = std::chrono::steady_clock::now();
    if (!lock || now < next_ || !std::isfinite(share)) return;
    next_ = now + std::chrono::milliseconds(50);
    tell_server(job_json(JobProgress{std::string(step), share}));
  }

 private:
  std::mutex mutex_;
  std::chrono::steady_clock::time_point next_;
};

void limit_memory([[maybe_unused]] std::size_t megabytes) {
#ifndef __SANITIZE_ADDRESS__  // The sanitizer maps terabytes for itself.
  const rlimit memory{megabytes * kBytesPerMegabyte, megabytes * kBytesPerMegabyte};
  ::setrlimit(RLIMIT_DATA, &memory);
#endif
  const rlimit none{0, 0};
  ::setrlimit(RLIMIT_CORE, &none);
}

ResultFile outline_file(const std::string& scenario) {
  Diagnostics diagnostics;
  InputFiles files(diagnostics);
  const std::optional<YamlNode> document = files.open_scenario(scenario);
  if (!document) throw InputError(files.listed_diagnostics());
  return text_file("outline.json", outline_json(*document));
}

// It works in the folder of the uploaded files, so that messages and results name them as the user does.
JobResult carry_out(const fs::path& folder) {
  const JobOrder order = read_job_order(folder);
  const Command& command = command_named(order.command);
  fs::current_path(folder / kJobInputFolder);
  InputFiles::confine_all();
  const fs::path results = fs::path("..") / kJobResultsFolder;

  JobResult result{.state = JobState::done};
  ProgressNews news;
  Request request{.values = order.values};
  request.confined = true;
  request.progress = [&](std::string_view step, double share) { news.tell(step, share); };
  request.warn = [&](const Diagnostic& warning) { result.diagnostics.push_back(warning); };
  for (const std::vector<Parameter>* parameters : {&command.arguments, &command.options}) {
    for (const Parameter& parameter : *parameters) {
      if (parameter.kind == ValueKind::output_path) request.values[parameter.name] = results.string();
    }
  }
  const Outcome outcome = run_command(command, request);
  deliver(command, request, outcome);
  if (order.outline) write_new_file(results, outline_file(order.values.at("scenario")));

  if (outcome.status == ExitStatus::failed || outcome.status == ExitStatus::bad_input)
    return failed_job(outcome.summary, static_cast<int>(outcome.status));
  result.exit_status = static_cast<int>(outcome.status);
  result.summary = outcome.summary;
  for (const std::string& path : files_below(results)) {
    if (!path.starts_with('.')) result.file_bytes[path] = fs::file_size(results / path);
  }
  return result;
}

std::string without_folder(std::string text, const std::string& folder) {
  for (std::size_t at = text.find(folder); at != std::string::npos; at = text.find(folder))
    text.replace(at, folder.size(), "job");
  return text;
}

JobResult result_of_job(const std::string& folder, std::size_t memory_mb) {
  try {
    return carry_out(folder);
  } catch (const InputError& error) {
    return {.state = JobState::failed,
            .exit_status = static_cast<int>(ExitStatus::bad_input),
            .diagnostics = error.diagnostics()};
  } catch (const std::bad_alloc&) {
    return failed_job(fmt::format("the job passed this server's memory limit of {} MB", memory_mb));
  } catch (const std::exception& error) {
    return failed_job(printable(without_folder(error.what(), folder), 8192),
                      static_cast<int>(failure_of(error).status));
  }
}

}  // namespace

int run_job_process(std::span<const std::string> words) {
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (words.size() != 4 || words[3] != std::to_string(::getppid())) return 1;  // The server is gone already.
  const std::size_t memory_mb = std::stoul(words[2]);
  limit_memory(memory_mb);
  tell_server(job_json(result_of_job(words[1], memory_mb)));
  return 0;
}

}  // namespace loadline
