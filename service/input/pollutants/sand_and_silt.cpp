// Sand and silt are parts of tss, and so together are never more, whatever forms the three are given in.
#include <fmt/core.h>

#include "engine/simulation/model.hpp"
#include "service/input/dates.hpp"
#include "service/input/sections/section.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

// The same amount in two units may differ in the last digits.
bool fits_within(double parts, double whole) {
  return parts <= whole * (1 + 1e-9);
}

// The one number that sizes `load`, if it has the pattern in time of `whole`.
std::optional<double> size_like(const SourceLoad& load, const SourceLoad& whole) {
  if (std::holds_alternative<NoLoad>(load)) return 0;
  if (load.index() != whole.index()) return std::nullopt;
  if (const auto* concentration = std::get_if<Concentration>(&load)) return concentration->mg_l;
  if (const auto* constant = std::get_if<ConstantLoad>(&load)) return constant->kg_yr;
  if (const auto* following = std::get_if<FlowFollowingLoad>(&load)) return following->mean_kg_yr;
  if (const auto* law = std::get_if<PowerLaw>(&load); law != nullptr && law->b == std::get<PowerLaw>(whole).b)
    return law->a;
  const auto* shared = std::get_if<SharedLoad>(&load);
  if (shared != nullptr && shared->kg_yr == std::get<SharedLoad>(whole).kg_yr) return shared->scale;
  return std::nullopt;
}

// The usual cases, which need no look at each day.
bool plainly_fits(const Source& source) {
  const SourceLoad& tss = source.loads[Pollutant::tss];
  const std::optional<double> sand = size_like(source.loads[Pollutant::sand], tss);
  const std::optional<double> silt = size_like(source.loads[Pollutant::silt], tss);
  return sand && silt && fits_within(*sand + *silt, size_like(tss, tss).value_or(0));
}

// False after a report.
bool check_solids_by_day(const Model& model, std::size_t source, Place place, Diagnostics& diagnostics) {
  PerPollutant<DailySeries> g_day;
  for (const Pollutant solid : {Pollutant::tss, Pollutant::sand, Pollutant::silt}) {
    g_day[solid].resize(model.calendar.days());
    model.source_load(source, solid, 1).fill({0, model.calendar.days()}, g_day[solid]);
  }
  for (std::size_t day = 0; day < model.calendar.days(); ++day) {
    const double parts_g = g_day[Pollutant::sand][day] + g_day[Pollutant::silt][day];
    if (fits_within(parts_g, g_day[Pollutant::tss][day])) continue;
    diagnostics.error(
        place,
        fmt::format("more sand and silt than tss from source {} on {}: {:.4g} against {:.4g} kg/d",
                    in_quotes(model.scenario.sources[source].id),
                    format_date(model.scenario.period.date_of(day)), parts_g / 1000,
                    g_day[Pollutant::tss][day] / 1000),
        "no more than tss, which is all the suspended solids");
    return false;
  }
  return true;
}

}  // namespace

void check_sand_and_silt(const Draft& draft, Diagnostics& diagnostics) {
  const Scenario& scenario = draft.file.scenario;
  std::optional<Model> model;  // A power law may need the stream's routed flow.
  for (std::size_t index = 0; index < scenario.sources.size(); ++index) {
    const Source& source = scenario.sources[index];
    if (plainly_fits(source)) continue;
    if (!model) model.emplace(scenario);
    // Background sources come last, and share one mistake.
    const bool is_background = source.id.starts_with("background:");
    const Place place = is_background ? draft.background_place : draft.sources.place_of(index);
    if (!check_solids_by_day(*model, index, place, diagnostics) && is_background) return;
  }
}

}  // namespace loadline
