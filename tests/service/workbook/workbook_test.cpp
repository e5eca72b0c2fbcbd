// The workbook, unzipped. Expected loads come from mixing two equal flows by hand.
#include <zip.h>

#include "service/workbook/cell_text.hpp"
#include "service/workbook/xlsx.hpp"
#include "tests/service/workbook/products.hpp"

namespace loadline::test::products {
namespace {

std::string unzipped(const std::string& file, const std::string& name) {
  const std::unique_ptr<zip_t, decltype(&zip_discard)> archive(zip_open(file.c_str(), ZIP_RDONLY, nullptr),
                                                               zip_discard);
  REQUIRE(archive != nullptr);
  zip_stat_t entry{};
  REQUIRE(zip_stat(archive.get(), name.c_str(), 0, &entry) == 0);
  std::string bytes(entry.size, '\0');
  zip_file_t* member = zip_fopen(archive.get(), name.c_str(), 0);
  CHECK(zip_fread(member, bytes.data(), bytes.size()) == static_cast<zip_int64_t>(bytes.size()));
  zip_fclose(member);
  return bytes;
}

std::string text_between(const std::string& text, const std::string& start, const std::string& end) {
  const std::size_t found = text.find(start);
  REQUIRE_MESSAGE(found != std::string::npos, start);
  const std::size_t first = found + start.size();
  return text.substr(first, text.find(end, first) - first);
}

class UnzippedSheet {
 public:
  UnzippedSheet(const std::string& file, const std::string& name) {
    const std::string id =
        text_between(unzipped(file, "xl/workbook.xml"), "name=\"" + name + "\" sheetId=\"", "\"");
    xml = unzipped(file, "xl/worksheets/sheet" + id + ".xml");
  }
  std::string text(const std::string& place) const { return text_between(cell(place), "<t>", "</t>"); }
  double number(const std::string& place) const {
    CHECK_FALSE(has(cell(place), " t="));
    return std::stod(text_between(cell(place), "<v>", "</v>"));
  }
  std::string xml;

 private:
  std::string cell(const std::string& place) const {
    return text_between(xml, "<c r=\"" + place + '"', "</c>");
  }
};

TEST_CASE("tmdl.xlsx holds the TMDL as numbers, and names as text") {
  const Scratch scratch;
  enter_small_creek(scratch);
  REQUIRE(loadline_run({"allocate", "creek", "--out", "out"}).status == ExitStatus::done);

  const UnzippedSheet iron("out/tmdl.xlsx", "Iron TMDL");
  CHECK(iron.text("C3") == "WLA (kg/yr)");
  CHECK(iron.text("A4") == "010");
  CHECK(iron.text("B4") == "=SUM(A1)");
  CHECK(iron.text("B5") == "&lt;b&gt;_x005F_x0041_");
  CHECK_FALSE(has(iron.xml, "<f>"));
  CHECK(has(iron.xml, "state=\"frozen\""));
  CHECK(iron.number("C4") == near(2.5 * kLoadOfOneMgL, 1e-3));
  CHECK(iron.number("D4") == near(0.5 * kLoadOfOneMgL, 1e-9));
  CHECK(iron.number("E4") == near(kLoadOfOneMgL, 1e-3));
  CHECK(iron.number("F5") == near(4 * kLoadOfOneMgL, 1e-3));
  CHECK(iron.number("H4") == near(4 * 8.64, 1e-3));
  CHECK(UnzippedSheet("out/tmdl.xlsx", "pH TMDL").number("C4") == near(-20 * kLoadOfOneMgL, 1e-9));

  const UnzippedSheet outlets("out/tmdl.xlsx", "WLA by outlet");
  CHECK(outlets.text("A4") == "WV1");
  CHECK(outlets.number("D4") == near(2.5, 1e-3));
  CHECK(UnzippedSheet("out/tmdl.xlsx", "LA iron").number("C4") == near(0.5 * kLoadOfOneMgL, 1e-9));
  CHECK(UnzippedSheet("out/tmdl.xlsx", "About").text("B4") == "Test Creek");
  CHECK(has(unzipped("out/tmdl.xlsx", "docProps/core.xml"), "2000-01-01T00:00:00Z"));

  REQUIRE(loadline_run({"allocate", "creek", "--out", "us", "--units", "us"}).status == ExitStatus::done);
  CHECK(UnzippedSheet("us/tmdl.xlsx", "Iron TMDL").number("D4") ==
        near(0.5 * kLoadOfOneMgL / 0.45359237, 1e-9));
}

TEST_CASE("a table too long for one sheet goes on over the next, with Excel's dates and shares") {
  const Scratch scratch;
  ResultTable table{"long", "Long", {{"day", ColumnKind::date}, {"cut", ColumnKind::share}}};
  for (const int year : {2001, 2002, 1899}) table.add({Date::of(year, 1, 1), 0.25});
  std::string bytes;
  write_xlsx(
      std::vector<Sheet>{{&table}}, UnitSystem::si, [&](std::string_view part) { bytes += part; }, 5);
  const std::string file = scratch / "long.xlsx";
  put(file, bytes);
  const UnzippedSheet first(file, "Long");
  CHECK(first.number("A4") == 36'892);  // 101 years of 365 days, 26 leap days by Excel's count, and from 1.
  CHECK(first.number("B5") == 0.25);
  CHECK_FALSE(has(first.xml, "r=\"A6\""));
  CHECK(UnzippedSheet(file, "Long (2)").text("A4") == "1899-01-01");
}

TEST_CASE("sheet names and text keep within Excel's limits") {
  std::set<std::string> taken;
  CHECK(claim_sheet_name("a/b[c]", taken) == "Abc");
  CHECK(claim_sheet_name("ABC", taken) == "ABC (2)");
  for (int copy = 0; copy < 2; ++copy) CHECK(claim_sheet_name(std::string(40, 'x'), taken).size() == 31);
  CHECK(text_for_cell(std::string(40'000, 'x')).size() == 32'767);
}

}  // namespace
}  // namespace loadline::test::products
