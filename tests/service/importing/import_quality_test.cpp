// Importing samples and monitoring reports. Expected values are worked by hand; for the real downloads
// they were counted with Python's csv module.
#include "service/import/importer.hpp"
#include "service/input/table.hpp"
#include "tests/service/importing/mutations.hpp"
#include "tests/service/output_support.hpp"

namespace loadline::test::output::quality_import {
namespace {

using Options = std::map<std::string, std::string>;

struct Printed {
  std::string csv;
  std::string said;  // Notes and diagnostics.
  std::size_t errors = 0;

  std::ptrdiff_t rows_with(const std::string& part, const std::string& end = "") const {
    return std::ranges::count_if(
        lines_of(csv), [&](const std::string& line) { return has(line, part) && line.ends_with(end); });
  }
  // In the base unit of its column.
  double number(std::size_t row, const std::string& name) const {
    Diagnostics diagnostics;
    const Table table = read_table(csv, "printed", diagnostics).value();
    REQUIRE(row < table.rows());
    return parse_number(table.cell(row, table.find_column(name).value())).value();
  }
};

Printed printed_by(const Importer& importer, const std::string& text, const Options& options) {
  Request request;
  request.values = options;
  Diagnostics diagnostics;
  const Imported imported = importer.run(text, "in.csv", request, diagnostics);
  Printed printed{imported.csv, to_text(diagnostics.sorted()), diagnostics.error_count()};
  for (const std::string& note : imported.notes) printed.said += note + '\n';
  return printed;
}

Printed samples(const std::string& text, const Options& options = {}) {
  return printed_by(samples_importer(), text, options);
}

Printed dmr(const std::string& text, const Options& options = {}) {
  return printed_by(dmr_importer(), text, options);
}

std::string download(const std::string& name) {
  return text_of(shared_dir() / "data" / name);
}

constexpr double kMgd = 0.0438126364;

constexpr const char* kWqx2 =
    "MonitoringLocationIdentifier,ActivityStartDate,ActivityTypeCode,CharacteristicName,"
    "ResultSampleFractionText,"
    "ResultMeasureValue,ResultMeasure/MeasureUnitCode,ResultDetectionConditionText,"
    "DetectionQuantitationLimitMeasure/MeasureValue,DetectionQuantitationLimitMeasure/MeasureUnitCode\n";
constexpr const char* kWqx3 =
    "Location_Identifier,Activity_StartDate,Activity_TypeCode,Result_Characteristic,Result_SampleFraction,"
    "Result_Measure,Result_MeasureUnit,Result_ResultDetectionCondition,DetectionLimit_MeasureA,"
    "DetectionLimit_MeasureUnitA\n";
constexpr const char* kResults = R"csv(010,2020-05-01,Sample,Iron,Dissolved,,,Not Detected,0.02,mg/L
010,2020-05-01,Sample,Iron,"Unfiltered, field",1500,ug/L,,,
010,2020-05-01,Sample,Aluminum,Total,,mg/L,Not Detected,50,ug/L
010,2020-05-01,Sample,Manganese,Total,,,Not Detected,,
010,2020-05-01,Sample,Manganese,Bed Sediment,900,mg/kg,,,
010,2020-05-01,Quality Control Sample-Field Blank,Iron,Total,0.01,mg/L,,,
010,2020-05-01,Sample,"Acidity, (H+)",Total,0.00001,mg/L,,,
010,2020-05-01,Sample,pH,Total,7.1,std units,,,
010,2020-05-01,Sample,Stream flow,,0.03,m3/sec,,,
010,2020-05-01,Sample,Stream flow,,1,ft3/s,,,
010,2020-06-01,Sample,pH,,6.9,None,,,
010,2020-06-01,Sample,Flow,,DRY,,,,
)csv";

TEST_CASE("both generations of the Portal's names give the same samples") {
  const Printed printed = samples(std::string(kWqx2) + kResults);
  CHECK(printed.csv == R"(station,date,pollutant,fraction,value,unit,censored
010,2020-05-01,fe,dissolved,0.02,mg/L,true
010,2020-05-01,fe,total,1.5,mg/L,false
010,2020-05-01,al,total,0.05,mg/L,true
010,2020-05-01,mn,total,,mg/L,true
010,2020-05-01,ph,,7.1,s.u.,false
010,2020-05-01,flow,,0.0283168,m3/s,false
010,2020-06-01,ph,,6.9,s.u.,false
)");
  for (const char* part : {"'Acidity, (H+)'", "'DRY'", "'Bed Sediment'", "blanks", "7 results in 2 samples"})
    CHECK_MESSAGE(has(printed.said, part), printed.said);
  CHECK(samples(std::string(kWqx3) + kResults).csv == printed.csv);
  CHECK(samples(printed.csv).csv == printed.csv);
}

constexpr const char* kSheet =
    "Site,Sample Date,Q (gpm),Total Fe (ug/L),Fe_Dis_Q,Fe_Dis,Aluminium,Temp (F),pH,Zn\n"
    "=A,24/03/1995 10:30,100,<20,<,0.01,500 ug/L,50,74,3\n";

TEST_CASE("a laboratory's sheet is read with its units, fractions and non-detects") {
  const Printed printed = samples(kSheet);
  CHECK(printed.csv == R"(station,date,pollutant,fraction,value,unit,censored
'=A,1995-03-24,flow,,0.00630902,m3/s,false
'=A,1995-03-24,fe,total,0.02,mg/L,true
'=A,1995-03-24,fe,dissolved,0.01,mg/L,true
'=A,1995-03-24,al,total,0.5,mg/L,false
'=A,1995-03-24,temperature,,10,C,false
)");
  CHECK(has(printed.said, "in.csv:2: warning: found '74'"));
  CHECK(has(printed.said, "'zn'"));
  CHECK(has(samples("date,ph\n03/04/1995,7\n").said, "month first"));
  CHECK(has(samples("date,ph\n03/04/1995,7\n", {{"date-order", "day_first"}}).csv, "1995-04-03"));
  CHECK(has(samples("date,ph\n1995-02-30,7\n").said, "in.csv:2: error"));
  CHECK(samples("date,zinc\n1995-02-03,7\n").errors == 1);
  CHECK(samples("ph,flow\n7,2\n").rows_with(",flow,") == 0);
  CHECK(samples("ph,flow\n7,2\n", {{"flow-unit", "L/s"}}).rows_with(",flow,,0.002,") == 1);
}

TEST_CASE("net acidity comes from a titration, or else from pH and metals") {
  const auto net = [](const std::string& sheet, const Options& options = {}) {
    const Printed printed = samples(sheet, options);
    REQUIRE(printed.rows_with(",net_acidity,") == 1);
    return printed.number(lines_of(printed.csv).size() - 2, "value");
  };
  // 50 x (2 x 46.8/56 + 3 x 1.14/27 + 2 x 14.2/55 + 0.7943)
  CHECK(net("ph,fe,mn,al\n3.1,46.8,14.2,1.14\n") == near(155.44, 1e-4));
  // 50 x (2 x 28/56 + 3 x 28/56 + 1), with the total of 900 set aside
  CHECK(net("ph,fe_tot,fe_dis,ferrous iron,mn,al\n3,900,56,28,0,0\n") == near(175, 1e-6));
  CHECK(net("ph,fe,mn,al,alkalinity,hot acidity\n7,0,0,<0.36,40,<5\n") == near(1.005 - 40, 1e-6));
  CHECK(net("acidity,alkalinity\n100,30\n") == 70);
  CHECK(net("acidity,alkalinity\n100,30\n", {{"hot-acidity", "true"}}) == 100);
  CHECK(net("acidity,alkalinity\n-25,30\n") == -25);
  CHECK(samples("ph,fe,mn,al\n6.5,1,1,1\n").rows_with(",net_acidity,") == 0);
}

TEST_CASE("a sample is flagged once its two acidities differ by over half") {
  // Each calculates to 100 mg/L.
  const std::string sheet =
      "site,ph,fe,al,mn,acidity\na,3,28,0,0,67\nb,3,28,0,0,66\nc,3,28,0,0,199\nd,3,28,0,0,201\n";
  const Printed printed = samples(sheet);
  CHECK(has(printed.said, "over 50%: 2 ('b', 'd')"));
  CHECK(has(printed.said, "in.csv:3: warning"));
  CHECK(printed.rows_with(",net_acidity,") == 4);
  CHECK(samples(sheet, {{"drop-flagged", "true"}}).rows_with(",net_acidity,") == 2);
}

TEST_CASE("a station becomes a source that keeps its mean load") {
  const std::string sheet = "site,flow (L/s),fe\na,1,40\na,3,20\nb,1,1\n";
  const Printed printed = samples(sheet, {{"reach", "a=010"}});
  CHECK(lines_of(printed.csv).size() == 2);
  CHECK(printed.rows_with("a,010,abandoned,0.002,,25,,,") == 1);
  CHECK_THROWS_AS(samples(sheet, {{"reach", "c=010"}}), UsageError);
  CHECK(samples(sheet, {{"station", "b"}}).rows_with(",fe,") == 1);
  CHECK_THROWS_AS(samples(sheet, {{"station", "c"}}), UsageError);
}

constexpr const char* kChart =
    "npdes_id,perm_feature_nmbr,monitoring_location_code,parameter_desc,statistical_base_short_desc,"
    R"(monitoring_period_end_date,dmr_value_nmbr,dmr_unit_desc,dmr_value_qualifier_code,nodi_code
P,001,1,Flow rate,DAILY MX,01/31/2020,9,MGD,=,
P,001,1,Flow rate,MO AVG,01/31/2020,1,MGD,=,
P,001,1,Flow rate,MO AVG,01/31/2020,1,MGD,=,
P,001,1,Flow rate,MO AVG,01/31/2021,3,MGD,=,
P,001,1,Flow rate,MO AVG,02/29/2020,,,,C
P,001,1,Flow rate,MO AVG,03/31/2020,,,,9
P,001,1,Flow rate,MO AVG,04/30/2020,7,MGD,=,
P,001,1,"Iron, total [as Fe]",MO AVG,01/31/2020,4,mg/L,=,
P,001,1,"Iron, total [as Fe]",MO AVG,01/31/2020,33,lb/d,=,
P,001,G,"Iron, total [as Fe]",MO AVG,01/31/2020,80,mg/L,=,
P,001,1,"Iron, dissolved [as Fe]",MO AVG,04/30/2020,0.1,mg/L,=,
P,001,1,"Iron, total [as Fe]",MO AVG,01/31/2021,800,ug/L,<,
P,002,1,Flow rate,DAILY MX,01/31/2020,0.004,MGD,=,
)";

TEST_CASE("no discharge is a flow of zero, and no data takes the annual mean") {
  const Printed printed = dmr(kChart, {{"reach", "P_002=b,a"}});
  CHECK(printed.rows_with("P_001,a,permitted,P,") == 1);
  CHECK(printed.rows_with("P_002,b,permitted,P,") == 1);
  CHECK(printed.number(0, "flow_jan") == near(2 * kMgd, 1e-5));
  CHECK(printed.number(0, "flow_feb") == 0);
  CHECK(printed.number(0, "flow_mar") == near((2 + 0 + 7) / 3.0 * kMgd, 1e-5));
  CHECK(printed.number(0, "fe") == near((1 * 4 + 3 * 0.4) / 4, 1e-5));
  CHECK(printed.number(1, "flow_dec") == near(0.004 * kMgd, 1e-5));
  CHECK(has(printed.said, "Assumed that a maximum"));
  CHECK(dmr("date,flow\n2020-01-01,3\n").errors == 1);
}

TEST_CASE("dated reports keep each month's flow and concentration") {
  const Printed printed = dmr(kChart, {{"dated", "true"}});
  CHECK(printed.rows_with("P_001_") == 13);
  CHECK(printed.rows_with("P_001_2020-02,,permitted,P,2020-02-01,2020-02-29,0,") == 1);
  CHECK(printed.number(0, "fe") == 4);
  CHECK(printed.number(2, "flow") == near(3 * kMgd, 1e-5));
  CHECK(printed.number(2, "fe") == near(1.3, 1e-5));
}

TEST_CASE("real Portal downloads and laboratory sheets" * needs_shared() * doctest::test_suite("slow")) {
  const Printed kentucky = samples(download("formats/wqp/wqx2_narrow_kentucky_2024.csv"));
  CHECK(kentucky.errors == 0);
  CHECK(kentucky.rows_with(",ph,,") == 88);
  CHECK(kentucky.rows_with(",fe,total,") == 27);
  CHECK(kentucky.rows_with(",fe,dissolved,", "true") == 39);
  CHECK(kentucky.rows_with(",acidity,") == 0);
  const Printed usgs = samples(download("formats/wqp/wqx3_usgs_samples.csv"));
  CHECK(usgs.rows_with(",ph,,") == 3);
  CHECK(usgs.rows_with(",flow,,") == 3);
  const Printed streams = samples(download("amd/wv_stream_chemistry_ph_above_6.csv"));
  CHECK(streams.errors == 0);
  CHECK(streams.rows_with(",fe,total,") == 2843);
  CHECK(streams.rows_with(",fe,total,", "true") == 15);
  CHECK(samples(download("amd/cerro_rico_field.csv"), {{"prefix", "low_"}}).rows_with(",net_acidity,,") ==
        28);
  CHECK(samples(download("amd/cerro_rico_metals_dry_2006.csv")).rows_with("1C,,fe,total,796,") == 1);
  CHECK(
      samples(download("amd/westrand_shaft9_daily.csv")).rows_with("2016-03-07,net_acidity,calculated,86,") ==
      1);
}

TEST_CASE("a real effluent chart" * needs_shared()) {
  const std::string chart = download("formats/dmr/echo_TX0124362_flow_nodi.csv");
  const Printed effluent = dmr(chart);
  CHECK(lines_of(effluent.csv).size() == 2);
  CHECK(effluent.number(0, "flow_jan") == near((0.4371 + 0.0735 + 0.4977 + 0.6496) / 4 * kMgd, 1e-5));
  const Printed internal = dmr(chart, {{"location", "J"}});
  CHECK(internal.rows_with("TX0124362_401,,permitted,TX0124362,0,0,0,0,0,0,0,0,0,0,0,0,") == 1);
  CHECK(has(internal.said, "no-data code: 4 ('9')"));
}

TEST_CASE("a real monitoring workbook" * needs_shared()) {
  const Printed printed = dmr(download("formats/dmr/echo_monitoring_download_TX0054623.xlsx"));
  CHECK(printed.errors == 0);
  CHECK(printed.rows_with("TX0054623_001,") == 1);
  // The Januaries of column K, summed from the sheet's XML; 10 of them had no discharge.
  CHECK(printed.number(0, "flow_jan") == near(0.553 / 13 * kMgd, 1e-5));
}

TEST_CASE("a laboratory's row of units holds, though a scenario knows few of them") {
  CHECK(samples("Station,Date,Cond,Turbidity,ORP,Iron\n,,uS/cm,NTU,mV,ug/L\nA,2020-05-01,300,4,210,1500\n")
            .rows_with("A,2020-05-01,fe,total,1.5,") == 1);
}

TEST_CASE("reports that a spreadsheet saved day first keep their months") {
  const std::string header = lines_of(kChart).front() + '\n';
  const Printed printed = dmr(header +
                              "P,1,1,Flow rate,MO AVG,31/01/2020,1,MGD,=,\n"
                              "P,1,1,Flow rate,MO AVG,29/02/2020,3,MGD,=,\n");
  CHECK(printed.number(0, "flow_feb") == near(3 * kMgd, 1e-5));
}

TEST_CASE("reports that went through other programs keep their outlet, parameter and dates") {
  // Day 43861 is 31 January 2020.
  const Printed printed =
      dmr(lines_of(kChart).front() + "\nP,1.0,1.0,Flow\u00A0rate,MO AVG,43861,2,MGD,=,\n");
  CHECK(printed.rows_with("P_001,", "2020-01 to 2020-01 with 11 months filled") == 1);
  CHECK(printed.number(0, "flow_jan") == near(2 * kMgd, 1e-5));
}

bool reads_back(const Printed& printed) {
  if (printed.errors > 0 || lines_of(printed.csv).size() == 1) return false;
  Diagnostics diagnostics;
  CHECK(read_table(printed.csv, "printed", diagnostics).has_value());
  CHECK(diagnostics.error_count() == 0);
  return true;
}

TEST_CASE("fuzz: samples and reports give a table that reads back, or an error") {
  for (const Options& options : {Options{}, Options{{"reach", "r"}, {"dated", "true"}}}) {
    fuzz({std::string(kWqx2) + kResults, kSheet}, 80,
         [&](const std::string& text) { return reads_back(samples(text, options)); });
    fuzz({kChart}, 50, [&](const std::string& text) { return reads_back(dmr(text, options)); });
  }
}

}  // namespace
}  // namespace loadline::test::output::quality_import
