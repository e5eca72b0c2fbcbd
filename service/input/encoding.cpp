#include "service/input/encoding.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>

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
  if (text.starts_with("\xD0\xCF\x11\xE0")) return "an old .xls workbook, or one with a password";
  if (static_cast<unsigned char>(text[offset]) < 0x80)
    return fmt::format("byte 0x{:02X}, a control character", static_cast<unsigned char>(text[offset]));
  return fmt::format("byte 0x{:02X}, which is not UTF-8 text", static_cast<unsigned char>(text[offset]));
}

// From the byte order mark; or, without one, from the zero bytes in the first two letters. Empty if neither.
std::string wide_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() < 4 || (bytes[0] == 0) == (bytes[1] == 0)) return "";
  if (bytes[1] == 0 && bytes[3] == 0) return "UTF-16LE";
  return bytes[0] == 0 && bytes[2] == 0 ? "UTF-16BE" : "";
}

// False at the first bytes that are not in the encoding; `text` then holds all before them.
bool convert_to_utf8(std::string_view bytes, const std::string& encoding, std::string& text) {
  text.clear();
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return false;
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it.
  std::size_t left = bytes.size();
  std::array<char, 16'384> buffer{};
  for (bool sound = true; sound && left > 0;) {
    char* out = buffer.data();
    std::size_t room = buffer.size();
    sound = iconv(converter, &in, &left, &out, &room) != static_cast<std::size_t>(-1) || errno == E2BIG;
    text.append(buffer.data(), out);
  }
  iconv_close(converter);
  return left == 0;
}

// Western text has accents here and there. A long run of them is another script, and a sound UTF-8 letter
// among them is a file that was edited in two encodings.
bool could_be_western(std::string_view bytes) {
  std::size_t run = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    run = static_cast<unsigned char>(bytes[at]) < 0x80 ? 0 : run + 1;
    if (run >= 4 || (run > 0 && first_byte_not_text(bytes.substr(at, 4)) != 0)) return false;
  }
  return true;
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

std::optional<std::string_view> decode_text(std::string_view bytes, std::string_view file,
                                            Diagnostics& diagnostics, std::string& converted,
                                            const TableOptions& options) {
  const std::string& code_page = options.encoding;
  std::string encoding = wide_encoding(bytes);
  if (encoding.empty()) {
    const std::optional<std::size_t> offset = first_byte_not_text(bytes);
    if (!offset) return without_byte_order_mark(bytes);
    const bool is_binary =
        static_cast<unsigned char>(bytes[*offset]) < 0x80 || bytes.find('\0') != std::string_view::npos;
    if (is_binary || without_byte_order_mark(bytes).size() < bytes.size())
      return decode_text(bytes, file, diagnostics);
    const Place place{file, line_at(bytes, *offset)};
    const std::string advice =
        std::string("a file saved as UTF-8, or ") +
        (options.set_by_flags ? "its --encoding" : "for a table its encoding in the scenario");
    if (code_page.empty() && !could_be_western(bytes)) {
      diagnostics.error(place,
                        what_it_is(bytes, *offset) + ", in a file of mixed encodings or an unknown code page",
                        advice);
      return std::nullopt;
    }
    if (code_page.empty()) {
      diagnostics.report(Severity::note, place, "text that is not UTF-8, and read it as Windows-1252",
                         advice + ", if that is wrong");
    }
    encoding = code_page.empty() ? "windows-1252" : code_page;
  }
  if (convert_to_utf8(bytes, encoding, converted)) return decode_text(converted, file, diagnostics);
  diagnostics.error({file, line_at(converted, converted.size())},
                    fmt::format("bytes that are not {} text", encoding), "a file saved as UTF-8");
  return std::nullopt;
}

}  // namespace loadline
