// Small operations on users' text.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace loadline {

/// Without the spaces, tabs, line ends and no-break spaces at either end.
std::string_view trimmed(std::string_view text);
/// ASCII letters only.
std::string lower_case(std::string_view text);
bool equal_ignoring_case(std::string_view left, std::string_view right);
/// The pieces between any of the `separators`, trimmed; empty ones are dropped.
std::vector<std::string_view> split_at(std::string_view text, std::string_view separators);

std::string_view without_byte_order_mark(std::string_view bytes);
/// The offset of the first byte that is not UTF-8 text. Tab and line ends are the only controls allowed.
std::optional<std::size_t> first_byte_not_text(std::string_view bytes);
/// The length of the line end at `offset`: 2 for CRLF, 1 for LF or CR, else 0.
std::size_t line_end_at(std::string_view text, std::size_t offset);

/// Safe for a terminal or JSON: other bytes become `?`, and "..." stands for all past `most_bytes`.
std::string printable(std::string_view text, std::size_t most_bytes);
/// For a message: 'text', printable and short.
std::string in_quotes(std::string_view text);
/// "a, b or c"
std::string one_of(std::span<const std::string_view> names);
/// The name that `text` is most likely a slip for, if any is close.
std::optional<std::string_view> nearest_name(std::string_view text, std::span<const std::string_view> names);

/// "dry", "no flow", or the USGS's "ZFl".
bool means_no_flow(std::string_view text);

}  // namespace loadline
