#include "service/input/text.hpp"

#include <algorithm>

namespace loadline {
namespace {

constexpr std::string_view kNoBreakSpace = "\xC2\xA0";

bool is_space(char letter) {
  return letter == ' ' || letter == '\t' || letter == '\r' || letter == '\n';
}

char lower(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

// The length of the UTF-8 character that starts `bytes` (RFC 3629); 0 if it is malformed or a control.
std::size_t character_length(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes.front());
  if (lead < 0x80) return (lead >= 0x20 && lead != 0x7F) || is_space(bytes.front()) ? 1 : 0;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (bytes.size() < length) return 0;
  unsigned code = lead & (0x7FU >> length);
  for (const char next : bytes.substr(1, length - 1)) {
    if ((static_cast<unsigned char>(next) & 0xC0U) != 0x80) return 0;
    code = code << 6U | (static_cast<unsigned char>(next) & 0x3FU);
  }
  const unsigned least = length == 2 ? 0xA0 : length == 3 ? 0x800 : 0x10000;
  const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
  return code >= least && code <= 0x10FFFF && !is_surrogate ? length : 0;
}

// Insertions, deletions, changes and swaps of neighbours, ignoring case.
std::size_t edit_distance(std::string_view left, std::string_view right) {
  const std::size_t width = right.size() + 1;
  std::vector<std::size_t> cost((left.size() + 1) * width);
  for (std::size_t i = 0; i <= left.size(); ++i) {
    for (std::size_t j = 0; j <= right.size(); ++j) {
      std::size_t& best = cost[i * width + j] = i + j;
      if (i == 0 || j == 0) continue;
      const std::size_t change = lower(left[i - 1]) == lower(right[j - 1]) ? 0 : 1;
      best = std::min({cost[(i - 1) * width + j] + 1, cost[i * width + j - 1] + 1,
                       cost[(i - 1) * width + j - 1] + change});
      if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1]) {
        best = std::min(best, cost[(i - 2) * width + j - 2] + 1);
      }
    }
  }
  return cost.back();
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && (is_space(text.front()) || text.starts_with(kNoBreakSpace))) {
    text.remove_prefix(is_space(text.front()) ? 1 : kNoBreakSpace.size());
  }
  while (!text.empty() && (is_space(text.back()) || text.ends_with(kNoBreakSpace))) {
    text.remove_suffix(is_space(text.back()) ? 1 : kNoBreakSpace.size());
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& letter : result) letter = lower(letter);
  return result;
}

bool equal_ignoring_case(std::string_view left, std::string_view right) {
  return std::ranges::equal(left, right, {}, lower, lower);
}

std::vector<std::string_view> split_at(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> pieces;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(separators), text.size());
    if (const std::string_view piece = trimmed(text.substr(0, end)); !piece.empty()) pieces.push_back(piece);
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return pieces;
}

std::string_view without_byte_order_mark(std::string_view bytes) {
  return bytes.starts_with("\xEF\xBB\xBF") ? bytes.substr(3) : bytes;
}

std::optional<std::size_t> first_byte_not_text(std::string_view bytes) {
  for (std::size_t offset = 0; offset < bytes.size();) {
    const bool is_plain = bytes[offset] >= ' ' && bytes[offset] <= '~';
    const std::size_t length = is_plain ? 1 : character_length(bytes.substr(offset));
    if (length == 0) return offset;
    offset += length;
  }
  return std::nullopt;
}

std::size_t line_end_at(std::string_view text, std::size_t offset) {
  if (offset >= text.size() || (text[offset] != '\r' && text[offset] != '\n')) return 0;
  return text.substr(offset, 2) == "\r\n" ? 2 : 1;
}

std::string printable(std::string_view text, std::size_t most_bytes) {
  std::string result;
  while (!text.empty() && result.size() < most_bytes) {
    const std::size_t length = character_length(text);
    result += length == 0 ? "?" : is_space(text.front()) ? " " : text.substr(0, length);
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return text.empty() ? result : result + "...";
}

std::string in_quotes(std::string_view text) {
  return '\'' + printable(text, 80) + '\'';
}

std::string one_of(std::span<const std::string_view> names) {
  std::string result;
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (index > 0) result += index + 1 == names.size() ? " or " : ", ";
    result += printable(names[index], 80);
  }
  return result;
}

std::optional<std::string_view> nearest_name(std::string_view text, std::span<const std::string_view> names) {
  constexpr std::size_t kLongest = 80;
  if (text.size() > kLongest) return std::nullopt;
  const std::string word = lower_case(text);
  const std::size_t allowed = word.size() < 3 ? 0 : word.size() < 6 ? 1 : 2;
  std::optional<std::string_view> nearest;
  std::size_t least = allowed + 2;
  for (const std::string_view name : names) {
    if (name.size() > kLongest) continue;
    // A name that holds the word, as `bottom_width` holds `width`, ranks after every slip of the keys.
    const bool holds_word = word.size() >= 4 && name.find(word) != std::string_view::npos;
    std::size_t distance = edit_distance(word, name);
    if (distance > allowed) distance = holds_word ? allowed + 1 : least;
    if (distance < least) {
      least = distance;
      nearest = name;
    }
  }
  return nearest;
}

bool means_no_flow(std::string_view text) {
  return equal_ignoring_case(text, "dry") || equal_ignoring_case(text, "no flow") ||
         equal_ignoring_case(text, "zfl");
}

}  // namespace loadline
