// Loads set aside for future growth. They are sources, so that every simulation has them in use, and they
// have no water, so that the stream never depends on them for dilution.
#include <fmt/core.h>

#include <algorithm>

#include "engine/watershed/calendar.hpp"
#include "service/input/limits.hpp"
#include "service/input/sections/policy_fields.hpp"
#include "service/input/sections/pollutant_fields.hpp"

namespace loadline {
namespace {

const Field kReserve{.name = "reserve", .form = kRowsForm, .meaning = "Loads set aside for future growth."};
const Field kReserveReaches{.name = "reaches",
                            .form = "a list of ids and tags",
                            .meaning = "Each gets this reserve, at its head; all if left out."};
const Field kReserveLand{
    .name = "land",
    .measures = {above(0, 100, "%")},
    .needs_unit = true,
    .meaning = "The share of the reach's land that may be disturbed. Needed with a concentration."};
const PerPollutant<Field> kReserveLoads =
    level_fields({.measures = {between(0, 1e6, "mg/L"), between(0, 1e12, "kg/yr")},
                  .meaning = "Added to the runoff of that land; or a steady load."});
const Schema kReserveSchema = [] {
  Schema schema =
      with_fields({"reserve", {&kReserveReaches, &kReserveLand}}, kReserveLoads, cut_pollutants());
  schema.fields.push_back(&notes_field());
  return schema;
}();

// By reach: the mean runoff, over the judged days, of its own land and that of its sources.
std::vector<double> land_runoff_m3_s(const Scenario& scenario) {
  std::vector<double> land_m2(scenario.reaches.size());
  for (const Source& source : scenario.sources) {
    const auto* land = std::get_if<LandRunoff>(&source.water);
    if (land != nullptr && source.id != "background:" + scenario.reaches[source.reach].id)
      land_m2[source.reach] += land->area_m2;
  }
  const Calendar calendar(scenario.period);
  std::vector<double> runoff_m3_s(scenario.reaches.size());
  for (std::size_t index = 0; index < runoff_m3_s.size(); ++index) {
    const Reach& reach = scenario.reaches[index];
    const DailySeries& runoff_m_s = scenario.gauges[reach.gauge].runoff_m_s;
    if (!runoff_m_s.empty())
      runoff_m3_s[index] = (reach.area_m2 + land_m2[index]) * calendar.judged_mean(runoff_m_s);
  }
  return runoff_m3_s;
}

struct ReserveRow {
  std::vector<std::size_t> reaches;
  double land_share = 0;
  PerPollutant<std::optional<Quantity>> amounts;
};

ReserveRow read_reserve_row(const Record& record, const NamedFields& amounts, const Draft& draft) {
  const Value land = record[kReserveLand];
  ReserveRow row{read_judged_reaches(record[kReserveReaches], draft), land.number().value_or(0)};
  if (land.given() && !draft.has_runoff) land.reject("a gauge or runoff in hydrology, for that land");
  bool has_amount = false;
  for (const Pollutant pollutant : with_declared(cut_pollutants(), draft.file.scenario)) {
    const Value value = record[amounts[pollutant]];
    has_amount = has_amount || value.given();
    row.amounts[pollutant] = value.quantity();
    if (!row.amounts[pollutant] || row.amounts[pollutant]->value == 0) continue;
    if ((row.amounts[pollutant]->dimension == load_of(pollutant).dimension) == land.given())
      value.reject(land.given() ? "a concentration, since the row has land"
                                : "a load such as 100 kg/yr, or a share of land beside it");
  }
  if (!has_amount && !record.has_unknown_key())
    record.error("a reserve of nothing", "net_acidity, fe, al or mn, or another pollutant that is allocated");
  return row;
}

PerPollutant<SourceLoad> reserved_loads(const ReserveRow& row, double runoff_m3_s) {
  PerPollutant<SourceLoad> loads;
  for (std::size_t index = 0; index < kGivenPollutantCount; ++index) {
    const auto pollutant = static_cast<Pollutant>(index);
    if (!row.amounts[pollutant]) continue;
    const double amount = row.amounts[pollutant]->value;
    if (row.land_share > 0) {
      loads[pollutant] =
          FlowFollowingLoad{amount * row.land_share * runoff_m3_s * kSecondsPerDay * kKgYrPerGDay};
    } else {
      loads[pollutant] = ConstantLoad{amount};
    }
  }
  return loads;
}

void add_reserve_sources(const std::vector<ReserveRow>& rows, Scenario& scenario) {
  const std::vector<double> runoff_m3_s = land_runoff_m3_s(scenario);
  scenario.categories.push_back({.id = kReserve.name, .kind = CategoryKind::reserve});
  for (std::size_t index = 0; index < rows.size(); ++index) {
    for (const std::size_t reach : rows[index].reaches) {
      if (rows[index].land_share > 0 && runoff_m3_s[reach] <= 0) continue;
      scenario.sources.push_back({.id = fmt::format("reserve:{}:{}", index + 1, scenario.reaches[reach].id),
                                  .reach = reach,
                                  .category = scenario.categories.size() - 1,
                                  .loads = reserved_loads(rows[index], runoff_m3_s[reach])});
    }
  }
}

void read_reserve(const Record& top, Draft& draft) {
  const Value all = top[kReserve];
  std::vector<ReserveRow> rows;
  std::size_t sources = draft.scenario().sources.size();
  const NamedFields amounts(kReserveLoads, draft.scenario());
  for_each_record(all, amounts.added_to(kReserveSchema), limits::kReaches, [&](const Record& record) {
    if (sources > limits::kSources) return;
    sources += rows.emplace_back(read_reserve_row(record, amounts, draft)).reaches.size();
    if (sources > limits::kSources)
      record.error(
          "too many reserves",
          fmt::format("at most {} sources, with one for each reserve in each reach", limits::kSources));
  });
  if (rows.empty()) return;
  const auto is_taken = [](const Source& source) { return source.id.starts_with("reserve:"); };
  if (draft.categories.find(kReserve.name) || std::ranges::any_of(draft.scenario().sources, is_taken))
    all.reject("no category named 'reserve' beside it, and no source whose id starts with 'reserve:'");
  if (all.reading().diagnostics.error_count() == 0) add_reserve_sources(rows, draft.scenario());
}

}  // namespace

const Section kReserveSection{{&kReserve}, {&kReserveSchema}, read_reserve};

}  // namespace loadline
