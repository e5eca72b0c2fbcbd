// What is wrong with the input, and where.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

namespace loadline {

struct Location {
  std::string file;      ///< As the user would type it; or the name of a flag, such as `--gauge-area`.
  std::size_t line = 0;  ///< From 1; 0 for the file as a whole.
};

/// A Location that borrows its file's name, and so is cheap enough to keep for every row.
struct Place {
  std::string_view file;
  std::size_t line = 0;
};

enum class Severity : std::uint8_t { error, warning, note };

struct Diagnostic {
  Severity severity = Severity::error;
  Location location;
  std::string message;      ///< "found X; expected Y"
  std::string source_line;  ///< The text of that line, safe to print; may be empty.
};

/// `file:line: error: message`, then the source line, indented. Ends with a newline.
std::string to_text(const Diagnostic& diagnostic);
std::string to_text(std::span<const Diagnostic> diagnostics);

/// Bad input. `what()` is the text of all the diagnostics.
class InputError : public std::runtime_error {
 public:
  explicit InputError(std::vector<Diagnostic> diagnostics);
  const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

 private:
  std::vector<Diagnostic> diagnostics_;
};

/// Collects diagnostics, so that one run reports every mistake.
class Diagnostics {
 public:
  /// An exact repeat is dropped. Past the limit in limits.hpp, diagnostics are only counted.
  void add(Diagnostic diagnostic);
  /// Adds "found <found>; expected <expected>".
  void report(Severity severity, Place place, std::string_view found, std::string_view expected);
  void error(Place place, std::string_view found, std::string_view expected) {
    report(Severity::error, place, found, expected);
  }
  /// Whether another of this severity would be listed.
  bool has_room(Severity severity) const;
  /// Counts repeats too, so it rises whenever an error is added.
  std::size_t error_count() const { return error_count_; }
  /// By file, in the order first named, and then by line. A last note counts those left out.
  std::vector<Diagnostic> sorted() const;

 private:
  std::vector<Diagnostic> listed_;
  std::unordered_set<std::string> seen_;
  std::size_t error_count_ = 0;
  std::size_t listed_errors_ = 0;
  std::size_t left_out_ = 0;
};

}  // namespace loadline
