// loadline compare
#include "service/commands/scenario_parameters.hpp"
#include "service/compare/comparison.hpp"
#include "service/report/csv_writer.hpp"

namespace loadline {
namespace {

Outcome run_compare(const Request& request) {
  const SavedResult a = read_saved_result(request.values.at("a"));
  const SavedResult b = read_saved_result(request.values.at("b"));
  const UnitSystem units = units_of(request);
  const auto found = std::make_shared<const Comparison>(compare_results(a, b));
  Outcome outcome{.summary = comparison_summary(a, b, *found, units), .inputs = {a.file, b.file}};
  for (const ResultTable* table :
       {&found->totals, &found->endpoints, &found->sources, &found->tmdl, &found->structures}) {
    if (table->rows.empty()) continue;
    outcome.files.push_back({table->name + ".csv", [found, table, units](const Sink& sink) {
                               ResultTable shown = *table;
                               separate_counts(shown, found->counted);
                               write_csv(shown, units, sink);
                             }});
  }
  return outcome;
}

}  // namespace

Command compare_command() {
  std::vector<Parameter> options = with_common_options({out_option()});
  std::erase_if(options,
                [](const Parameter& option) { return option.name != "out" && option.name != "units"; });
  return {.name = "compare",
          .help = "Two results side by side",
          .arguments = {{"a", "A", "A folder of results, or its result.json", ValueKind::input_path},
                        {"b", "B", "Another; changes are B less A", ValueKind::input_path}},
          .options = options,
          .writes = {"compare_totals.csv", "compare_endpoints.csv", "compare_sources.csv", "compare_tmdl.csv",
                     "compare_structures.csv"},
          .run = run_compare};
}

}  // namespace loadline
