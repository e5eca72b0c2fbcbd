// Numbers, units, dates, tables and YAML, below the level of a scenario.
#include "service/input/dates.hpp"
#include "service/input/limits.hpp"
#include "service/input/table.hpp"
#include "service/input/text.hpp"
#include "service/input/units.hpp"
#include "service/input/yaml.hpp"
#include "tests/service/input_support.hpp"

namespace loadline::test {
namespace {

template <class Read>
std::vector<std::string> messages_from(Read read, const std::string& bytes) {
  Diagnostics diagnostics;
  read(bytes, "f", diagnostics);
  std::vector<std::string> lines;
  for (const Diagnostic& diagnostic : diagnostics.sorted()) lines.push_back(to_text(diagnostic));
  return lines;
}

const auto kReadTable = [](auto&&... arguments) { return read_table(arguments...); };

std::string repeated(const std::string& text, std::size_t times) {
  std::string result;
  for (std::size_t count = 0; count < times; ++count) result += text;
  return result;
}

TEST_CASE("units convert by the factors of NIST Special Publication 811") {
  const std::vector<std::pair<const char*, Quantity>> cases{
      {"1 ft", {0.3048, Dimension::length}},
      {"1 mi2", {2.589988e6, Dimension::area}},
      {"1 sq mi", {2.589988e6, Dimension::area}},
      {"1 acre", {4046.856, Dimension::area}},
      {"2 km²", {2e6, Dimension::area}},
      {"1 cfs", {0.02831685, Dimension::flow}},
      {"1 m^3 / s", {1, Dimension::flow}},
      {"1gpm", {6.309020e-5, Dimension::flow}},
      {"1 MGD", {4.381264e-2, Dimension::flow}},
      {"1 ft2/s", {0.09290304 * 86400, Dimension::dispersion}},
      {"86.4 mm/d", {1e-6, Dimension::runoff}},
      {"1 lb/d", {0.4535924 * 365.25, Dimension::load}},
      {"1 tpy", {907.1847, Dimension::load}},
      {"1 ton/yr", {907.1847, Dimension::load}},
      {"1 Mg/yr", {1000, Dimension::load}},
      {"1 g/s", {31557.6, Dimension::load}},
      {"3 MG/L", {3, Dimension::concentration}},
      {"3 Mg/L", {3, Dimension::concentration}},
      {"-3 mg/l as CaCO3", {-3, Dimension::concentration}},
      {"750 µg/L", {0.75, Dimension::concentration}},
      {"68 °F", {20, Dimension::temperature}},
      {"52.8 ft/mi", {0.01, Dimension::slope}},
  };
  for (const auto& item : cases) {
    const std::string text = item.first;
    INFO(text);
    const std::optional<Quantity> quantity = parse_quantity(text);
    REQUIRE(quantity);
    CHECK(quantity->value == near(item.second.value, 1e-6));
    CHECK(quantity->dimension == item.second.dimension);
  }
  CHECK(parse_quantity("5%")->value == 0.05);
  CHECK(unit_named("lb/yr").from_base(1) == near(2.204623, 1e-6));
  CHECK(unit_named("F").from_base(100) == 212);
}

TEST_CASE("a unit that could mean milligrams, tonnes or million gallons is refused") {
  for (const char* unit : {"mg/yr", "MG/yr", "MG/d", "furlong", "kg/m", ""}) CHECK_FALSE(find_unit(unit));
}

TEST_CASE("numbers are decimal and finite") {
  CHECK(parse_number("010") == 10);
  CHECK(parse_number(" +1.5E+03 ") == 1500);
  CHECK(parse_number(".5") == 0.5);
  for (const char* text :
       {"nan", ".nan", "inf", "-Infinity", "1e999", "0x10", "1,5", "1_000", "+-1", "1.2.3", ""}) {
    CHECK_FALSE(parse_number(text));
  }
}

TEST_CASE("dates") {
  CHECK(parse_date("1970-01-02")->days_since_1970 == 1);
  CHECK(format_date(*parse_date("2000/2/29 00:00:00")) == "2000-02-29");
  CHECK(format_date(*parse_date("03/04/1995", DateOrder::month_first)) == "1995-03-04");
  CHECK(format_date(*parse_date("03/04/1995", DateOrder::day_first)) == "1995-04-03");
  for (const char* text :
       {"1900-02-29", "2020-13-01", "03/04/1995", "2020-01", "2020-01-01 12:00", "95-03-04", ""}) {
    CHECK_FALSE(parse_date(text));
  }
}

TEST_CASE("text is made safe to print") {
  CHECK(printable("a\x1b[2J\xFFé", 80) == "a?[2J?é");
  CHECK(printable("ééé", 3) == "éé...");
  CHECK(first_byte_not_text("a\xC0\x80") == 1);      // Overlong.
  CHECK(first_byte_not_text("a\xED\xA0\x80") == 1);  // A surrogate.
  CHECK_FALSE(first_byte_not_text("é€😀\t\r\n"));
}

TEST_CASE("a table is read as a spreadsheet or an editor saves it") {
  for (const std::string end : {"\n", "\r\n", "\r"}) {
    std::string bytes = "\xEF\xBB\xBF# A comment, with a \" in it";
    for (const char* line :
         {"", " ID , Bottom Width (m) ,,", "\"a, \"\"b\"\"", "c\" , 2 ,,", ",,,", "#7,3"}) {
      bytes.append(end).append(line);
    }
    Diagnostics diagnostics;
    const std::optional<Table> table = read_table(bytes, "f", diagnostics);
    REQUIRE(table);
    CHECK(diagnostics.sorted().empty());
    REQUIRE(table->columns().size() == 2);
    CHECK(table->columns()[0].name == "id");
    CHECK(table->columns()[1].name == "bottom_width");
    CHECK(table->columns()[1].unit_text == "m");
    CHECK(table->header_place().line == 3);
    REQUIRE(table->rows() == 2);
    CHECK(table->cell(0, 0) == "a, \"b\"\nc");
    CHECK(table->cell(0, 1) == "2");
    CHECK(table->cell(1, 0) == "#7");
    CHECK(table->place_of(1).line == 7);
  }
  Diagnostics diagnostics;
  CHECK(read_table("a\tb\n\t1,5\n", "f", diagnostics)->cell(0, 1) == "1.5");
  CHECK(read_table("a;b\n1;2\n", "f", diagnostics)->cell(0, 1) == "2");
}

TEST_CASE("a table's mistakes have their lines") {
  check_messages(messages_from(kReadTable, "a,b\r\né,2\r\nCaf\xE9,3\r\n"), {"f:3: error: found byte 0xE9"});
  check_messages(messages_from(kReadTable, "\xFF\xFEx"), {"not UTF-16"});
  check_messages(messages_from(kReadTable, "a,b\n1,\"2\n3,4\n"), {"f:2: error: found a quote"});
  check_messages(messages_from(kReadTable, "a,b\n1,2,3\n4\n5\n"),
                 {"f:2: error: found a row of 3", "f:3: warning: found a row of 1"});
  check_messages(messages_from(kReadTable, "# only this\n"), {"an empty table"});
  check_messages(messages_from(kReadTable, repeated("a,", limits::kTableColumns + 5)), {"too large"});
}

TEST_CASE("YAML keeps text as written, and writes out aliases and merges") {
  Diagnostics diagnostics;
  const std::optional<YamlNode> tree = read_yaml(
      "\xEF\xBB\xBF"
      "a: &x {id: 010, n: é}\rb: *x\r\nc: {<<: *x, n: 'it''s'}\n",
      "f", diagnostics);
  REQUIRE(tree);
  CHECK(tree->find("b")->find("id")->text == "010");
  CHECK(tree->find("c")->find("id")->text == "010");
  CHECK(tree->find("c")->find("n")->text == "it's");
  CHECK(tree->find("c")->line == 3);
}

TEST_CASE("what yaml-cpp would accept in silence is refused") {
  const auto refused = [](const std::string& yaml, const std::string& message) {
    check_messages(messages_from(read_yaml, yaml), {message});
  };
  refused("a: 1\nb: 2\na: 3\n", "f:3: error: found key 'a' repeated from line 1");
  refused("é: é\nb: \"open\nc: 2\n", "f:2: error: found a quote that is never closed");
  refused("a: &x 'it''s\nc: 2\n", "f:1: error: found a quote that is never closed");
  refused("a: \"open\nb: \"shut\"\n", "a closing quote on line 1");
  refused("a: 1\n---\nb: 2\n", "f:2: error: found more after the end");
  refused("{a: 1}, b\n", "found more after the end");
  refused("a: &x [1, *x]\n", "an alias inside its own anchor");
  refused("a: [1, 2\nb: 3\n", "text that is not YAML");
  refused("[1]: 2\n", "a key that is not text");
  refused("a: \"\\0\"\n", "an escape that is not text");
  refused("a: " + repeated("[", 100) + repeated("]", 100), "nested too deeply");
  refused("a: " + repeated("[", 100'000), "nested too deeply");
  refused(repeated("- ", 100'000) + "x", "nested too deeply");

  std::string bomb = "k0: &k0 [x, x]\n";
  for (int level = 1; level < 12; ++level) {
    const std::string name = "k" + std::to_string(level);
    bomb.append(name).append(": &").append(name).append(" [");
    bomb.append(repeated("*k" + std::to_string(level - 1) + ", ", 9)).append("x]\n");
  }
  refused(bomb, "too much YAML once every alias is written out");
  refused("a: &x " + repeated("x", 100'000) + "\nb: [" + repeated("*x, ", 1000) + "]", "too much YAML");
}

TEST_CASE("any text survives writing as YAML") {
  for (const std::string text :
       {"null", "~",   "-",   "- a", "---", "...", "a: b", "#x",   "a #x", "\"'\\", "two\nlines\t",
        " x ",  "é€😀", "[a]", "*a",  "&a",  "?",   "%x",   "a, b", "010",  "",      "a\xC2\xA0z"}) {
    INFO(text);
    const YamlNode value{.kind = YamlNode::Kind::scalar, .key = text, .text = text};
    const YamlNode list{.kind = YamlNode::Kind::list, .key = "list", .items = {value}};
    Diagnostics diagnostics;
    const std::optional<YamlNode> tree =
        read_yaml(write_yaml({.kind = YamlNode::Kind::map, .items = {value, list}}), "f", diagnostics);
    REQUIRE(tree);
    CHECK(tree->items.at(0).key == text);
    CHECK(tree->items.at(0).text == text);
    CHECK(tree->items.at(1).items.at(0).text == text);
  }
}

}  // namespace
}  // namespace loadline::test
