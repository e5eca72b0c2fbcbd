// loadline speciate
#include <algorithm>
#include <deque>

#include "service/commands/command.hpp"
#include "service/speciation/speciation_job.hpp"
#include "service/speciation/thermodynamics_table.hpp"

namespace loadline {
namespace {

constexpr std::size_t kMostSpeciatedRows = 1'000'000;

/// The request's values, read as a scenario's would be, with the flag as the place of a mistake.
class FlagValues {
 public:
  FlagValues(const Request& request, Reading& reading) : request_(request), reading_(reading) {
    // Flags belong to the first document, and there is no other.
    reading.files.add_document("{}", "speciate");
    if (request.confined) reading.files.confine();
  }

  Value get(const char* flag, Field field) {
    const Field& kept = fields_.emplace_back(std::move(field));
    const std::optional<std::string> text = request_.value(kept.name);
    if (!text) return {reading_, kept, {flag}, Value::State::absent};
    return {reading_, kept,
            nodes_.emplace_back(YamlNode{.kind = YamlNode::Kind::scalar, .text = *text, .flag = flag})};
  }

 private:
  const Request& request_;
  Reading& reading_;
  std::deque<Field> fields_;
  std::deque<YamlNode> nodes_;
};

SpeciationJob read_speciation_options(const Request& request, FlagValues& flags) {
  SpeciationJob job{.sorption = request.value("sorption") == "true",
                    .oxidize = request.value("oxidize") == "true"};
  const speciation::Thermodynamics constants =
      read_thermodynamics(flags.get("--constants", {.name = "constants", .form = "a table's path"}));
  const Value solid = flags.get("--aluminum-solid", {.name = "aluminum-solid", .form = "a solid's name"});
  const speciation::AluminumControl aluminum = read_aluminum_control(
      solid, flags.get("--aluminum-log-k", {.name = "aluminum-log-k", .measures = {between(-50, 50)}}),
      constants);
  job.constants = speciation::with_aluminum(constants, aluminum);
  job.aluminum_solid = aluminum.solid;
  job.names_aluminum_solid = solid.given();
  job.solids = read_solids(flags.get("--solids", {.name = "solids", .form = "names of solids"}), constants);
  job.target_ph = flags.get("--target-ph", {.name = "target-ph", .measures = {between(2, 12)}})
                      .number()
                      .value_or(job.target_ph);
  return job;
}

void speciate_rows(const Request& request, const Value& path, SpeciationJob& job, SpeciationSheet& sheet) {
  const bool holds_totals = std::ranges::any_of(
      job.table->columns(), [](const Column& column) { return column.name.starts_with("tot_"); });
  for (const char* option : {"target-ph", "oxidize"}) {
    if (holds_totals && request.value(option).value_or("false") != "false")
      throw UsageError("--" + std::string(option) +
                       " applies to field analyses, and this is a table of totals");
  }
  if (job.table->rows() == 0 && job.table->complete())
    path.reading().diagnostics.error(job.table->header_place(), "a header and no rows",
                                     "a row for each water");
  std::size_t done = 0;
  for_each_record(path, holds_totals ? totals_schema() : analysis_schema(), kMostSpeciatedRows,
                  [&](const Record& record) {
                    (holds_totals ? speciate_totals : speciate_analysis)(record, job, sheet);
                    if (++done % 1000 == 0 && request.progress)
                      request.progress("Solving",
                                       static_cast<double>(done) / static_cast<double>(job.table->rows()));
                  });
}

Outcome run_speciate(const Request& request) {
  Reading reading;
  FlagValues flags(request, reading);
  SpeciationJob job = read_speciation_options(request, flags);
  const Value path = flags.get("TABLE", {.name = "table", .form = "a table's path"});
  job.table = path.table();
  SpeciationSheet sheet;
  if (job.table != nullptr) speciate_rows(request, path, job, sheet);

  const std::vector<Diagnostic> diagnostics = reading.files.listed_diagnostics();
  if (reading.diagnostics.error_count() > 0) throw InputError(diagnostics);
  for (const Diagnostic& warning : diagnostics) {
    if (request.warn) request.warn(warning);
  }
  return {.summary = sheet.text()};
}

}  // namespace

Command speciate_command() {
  return {
      .name = "speciate",
      .help = "Equilibrium pH, dissolved metals and doses for each row of a table",
      .arguments = {{"table", "TABLE", "Component totals in mol/kg, or field analyses in mg/L",
                     ValueKind::input_path}},
      .options = {{"aluminum-solid", "NAME", "The solid that limits aluminum; Al(OH)3(am) by default"},
                  {"aluminum-log-k", "NUMBER", "Its log K of dissolution at 25 C, in place of the table's"},
                  {"constants", "FILE", "Equilibrium constants that replace or add to the built-in ones",
                   ValueKind::input_path},
                  {"solids", "NAMES", "The solids that may form, with commas, or none"},
                  {"sorption", "", "Ions sorb on the iron oxide that forms", ValueKind::flag},
                  {"target-ph", "PH", "The pH that doses must reach; 7 by default"},
                  {"oxidize", "", "Doses allow for all ferrous iron to oxidize", ValueKind::flag}},
      .run = run_speciate};
}

}  // namespace loadline
