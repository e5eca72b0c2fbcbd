#include "service/input/encoding.hpp"

#include <fmt/core.h>

#include "service/input/text.hpp"

namespace loadline {
namespace {

std::size_t line_at(std::string_view text, std::size_t offset) {
  std::size_t line = 1;
  for (std::size_t at = 0; at < offset; ++at) {
    if (line_end_at(text, at) == 1) ++line;
  }
  return line;
}

std::string what_it_is(std::string_view text, std::size_t offset) {
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) return "UTF-16 text";
  if (text.starts_with("PK\x03\x04")) return "a workbook or zip file";
  return fmt::format("byte 0x{:02X}, which is not UTF-8 text", static_cast<unsigned char>(text[offset]));
}

}  // namespace

std::optional<std::string_view> decode_text(std::string_view bytes, std::string_view file,
                                            Diagnostics& diagnostics) {
  const std::string_view text = without_byte_order_mark(bytes);
  const std::optional<std::size_t> offset = first_byte_not_text(text);
  if (!offset) return text;
  diagnostics.error({file, line_at(text, *offset)}, what_it_is(text, *offset),
                    "a file saved as UTF-8 (in a spreadsheet, \"CSV UTF-8\")");
  return std::nullopt;
}

}  // namespace loadline
