// Who may ask, and for how much. All of it is decided from the headers, before a body is read.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "service/http/message.hpp"
#include "service/jobs/job.hpp"

namespace loadline {

struct ServerOptions {
  std::string host = "127.0.0.1";
  int port = 8080;  ///< 0 takes any free port.
  std::filesystem::path data = "loadline-data";
  std::string token;  ///< Empty if none is asked for.
  JobLimits limits;
};

/// `localhost`, or a loopback address in numbers.
bool is_loopback(const std::string& host);

/// Throws UsageError for a weak token, or for none where others could connect.
void check_exposure(const ServerOptions& options);

/// Throws Refusal. Returns the length of the body.
std::size_t admit(const HttpRequest& request, const ServerOptions& options);

}  // namespace loadline
