#include "tests/service/importing/workbook_builder.hpp"

#include <fmt/core.h>

#include <fstream>
#include <sstream>

#include "service/input/text.hpp"
#include "service/input/units.hpp"
#include "service/jobs/zip_archive.hpp"

namespace loadline::test {

std::string zipped(const Texts& parts) {
  const InputFolder folder(parts);
  std::vector<std::string> names;
  for (const auto& part : parts) names.push_back(part.first);
  write_zip(folder.path() / "out.zip", folder.path(), names);
  std::ostringstream bytes;
  bytes << std::ifstream(folder.path() / "out.zip", std::ios::binary).rdbuf();
  return bytes.str();
}

Texts workbook_parts(const Texts& sheets, bool from_1904) {
  Texts parts{{"xl/sharedStrings.xml",
               R"(<sst><si><r><t xml:space="preserve">Mill </t></r><r><t>Run</t></r></si></sst>)"},
              {"xl/styles.xml",
               R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode="d\-mmm\-yy"/>)"
               R"(<numFmt numFmtId="165" formatCode="00000000"/>)"
               R"(<numFmt numFmtId="166" formatCode="[Red]0.0 &quot;days&quot;"/></numFmts>)"
               R"(<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="9"/>)"
               R"(<xf numFmtId="165"/><xf numFmtId="166"/></cellXfs></styleSheet>)"}};
  std::string list;
  std::string links;
  for (const auto& [name, rows] : sheets) {
    const std::size_t id = parts.size();
    list += fmt::format(R"(<sheet name="{}" r:id="r{}"/>)", name, id);
    links += fmt::format(R"(<Relationship Id="r{0}" Type="x/worksheet" Target="worksheets/{0}.xml"/>)", id);
    parts[fmt::format("xl/worksheets/{}.xml", id)] =
        fmt::format("<worksheet><sheetData>{}</sheetData></worksheet>", rows);
  }
  parts["xl/workbook.xml"] =
      fmt::format(R"(<workbook><workbookPr date1904="{}"/><sheets>{}</sheets></workbook>)", from_1904, list);
  parts["xl/_rels/workbook.xml.rels"] = fmt::format("<Relationships>{}</Relationships>", links);
  return parts;
}

std::string sheet_rows(const std::string& csv) {
  std::string xml;
  std::istringstream lines(csv);
  for (std::string line; std::getline(lines, line); xml += "</row>") {
    xml += "<row>";
    std::istringstream cells(line);
    for (std::string cell; std::getline(cells, cell, ',');) {
      if (cell.starts_with('<')) cell.replace(0, 1, "&lt;");
      xml += parse_number(cell) ? fmt::format("<c><v>{}</v></c>", cell)
                                : fmt::format(R"(<c t="inlineStr"><is><t>{}</t></is></c>)", cell);
    }
  }
  return xml;
}

}  // namespace loadline::test
