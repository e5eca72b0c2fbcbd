#include "service/report/flow_warning.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "service/input/text.hpp"
#include "service/report/wording.hpp"

namespace loadline {

std::optional<Diagnostic> rough_flow_warning(const Scenario& scenario, const Simulation& simulation) {
  constexpr std::size_t kMostListed = 5;
  const auto days_of = [&](std::size_t reach) { return simulation.reaches[reach].days_not_fully_rough; };
  std::vector<std::size_t> reaches;
  for (std::size_t reach = 0; reach < simulation.reaches.size(); ++reach) {
    if (days_of(reach) > 0) reaches.push_back(reach);
  }
  if (reaches.empty()) return std::nullopt;
  std::ranges::stable_sort(reaches, std::greater{}, days_of);
  std::string list;
  for (std::size_t index = 0; index < std::min(reaches.size(), kMostListed); ++index) {
    list += fmt::format("{}{} on {}", index == 0 ? "" : ", ", in_quotes(scenario.reaches[reaches[index]].id),
                        counted(days_of(reaches[index]), "day", "days"));
  }
  if (reaches.size() > kMostListed)
    list += fmt::format(" and {} more in result.json", reaches.size() - kMostListed);
  return Diagnostic{
      .severity = Severity::warning,
      .message = fmt::format("found flow that is not fully rough in {}: {}; expected rough flow, "
                             "for one manning_n to hold (eq. 31), so check n or give a rating",
                             counted(reaches.size(), "reach", "reaches"), list)};
}

}  // namespace loadline
