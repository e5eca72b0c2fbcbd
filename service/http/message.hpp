// Requests and replies, apart from the library that carries them.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "service/report/disk.hpp"

namespace loadline {

struct HttpRequest {
  std::string method;
  std::string path;                            ///< Decoded, and without the query.
  std::map<std::string, std::string> headers;  ///< By name in lower case. Repeats are joined by commas.

  std::optional<std::string> header(const std::string& name) const {
    const auto found = headers.find(name);
    return found == headers.end() ? std::nullopt : std::optional(found->second);
  }
};

struct HttpReply {
  int status = 200;
  std::string type = "application/json";
  std::string body;
  std::shared_ptr<const Descriptor> file;  ///< If set, it is sent in place of `body`.
  std::map<std::string, std::string> headers;
};

/// By the file's extension.
std::string media_type(std::string_view path);

/// The headers for a file of the page itself.
HttpReply page_reply(std::string_view path);
/// The headers for a file that users made. It cannot act as the page does, whatever it holds.
HttpReply sandboxed_reply(std::string_view path);

}  // namespace loadline
