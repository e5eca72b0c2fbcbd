// Tables as people and spreadsheets save them. The expected reading is that of the clean table.
#include <fmt/core.h>

#include "service/input/dates.hpp"
#include "service/input/table.hpp"
#include "service/ph_tmdl/study.hpp"
#include "tests/service/importing/importing_support.hpp"
#include "tests/service/importing/workbook_builder.hpp"

namespace loadline::test {
namespace {

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

// Of text whose only letter beyond ASCII is é.
std::string as_utf16(const std::string& text, bool little_end) {
  std::string bytes;
  for (const char letter : replaced(text, "é", "\xE9"))
    bytes += little_end ? std::string{letter, 0} : std::string{0, letter};
  return bytes;
}

Texts ways_of_saving(const std::string& csv) {
  const std::string european = replaced(replaced(csv, ",", ";"), ".", ",");
  return {{"UTF-8 with a mark", "\xEF\xBB\xBF" + csv},
          {"UTF-16 with tabs", "\xFF\xFE" + as_utf16(replaced(csv, ",", "\t"), true)},
          {"UTF-16 without a mark", as_utf16(csv, false)},
          {"Windows-1252", replaced(replaced(csv, "é", "\xE9"), "\n", "\r\n")},
          {"decimal commas", european},
          {"decimal commas below titles", "Mill Run, WV\nDraft, by the county\n" + european},
          {"a stated separator", "sep=|\n" + replaced(csv, ",", "|")},
          {"titles", "Mill Run survey,,\n\n" + csv},
          {"groups above", "Details,Values\n" + csv},
          {"pairs above", "Date,2020-06-08\nExported by,county\n\n" + csv},
          {"empty rows and columns", ",,\n," + replaced(csv, "\n", ",\n,,\n,")},
          {"notes", csv + "\nNotes\n* estimated, not measured\nSource: county survey\n"},
          {"a workbook", zipped(workbook_parts({{"Data", sheet_rows("Survey\n\n" + csv)}, {"Empty", ""}}))}};
}

const Texts kTableKeys{{"reaches", "reaches"},
                       {"sources", "sources"},
                       {"sites", "sites"},
                       {"hydrology", "{gauge: {file: gauge, drainage_area: 10 km2}}"}};
const Texts kCleanTables{
    {"reaches", "id,name,downstream,length (m),area (km2)\nup,Café Run,down,1234.5,5\ndown,,,2500,2.25\n"},
    {"sources",
     "id,reach,category,flow (gpm),fe (mg/L),al "
     "(ug/L)\nentrée,up,aml,15.5,45,1200\nseep,down,aml,2,0.125,30\n"},
    {"sites", "id,sources,land (acre),channel_length (ft),channel_slope (%)\ns,entrée,1.5,400,8\n"},
    {"gauge", "date,flow (cfs)\n2020-01-01,1.5\n2020-01-05,12\n2020-01-10,2.125\n"}};

std::string reading_with(const std::string& name, const std::string& bytes, Texts keys = {}) {
  Texts files = kCleanTables;
  files[name] = bytes;
  keys.insert(kTableKeys.begin(), kTableKeys.end());
  return exact_text(read_small(keys, files));
}

std::string clean_reading() {
  return exact_text(read_small(kTableKeys, kCleanTables));
}

// The cells, as "a|b/c|d/", then the messages.
std::string cells_read(const std::string& bytes, const TableOptions& options = {}) {
  Diagnostics diagnostics;
  const std::optional<Table> table = read_table(bytes, "f", diagnostics, options);
  std::string text;
  for (std::size_t row = 0; table && row < table->rows(); ++row) {
    for (std::size_t column = 0; column < table->columns().size(); ++column)
      text.append(table->cell(row, column)).append(column + 1 < table->columns().size() ? "|" : "/");
  }
  return text + to_text(diagnostics.sorted());
}

void check_read(const std::string& bytes, const std::string& part, const TableOptions& options = {}) {
  check_messages({cells_read(bytes, options)}, {part});
}

TEST_CASE("each kind of table reads the same however it is saved") {
  const std::string clean = clean_reading();
  for (const auto& table : kCleanTables) {
    for (const auto& way : ways_of_saving(table.second)) {
      INFO(table.first, ": ", way.first);
      CHECK(reading_with(table.first, way.second) == clean);
    }
  }
}

TEST_CASE("each kind of download imports the same however it is saved") {
  const std::vector<std::pair<std::string, std::string>> downloads{
      {"flow", "Sample Date,Stage,Flow Rate (gpm)\n2020-01-01,1,1.5\n2020-01-03,2,12\n"},
      {"network", importing::kSplitFlowlines},
      {"weather", "STATION,DATE,TMAX,TMIN\nA,2020-01-01,20.5,9.5\nA,2020-01-02,18,7.5\n"},
      {"samples", "Site,Date,pH,Total Fe (mg/L)\nCafé,2020-05-01,3.5,45.5\nB,2020-05-02,7,<0.02\n"},
      {"dmr",
       "npdes_id,perm_feature_nmbr,parameter_desc,monitoring_period_end_date,dmr_value_nmbr,dmr_unit_desc\n"
       "P,001,Flow rate,01/31/2020,1.5,MGD\nP,001,Flow rate,02/29/2020,0.25,MGD\n"}};
  for (const auto& download : downloads) {
    const importing::Printed clean = importing::import_text(download.first, download.second);
    REQUIRE(clean.status == ExitStatus::done);
    for (const auto& way : ways_of_saving(download.second)) {
      const importing::Printed saved = importing::import_text(download.first, way.second);
      INFO(download.first, ": ", way.first, "\n", saved.err);
      CHECK(saved.out == clean.out);
    }
  }
}

TEST_CASE("an agency's own format is read after a shell or a spreadsheet has saved it") {
  const auto flows = [](const std::string& bytes) {
    return importing::import_text("flow", bytes, {"--gauge-area", "86.4 km2"}).out;
  };
  const std::string rdb = importing::kTwoSiteRdb.substr(0, importing::kTwoSiteRdb.find("#\n"));
  for (const std::string& text :
       {rdb, std::string("1948 1 1  5.52  0.26  0.162  17.4  2.6\n"),
        std::string(R"({"features":[{"properties":{"time":"2020-01-01","value":"2"}}]})")}) {
    CHECK_FALSE(flows(text).empty());
    CHECK(flows("\xFF\xFE" + as_utf16(text, true)) == flows(text));
  }
  const std::string csv = replaced(rdb, "\t", ",");
  CHECK(flows(csv) == flows(rdb));
  CHECK(flows(zipped(workbook_parts({{"A", sheet_rows(csv)}}))) == flows(rdb));
}

TEST_CASE("an import names the flag that settles a doubt") {
  using namespace importing;
  const std::string book = zipped(workbook_parts(
      {{"About", sheet_rows("A survey")}, {"Flows", sheet_rows("date,flow (L/s)\n2020-01-01,5")}}));
  check_turned_down(import_text("flow", book), "--sheet with one of About or Flows");
  check_printed(import_text("flow", book, {"--sheet", "flows"}), {"2020-01-01,0.005\n"});

  const std::string doubtful = "date;flow (L/s)\n03/04/1995;1,234\n";
  check_turned_down(import_text("flow", doubtful), "--decimal-mark point or comma");
  check_printed(import_text("flow", doubtful, {"--decimal-mark", "point"}), {"1995-03-04,1.234\n"},
                {"--date-order day_first"});
  check_printed(import_text("flow", doubtful, {"--decimal-mark", "comma", "--date-order", "day_first"}),
                {"1995-04-03,0.001234\n"});

  const std::string cyrillic = "site,ph\n\xD0\xE5\xEA\xE0,7\n";
  check_turned_down(import_text("samples", cyrillic), "--encoding");
  check_printed(import_text("samples", cyrillic, {"--encoding", "windows-1251"}), {"Река,,ph,,7,"});
}

TEST_CASE("a pH TMDL takes the settings for tables") {
  const InputFolder folder(Texts{
      {"scenario.yaml",
       "critical_flow: 1 cfs\nsubbasins: b\nsamples: s\ndecimal_mark: comma\nignore_columns: [Sulfate]\n"},
      {"b", "id;area (km2)\na;1,250\n"},
      {"s", "subbasin;flow (L/s);pH;Sulfate\na;1;4;900\na;2;4;800\na;3;4;700\n"}});
  CHECK(read_ph_study(folder.path()).watershed.subbasins.at(0).area_m2 == 1.25e6);
}

TEST_CASE("common names, rows of units, separators of thousands and totals") {
  const std::string clean = clean_reading();
  CHECK(reading_with("sources",
                     "Source ID,Reach ID,CATEGORY,Discharge,Total Fe,Aluminium\n,,,gal/min,(mg/l),µg/L\n"
                     "entrée,up,aml,15.5,45,\"1,200\"\nseep,down,aml,2,0.125,30\nTotal,,,17.5,,\n") == clean);
  CHECK(reading_with("reaches",
                     "Reach ID;Stream Name;Flows To;length_m;Area, sq. km;County\n"
                     "up;Café Run;down;1.234,5;5;Clay\ndown;;;2 500;2,25;Clay\n") == clean);
  CHECK(reading_with(
            "gauge",
            "Sample Date,Stage,Q cfs\n1-Jan-2020,1,1.5\n\"January 5, 2020\",2,12\n20200110,1,2.125\n") ==
        clean);
  CHECK(reading_with("gauge", "date,flow (cfs)\n-,-\n43831,1.5\n43835,12\n43840,2.125\n") == clean);
  CHECK(read_small({{"endpoints", "[{pollutant: Total Iron, max: 1}]"}}).scenario.endpoints.at(0).max ==
        read_small({{"endpoints", "[{pollutant: fe, max: 1}]"}}).scenario.endpoints.at(0).max);
}

TEST_CASE("an unknown column of numbers is refused until it is set aside") {
  const Texts files{{"s.csv", "id,reach,category,flow (gpm),Dissolved Iron,County\na,up,aml,1,2,Clay\n"}};
  check_messages(messages_of({{"sources", "s.csv"}}, files),
                 {"error: found unknown column 'dissolved_iron'", "warning: found unknown column 'county'"});
  check_messages(messages_of({{"sources", "s.csv"}, {"ignore_columns", "[Dissolved Iron, county]"}}, files),
                 {});
  check_messages(messages_of({{"sources", "s.csv"}},
                             {{"s.csv", "id,reach,category,fe (kg/d),Iron (kg/d)\na,up,aml,1,2\n"}}),
                 {"column 'fe' repeated"});
}

TEST_CASE("a reference that a data tool wrote as 2.0 finds the id 2, unless 2.0 is an id too") {
  const auto below_first = [](const std::string& more) {
    const std::string csv = "id,downstream,length (m),area (km2)\n1,2.0,100,1\n2,,100,1\n" + more;
    const ScenarioFile file = read_small({{"reaches", "r"}}, {{"r", csv}});
    const std::vector<Reach>& reaches = file.scenario.reaches;
    return reaches.at(std::ranges::find(reaches, "1", &Reach::id)->downstream.value()).id;
  };
  CHECK(below_first("") == "2");
  CHECK(below_first("2.0,2,100,1\n") == "2.0");
}

TEST_CASE("a table of sources that has lost its rows is not passed over") {
  check_messages(messages_of({{"sources", "s.csv"}}, {{"s.csv", "id,reach,category,fe (kg/d)\n"}}),
                 {"s.csv:1: warning: found a header and no rows"});
}

TEST_CASE("remarks may fill several columns") {
  check_messages(messages_of({{"sources", "s.csv"}},
                             {{"s.csv", "id,reach,category,fe (kg/d),notes,Remarks\na,up,aml,1,x,y\n"}}),
                 {});
}

TEST_CASE("a number in doubt is refused or reported, and a setting settles it") {
  const std::string doubtful = "id;length (m);area (km2)\nup;1,234;5\n";
  check_messages(messages_of({{"reaches", "r"}}, {{"r", doubtful}}), {"decimal_mark: point or comma"});
  CHECK(read_small({{"reaches", "r"}, {"decimal_mark", "comma"}}, {{"r", doubtful}})
            .scenario.reaches.at(0)
            .length_m == 1.234);
  CHECK(cells_read(doubtful, {.decimal_mark = DecimalMark::point}) == "up|1234|5/");
  check_read("a;b\n1.234;5\n", "warning: found '1.234', and read it as 1.234; expected decimal_mark: comma");
  check_read("a;b\n1.234;5,5\n", "1234|5.5/f:2: warning");
  CHECK(cells_read("a;b\n1,5;x\n2.5;y\n") == "1,5|x/2.5|y/");
  CHECK(cells_read("a;b\n\u221212,5;x\n") == "-12.5|x/");
  CHECK(cells_read("a;b\n<0,02;-1,5E-3 mg/L\n") == "<0.02|-1.5E-3 mg/L/");
  CHECK(cells_read("id,sources,x\n\"1,200\",\"101,102\",\"1,2-Dichloroethane\"\n") ==
        "1,200|101,102|1,2-Dichloroethane/");
}

TEST_CASE("rows of data are not taken for units, totals or notes") {
  CHECK(cells_read("id,downstream\nm,ft\nUpper Mill Run,\n") == "m|ft/Upper Mill Run|/");
  CHECK(cells_read("id,x\na,1\nb,2\nTotal,7\n") == "a|1/b|2/Total|7/");
  CHECK(cells_read("id,x\na,1\n\nNote: b,2\n") == "a|1/Note: b|2/");
  check_read("id,x\na,1\nNote: estimated\n", "a|1/f:3: note: found 'Note: estimated' below the table");
  check_read("Survey\nid,x\na,1\n", "a|1/f:1: note: found text above the header on line 2");
  check_read("id,flow (cfs)\n,gpm\na,1\n", "f:2: error: found the unit 'gpm' below the heading");
}

TEST_CASE("code pages") {
  check_read("id\n\x93Mill\x94\n", "“Mill”/f:2: note: found text that is not UTF-8");
  check_read("id\n\xD0\xE5\xEA\xE0\n", "its encoding in the scenario");
  CHECK(cells_read("id\n\xD0\xE5\xEA\xE0\n", {.encoding = "windows-1251"}) == "Река/");
  check_read("\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "an old .xls workbook");
  check_messages(InputFolder(Texts{{"scenario.yaml", "name:\u00A0a\nformat: 1\n"}}).messages(),
                 {"no-break space"});
  const std::string yaml = small_scenario({{"name", "Café Run"}});
  for (const std::string& bytes : {"\xFF\xFE" + as_utf16(yaml, true), replaced(yaml, "é", "\xE9")})
    CHECK(read_scenario(InputFolder(Texts{{"scenario.yaml", bytes}}).path()).scenario.name == "Café Run");
}

TEST_CASE("the usual spellings of a date") {
  for (const char* text : {"4 Mar 1995", "04-MAR-1995", "04MAR1995", "March 4, 1995", "Mar. 4 1995",
                           "19950304", "1995.03.04", "3/4/1995 12:00:00 AM", "1995-03-04T00:00:00.000Z"})
    CHECK(parse_date(text, DateOrder::month_first) == Date::of(1995, 3, 4));
  CHECK(parse_date("04.03.1995", DateOrder::day_first) == Date::of(1995, 3, 4));
  for (const char* text :
       {"3/4/95", "4-Mar-95", "Mar Apr 1995", "4 Ma 1995", "1995-03-04 12:00 PM", "1995--3-4"})
    CHECK_FALSE(parse_date(text, DateOrder::month_first));
}

TEST_CASE("a workbook's cells") {
  const auto book = [](const std::string& cells, bool from_1904 = false) {
    return zipped(
        workbook_parts({{"A", fmt::format("{}<row>{}</row>", sheet_rows("a,b,c"), cells)}}, from_1904));
  };
  // Day 39448 is 1 January 2008, and the two systems are 1,462 days apart.
  const std::string dates = R"(<c s="1"><v>39448</v></c><c s="2"><v>39448.5</v></c><c s="5"><v>2</v></c>)";
  CHECK(cells_read(book(dates)) == "2008-01-01|2008-01-01 12:00:00|2/");
  CHECK(cells_read(book(dates, true)) == "2012-01-02|2012-01-02 12:00:00|2/");
  CHECK(cells_read(book(R"(<c t="s"><v>0</v></c><c r="C2" s="3"><v>0.07</v></c>)")) == "Mill Run||7%/");
  CHECK(cells_read(book(R"(<c s="4"><v>3062500</v></c><c><f>A2</f></c><c t="e"><v>#DIV/0!</v></c>)")) ==
        "03062500|#NOT CALCULATED|#DIV/0!/");
  CHECK(cells_read(book(R"(<c><v>1.234</v></c><c t="str"><v>1,5</v></c><c t="b"><v>1</v></c>)")) ==
        "1.234|1.5|true/");
  check_read(book(R"(<c t="s"><v>9</v></c>)"), "whose text is lost");
  check_read(book(dates).substr(0, 200), "damaged or cut short");
  check_read(book(std::string(std::size_t{64} << 20U, ' ')), "a workbook that unpacks to over");
}

TEST_CASE("one workbook holds a scenario's tables, and is copied once with a result") {
  Texts sheets;
  for (const auto& [name, csv] : kCleanTables) sheets[name] = sheet_rows(csv);
  const Texts files{{"my book.xlsx", zipped(workbook_parts(sheets))}};
  const ScenarioFile file =
      read_small({{"reaches", "my book.xlsx#Reaches"},
                  {"sources", "my book.xlsx#sources"},
                  {"sites", "my book.xlsx#sites"},
                  {"hydrology", "{gauge: {file: my book.xlsx#gauge, drainage_area: 10 km2}}"}},
                 files);
  CHECK(exact_text(file) == clean_reading());
  const std::vector<OutputFile> copy = applied_scenario(file, file.scenario.controls);
  CHECK(copy.size() == 2);
  CHECK(exact_text(read_scenario(InputFolder(copy).path())) == clean_reading());
  check_messages(messages_of({{"reaches", "my book.xlsx"}}, files),
                 {"several sheets; expected one of gauge, reaches"});
  check_messages(messages_of({{"reaches", "my book.xlsx#x"}}, files), {"found no sheet 'x'"});
}

}  // namespace
}  // namespace loadline::test
