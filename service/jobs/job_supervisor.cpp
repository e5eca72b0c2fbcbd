#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <system_error>

#include "service/jobs/job_json.hpp"
#include "service/jobs/job_process.hpp"
#include "service/report/disk.hpp"

namespace loadline {
namespace {

class ChildProcess {
 public:
  ChildProcess(std::vector<std::string> words, const Descriptor& news) {
    std::vector<char*> arguments(words.size() + 1);
    for (std::size_t index = 0; index < words.size(); ++index) arguments[index] = words[index].data();
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, news.get(), kJobNewsDescriptor);
    posix_spawn_file_actions_addclosefrom_np(&files, kJobNewsDescriptor + 1);  // The clients' sockets.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    // In a group of its own, Ctrl-C does not reach it first and pass for a failure of the job.
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    const int error = posix_spawn(&id_, "/proc/self/exe", &files, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    if (error != 0) throw std::system_error(error, std::generic_category(), "cannot start a job");
  }
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess() {
    ::kill(id_, SIGKILL);
    ::waitpid(id_, nullptr, 0);
  }

 private:
  pid_t id_ = 0;
};

/// Adds what arrives in the next moment. False once the other end is closed.
bool read_news(const Descriptor& pipe, std::string& text) {
  pollfd wanted{.fd = pipe.get(), .events = POLLIN};
  if (::poll(&wanted, 1, 20) <= 0) return true;
  std::array<char, 16384> buffer{};
  const ssize_t count = ::read(pipe.get(), buffer.data(), buffer.size());
  if (count > 0) text.append(buffer.data(), static_cast<std::size_t>(count));
  return count > 0;
}

}  // namespace

JobResult supervise_job(const std::filesystem::path& folder, const JobLimits& limits,
                        const std::atomic<bool>& cancel,
                        const std::function<void(JobProgress)>& on_progress) {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw std::system_error(errno, std::generic_category(), "pipe");
  const Descriptor pipe(ends[0]);
  const ChildProcess child({"loadline", kRunJobWord, folder.string(), std::to_string(limits.memory_mb),
                            std::to_string(::getpid())},
                           Descriptor(ends[1]));

  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(limits.seconds);
  for (std::string text; read_news(pipe, text);) {
    for (std::size_t end = text.find('\n'); end != std::string::npos; end = text.find('\n')) {
      const auto news = parse_job_news(text.substr(0, end));
      if (const JobResult* result = std::get_if<JobResult>(&news)) return *result;
      on_progress(std::get<JobProgress>(news));
      text.erase(0, end + 1);
    }
    if (cancel) return {.state = JobState::cancelled};
    if (std::chrono::steady_clock::now() > deadline)
      return failed_job(fmt::format("the job passed this server's time limit of {} s", limits.seconds));
  }
  return failed_job(fmt::format(
      "the job's process ended without a result; it may have passed this server's memory limit of {} MB",
      limits.memory_mb));
}

}  // namespace loadline
