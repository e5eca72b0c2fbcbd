#include <unistd.h>

#include <csignal>
#include <iostream>
#include <string>
#include <vector>

#include "service/cli/command_line.hpp"
#include "service/jobs/job_process.hpp"

int main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size is then a failed write, like a full disk.
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (!words.empty() && words.front() == loadline::kRunJobWord) return loadline::run_job_process(words);
  return static_cast<int>(
      loadline::run_command_line(words, {std::cout, std::cerr, ::isatty(STDERR_FILENO) == 1}));
}
