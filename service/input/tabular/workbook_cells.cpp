#include "service/input/tabular/workbook_cells.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <pugixml.hpp>

#include "service/input/tabular/cell_styles.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

pugi::xml_node child_named(const pugi::xml_node& parent, std::string_view name) {
  return parent.find_child([&](const pugi::xml_node& child) { return local_name(child.name()) == name; });
}

// Plain, or in runs of different fonts. A line break is saved with its carriage return escaped.
std::string rich_text(const pugi::xml_node& item) {
  std::string text = child_named(item, "t").child_value();
  for (const pugi::xml_node& run : item.children()) {
    if (local_name(run.name()) == "r") text += child_named(run, "t").child_value();
  }
  constexpr std::string_view kReturn = "_x000D_";
  std::string plain;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = std::min(text.find(kReturn, at), text.size());
    plain.append(text, at, end - at);
    at = end + kReturn.size();
  }
  return plain;
}

// A format's own letters, without what is quoted, escaped or in brackets, as in [Red]0.0 "days".
std::string format_letters(std::string_view code) {
  std::string letters;
  for (std::size_t at = 0; at < code.size(); ++at) {
    if (code[at] == '"' || code[at] == '[') {
      at = std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
    } else if (code[at] == '\\' || code[at] == '_' || code[at] == '*') {
      ++at;
    } else {
      letters += code[at];
    }
  }
  return lower_case(letters);
}

}  // namespace

WorkbookCells::Format WorkbookCells::format_of(unsigned id, std::string_view code) {
  constexpr std::size_t kMostDigits = 20;
  const std::string letters = format_letters(code);
  const bool is_built_in_date = (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31);
  if (code.empty() ? is_built_in_date : letters.find_first_of("dy") != std::string::npos)
    return {Shown::date};
  if (code.empty() ? id == 9 || id == 10 : letters.find('%') != std::string::npos) return {Shown::percent};
  const std::string_view bare = code.substr(std::min(code.find_first_not_of("\"\\ "), code.size()));
  if (bare.starts_with('<') || bare.starts_with('>')) return {.sign = bare.front()};
  const bool is_zeros = code.size() <= kMostDigits && code.find_first_not_of('0') == std::string_view::npos;
  return {Shown::number, is_zeros ? code.size() : 0};
}

WorkbookCells::WorkbookCells(std::string_view strings_xml, std::string_view styles_xml, bool from_1904)
    : from_1904_(from_1904) {
  for_each_element(strings_xml, "si", [&](const pugi::xml_node& item) {
    if (strings_.size() >= limits::kTableRows) throw WorkbookTrouble{"a workbook with too many texts"};
    strings_.push_back(rich_text(item));
  });
  std::map<unsigned, Format> custom;
  for_each_element(styles_xml, "numFmts", [&](const pugi::xml_node& list) {
    for (const pugi::xml_node& format : list.children()) {
      const unsigned id = format.attribute("numFmtId").as_uint();
      custom[id] = format_of(id, format.attribute("formatCode").value());
    }
  });
  for_each_element(styles_xml, "cellXfs", [&](const pugi::xml_node& list) {
    formats_.clear();
    for (const pugi::xml_node& style : list.children()) {
      const unsigned id = style.attribute("numFmtId").as_uint();
      formats_.push_back(custom.contains(id) ? custom[id] : format_of(id, ""));
    }
  });
}

std::string WorkbookCells::number_text(double number, std::size_t style) const {
  const Format format = style < formats_.size() ? formats_[style] : Format{};
  if (format.as == Shown::date) return date_of_serial(number, from_1904_).value_or(fmt::format("{}", number));
  if (format.as == Shown::percent) return fmt::format("{:.15g}%", number * 100);
  if (format.sign != 0) return fmt::format("{}{}", format.sign, number);
  if (format.least_digits > 1 && number == std::floor(number))
    return fmt::format("{:0{}.0f}", number, format.least_digits);
  return fmt::format("{}", number);
}

std::string WorkbookCells::text_of(const pugi::xml_node& cell) const {
  const std::string_view type = cell.attribute("t").value();
  const std::string_view value = child_named(cell, "v").child_value();
  if (type == "inlineStr") return rich_text(child_named(cell, "is"));
  if (value.empty()) {
    // A formula that was never calculated must not pass for a blank.
    return type != "str" && !child_named(cell, "f").empty() ? "#NOT CALCULATED" : "";
  }
  if (type == "b") return value == "0" ? "false" : "true";
  const std::optional<double> number = parse_number(value);
  if (type == "s") {
    if (!number || *number < 0 || *number >= static_cast<double>(strings_.size()))
      throw WorkbookTrouble{"a workbook with a cell whose text is lost"};
    return strings_[static_cast<std::size_t>(*number)];
  }
  return number && (type.empty() || type == "n") ? number_text(*number, cell.attribute("s").as_uint())
                                                 : std::string(value);
}

}  // namespace loadline
