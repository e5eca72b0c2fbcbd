// loadline serve
#include <fmt/core.h>

#include <charconv>
#include <cstdlib>
#include <fstream>
#include <iostream>

#include "service/commands/command.hpp"
#include "service/http/server.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

struct LimitOption {
  const char* name;
  const char* placeholder;
  const char* help;
  std::size_t JobLimits::*limit;
  std::size_t most;
};

constexpr std::array kLimitOptions{
    LimitOption{"workers", "N", "Jobs that run at once", &JobLimits::workers, 256},
    LimitOption{"queue", "N", "Jobs that may wait", &JobLimits::waiting_jobs, 100'000},
    LimitOption{"job-seconds", "N", "The time that a job may take", &JobLimits::seconds, 10'000'000},
    LimitOption{"job-memory", "MB", "The memory that a job may take", &JobLimits::memory_mb, 10'000'000},
    LimitOption{"upload", "MB", "The largest request", &JobLimits::upload_mb, 100'000},
    LimitOption{"unzipped", "MB", "The most that a job's zip may hold", &JobLimits::unzipped_mb, 100'000},
};

std::size_t whole_number(const std::string& name, const std::string& text, std::size_t least,
                         std::size_t most) {
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || number < least || number > most) {
    throw UsageError(fmt::format("--{}: found {}; expected a whole number from {} to {}", name,
                                 in_quotes(text), least, most));
  }
  return number;
}

// Never an option's value, which every user of the machine could read in the list of processes.
std::string token_of(const Request& request) {
  const std::optional<std::string> file = request.value("token-file");
  if (!file) {
    const char* token = std::getenv("LOADLINE_TOKEN");
    return token != nullptr ? token : "";
  }
  std::string line;
  std::getline(std::ifstream(*file), line);
  const std::string_view token = trimmed(without_byte_order_mark(line));
  if (token.empty()) throw UsageError("--token-file: cannot read a token from " + in_quotes(*file));
  return std::string(token);
}

Outcome run_serve(const Request& request) {
  ServerOptions options{.token = token_of(request)};
  options.host = request.value("host").value_or(options.host);
  options.data = request.value("data").value_or(options.data.string());
  if (const auto port = request.value("port"))
    options.port = static_cast<int>(whole_number("port", *port, 0, 65535));
  for (const LimitOption& option : kLimitOptions) {
    if (const auto text = request.value(option.name))
      options.limits.*option.limit = whole_number(option.name, *text, 1, option.most);
  }
  serve(options, [&](const std::string& url) {
    std::cout << "Loadline is at " << url << "\nJobs are kept in " << printable(options.data.string(), 1000)
              << ". Ctrl-C stops the server." << std::endl;
  });
}

}  // namespace

Command serve_command() {
  const ServerOptions defaults;
  std::vector<Parameter> options{
      {"host", "ADDRESS",
       fmt::format("Where to listen; {} by default. Beyond loopback, give a token", defaults.host)},
      {"port", "N", fmt::format("{} by default; 0 takes any free port", defaults.port)},
      {"data", "DIR", fmt::format("The folder that keeps the jobs; {} by default", defaults.data.string())},
      {"token-file", "FILE", "Holds the token that clients must send; or set LOADLINE_TOKEN"}};
  for (const LimitOption& option : kLimitOptions) {
    options.push_back({option.name, option.placeholder,
                       fmt::format("{}; {} by default", option.help, defaults.limits.*option.limit)});
  }
  return {.name = "serve",
          .help = "Offer the other commands in a web page and a JSON API",
          .options = std::move(options),
          .run = run_serve};
}

}  // namespace loadline
