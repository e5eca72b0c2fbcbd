#include "service/input/sections/pollutant_fields.hpp"

namespace loadline {
namespace {

// Declared pollutants come last.
constexpr auto kPollutants = [] {
  std::array<Pollutant, kGivenPollutantCount> pollutants{};
  for (std::size_t index = 0; index < kGivenPollutantCount; ++index)
    pollutants[index] = static_cast<Pollutant>(index);
  return pollutants;
}();

// Only net acidity can be negative.
double least_for(Pollutant pollutant, double most) {
  return pollutant == Pollutant::net_acidity ? -most : 0;
}

const Field& power_law_coefficient() {
  static const Field field{.name = "a",
                           .measures = {concentration_of(Pollutant::net_acidity)},
                           .required = true,
                           .meaning = "The concentration at 1 m3/s. Only net acidity may be negative."};
  return field;
}

}  // namespace

std::span<const Pollutant> all_pollutants() {
  return std::span(kPollutants).first(static_cast<std::size_t>(Pollutant::declared_1));
}

std::span<const Pollutant> cut_pollutants() {
  using enum Pollutant;
  static constexpr std::array kCut{net_acidity, fe, al, mn, chloride, selenium, tss, fecal_coliform};
  return kCut;
}

std::vector<Pollutant> with_declared(std::span<const Pollutant> built_in, const Scenario& scenario) {
  std::vector<Pollutant> pollutants(built_in.begin(), built_in.end());
  for (const Pollutant pollutant : kPollutants) {
    if (!scenario.added[pollutant].name.empty()) pollutants.push_back(pollutant);
  }
  return pollutants;
}

std::optional<Pollutant> read_pollutant(const Value& value, std::span<const Pollutant> built_in,
                                        const Scenario& scenario) {
  const std::vector<Pollutant> pollutants = with_declared(built_in, scenario);
  Field field{.name = value.field().name};
  for (const Pollutant pollutant : pollutants) field.choices.push_back(scenario.name_of(pollutant));
  const std::optional<std::size_t> choice = value.as(field).choice();
  return choice ? std::optional(pollutants[*choice]) : std::nullopt;
}

std::vector<std::string_view> pollutant_names(std::span<const Pollutant> pollutants) {
  std::vector<std::string_view> names;
  names.reserve(pollutants.size());
  for (const Pollutant pollutant : pollutants) names.push_back(name_of(pollutant));
  return names;
}

std::optional<Process> process_of(Pollutant pollutant) {
  if (is_allocated(pollutant) || is_added(pollutant)) return std::nullopt;
  if (pollutant >= Pollutant::carbon) return Process::equilibrium;
  if (pollutant == Pollutant::fe2) return Process::ferrous_iron;
  return pollutant == Pollutant::oxygen ? Process::oxygen : Process::temperature;
}

Measure concentration_of(Pollutant pollutant) {
  if (pollutant == Pollutant::temperature) return between(0, 100, "C").usually(0, 45);
  if (pollutant == Pollutant::oxygen) return between(0, 100, "mg/L").usually(0, 20);
  if (is_counted(pollutant)) return between(0, 1e12, "counts/100mL").usually(0, 1e9);
  const bool runs_high = pollutant == Pollutant::net_acidity || whole_of(pollutant) == Pollutant::tss;
  const double usual_mg_l = pollutant == Pollutant::selenium ? 1 : runs_high ? 50'000 : 10'000;
  return between(least_for(pollutant, 1e6), 1e6, "mg/L")
      .usually(least_for(pollutant, usual_mg_l), usual_mg_l);
}

Measure load_of(Pollutant pollutant) {
  if (pollutant == Pollutant::temperature) return between(0, 1e8, "kW");
  if (is_counted(pollutant)) return between(0, 1e24, "counts/yr");
  return between(least_for(pollutant, 1e12), 1e12, "kg/yr").usually(least_for(pollutant, 1e9), 1e9);
}

NamedFields::NamedFields(const PerPollutant<Field>& fields, const Scenario& scenario) : fields_(fields) {
  for (const Pollutant pollutant : with_declared({}, scenario)) {
    Field& field = declared_[pollutant] = fields[pollutant];
    field.name.replace(0, name_of(pollutant).size(), scenario.name_of(pollutant));
  }
}

const Field& NamedFields::operator[](Pollutant pollutant) const {
  return is_declared(pollutant) ? declared_.at(pollutant) : fields_[pollutant];
}

Schema NamedFields::added_to(Schema schema) const {
  for (const auto& entry : declared_) schema.fields.push_back(&entry.second);
  return schema;
}

PerPollutant<Field> pollutant_fields(const Field& model, std::string_view suffix) {
  auto fields = PerPollutant<Field>::all(model);
  for (const Pollutant pollutant : kPollutants)
    fields[pollutant].name = std::string(name_of(pollutant)).append(suffix);
  return fields;
}

PerPollutant<Field> quality_fields(const Field& model, bool with_load, std::string_view suffix) {
  PerPollutant<Field> fields = pollutant_fields(model, suffix);
  for (const Pollutant pollutant : kPollutants) {
    fields[pollutant].measures.push_back(concentration_of(pollutant));
    if (with_load) fields[pollutant].measures.push_back(load_of(pollutant));
  }
  return fields;
}

Schema with_fields(Schema schema, const PerPollutant<Field>& fields, std::span<const Pollutant> pollutants) {
  for (const Pollutant pollutant : pollutants) schema.fields.push_back(&fields[pollutant]);
  return schema;
}

const Field& power_law_exponent() {
  static const Field field{.name = "b",
                           .measures = {between(-5, 5).usually(-2, 2)},
                           .required = true,
                           .meaning = "mg/L = a x Q^b, with Q in m3/s."};
  return field;
}

const Schema& power_law_schema() {
  static const Schema schema{"a power law", {&power_law_coefficient(), &power_law_exponent()}};
  return schema;
}

SourceLoad read_power_law(const Value& value, Pollutant pollutant) {
  const Record record(value, power_law_schema());
  const Field coefficient{.name = power_law_coefficient().name, .measures = {concentration_of(pollutant)}};
  return PowerLaw{.a = record[power_law_coefficient()].as(coefficient).number().value_or(0),
                  .b = record[power_law_exponent()].number().value_or(0)};
}

}  // namespace loadline
