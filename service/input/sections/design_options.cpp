// What the search for a design must achieve, and with what.
#include <cmath>

#include "service/input/money.hpp"
#include "service/input/sections/section.hpp"

namespace loadline {
namespace {

const Field kDesignMap{.name = "design",
                       .form = "{flow_error, passive_only, most_dosers, budget}",
                       .meaning = "Options of `loadline design`."};
const Field kDesignFlowError{
    .name = "flow_error",
    .measures = {between(0, 100 * kMostFlowError, "%")},
    .fallback = "0",
    .meaning = "The endpoints must also hold, without margins, with all flows higher and lower by this."};
const Field kDesignPassive{.name = "passive_only",
                           .form = "true or false",
                           .fallback = "false",
                           .meaning = "Builds passive kinds only."};
const Field kDesignDosers{
    .name = "most_dosers", .measures = {between(0, 4096)}, .meaning = "New ones, in the whole watershed."};
const Field kDesignBudget{.name = "budget",
                          .form = "dollars, such as 1.5e6 or \"$1,500,000\"",
                          .meaning = "Restores the most stream for this present value."};
const Schema kDesignSchema{"design", {&kDesignFlowError, &kDesignPassive, &kDesignDosers, &kDesignBudget}};

void read_design_options(const Record& top, Draft& draft) {
  const Record record(top[kDesignMap], kDesignSchema);
  DesignOptions& options = draft.file.design;
  options.flow_error = record[kDesignFlowError].number().value_or(0);
  options.passive_only = record[kDesignPassive].flag().value_or(false);
  if (const std::optional<double> dosers = record[kDesignDosers].number()) {
    if (*dosers != std::round(*dosers)) record[kDesignDosers].reject("a whole number");
    options.most_dosers = static_cast<std::size_t>(*dosers);
  }
  if (const std::optional<std::string_view> budget = record[kDesignBudget].text()) {
    options.budget_usd = parse_usd(*budget);
    if (!options.budget_usd) record[kDesignBudget].reject(describe(kDesignBudget));
  }
}

}  // namespace

const Section kDesignSection{{&kDesignMap}, {&kDesignSchema}, read_design_options};

}  // namespace loadline
