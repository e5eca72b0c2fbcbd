// Damaged downloads give a table or a message, and never a crash or any other failure.
#include <algorithm>

#include "service/import/importer.hpp"
#include "tests/service/importing/importing_support.hpp"
#include "tests/service/importing/mutations.hpp"

namespace loadline::test::importing {
namespace {

std::string small_dbase() {
  std::string bytes(32, '\0');
  bytes[0] = 3;
  bytes[4] = 2;                       // Records
  bytes[8] = static_cast<char>(129);  // The header's length
  bytes[10] = 13;                     // A record's
  for (std::string field : {"COMID", "TOCOMID", "LENGTHKM"}) {
    field.resize(32, '\0');
    field[11] = 'N';
    field[16] = 4;
    bytes += field;
  }
  return bytes + "\r    1   2 1.5    2   0 2.5";
}

std::string small_dly() {
  std::string line = "USC00000001202002TAVG";
  for (int day = 0; day < 31; ++day) line += "  105  6";
  return line + '\n';
}

bool gives_table(const Importer& kind, const std::string& bytes, const Request& request) {
  Diagnostics diagnostics;
  try {
    const Imported imported = kind.run(bytes, "download", request, diagnostics);
    if (diagnostics.error_count() > 0) return false;
    CHECK(std::ranges::count(imported.csv, '\n') >= 2);
    return true;
  } catch (const UsageError&) {
    return false;
  }
}

}  // namespace

TEST_CASE("fuzz: downloads are read or refused") {
  const std::vector<std::pair<Importer, std::string>> seeds{
      {flow_importer(), kTwoSiteRdb.substr(0, kTwoSiteRdb.find("#\n"))},
      {flow_importer(), "1948 1 1  5.52  0.26  0.162  17.4  2.6\n1948 1 2  2.16  0.26  -99.0  6.4  -2.2\n"},
      {flow_importer(), R"({"features":[{"properties":{"time":"2020-01-01","value":"2"}}]})"},
      {network_importer(), kSplitFlowlines},
      {network_importer(), small_dbase()},
      {network_importer(), R"({"features":[{"properties":{"comid":1,"tocomid":0,"lengthkm":2},)"
                           R"("geometry":{"type":"MultiLineString","coordinates":[[[1,2],[3,4]]]}}]})"},
      {weather_importer(), small_dly()},
      {weather_importer(), "DATE,TMAX,TMAX_ATTRIBUTES,TMIN\n2020-01-01,20.5,\",,W\",9.5\n"}};
  const Request request{.values = {{"gauge-area", "10 km2"}}};
  for (const auto& seed : seeds) {
    INFO(seed.second);
    REQUIRE(gives_table(seed.first, seed.second, request));
    fuzz({seed.second}, 150,
         [&](const std::string& bytes) { return gives_table(seed.first, bytes, request); });
  }
}

}  // namespace loadline::test::importing
