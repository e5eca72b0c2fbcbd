// Ferrous iron is a part of total iron, and so is never more, whatever forms the two are given in.
#include <fmt/core.h>

#include <algorithm>

#include "engine/simulation/model.hpp"
#include "service/input/dates.hpp"
#include "service/input/sections/section.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

// The same amount in two units may differ in the last digits.
constexpr double kRounding = 1e-9;

bool at_most(double part, double whole) {
  return part <= whole * (1 + kRounding);
}

template <class Form>
bool form_is_within(const Source& source, double Form::*amount) {
  const auto* part = std::get_if<Form>(&source.loads[Pollutant::fe2]);
  const auto* whole = std::get_if<Form>(&source.loads[Pollutant::fe]);
  return part != nullptr && whole != nullptr && at_most(part->*amount, whole->*amount);
}

// The usual cases, which need no look at each day.
bool is_plainly_within(const Source& source) {
  return std::holds_alternative<NoLoad>(source.loads[Pollutant::fe2]) ||
         form_is_within(source, &Concentration::mg_l) || form_is_within(source, &ConstantLoad::kg_yr) ||
         form_is_within(source, &FlowFollowingLoad::mean_kg_yr) ||
         (form_is_within(source, &PowerLaw::a) && std::get<PowerLaw>(source.loads[Pollutant::fe2]).b ==
                                                      std::get<PowerLaw>(source.loads[Pollutant::fe]).b);
}

DailySeries daily_g(const Model& model, std::size_t source, Pollutant pollutant) {
  DailySeries g_day(model.calendar.days());
  model.source_load(source, pollutant, 1).fill({0, g_day.size()}, g_day);
  return g_day;
}

// False after a report.
bool check_each_day(const Model& model, std::size_t source, Place place, Diagnostics& diagnostics) {
  const DailySeries ferrous = daily_g(model, source, Pollutant::fe2);
  const DailySeries total = daily_g(model, source, Pollutant::fe);
  const auto [part, whole] = std::ranges::mismatch(ferrous, total, at_most);
  if (part == ferrous.end()) return true;
  const Date date = model.scenario.period.start + static_cast<int>(part - ferrous.begin());
  diagnostics.error(place,
                    fmt::format("more fe2 than fe from source {} on {}: {:.4g} against {:.4g} kg/d",
                                in_quotes(model.scenario.sources[source].id), format_date(date), *part / 1000,
                                *whole / 1000),
                    "no more than fe, which is the total iron");
  return false;
}

}  // namespace

void check_ferrous_iron(const Draft& draft, Diagnostics& diagnostics) {
  const Scenario& scenario = draft.file.scenario;
  std::optional<Model> model;  // A power law may need the stream's routed flow.
  for (std::size_t index = 0; index < scenario.sources.size(); ++index) {
    const Source& source = scenario.sources[index];
    if (is_plainly_within(source)) continue;
    if (!model) model.emplace(scenario);
    // Background sources come last, and share one mistake.
    const bool is_background = source.id.starts_with("background:");
    const Place place = is_background ? draft.background_place : draft.sources.place_of(index);
    if (!check_each_day(*model, index, place, diagnostics) && is_background) return;
  }
}

}  // namespace loadline
