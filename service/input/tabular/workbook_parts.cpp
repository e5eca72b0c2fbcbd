#include "service/input/tabular/workbook_parts.hpp"

#include <fmt/core.h>
#include <zip.h>

#include <algorithm>
#include <array>
#include <pugixml.hpp>

#include "service/input/limits.hpp"

namespace loadline {
namespace {

zip* open_workbook_archive(std::string_view bytes) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  zip* archive = source != nullptr ? zip_open_from_source(source, ZIP_RDONLY, nullptr) : nullptr;
  if (archive != nullptr) return archive;
  zip_source_free(source);
  throw WorkbookTrouble{"a workbook or zip file that is damaged or cut short"};
}

// Just past the element whose tag starts at `start`; npos if it never ends.
std::size_t element_end(std::string_view xml, std::size_t start, std::string_view tag) {
  std::size_t end = xml.find('>', start);
  if (end != std::string_view::npos && xml[end - 1] != '/')
    end = xml.find('>', xml.find("</" + std::string(tag), end));
  return end == std::string_view::npos ? end : end + 1;
}

}  // namespace

WorkbookParts::WorkbookParts(std::string_view bytes)
    : archive_(open_workbook_archive(bytes), zip_discard),
      most_bytes_(std::min(limits::kWorkbookBytes,
                           limits::kWorkbookElementBytes + limits::kWorkbookRatio * bytes.size())) {}

std::string WorkbookParts::unpack(const std::string& name) {
  const zip_int64_t index = zip_name_locate(archive_.get(), name.c_str(), ZIP_FL_NOCASE);
  if (index < 0) return {};
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> part(
      zip_fopen_index(archive_.get(), static_cast<zip_uint64_t>(index), 0), zip_fclose);
  std::string text;
  std::array<char, 16'384> buffer{};
  while (true) {
    const zip_int64_t count = part ? zip_fread(part.get(), buffer.data(), buffer.size()) : -1;
    if (count < 0) throw WorkbookTrouble{"a workbook that is damaged or has a password"};
    if (count == 0) return text;
    unpacked_ += static_cast<std::size_t>(count);
    if (unpacked_ > most_bytes_) {
      throw WorkbookTrouble{
          fmt::format("a workbook that unpacks to over {} MB", most_bytes_ / limits::kMegabyte),
          "a smaller one, or the sheet saved as CSV"};
    }
    text.append(buffer.data(), static_cast<std::size_t>(count));
  }
}

std::string_view local_name(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

void for_each_element(std::string_view xml, std::string_view name,
                      const std::function<void(const pugi::xml_node&)>& visit) {
  pugi::xml_document document;
  for (std::size_t at = xml.find('<'); at != std::string_view::npos; at = xml.find('<', at)) {
    std::size_t after = at + 1;
    while (after < xml.size() && xml[after] > ' ' && xml[after] != '/' && xml[after] != '>' &&
           xml[after] != '<')
      ++after;
    const std::string_view tag = xml.substr(at + 1, after - at - 1);
    if (tag.starts_with("!--")) {
      at = xml.find("-->", at);
    } else if (local_name(tag) != name) {
      at = after;
    } else {
      const std::size_t end = element_end(xml, at, tag);
      if (end - at > limits::kWorkbookElementBytes ||
          !document.load_buffer(xml.data() + at, end - at, pugi::parse_default | pugi::parse_ws_pcdata_single,
                                pugi::encoding_utf8))
        throw WorkbookTrouble{fmt::format("a workbook with a damaged or oversized <{}>", name)};
      visit(document.first_child());
      at = end;
    }
  }
}

}  // namespace loadline
