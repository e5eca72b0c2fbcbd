#include "service/workbook/workbook.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>

#include "service/input/dates.hpp"
#include "service/input/text.hpp"
#include "service/report/wording.hpp"
#include "service/workbook/tmdl_sheets.hpp"
#include "service/workbook/xlsx.hpp"

namespace loadline {
namespace {

constexpr std::array kPublishedOrder{Pollutant::net_acidity, Pollutant::al, Pollutant::fe, Pollutant::mn};

ResultTable about_table(const Study& study) {
  ResultTable table{"about", "About this workbook", {{"item"}, {"value"}}};
  const auto add = [&](const std::string& item, std::string_view value) {
    if (!value.empty()) table.add({item, std::string(trimmed(value))});
  };
  const Period& period = study.scenario().period;
  add("Scenario", study.scenario().name);
  add("Description", study.input.description);
  add("Result", study.met() ? "Every endpoint is met" : "Not every endpoint or target is met");
  add("Made by", fmt::format("Loadline {}, {}", program_version(), study.command));
  if (study.allocation()) add("Method", name_of(study.input.method));
  add("Period", fmt::format("{} to {}, with {} of warm-up", format_date(period.start),
                            format_date(period.end), counted(period.warm_up_days, "day", "days")));
  add("Loads", "Means over the days after the warm-up. A daily load is the yearly one over 365.25.");
  add("Acidity", "As CaCO3. Net-alkaline loads are negative.");
  if (study.allocation()) {
    add("Terms",
        "SWS: sub-watershed. WLA: wasteload allocation, for point sources. LA: load allocation, for "
        "nonpoint sources (NPS). MOS: margin of safety.");
  }
  for (const std::string& assumption : study.input.assumptions) add("Assumption", assumption);
  for (const Diagnostic& warning : study.input.warnings) add("Warning", to_text(warning));
  for (const InputFile& input : study.input.inputs) add("Input", input.name);
  add("SHA-256 of the inputs", study.input.sha256);
  return table;
}

/// `kept` owns the tables of the sheets.
std::vector<Sheet> published_sheets(const Scenario& scenario, const Allocation& allocation,
                                    std::deque<ResultTable>& kept) {
  const std::string caution = allocation.met() ? "" : "Not every endpoint is met: see Shortfalls. ";
  const std::string by_reach =
      caution +
      "Bold rows fail their endpoint before the allocation. LA includes background and added alkalinity.";
  std::vector<Sheet> sheets;
  std::vector order(kPublishedOrder.begin(), kPublishedOrder.end());
  std::ranges::copy_if(allocated_pollutants(scenario), std::back_inserter(order), is_added);
  const auto add_by_reach = [&](auto build) {
    for (const Pollutant pollutant : order) {
      sheets.push_back({&kept.emplace_back(build(scenario, allocation, pollutant)), by_reach,
                        reaches_that_fail(scenario, allocation.baseline, pollutant)});
    }
  };
  add_by_reach(tmdl_by_subwatershed);
  sheets.push_back({&kept.emplace_back(wasteloads_by_outlet(scenario, allocation)),
                    caution + "Concentrations are flow-weighted means. Acidity is net, as CaCO3."});
  add_by_reach(nonpoint_by_subwatershed);
  return sheets;
}

}  // namespace

void write_workbook(const Study& study, std::span<const ResultTable> tables, UnitSystem units,
                    const Sink& sink) {
  std::deque<ResultTable> kept;
  std::vector<Sheet> sheets;
  if (study.allocation()) sheets = published_sheets(study.scenario(), *study.allocation(), kept);
  for (const ResultTable& table : tables) sheets.push_back({&table, study.scenario().name});
  sheets.push_back({&kept.emplace_back(about_table(study))});
  write_xlsx(sheets, units, sink);
}

}  // namespace loadline
