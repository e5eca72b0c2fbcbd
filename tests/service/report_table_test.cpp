// Numbers, units and users' text in CSV.
#include <cmath>
#include <cstdio>
#include <random>

#include "service/report/csv_writer.hpp"
#include "service/report/numbers.hpp"
#include "tests/support/check.hpp"

namespace loadline {
namespace {

std::string written(double value) {
  std::string text;
  append_number(text, value);
  return text;
}

std::string csv_of(const ResultTable& table, UnitSystem units) {
  std::string text;
  write_csv(table, units, [&](std::string_view bytes) { text += bytes; });
  return text;
}

TEST_CASE("numbers keep six significant figures, and zero has no sign") {
  CHECK(written(-0.0) == "0");
  CHECK(written(0.004 * 0.0438126364) == "0.000175251");  // 0.004 MGD
  CHECK(written(-2.5) == "-2.5");
  CHECK(written(9.9999999) == "10");
  CHECK(written(1200) == "1200");
  CHECK(written(12345678.9) == "12345679");
  CHECK(written(1.5e-12) == "1.5e-12");
  CHECK(written(std::nan("")).empty());
  CHECK(readable_number(-1234567.8) == "-1,234,568");
  CHECK(readable_number(0.00412749) == "0.004127");
  CHECK(readable_number(-0.0) == "0");
}

TEST_CASE("the fast number writer agrees with printf") {
  std::mt19937_64 random(7);
  std::uniform_real_distribution<double> exponent(-8, 5);
  for (int trial = 0; trial < 5000; ++trial) {
    const double value = std::pow(10.0, exponent(random));
    std::array<char, 32> expected{};
    std::snprintf(expected.data(), expected.size(), "%.6g", value);
    REQUIRE(written(value) == std::string(expected.data()));
  }
}

TEST_CASE("text that a spreadsheet would run stays text") {
  CHECK(csv_field("=SUM(A1)") == "'=SUM(A1)");
  CHECK(csv_field(" @x") == "' @x");
  CHECK(csv_field("-2+3") == "'-2+3");
  CHECK(csv_field("+A1,\"b\"") == "\"'+A1,\"\"b\"\"\"");
  CHECK(csv_field("a;=1") == "\"a;=1\"");
  CHECK(csv_field("-7") == "-7");
  CHECK(csv_field("aml-10") == "aml-10");
}

TEST_CASE("one table renders in either system of units") {
  using enum ColumnKind;
  ResultTable table{
      .columns = {
          {"id"}, {"on", date}, {"q", flow}, {"la", yearly_load}, {"la", daily_load}, {"cut", share}}};
  // A pound is 0.45359237 kg, and a foot 0.3048 m.
  table.add({std::string("010"), Date::of(1995, 3, 4), 1.0, -365.25, 365.25, 1.25});
  table.add(Row(6));
  CHECK(csv_of(table, UnitSystem::si) ==
        "id,on,q (m3/s),la (kg/yr),la (kg/d),cut (%)\n010,1995-03-04,1,-365.25,1,125\n,,,,,\n");
  CHECK(csv_of(table, UnitSystem::us) ==
        "id,on,q (cfs),la (lb/yr),la (lb/d),cut (%)\n010,1995-03-04,35.3147,-805.238,2.20462,125\n,,,,,\n");
  CHECK_THROWS(table.add(Row(5)));
  CHECK_THROWS(table.add(Row(6, 1.0)));
}

}  // namespace
}  // namespace loadline
