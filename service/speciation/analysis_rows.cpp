// `speciate` on field analyses. A litre is taken as a kilogram of water.
#include <fmt/format.h>

#include <cmath>

#include "engine/speciation/analysis.hpp"
#include "service/input/text.hpp"
#include "service/speciation/speciation_job.hpp"

namespace loadline {
namespace {

using speciation::Component;

constexpr double kMgCaco3PerEquivalent = 1000 * speciation::kGramsCaco3PerEquivalent;
constexpr double kAssumedTemperatureC = 12;
/// Above this, ferric iron is too insoluble to be much of what passes a filter.
constexpr double kMostPhOfFerricWater = 3.5;
constexpr double kMostPhOfAluminumWater = 5;

Field ion_field(const char* name, std::string_view meaning = "Dissolved.") {
  return {.name = name, .measures = {between(0, 100'000, "mg/L")}, .meaning = meaning};
}

Field label_field(const char* name) {
  return {.name = name, .form = "text", .meaning = "Printed with the result. Without any, `id` is the line."};
}

struct AnalysisFields {
  std::array<Field, 5> labels{label_field("id"), label_field("case_id"), label_field("sample"),
                              label_field("station"), label_field("date")};
  Field ph{
      .name = "ph", .measures = {between(0, 14)}, .required = true, .meaning = "As measured in the field."};
  Field temperature{
      .name = "temperature", .measures = {between(-1, 60, "C").usually(0, 35)}, .meaning = "Of the water."};
  Field temp_c{.name = "temp_c", .measures = temperature.measures, .meaning = temperature.meaning};
  Field alkalinity{
      .name = "alkalinity", .measures = {between(-100'000, 100'000, "mg/L")}, .meaning = "As CaCO3."};
  Field acidity{.name = "acidity",
                .measures = alkalinity.measures,
                .meaning = "Hot peroxide acidity as CaCO3, which is net of alkalinity and may be negative."};
  Field net_acidity{.name = "net_acidity", .measures = alkalinity.measures, .meaning = acidity.meaning};
  Field fe = ion_field("fe", "Dissolved iron in both states.");
  Field fe2 = ion_field("fe2", "Its ferrous and ferric parts.");
  Field fe3 = ion_field("fe3", fe2.meaning);
  Field al = ion_field("al");
  Field mn = ion_field("mn");
  Field ca = ion_field("ca");
  Field mg = ion_field("mg");
  Field na = ion_field("na");
  Field k = ion_field("k");
  Field cl = ion_field("cl");
  Field so4 = ion_field("so4", "Dissolved, as SO4.");
  Field sulfate = ion_field("sulfate", so4.meaning);
  Field log_pco2{.name = "log_pco2_atm",
                 .measures = {between(-10, 1)},
                 .meaning = "The CO2 of air that the water is open to while it is dosed. Blank for closed."};
  Field target_ph{.name = "target_ph", .measures = {between(2, 12)}, .meaning = "In place of `--target-ph`."};
  Schema schema{"a field analysis",
                {&labels[0], &labels[1],  &labels[2], &labels[3],   &labels[4],    &ph,  &temperature,
                 &temp_c,    &alkalinity, &acidity,   &net_acidity, &fe,           &fe2, &fe3,
                 &al,        &mn,         &ca,        &mg,          &na,           &k,   &cl,
                 &so4,       &sulfate,    &log_pco2,  &target_ph,   &notes_field()}};
};

const AnalysisFields& analysis_fields() {
  static const AnalysisFields fields;
  return fields;
}

double mg_l_of(Component ion, double mol_kg) {
  return 1000 * speciation::kGramsPerMole[ion] * mol_kg;
}

class AnalysisRow {
 public:
  AnalysisRow(const Record& record, SpeciationJob& job) : record_(record), job_(job) {}

  void speciate(SpeciationSheet& sheet) {
    const Diagnostics& diagnostics = record_[notes_field()].reading().diagnostics;
    const std::size_t errors_before = diagnostics.error_count();
    const bool has_ph = read();
    if (!has_ph || diagnostics.error_count() != errors_before) return;
    choose_estimates();
    found_ = speciation::totals_from(job_.constants, analysis_);
    if (!found_.conflict.empty()) return report(Severity::error, found_.conflict);
    note_assumptions();
    warn_of_doubts();
    add_sample(sheet);
    add_doses(sheet);
    sheet.add_text("assumed", fmt::format("{}", fmt::join(assumed_, "; ")));
    sheet.end_row();
  }

 private:
  void report(Severity severity, const std::string& message) const {
    const Place place = record_.place();
    record_[notes_field()].reading().diagnostics.add({severity,
                                                      {std::string(place.file), place.line},
                                                      fmt::format("row {}: {}", in_quotes(name_), message)});
  }

  std::optional<double> either(const Field& field, const Field& synonym) const {
    if (!record_[field].given()) return record_[synonym].number();
    if (record_[synonym].given())
      record_[synonym].reject(fmt::format("either it or {}, which means the same", field.name));
    return record_[field].number();
  }

  void set(Component ion, std::optional<double> mg_l) {
    is_measured_[ion] = mg_l.has_value();
    analysis_.dissolved[ion] = mg_l.value_or(0) / mg_l_of(ion, 1);
  }

  bool read() {
    for (const Field& label : fields_.labels) {
      const std::optional<std::string_view> text = record_[label].id();
      if (text && name_.empty()) name_ = *text;
    }
    if (name_.empty()) name_ = std::to_string(record_.place().line);
    const std::optional<double> ph = record_[fields_.ph].number();
    analysis_.ph = ph.value_or(7);
    const std::optional<double> temperature = either(fields_.temperature, fields_.temp_c);
    analysis_.temperature_c = temperature.value_or(kAssumedTemperatureC);
    if (!temperature) assumed_.push_back(fmt::format("{} C", kAssumedTemperatureC));
    if (const auto mg_l = record_[fields_.alkalinity].number())
      analysis_.alkalinity_eq_kg = *mg_l / kMgCaco3PerEquivalent;
    if (const auto mg_l = either(fields_.acidity, fields_.net_acidity))
      analysis_.net_acidity_eq_kg = *mg_l / kMgCaco3PerEquivalent;
    read_iron();
    for (const auto& [ion, field] : {std::pair{Component::al, &fields_.al},
                                     {Component::mn, &fields_.mn},
                                     {Component::ca, &fields_.ca},
                                     {Component::mg, &fields_.mg},
                                     {Component::na, &fields_.na},
                                     {Component::k, &fields_.k},
                                     {Component::cl, &fields_.cl}})
      set(ion, record_[*field].number());
    set(Component::so4, either(fields_.so4, fields_.sulfate));
    air_log_pco2_ = record_[fields_.log_pco2].number();
    target_ph_ = record_[fields_.target_ph].number().value_or(job_.target_ph);
    return ph.has_value();
  }

  void read_iron() {
    const std::optional<double> iron = record_[fields_.fe].number();
    std::optional<double> ferrous = record_[fields_.fe2].number();
    std::optional<double> ferric = record_[fields_.fe3].number();
    const double parts = ferrous.value_or(0) + ferric.value_or(0);
    // Two methods may differ by a tenth.
    const double slack = 0.1 * iron.value_or(0) + 0.05;
    if (iron && (parts > *iron + slack || (ferrous && ferric && parts < *iron - slack)))
      report(Severity::error,
             fmt::format(
                 "found {:g} mg/L of fe2 and fe3 in {:g} mg/L of fe; expected parts that make up the whole",
                 parts, *iron));
    if (iron && !ferrous && !ferric) {
      const bool is_ferric = analysis_.ph < kMostPhOfFerricWater;
      (is_ferric ? ferric : ferrous) = iron;
      if (*iron > 0) assumed_.emplace_back(is_ferric ? "iron is ferric" : "iron is ferrous");
    }
    const std::optional<double> rest =
        iron ? std::optional(std::max(*iron - ferrous.value_or(0) - ferric.value_or(0), 0.0)) : std::nullopt;
    set(Component::fe2, ferrous ? ferrous : rest);
    set(Component::fe3, ferric ? ferric : rest);
  }

  std::optional<Component> first_unmeasured(std::initializer_list<Component> ions) const {
    for (const Component ion : ions) {
      if (!is_measured_[ion]) return ion;
    }
    return std::nullopt;
  }

  void choose_estimates() {
    using enum Component;
    analysis_.acid_metal =
        analysis_.ph < kMostPhOfAluminumWater ? first_unmeasured({al, fe2, mn}) : first_unmeasured({fe2, mn});
    analysis_.balancing_anion = first_unmeasured({so4});
    analysis_.balancing_cation = first_unmeasured({ca, mg, na});
  }

  bool is_estimated(const std::optional<Component>& ion) const {
    return ion && found_.as_sampled.dissolved[*ion] > 0;
  }

  /// In percent. None where an ion was chosen to make it 0.
  std::optional<double> charge_balance() const {
    if (is_estimated(analysis_.balancing_anion) || is_estimated(analysis_.balancing_cation))
      return std::nullopt;
    const double sum = found_.cations_eq_kg + found_.anions_eq_kg;
    return sum > 0 ? std::round(1e4 * (found_.cations_eq_kg - found_.anions_eq_kg) / sum) / 100 : 0;
  }

  void note_assumptions() {
    if (found_.basis == speciation::CarbonateBasis::acidity)
      assumed_.emplace_back("carbonate from the acidity");
    if (found_.basis == speciation::CarbonateBasis::co2_pressure)
      assumed_.push_back(fmt::format("carbonate as in air (log pCO2 {})", analysis_.log_pco2_atm));
    std::vector<std::string_view> absent;
    for (const Component ion : std::span(speciation::kComponents).subspan(2)) {
      if (is_measured_[ion]) continue;
      const std::string_view key = speciation::kComponentKeys[ion];
      if (!is_estimated(ion)) {
        absent.push_back(key);
        continue;
      }
      assumed_.push_back(fmt::format("{} {:.4g} mg/L from the {}", key,
                                     mg_l_of(ion, found_.as_sampled.dissolved[ion]),
                                     ion == analysis_.acid_metal ? "acidity" : "charge balance"));
    }
    if (!absent.empty()) assumed_.push_back("no " + one_of(absent));
  }

  void warn_of_doubts() const {
    const double imbalance_eq_kg = std::abs(found_.cations_eq_kg - found_.anions_eq_kg);
    if (const std::optional<double> balance = charge_balance();
        balance && std::abs(*balance) > 10 && imbalance_eq_kg > 2e-4)
      report(Severity::warning,
             fmt::format(
                 "found a charge balance of {:+.1f}%; expected one within 10%: an ion is wrong or missing",
                 *balance));
    if (!analysis_.net_acidity_eq_kg) return;
    const double measured = kMgCaco3PerEquivalent * *analysis_.net_acidity_eq_kg;
    const double computed = kMgCaco3PerEquivalent * speciation::net_acidity_of(found_.as_sampled.dissolved);
    // Many laboratories report a negative acidity as 0.
    if ((measured == 0 && computed < 0) || std::abs(measured - computed) < 10 + 0.2 * std::abs(computed))
      return;
    report(Severity::warning, fmt::format("found an acidity of {:g} mg/L as CaCO3; expected about {:.0f} "
                                          "from its pH, metals and alkalinity, on which the doses rest",
                                          measured, computed));
  }

  void add_sample(SpeciationSheet& sheet) const {
    bool is_labelled = false;
    for (const Field& label : fields_.labels) {
      if (!job_.table->find_column(label.name)) continue;
      sheet.add_text(label.name, record_[label].raw());
      is_labelled = true;
    }
    if (!is_labelled) sheet.add_text("id", name_);
    const speciation::Equilibrium& water = found_.as_sampled;
    sheet.add("ph", analysis_.ph);
    sheet.add("charge_balance (%)", charge_balance());
    sheet.add("ionic_strength", water.ionic_strength, 4);
    sheet.add("alkalinity (mg/L)", kMgCaco3PerEquivalent * speciation::alkalinity_of(water.dissolved), 5);
    sheet.add("net_acidity (mg/L)", kMgCaco3PerEquivalent * speciation::net_acidity_of(water.dissolved), 5);
    sheet.add("sample_log_pco2_atm",
              water.log_pco2_atm > speciation::kAbsentLog ? std::optional(water.log_pco2_atm) : std::nullopt,
              4);
    sheet.add_saturation(job_.constants, water);
  }

  speciation::Water water_to_treat() {
    speciation::Water water{found_.as_sampled.dissolved, analysis_.temperature_c, air_log_pco2_};
    const double ferrous = water.totals[Component::fe2];
    if (ferrous > 0 && !job_.oxidize) assumed_.emplace_back("ferrous iron is not oxidized by the doses");
    if (!job_.oxidize) return water;
    // Fe+2 + O2 / 4 + H+ = Fe+3 + H2O / 2
    water.totals[Component::fe2] = 0;
    water.totals[Component::fe3] += ferrous;
    water.totals[Component::h] -= ferrous;
    return water;
  }

  void add_doses(SpeciationSheet& sheet) {
    using enum speciation::Solid;
    using enum speciation::Reagent;
    const speciation::EquilibriumSolver& solver = job_.solver_for(job_.solids.value_or(speciation::SolidSet{
        ferrihydrite, job_.aluminum_solid, calcite, gypsum, pyrochroite, ferrous_hydroxide}));
    const speciation::Water water = water_to_treat();
    const auto dose_of = [&](speciation::Reagent reagent) {
      return speciation::dose_to_reach(solver, water, reagent, target_ph_);
    };
    const auto add = [&](std::string_view name, const speciation::Dose& dose, double value) {
      sheet.add(name, dose.reached ? std::optional(value) : std::nullopt, 5);
    };
    const auto mg_l = [](const speciation::Dose& dose, speciation::Reagent reagent) {
      return 1000 * speciation::grams_per_mole(reagent) * dose.mol_kg;
    };
    const speciation::Dose lime = dose_of(hydrated_lime);
    const speciation::Dose soda = dose_of(caustic);
    const speciation::Dose stone = dose_of(limestone);
    sheet.add("target_ph", target_ph_);
    add("hydrated_lime (mg/L)", lime, mg_l(lime, hydrated_lime));
    add("quicklime (mg/L)", lime, mg_l(lime, quicklime));
    add("caustic (mg/L)", soda, mg_l(soda, caustic));
    add("limestone (mg/L)", stone, mg_l(stone, limestone));
    sheet.add("limestone_stops_at_ph",
              !stone.reached && stone.treated.solved ? std::optional(stone.treated.ph) : std::nullopt, 4);
    const speciation::Amounts& left = lime.treated.dissolved;
    add("al_after_lime (mg/L)", lime, mg_l_of(Component::al, left[Component::al]));
    add("fe_after_lime (mg/L)", lime, mg_l_of(Component::fe2, left[Component::fe2] + left[Component::fe3]));
    add("mn_after_lime (mg/L)", lime, mg_l_of(Component::mn, left[Component::mn]));
    sheet.add_aluminum_setting(solver);
    if (!lime.reached || !soda.reached)
      report(
          Severity::warning,
          fmt::format(
              "found that {} cannot bring it to pH {:g}; expected a lower target, or water closed to the air",
              lime.reached ? "caustic" : "lime", target_ph_));
  }

  const AnalysisFields& fields_ = analysis_fields();
  const Record& record_;
  SpeciationJob& job_;
  std::string name_;
  speciation::Analysis analysis_;
  speciation::PerComponent<bool> is_measured_;
  std::optional<double> air_log_pco2_;
  double target_ph_ = 7;
  speciation::AnalysedWater found_;
  std::vector<std::string> assumed_;
};

}  // namespace

const Schema& analysis_schema() {
  return analysis_fields().schema;
}

void speciate_analysis(const Record& record, SpeciationJob& job, SpeciationSheet& sheet) {
  AnalysisRow(record, job).speciate(sheet);
}

}  // namespace loadline
