// A file that a command produces, before it is anywhere.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace loadline {

/// Takes a file's bytes, piece by piece. Each call may cost a system call.
using Sink = std::function<void(std::string_view)>;

/// The content is made when it is written, so a large file is never held in memory.
struct ResultFile {
  std::string path;  ///< Relative, with '/' between folders.
  std::function<void(const Sink&)> write;
};

inline ResultFile text_file(std::string path, std::string text) {
  return {std::move(path), [text = std::move(text)](const Sink& sink) { sink(text); }};
}

/// What was asked for cannot be done as asked, and nothing has been changed.
struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace loadline
