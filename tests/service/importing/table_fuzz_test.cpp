// Seeded mutations of sound input. Each is read or refused with a message; the sanitizers watch for the rest.
#include <cmath>

#include "service/input/dates.hpp"
#include "service/input/geometry.hpp"
#include "service/input/table.hpp"
#include "service/input/text.hpp"
#include "tests/service/importing/mutations.hpp"
#include "tests/service/importing/workbook_builder.hpp"

namespace loadline::test {
namespace {

bool reads_as_table(const std::string& bytes) {
  Diagnostics diagnostics;
  const std::optional<Table> table = read_table(bytes, "f", diagnostics, {.trailing_units = true});
  CHECK(((table && table->complete()) || diagnostics.error_count() > 0));
  bool is_text = !first_byte_not_text(to_text(diagnostics.sorted()));
  for (std::size_t row = 0; table && row < table->rows(); ++row) {
    for (std::size_t column = 0; column < table->columns().size(); ++column)
      is_text = is_text && !first_byte_not_text(table->cell(row, column));
  }
  CHECK(is_text);
  return diagnostics.error_count() == 0;
}

TEST_CASE("fuzz: delimited text and encodings") {
  using namespace std::string_literals;
  fuzz({"Title\n\nid,Flow cfs,fe\n,,mg/L\n\"a \"\"b\"\"\",\"1,234.5\",2\nc,1,3\nTotal,,5\n\nNote: x\n",
        "date;flow (m³/s)\r\n43831;1.234,5\r\n43832;<0,5\r\n", "id\tname\nCaf\xE9\t\x93x\x94\n",
        "\xFF\xFEi\0d\0,\0x\0\n\0\x3D\xD8\0\xDE,\0y\0"s},
       1500, reads_as_table);
}

TEST_CASE("fuzz: workbooks") {
  const Texts parts = workbook_parts(
      {{"A", sheet_rows("id,date") +
                 R"(<row r="3"><c r="A3" t="s"><v>0</v></c><c r="B3" s="2"><v>43831</v></c></row>)"}});
  fuzz({zipped(parts)}, 150, reads_as_table);
  // A checksum stops most damage to the archive, so the XML is also damaged before it is packed.
  for (const auto& part : parts) {
    fuzz({part.second}, 20, [&](const std::string& xml) {
      Texts changed = parts;
      changed[part.first] = xml;
      return reads_as_table(zipped(changed));
    });
  }
}

TEST_CASE("fuzz: units and dates") {
  fuzz({"1.5e3 µg/L as CaCO3", "-2 lb per day", "68 °F", "3 m^3 / s"}, 3000, [](const std::string& text) {
    const std::optional<Quantity> amount = parse_quantity(text);
    if (amount) CHECK(std::isfinite(amount->value));
    return amount.has_value();
  });
  fuzz({"1995-03-04T00:00:00Z", "3/4/1995 12:00 AM", "March 4, 1995", "19950304"}, 3000,
       [](const std::string& text) {
         const std::optional<Date> date = parse_date(text, DateOrder::day_first);
         if (date) CHECK(parse_date(format_date(*date)) == date);
         return date.has_value();
       });
}

TEST_CASE("fuzz: lines in WKT") {
  fuzz({"LINESTRING (-81.3 38.1, -81.4 38.2)", "MULTILINESTRING Z ((1 2 3, 4 5 6), (4 5 6, 7 8 9))"}, 2000,
       [](const std::string& text) {
         Reading reading;
         const Field field{.name = "geometry", .form = "WKT"};
         Table table({"f", 1}, {Column::from_heading("geometry")});
         table.add_row(std::vector{text}, 2, reading.diagnostics);
         if (table.rows() == 0) return false;
         const std::vector<LonLat> points = read_geometry(Value(reading, field, table, 0, 0));
         for (const auto& [longitude, latitude] : points)
           CHECK((std::abs(longitude) <= 180 && std::abs(latitude) <= 90));
         return !points.empty();
       });
}

TEST_CASE("fuzz: a scenario that is read survives being written") {
  fuzz({small_scenario(
           {{"name", "Café"}, {"sources", "[&a {id: s, reach: up, category: aml, flow: 1 L/s, fe: 2}]"}})},
       120, [](const std::string& yaml) {
         const InputFolder folder(Texts{{"scenario.yaml", yaml}});
         std::optional<ScenarioFile> file;
         try {
           file = read_scenario(folder.path());
         } catch (const InputError& error) {
           CHECK_FALSE(first_byte_not_text(error.what()));
           return false;
         }
         CHECK(exact_text(read_scenario(InputFolder(applied_scenario(*file, {})).path())) ==
               exact_text(*file));
         return true;
       });
}

}  // namespace
}  // namespace loadline::test
