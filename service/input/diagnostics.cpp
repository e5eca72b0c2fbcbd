#include "service/input/diagnostics.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "service/input/limits.hpp"
#include "service/input/text.hpp"

namespace loadline {

std::string to_text(const Diagnostic& diagnostic) {
  constexpr std::array kSeverities{"error", "warning", "note"};
  std::string text = printable(diagnostic.location.file, 4096);
  if (diagnostic.location.line > 0) text += fmt::format(":{}", diagnostic.location.line);
  if (!text.empty()) text += ": ";
  text +=
      fmt::format("{}: {}\n", kSeverities[static_cast<std::size_t>(diagnostic.severity)], diagnostic.message);
  if (!diagnostic.source_line.empty()) text += fmt::format("    {}\n", diagnostic.source_line);
  return text;
}

std::string to_text(std::span<const Diagnostic> diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) text += to_text(diagnostic);
  return text;
}

InputError::InputError(std::vector<Diagnostic> diagnostics)
    : std::runtime_error(to_text(diagnostics)), diagnostics_(std::move(diagnostics)) {}

bool Diagnostics::has_room(Severity severity) const {
  const std::size_t listed = severity == Severity::error ? listed_errors_ : listed_.size() - listed_errors_;
  return listed < limits::kListedDiagnostics;
}

void Diagnostics::add(Diagnostic diagnostic) {
  const bool is_error = diagnostic.severity == Severity::error;
  if (is_error) ++error_count_;
  if (!has_room(diagnostic.severity)) {
    ++left_out_;
  } else if (seen_.insert(to_text(diagnostic)).second) {
    if (is_error) ++listed_errors_;
    listed_.push_back(std::move(diagnostic));
  }
}

std::vector<Diagnostic> Diagnostics::sorted() const {
  std::map<std::string, std::size_t> file_ranks;
  std::vector<std::array<std::size_t, 3>> order;  // File, line, index.
  for (const Diagnostic& diagnostic : listed_) {
    const std::size_t rank =
        file_ranks.try_emplace(diagnostic.location.file, file_ranks.size()).first->second;
    order.push_back({rank, diagnostic.location.line, order.size()});
  }
  std::sort(order.begin(), order.end());

  std::vector<Diagnostic> result;
  result.reserve(order.size() + 1);
  for (const auto& place : order) result.push_back(listed_[place.back()]);
  if (left_out_ > 0) {
    result.push_back(
        {.severity = Severity::note, .message = fmt::format("{} more are not listed", left_out_)});
  }
  return result;
}

void Diagnostics::report(Severity severity, Place place, std::string_view found, std::string_view expected) {
  add({severity,
       {std::string(place.file), place.line},
       fmt::format("found {}; expected {}", found, expected)});
}

}  // namespace loadline
