// `speciate`, through the command line. Expected values are PHREEQC's, or are worked by hand.
#include "service/cli/command_line.hpp"
#include "service/speciation/speciation_job.hpp"
#include "service/speciation/thermodynamics_table.hpp"
#include "tests/service/output_support.hpp"
#include "tests/support/figures.hpp"

namespace loadline::test::output::speciate {
namespace {

class Printed {
 public:
  explicit Printed(const std::string& text) : table_(read_table(text, "printed", ignored_)) {}

  std::size_t rows() const { return table_ ? table_->rows() : 0; }
  const std::vector<Column>& columns() const { return table_->columns(); }
  std::string text(std::size_t row, const std::string& name) const {
    REQUIRE(row < rows());
    REQUIRE_MESSAGE(table_->find_column(name), name);
    return std::string(table_->cell(row, *table_->find_column(name)));
  }
  double number(std::size_t row, const std::string& name) const {
    return parse_number(text(row, name)).value_or(std::nan(""));
  }

 private:
  Diagnostics ignored_;
  std::optional<Table> table_;
};

class Bench {
 public:
  Bench() { fs::current_path(scratch_.path()); }

  int run(const std::string& table, std::vector<std::string> words = {}) {
    put("./t.csv", table);
    words.insert(words.begin(), {"speciate", "t.csv"});
    std::ostringstream printed;
    std::ostringstream messages;
    const ExitStatus status = run_command_line(words, {printed, messages, false});
    out = printed.str();
    err = messages.str();
    return static_cast<int>(status);
  }
  Printed solve(const std::string& table, const std::vector<std::string>& words = {}) {
    REQUIRE_MESSAGE(run(table, words) == 0, err);
    return Printed(out);
  }
  void check_says(std::initializer_list<const char*> parts) const {
    for (const char* part : parts) CHECK_MESSAGE(has(err, part), std::string(part), " is not in ", err);
  }

  std::string out;
  std::string err;

 private:
  Scratch scratch_;
};

TEST_CASE("speciate: the 200 waters that PHREEQC solved" * needs_shared()) {
  const std::string cases = text_of(shared_dir() / "chemistry/equilibrium-cases.csv");
  const Printed expected(cases);
  const Printed found = Bench().solve(cases);
  REQUIRE(expected.rows() == 200);
  REQUIRE(found.rows() == 200);
  double worst_ph = 0;
  double worst_dissolved = 0;
  for (std::size_t row = 0; row < expected.rows(); ++row) {
    REQUIRE(found.text(row, "case_id") == expected.text(row, "case_id"));
    worst_ph = worse(worst_ph, std::abs(found.number(row, "ph") - expected.number(row, "ph")));
    bool is_result = false;
    for (const Column& column : expected.columns()) {
      is_result = is_result || column.name == "ph";
      if (!is_result) continue;
      const double value = expected.number(row, column.name);
      const double error = std::abs(found.number(row, column.name) - value) / (std::abs(value) + 1e-300);
      if (column.name.starts_with("diss_")) worst_dissolved = worse(worst_dissolved, error);
      CHECK_MESSAGE(error < 0.005, expected.text(row, "case_id"), " ", column.name);
    }
  }
  print_figure("speciate against PHREEQC: pH, dissolved",
               fmt::format("{:.1e} {:.1e}", worst_ph, worst_dissolved));
  CHECK(worst_ph < 0.001);
}

TEST_CASE("speciate: the aluminum setting and a user's constants change the result, and are printed") {
  Bench bench;
  const std::string water = "case_id,tot_h,tot_al,tot_co3,tot_na\n=w,0,1e-3,2e-3,2e-3\n";
  const Printed usual = bench.solve(water);
  CHECK(usual.text(0, "case_id") == "'=w");
  CHECK(usual.text(0, "al_solid") == "Al(OH)3(am)");
  CHECK(usual.number(0, "al_log_k") == 10.8);
  const std::string usual_text = bench.out;
  bench.solve(water, {"--constants", (source_dir() / "scenarios/catalogs/thermodynamics.csv").string()});
  CHECK(bench.out == usual_text);

  const Printed chosen = bench.solve(water, {"--aluminum-solid", "gibbsite", "--aluminum-log-k", "9.8"});
  CHECK(chosen.text(0, "al_solid") == "Gibbsite");
  CHECK(chosen.number(0, "al_log_k") == 9.8);
  CHECK(chosen.number(0, "si_al_oh3_am") == -1);
  CHECK(chosen.number(0, "diss_al") < usual.number(0, "diss_al") / 5);

  put("./mine.csv", "name,kind,formed_from,log_k\nBoehmite,solid,Al+3 + 2H2O - 3 H+,-9.8\n");
  const Printed own = bench.solve(water, {"--constants", "mine.csv", "--aluminum-solid", "Boehmite"});
  CHECK(own.number(0, "solid_boehmite") == near(chosen.number(0, "solid_gibbsite"), 1e-4));
  CHECK(bench.solve(water, {"--solids", "none"}).number(0, "diss_al") == 1e-3);
}

TEST_CASE("speciate: mistakes in the constants, the options and the totals are reported together") {
  Bench bench;
  put("./mine.csv",
      "name,kind,formed_from,log_k\nA,solid,Zn+2 + CO3-2,10\nB,solid,Al+3 - H+,1\nGibbsite,solid,Ca+2 + "
      "CO3-2,1\n"
      "H+,dissolved,H+,1\nC,dissolved,Na+ + Cl-,0\nc,dissolved,Na+ + Cl-,0\n");
  CHECK(bench.run("case_id,tot_h,tot_al,tot_na,allowed_solids\na,0,-1,0,\nb,0,0,0,Gibsite\nbrine,0,10,10,\n",
                  {"--constants", "mine.csv", "--aluminum-solid", "Calcite"}) == 2);
  bench.check_says({"mine.csv:2: error: found formed_from 'Zn+2", "a solid with no charge",
                    "that Gibbsite already has", "0 for a free component",
                    "mine.csv:7: error: found a second row", "--aluminum-solid: error",
                    "t.csv:2: error: found tot_al '-1'", "t.csv:3: error: found allowed_solids 'Gibsite'",
                    "t.csv:4: error: found no equilibrium for row 'brine'"});
  CHECK(bench.out.empty());
  CHECK(bench.run("tot_h\n") == 2);
  CHECK(bench.run("tot_h\n0\n", {"--target-ph", "8"}) == 2);
}

TEST_CASE("speciate: a field analysis gets its balance, saturation and doses, and says what it assumed") {
  Bench bench;
  const std::string table =
      "Station,pH,temperature,Alkalinity (mg/L as CaCO3),acidity,fe,al (ug/L),mn,ca,mg,na,k,cl,sulfate\n"
      "salts,7,25,50.043,,0,0,0,40.078,0,22.99,0,35.453,0\n"
      "bare,3,,,400,,,,,,,,,\n"
      "ferrous,6,25,0,,55.845,<2,0,0,0,0,0,0,96.06\n";
  const Printed found = bench.solve(table);
  CHECK(found.text(0, "station") == "salts");
  CHECK(found.number(0, "charge_balance") == 20);  // (3 - 2) / (3 + 2) meq/L.
  bench.check_says({"t.csv:2: warning: row 'salts': found a charge balance of +20.0%"});
  // Ca and HCO3 at 1 mmol/kg, with activity coefficients of 0.78 and 0.94.
  CHECK(std::abs(found.number(0, "si_calcite") - (std::log10(0.78e-3 * 0.94e-3) + 7 - 10.329 + 8.48)) < 0.02);
  CHECK(found.text(0, "assumed").empty());
  CHECK(found.text(0, "si_gypsum").empty());

  CHECK(found.number(1, "net_acidity") == 400);
  CHECK(found.text(1, "charge_balance").empty());
  for (const char* part :
       {"12 C", "mg/L from the acidity", "mg/L from the charge balance", "carbonate as in air", "no cl, ca"})
    CHECK(has(found.text(1, "assumed"), part));
  // 400 mg/L as CaCO3 is 8 meq/L; the air's carbonate and dissolved aluminum make the small difference.
  CHECK(found.number(1, "caustic") == near(8 * 40, 0.01));
  CHECK(found.number(1, "hydrated_lime") == near(4 * 74.1, 0.01));
  CHECK(found.number(1, "quicklime") == near(4 * 56.1, 0.01));

  // Oxidized, a millimole of ferrous iron needs two of caustic.
  CHECK(has(found.text(2, "assumed"), "iron is ferrous; al at half its detection limit"));
  CHECK(found.number(2, "caustic") < 1);
  const Printed oxidized = bench.solve(table, {"--oxidize", "--target-ph", "8"});
  CHECK(oxidized.number(2, "caustic") == near(80, 0.005));
  CHECK(oxidized.text(1, "limestone").empty());
  CHECK(oxidized.number(1, "limestone_stops_at_ph") < 8);
}

TEST_CASE("speciate: each impossible analysis is named, with its conflict") {
  Bench bench;
  CHECK(bench.run("id,ph,alkalinity,acidity,fe,fe2,al,mn\na,3,120,,,,,\nb,4.6,900,,,,,\nc,12,10,,,,,\nd,8,,"
                  "500,0,0,0,0\n"
                  "e,2.5,,5,,,,\nf,6,50,,3,9,,\ng,15,,,,,,\nh,2,,,99000,,99000,\nfine,11.5,,,,,,\n") == 2);
  bench.check_says({"t.csv:2: error: row 'a': found an alkalinity of 120 mg/L as CaCO3 at pH 3",
                    "expected none below pH 4.5", "row 'b'", "atm of CO2", "row 'c'", "of the hydroxide",
                    "row 'd'", "its pH and metals can give", "row 'e'",
                    "the 158.2 mg/L as CaCO3 of its hydrogen ions", "row 'f': found 9 mg/L of fe2",
                    "t.csv:8: error: found ph '15'", "row 'h'", "check the units"});
  CHECK_FALSE(has(bench.err, "fine"));
  CHECK(bench.out.empty());
}

TEST_CASE("docs/speciation.md holds the reader's own tables") {
  const std::string page = text_of(source_dir() / "docs/speciation.md");
  for (const Schema* schema : {&analysis_schema(), &thermodynamics_schema()}) {
    const std::string table = reference_table(*schema);
    INFO("The page should hold:\n", table);
    CHECK(has(page, table));
  }
}

}  // namespace
}  // namespace loadline::test::output::speciate
