// Ferrous iron is a part of total iron, and sand and silt of tss. Parts are never more than their whole,
// whatever forms they are given in.
#include <fmt/core.h>

#include <algorithm>

#include "engine/simulation/model.hpp"
#include "service/input/dates.hpp"
#include "service/input/sections/section.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

struct PartsOfWhole {
  Pollutant whole;
  PollutantSet parts;
  std::string_view parts_text;
  std::string_view whole_text;
};

constexpr std::array kWholes{
    PartsOfWhole{Pollutant::fe, {Pollutant::fe2}, "fe2", "the total iron"},
    PartsOfWhole{
        Pollutant::tss, {Pollutant::sand, Pollutant::silt}, "sand and silt", "all the suspended solids"}};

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
bool plainly_fits(const Source& source, const PartsOfWhole& rule) {
  const SourceLoad& whole = source.loads[rule.whole];
  double parts = 0;
  for (const Pollutant part : rule.parts) {
    const std::optional<double> size = size_like(source.loads[part], whole);
    if (!size) return false;
    parts += *size;
  }
  return fits_within(parts, size_like(whole, whole).value_or(0));
}

DailySeries daily_g(const Model& model, std::size_t source, PollutantSet pollutants) {
  DailySeries sum_g(model.calendar.days());
  DailySeries g_day(sum_g.size());
  for (const Pollutant pollutant : pollutants) {
    model.source_load(source, pollutant, 1).fill({0, g_day.size()}, g_day);
    std::ranges::transform(sum_g, g_day, sum_g.begin(), std::plus{});
  }
  return sum_g;
}

// False after a report.
bool check_each_day(const Model& model, std::size_t source, const PartsOfWhole& rule, Place place,
                    Diagnostics& diagnostics) {
  const DailySeries parts_g = daily_g(model, source, rule.parts);
  const DailySeries whole_g = daily_g(model, source, {rule.whole});
  const auto [parts, whole] = std::ranges::mismatch(parts_g, whole_g, fits_within);
  if (parts == parts_g.end()) return true;
  const Date date = model.scenario.period.start + static_cast<int>(parts - parts_g.begin());
  diagnostics.error(
      place,
      fmt::format("more {} than {} from source {} on {}: {:.4g} against {:.4g} kg/d", rule.parts_text,
                  name_of(rule.whole), in_quotes(model.scenario.sources[source].id), format_date(date),
                  *parts / 1000, *whole / 1000),
      fmt::format("no more than {}, which is {}", name_of(rule.whole), rule.whole_text));
  return false;
}

}  // namespace

void check_parts(const Draft& draft, Diagnostics& diagnostics) {
  const Scenario& scenario = draft.file.scenario;
  std::optional<Model> model;  // A power law may need the stream's routed flow.
  for (const PartsOfWhole& rule : kWholes) {
    for (std::size_t index = 0; index < scenario.sources.size(); ++index) {
      const Source& source = scenario.sources[index];
      if (plainly_fits(source, rule)) continue;
      if (!model) model.emplace(scenario);
      // Background sources come last, and share one mistake.
      const bool is_background = source.id.starts_with("background:");
      const Place place = is_background ? draft.background_place : draft.sources.place_of(index);
      if (!check_each_day(*model, index, rule, place, diagnostics) && is_background) break;
    }
  }
}

}  // namespace loadline
