// What the water of each land use carries, and what falls on all of them from the air.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "service/input/limits.hpp"
#include "service/input/sections/pollutant_fields.hpp"
#include "service/input/text.hpp"
#include "service/land/land_draft.hpp"

namespace loadline {
namespace {

constexpr double kUsualLossPerDay = 0.1;
constexpr std::string_view kInWaterForm = "a concentration, or twelve";

const Field kQualityUse{
    .name = "land_use", .form = "a land use's id", .required = true, .meaning = "Whose water it is."};
const Field kQualityPollutant{.name = "pollutant",
                              .form = "a pollutant's name",
                              .required = true,
                              .meaning = "Any that can be cut, or an ion of equilibrium chemistry."};
const Field kInSurface{.name = "surface", .form = kInWaterForm, .meaning = "In each path; none if left out."};
const Field kInInterflow{.name = "interflow", .form = kInWaterForm, .meaning = kInSurface.meaning};
const Field kInGroundwater{.name = "groundwater", .form = kInWaterForm, .meaning = kInSurface.meaning};
const Field kBuildUp{.name = "build_up",
                     .form = "a rate such as 0.2 lb/ac/d or 5e9 counts/ac/d, or twelve",
                     .meaning = "ACQOP: what gathers on the surface."};
const Field kBuildUpLimit{.name = "limit",
                          .form = "an amount such as 2 lb/ac, or twelve",
                          .meaning = "SQOLIM: the most that gathers; ten days' worth if left out."};
const Field kWashOff{.name = "wash_off",
                     .measures = {between(0.01, 100, "in/h").usually(0.05, 5)},
                     .fallback = "0.5 in/h",
                     .meaning = "WSQOP: the surface runoff that takes 90% in an hour."};
const Field kUsePotency{.name = "potency",
                        .measures = {between(0, 100, "%").usually(0, 20)},
                        .meaning = "In its sediment, in place of the sub-watershed's."};
const Schema kQualitySchema{"quality",
                            {&kQualityUse, &kQualityPollutant, &kInSurface, &kInInterflow, &kInGroundwater,
                             &kBuildUp, &kBuildUpLimit, &kWashOff, &kUsePotency, &notes_field()}};

const Field kWet{.name = "wet", .form = kInWaterForm, .meaning = "In rain. It is added to `surface`."};
const Field kDry{.name = "dry",
                 .form = "a rate such as 3 kg/ha/yr, or twelve",
                 .meaning = "It is added to `build_up`, and is lost at the same rate."};
const Schema kDepositionSchema{"deposition", {&kQualityPollutant, &kWet, &kDry, &notes_field()}};

Monthly read_in_water(const Value& value, Pollutant pollutant) {
  const Field field{.name = value.field().name, .measures = {concentration_of(pollutant)}};
  return value.as(field).monthly().value_or(Monthly{});
}

std::optional<Monthly> read_months_per_area(const Value& value, Pollutant pollutant, bool is_rate) {
  const std::vector<Value> items = value.items();
  if (items.empty() && !value.is_list()) return std::nullopt;
  if (value.is_list() && items.size() != 12)
    return value.reject("one value, or twelve from January to December");
  Monthly months{};
  for (std::size_t month = 0; month < months.size(); ++month) {
    const std::optional<double> amount = read_per_area(items[month % items.size()], pollutant, is_rate);
    if (!amount) return std::nullopt;
    months[month] = *amount;
  }
  return months;
}

BuildUp read_build_up(const Record& record, Pollutant pollutant) {
  const std::optional<Monthly> rates = read_months_per_area(record[kBuildUp], pollutant, true);
  const std::optional<Monthly> limits = read_months_per_area(record[kBuildUpLimit], pollutant, false);
  BuildUp build_up{rates.value_or(Monthly{}), all_year(kUsualLossPerDay),
                   record[kWashOff].number().value_or(1) * 1000 * 3600};
  if (limits && !record[kBuildUp].given()) record[kBuildUpLimit].reject("a build_up as well");
  for (std::size_t month = 0; rates && limits && month < rates->size(); ++month) {
    if ((*rates)[month] == 0) continue;
    const double days = (*limits)[month] / (*rates)[month];
    if (days < 1 - 1e-9) record[kBuildUpLimit].reject("at least one day's build_up");
    build_up.loss_per_day[month] = std::min(1.0, 1 / days);
  }
  return build_up;
}

std::optional<Pollutant> read_land_pollutant(const Record& record, Draft& draft) {
  const Value name = record[kQualityPollutant];
  const std::optional<Pollutant> pollutant = read_pollutant(name, land_pollutants(), draft.scenario());
  if (pollutant && process_of(*pollutant) && !draft.scenario().chemistry.equilibrium)
    name.warn("equilibrium chemistry as well; without that, this row has no effect");
  return pollutant;
}

void read_quality_row(const Record& record, LandDraft& land) {
  const std::optional<std::size_t> index = land.uses.resolve(record[kQualityUse]);
  const std::optional<Pollutant> pollutant = read_land_pollutant(record, land.draft);
  if (!pollutant) return;
  const LandQuality quality{.pollutant = *pollutant,
                            .surface_mg_l = read_in_water(record[kInSurface], *pollutant),
                            .interflow_mg_l = read_in_water(record[kInInterflow], *pollutant),
                            .groundwater_mg_l = read_in_water(record[kInGroundwater], *pollutant),
                            .build_up = read_build_up(record, *pollutant),
                            .potency = record[kUsePotency].number()};
  if (quality.potency && (*pollutant == Pollutant::tss || is_counted(*pollutant) || !can_be_cut(*pollutant)))
    record[kUsePotency].reject("a blank; only a mass that can be cut, other than tss, has a potency");
  if (!index) return;
  LandUse& use = land.landscape.uses[*index];
  if (std::ranges::count(use.qualities, *pollutant, &LandQuality::pollutant) > 0) {
    return record.error(fmt::format("a second row for {} on {}", land.draft.scenario().name_of(*pollutant),
                                    in_quotes(use.id)),
                        "one for each");
  }
  for (const Field* path : {&kInInterflow, &kInGroundwater}) {
    if (use.water.impervious && record[*path].given())
      record[*path].warn("a blank, as impervious land has no such flow");
  }
  use.qualities.push_back(quality);
}

void deposit(Pollutant pollutant, const Monthly& wet_mg_l, const Monthly& dry_g_m2_day, LandUse& use) {
  auto quality = std::ranges::find(use.qualities, pollutant, &LandQuality::pollutant);
  if (quality == use.qualities.end())
    quality = use.qualities.insert(
        quality, {.pollutant = pollutant, .build_up = {.loss_per_day = all_year(kUsualLossPerDay)}});
  for (std::size_t month = 0; month < wet_mg_l.size(); ++month) {
    quality->surface_mg_l[month] += wet_mg_l[month];
    quality->build_up.g_m2_day[month] += dry_g_m2_day[month];
  }
}

}  // namespace

std::span<const Pollutant> land_pollutants() {
  static const std::vector<Pollutant> pollutants = [] {
    std::vector<Pollutant> chosen;
    std::ranges::copy_if(all_pollutants(), std::back_inserter(chosen), [](Pollutant pollutant) {
      return can_be_cut(pollutant) || is_major_ion(pollutant);
    });
    return chosen;
  }();
  return pollutants;
}

const Schema& land_quality_schema() {
  return kQualitySchema;
}

const Schema& deposition_schema() {
  return kDepositionSchema;
}

std::optional<double> read_per_area(const Value& value, Pollutant pollutant, bool is_rate) {
  constexpr double kMostGM2 = 1e12;
  if (!value.text()) return std::nullopt;
  const std::optional<NumberAndUnit> written = split_quantity(value.raw());
  if (written && written->number == 0 && written->unit.empty()) return 0;
  const std::vector<std::string_view> parts = split_at(written ? written->unit : "", "/");
  const auto size_of = [&](std::size_t part, Dimension dimension) {
    const std::optional<Unit> unit = part < parts.size() ? find_unit(parts[part]) : std::nullopt;
    return unit && unit->dimension == dimension ? unit->to_base(1) : 0;
  };
  const double kg = size_of(0, is_counted(pollutant) ? Dimension::count : Dimension::mass);
  const double m2_days = size_of(1, Dimension::area) * (is_rate ? size_of(2, Dimension::duration) : 1);
  if (kg == 0 || m2_days == 0 || parts.size() != (is_rate ? 3 : 2)) {
    return value.reject(fmt::format("a number with its unit, such as {}{}",
                                    is_counted(pollutant) ? "5e9 counts/ac" : "2 kg/ha",
                                    is_rate ? "/d" : ""));
  }
  const double g_m2 = 1000 * written->number * kg / m2_days;
  if (g_m2 < 0 && pollutant != Pollutant::net_acidity) return value.reject("0 or more");
  if (std::abs(g_m2) > kMostGM2) return value.reject("an amount that land could hold");
  return g_m2;
}

void read_land_quality(const Value& rows, const Value& deposition, LandDraft& land) {
  for_each_record(rows, kQualitySchema, limits::kCategories * kPollutantCount,
                  [&](const Record& record) { read_quality_row(record, land); });
  std::set<Pollutant> deposited;
  for_each_record(deposition, kDepositionSchema, kPollutantCount, [&](const Record& record) {
    const std::optional<Pollutant> pollutant = read_land_pollutant(record, land.draft);
    if (!pollutant) return;
    if (!deposited.insert(*pollutant).second) record[kQualityPollutant].reject("each pollutant once");
    const Monthly wet_mg_l = read_in_water(record[kWet], *pollutant);
    const Monthly dry_g_m2_day = read_months_per_area(record[kDry], *pollutant, true).value_or(Monthly{});
    for (LandUse& use : land.landscape.uses) deposit(*pollutant, wet_mg_l, dry_g_m2_day, use);
  });
}

}  // namespace loadline
