#include "service/input/tabular/workbook.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <pugixml.hpp>

#include "service/input/tabular/workbook_cells.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

struct WorkbookIndex {
  struct Sheet {
    std::string name;
    std::string part;
    bool visible = true;
  };
  std::vector<Sheet> sheets;
  std::string strings_part = "xl/sharedStrings.xml";
  std::string styles_part = "xl/styles.xml";
  bool from_1904 = false;
};

WorkbookIndex index_of_workbook(WorkbookParts& parts) {
  constexpr std::size_t kMostSheets = 1000;
  WorkbookIndex index;
  std::map<std::string, std::string> targets;
  for_each_element(parts.unpack("xl/_rels/workbook.xml.rels"), "Relationship",
                   [&](const pugi::xml_node& link) {
                     const std::string target = link.attribute("Target").value();
                     const std::string_view type = link.attribute("Type").value();
                     const std::string part = target.starts_with('/') ? target.substr(1) : "xl/" + target;
                     if (type.ends_with("/sharedStrings")) index.strings_part = part;
                     if (type.ends_with("/styles")) index.styles_part = part;
                     if (type.ends_with("/worksheet") && targets.size() < kMostSheets)
                       targets[link.attribute("Id").value()] = part;
                   });
  const std::string book = parts.unpack("xl/workbook.xml");
  for_each_element(book, "workbookPr", [&](const pugi::xml_node& settings) {
    index.from_1904 = index.from_1904 || settings.attribute("date1904").as_bool();
  });
  for_each_element(book, "sheet", [&](const pugi::xml_node& sheet) {
    const auto is_link = [](const pugi::xml_attribute& item) { return local_name(item.name()) == "id"; };
    auto target = targets.extract(sheet.find_attribute(is_link).value());
    const std::string_view state = sheet.attribute("state").as_string("visible");
    if (target)
      index.sheets.push_back(
          {sheet.attribute("name").value(), std::move(target.mapped()), state == "visible"});
  });
  if (index.sheets.empty()) throw WorkbookTrouble{"a zip file that holds no .xlsx sheets"};
  return index;
}

bool has_values(std::string_view xml) {
  return std::ranges::any_of(std::initializer_list<std::string_view>{"</v>", ":v>", "</is>", ":is>"},
                             [&](std::string_view tag) { return xml.find(tag) != std::string_view::npos; });
}

std::string chosen_sheet_xml(WorkbookParts& parts, const WorkbookIndex& index, const TableOptions& options) {
  const std::string_view wanted = trimmed(options.sheet);
  std::string xml;
  std::size_t candidates = 0;
  std::vector<std::string_view> names;
  for (const WorkbookIndex::Sheet& sheet : index.sheets) {
    names.emplace_back(sheet.name);
    if (!wanted.empty() && equal_ignoring_case(trimmed(sheet.name), wanted)) return parts.unpack(sheet.part);
    if (!wanted.empty() || !sheet.visible || candidates > 1) continue;
    std::string text = parts.unpack(sheet.part);
    if (!has_values(text)) continue;
    xml = std::move(text);
    ++candidates;
  }
  if (!wanted.empty()) throw WorkbookTrouble{"no sheet " + in_quotes(wanted), one_of(names)};
  if (candidates < 2) return xml;
  if (options.set_by_flags)
    throw WorkbookTrouble{"a workbook of several sheets", "--sheet with one of " + one_of(names)};
  throw WorkbookTrouble{"a workbook of several sheets",
                        fmt::format("one of {} named after the path, as in 'book.xlsx#{}'", one_of(names),
                                    printable(names.front(), 80))};
}

// "C7" is in column 2. A cell without a reference follows the one before.
std::size_t column_of_cell(std::string_view reference, std::size_t next) {
  std::size_t number = 0;
  for (const char letter : reference.substr(0, 4)) {
    if (letter < 'A' || letter > 'Z') break;
    number = number * 26 + static_cast<std::size_t>(letter - 'A' + 1);
  }
  const std::size_t column = number == 0 ? next : number - 1;
  if (column < next || column >= limits::kTableColumns)
    throw WorkbookTrouble{"a workbook with a cell out of place"};
  return column;
}

void read_sheet_row(const pugi::xml_node& row, const WorkbookCells& texts, std::vector<std::string>& cells) {
  cells.clear();
  std::size_t next = 0;
  std::size_t bytes = 0;
  for (const pugi::xml_node& cell : row.children()) {
    if (local_name(cell.name()) != "c") continue;
    next = column_of_cell(cell.attribute("r").value(), next) + 1;
    std::string text = texts.text_of(cell);
    if (text.empty()) continue;
    bytes += text.size();
    if (bytes > limits::kWorkbookElementBytes) throw WorkbookTrouble{"a workbook with an oversized row"};
    if (first_byte_not_text(text))
      throw WorkbookTrouble{fmt::format("a cell {}, which is not text", in_quotes(text))};
    cells.resize(next);
    cells.back() = std::move(text);
  }
}

// Only the top cell of a merged range holds the value that all of its rows seem to have.
void warn_of_merged_rows(std::string_view xml, std::string_view file, Diagnostics& diagnostics) {
  if (xml.find("mergeCell") == std::string_view::npos) return;
  bool warned = false;
  for_each_element(xml, "mergeCell", [&](const pugi::xml_node& merged) {
    const std::string_view range = merged.attribute("ref").value();
    const std::vector<std::string_view> rows = split_at(range, "ABCDEFGHIJKLMNOPQRSTUVWXYZ:");
    if (warned || rows.size() != 2 || rows[0] == rows[1]) return;
    warned = true;
    diagnostics.report(Severity::warning, {file},
                       fmt::format("cells merged over rows at {}", in_quotes(range)),
                       "a value in each row; all but the top one are read as blank");
  });
}

}  // namespace

bool is_workbook(std::string_view bytes) {
  return bytes.starts_with("PK\x03\x04");
}

std::optional<Grid> read_workbook(std::string_view bytes, std::string_view file, const TableOptions& options,
                                  Diagnostics& diagnostics) {
  try {
    WorkbookParts parts(bytes);
    const WorkbookIndex index = index_of_workbook(parts);
    const std::string xml = chosen_sheet_xml(parts, index, options);
    const WorkbookCells texts(parts.unpack(index.strings_part), parts.unpack(index.styles_part),
                              index.from_1904);
    Grid grid(file, parts.most_bytes());
    std::vector<std::string> cells;
    unsigned line = 0;
    bool fits = true;
    for_each_element(xml, "row", [&](const pugi::xml_node& row) {
      if (!fits) return;
      const unsigned next = line + 1;
      line = row.attribute("r").as_uint(next);
      if (line != next) grid.add_row({}, next, diagnostics);
      read_sheet_row(row, texts, cells);
      fits = grid.add_row(cells, line, diagnostics);
    });
    warn_of_merged_rows(xml, file, diagnostics);
    if (fits) return grid;
  } catch (const WorkbookTrouble& trouble) {
    diagnostics.error({file}, trouble.found, trouble.expected);
  }
  return std::nullopt;
}

}  // namespace loadline
