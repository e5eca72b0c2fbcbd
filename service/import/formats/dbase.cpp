#include <shapefil.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <memory>

#include "service/import/formats/formats.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

// Shapelib opens files by name, through hooks that take no context.
thread_local std::string_view dbase_bytes;

SAHooks hooks_on_memory() {
  SAHooks hooks;
  SASetupDefaultHooks(&hooks);  // They take a FILE.
  hooks.FOpen = [](const char* name, const char*) -> SAFile {
    if (!std::string_view(name).ends_with(".dbf")) return nullptr;
    return reinterpret_cast<SAFile>(
        ::fmemopen(const_cast<char*>(dbase_bytes.data()), dbase_bytes.size(), "r"));
  };
  hooks.Error = [](const char*) {};
  return hooks;
}

std::size_t little_endian(std::string_view bytes, std::size_t offset, std::size_t size) {
  std::size_t value = 0;
  while (size-- > 0) value = value * 256 + static_cast<unsigned char>(bytes[offset + size]);
  return value;
}

// Shapelib trusts the header, so its sizes are checked against the file first.
bool sizes_agree(std::string_view bytes) {
  constexpr std::size_t kEntry = 32;
  const std::size_t header = little_endian(bytes, 8, 2);
  const std::size_t record = little_endian(bytes, 10, 2);
  if (header < 2 * kEntry || header + little_endian(bytes, 4, 4) * record > bytes.size()) return false;
  std::size_t width = 1;
  for (std::size_t at = kEntry; at + kEntry <= header && bytes[at] != '\r'; at += kEntry)
    width += little_endian(bytes, at + 16, 1);
  return width > 1 && width <= record;
}

// Older files are in Latin-1.
std::string dbase_text(const char* cell) {
  const std::string_view bytes = cell != nullptr ? cell : "";
  if (!first_byte_not_text(bytes)) return std::string(bytes);
  std::string text;
  for (const char letter : bytes) {
    const auto code = static_cast<unsigned char>(letter);
    if (code < 0x80) {
      text += letter;
    } else {
      text += {static_cast<char>(0xC0U | code >> 6U), static_cast<char>(0x80U | (code & 0x3FU))};
    }
  }
  return text;
}

}  // namespace

bool is_dbase(std::string_view bytes) {
  return bytes.size() > 64 && (bytes[0] == '\x03' || bytes[0] == '\x83');
}

std::optional<Table> read_dbase(std::string_view bytes, std::string_view file, Diagnostics& diagnostics) {
  dbase_bytes = bytes;
  SAHooks hooks = hooks_on_memory();
  const std::unique_ptr<DBFInfo, decltype(&DBFClose)> dbase(
      sizes_agree(bytes) ? DBFOpenLL("table.dbf", "rb", &hooks) : nullptr, DBFClose);
  if (!dbase) {
    diagnostics.error({file}, "a dBASE file that is damaged or cut short", "the whole .dbf file");
    return std::nullopt;
  }
  std::vector<std::string> cells;
  for (int field = 0; field < DBFGetFieldCount(dbase.get()); ++field) {
    std::array<char, XBASE_FLDNAME_LEN_READ + 1> name{};
    DBFGetFieldInfo(dbase.get(), field, name.data(), nullptr, nullptr);
    cells.push_back(dbase_text(name.data()));
    if (trimmed(cells.back()).empty()) cells.back() = "unnamed";
  }
  Table table(file);
  if (!table.add_row(cells, 0, diagnostics)) return std::nullopt;
  for (int record = 0; record < DBFGetRecordCount(dbase.get()); ++record) {
    if (DBFIsRecordDeleted(dbase.get(), record) != 0) continue;
    int field = 0;
    for (std::string& cell : cells) {
      const bool is_null = DBFIsAttributeNULL(dbase.get(), record, field) != 0;
      cell = is_null ? "" : dbase_text(DBFReadStringAttribute(dbase.get(), record, field));
      ++field;
    }
    if (!table.add_row(cells, static_cast<std::size_t>(record) + 1, diagnostics)) return std::nullopt;
  }
  return table;
}

}  // namespace loadline
