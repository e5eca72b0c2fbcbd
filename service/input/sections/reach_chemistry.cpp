#include "service/input/sections/reach_chemistry.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "service/input/limits.hpp"

namespace loadline {
namespace {

// Built on first use, as another file's schema lists them.
struct ChemistryFields {
  Field ph_a{.name = "ph_a",
             .measures = {between(1, 13)},
             .fallback = "6.5",
             .meaning = "The pH at zero net acidity."};
  Field ph_b{.name = "ph_b",
             .measures = {between(-1, -1e-6).usually(-0.2, -0.001)},
             .fallback = "-0.02",
             .meaning = "pH = a x max(1, A^2)^(b x sign A), with A the net acidity in mg/L."};
  Field ph_curve{.name = "ph_curve",
                 .form = "a list of [net acidity, pH] pairs, or a table's path",
                 .meaning = "Paired points, in place of `ph_a` and `ph_b`."};
  Field al_rate{
      .name = "al_rate",
      .measures = {between(-1e6, 1e6)},
      .fallback = "0",
      .meaning =
          "Aluminum precipitation, TAMDL's a7; 0 for none. As in TAMDL, below 0 means `al_solubility`."};
  Field al_solubility{.name = "al_solubility",
                      .form = "true or false",
                      .meaning = "Holds aluminum to its solubility (eq. 12), in place of a rate."};
  Field mn_rate{.name = "mn_rate",
                .measures = {between(0, 1e20)},
                .fallback = "0",
                .meaning = "Manganese oxidation, TAMDL's a6 in L4/(mg4 d); 0 for none."};
  Field bacteria{.name = "bacteria",
                 .measures = {between(0, 1e5, "mg/L").usually(0, 2000)},
                 .fallback = "0",
                 .meaning = "The dry mass of iron-oxidizing bacteria (eq. 4)."};
  Field limestone_rate{.name = "limestone_rate",
                       .measures = {between(0, 1e6, "1/d")},
                       .fallback = "0",
                       .meaning = "How fast limestone in the channel takes up acidity (eq. 26); 0 for none."};
  Field sediment_demand{.name = "sediment_oxygen_demand",
                        .measures = {between(0, 1000, "g/m2/d").usually(0, 30)},
                        .fallback = "0",
                        .meaning = "Of the bed, where oxygen is simulated (eq. 13)."};
  Field limestone_area{.name = "limestone_area",
                       .measures = {between(0, 1e4).usually(0, 100)},
                       .fallback = "0",
                       .meaning =
                           "This and the next five serve [equilibrium chemistry](equilibrium.md). The "
                           "limestone's surface, for each m2 of bed."};
  Field limestone_mass{.name = "limestone_mass",
                       .measures = {above(0, 1e12, "kg")},
                       .meaning = "In the reach at the start. If left out, it never runs out."};
  Field clay{.name = "clay_exchange",
             .measures = {between(0, 1000).usually(0, 5)},
             .fallback = "0",
             .meaning = "The exchange capacity of suspended clay, in meq for each litre of water."};
  Field microbial{.name = "microbial_oxidation",
                  .measures = {between(0, 1e4, "1/d")},
                  .fallback = "0",
                  .meaning = "Of ferrous iron. The literature's rate is 0.282 1/h."};
  Field reaeration{.name = "reaeration_factor",
                   .measures = {between(0, 1000).usually(0, 10)},
                   .fallback = "1",
                   .meaning = "Times the rate at which CO2 is exchanged."};
  Field lake_wind{.name = "lake_wind",
                  .measures = {between(0, 50, "m/s")},
                  .meaning = "Makes the reach a lake, which this wind aerates."};

  Field net_acidity{.name = "net_acidity",
                    .measures = {between(-1e6, 1e6, "mg/L")},
                    .required = true,
                    .meaning = "Each once, in any order."};
  Field ph{.name = "ph",
           .measures = {between(0, 14)},
           .required = true,
           .meaning = "It never rises with acidity."};
  Schema point{"a pH curve", {&net_acidity, &ph, &notes_field()}};
};

const ChemistryFields& keys() {
  static const ChemistryFields all;
  return all;
}

struct WrittenPoint {
  PhPoint point;
  Place place;
};

// None if any has a mistake.
std::optional<std::vector<WrittenPoint>> written_points(const Value& curve) {
  std::vector<WrittenPoint> points;
  const auto add = [&](const Value& net_acidity, const Value& ph) {
    points.push_back({{net_acidity.number().value_or(0), ph.number().value_or(0)}, ph.place()});
  };
  const Diagnostics& diagnostics = curve.reading().diagnostics;
  const std::size_t errors_before = diagnostics.error_count();
  const std::vector<Value> items = curve.items();
  if (items.size() > limits::kPointsOfAPhCurve)
    return curve.reject(fmt::format("at most {} points", limits::kPointsOfAPhCurve));
  bool complete = true;
  if (std::ranges::any_of(items, &Value::is_list)) {
    for (const Value& item : items) {
      const std::vector<Value> pair = item.items();
      if (pair.size() != 2) return item.reject("a pair such as [50, 4.5]: a net acidity and its pH");
      add(pair[0].as(keys().net_acidity), pair[1].as(keys().ph));
    }
  } else {
    complete = for_each_record(curve, keys().point, limits::kPointsOfAPhCurve,
                               [&](const Record& row) { add(row[keys().net_acidity], row[keys().ph]); });
  }
  if (!complete || diagnostics.error_count() > errors_before) return std::nullopt;
  return points;
}

// In order of acidity.
std::vector<PhPoint> read_points(const Value& curve) {
  std::optional<std::vector<WrittenPoint>> written = written_points(curve);
  if (!written) return {};
  std::ranges::stable_sort(*written, {},
                           [](const WrittenPoint& each) { return each.point.net_acidity_mg_l; });
  std::vector<PhPoint> points;
  for (const auto& [point, place] : *written) {
    if (!points.empty() &&
        (point.net_acidity_mg_l == points.back().net_acidity_mg_l || point.ph > points.back().ph)) {
      curve.reading().diagnostics.error(
          place,
          fmt::format("pH {:g} at a net acidity of {:g} mg/L, and pH {:g} at {:g}", point.ph,
                      point.net_acidity_mg_l, points.back().ph, points.back().net_acidity_mg_l),
          "each net acidity once, and a pH that never rises with it");
      return {};
    }
    points.push_back(point);
  }
  if (points.size() < 2) curve.reject("at least two points");
  return points;
}

bool gives_a_or_b(const Record& record) {
  return record.written(keys().ph_a) || record.written(keys().ph_b);
}

// Those that the record itself holds.
std::vector<PhPoint> points_of(const Record& record, const ChemistrySettings& settings) {
  const std::optional<Value> curve = record.written(keys().ph_curve);
  if (!curve) return {};
  if (gives_a_or_b(record)) curve->reject("either ph_curve, or ph_a and ph_b");
  if (settings.protons_add_acidity)
    curve->reject("ph_a and ph_b, which protons_add_acidity (eq. 18) is written in");
  return read_points(*curve);
}

// None where the record itself does not say.
std::optional<bool> is_at_solubility(const Record& record) {
  const std::optional<Value> rate = record.written(keys().al_rate);
  const std::optional<Value> flag = record.written(keys().al_solubility);
  const std::optional<bool> said = flag ? flag->flag() : std::nullopt;
  if (!rate) return said;
  const double number = rate->number().value_or(0);
  if (said && number != 0 && *said != (number < 0)) {
    rate->reject(*said ? "a blank, as al_solubility is true" : "0 or more, as al_solubility is false");
  }
  return said.value_or(number < 0);
}

}  // namespace

std::vector<const Field*> reach_chemistry_fields() {
  const ChemistryFields& all = keys();
  return {&all.ph_a,           &all.ph_b,     &all.ph_curve,       &all.al_rate,         &all.al_solubility,
          &all.mn_rate,        &all.bacteria, &all.limestone_rate, &all.sediment_demand, &all.limestone_area,
          &all.limestone_mass, &all.clay,     &all.microbial,      &all.reaeration,      &all.lake_wind};
}

const Schema& ph_point_schema() {
  return keys().point;
}

ReachChemistryReader::ReachChemistryReader(const Record& defaults, Draft& draft)
    : defaults_(defaults), draft_(draft), default_points_(points_of(defaults, draft.scenario().chemistry)) {
  is_at_solubility(defaults);
}

// A reach's own form of curve comes before the default's.
PhCurve ReachChemistryReader::read_ph_curve(const Record& record) const {
  PhCurve curve{.a = record.get(keys().ph_a, &defaults_).number().value_or(0),
                .b = record.get(keys().ph_b, &defaults_).number().value_or(0),
                .points = points_of(record, draft_.scenario().chemistry)};
  if (!record.written(keys().ph_curve) && !gives_a_or_b(record)) curve.points = default_points_;
  return curve;
}

void ReachChemistryReader::read_aluminum(const Record& record, Reach& reach) const {
  const std::optional<bool> own = is_at_solubility(record);
  reach.al_at_solubility = own ? *own : is_at_solubility(defaults_).value_or(false);
  const double rate = record.get(keys().al_rate, &defaults_).number().value_or(0);
  reach.al_rate = reach.al_at_solubility ? 0 : std::max(rate, 0.0);
}

void ReachChemistryReader::read(const Record& record, Reach& reach) const {
  const auto number = [&](const Field& field, std::optional<Process> needed = std::nullopt) {
    const Value value = record.get(field, &defaults_);
    const double amount = value.number().value_or(0);
    if (needed && amount > 0) draft_.note_need(value, *needed);
    return amount;
  };
  const auto note = [&](std::initializer_list<const Field*> fields, Process needed) {
    for (const Field* field : fields) draft_.note_need(record.get(*field, &defaults_), needed);
  };
  const ChemistryFields& all = keys();
  if (draft_.scenario().chemistry.equilibrium)
    note({&all.al_rate, &all.al_solubility, &all.mn_rate, &all.bacteria, &all.limestone_rate},
         Process::empirical);
  note({&all.limestone_area, &all.limestone_mass, &all.clay, &all.microbial, &all.reaeration, &all.lake_wind},
       Process::equilibrium);
  reach.minerals = {.limestone_area = number(all.limestone_area),
                    .limestone_kg = number(all.limestone_mass),
                    .clay_eq_l = number(all.clay) / 1000,
                    .microbial_oxidation_per_day = number(all.microbial),
                    .reaeration_factor = number(all.reaeration),
                    .lake_wind_m_s = record.get(all.lake_wind, &defaults_).number()};
  reach.ph_curve = read_ph_curve(record);
  read_aluminum(record, reach);
  reach.mn_rate = number(keys().mn_rate);
  reach.bacteria_mg_l = number(keys().bacteria, Process::ferrous_iron);
  reach.limestone_rate_per_day = number(keys().limestone_rate);
  reach.sediment_demand_g_m2_day = number(keys().sediment_demand, Process::oxygen);
}

}  // namespace loadline
