// Fields that there is one of for each pollutant.
#pragma once

#include <map>
#include <string_view>
#include <vector>

#include "engine/watershed/source.hpp"
#include "service/input/sections/section.hpp"

namespace loadline {

/// Those that a source can give in any scenario, in the order of the enumeration.
std::span<const Pollutant> all_pollutants();
/// Those of them that an allocation can cut.
std::span<const Pollutant> cut_pollutants();
/// `built_in`, and then those that the scenario declares.
std::vector<Pollutant> with_declared(std::span<const Pollutant> built_in, const Scenario& scenario);
/// The pollutant that `value` names: one of `built_in`, or one that the scenario declares.
std::optional<Pollutant> read_pollutant(const Value& value, std::span<const Pollutant> built_in,
                                        const Scenario& scenario);
std::vector<std::string_view> pollutant_names(std::span<const Pollutant> pollutants = all_pollutants());
/// What must be on for the stream to carry it; none where nothing must.
std::optional<Process> process_of(Pollutant pollutant);

/// A field like `model` for each pollutant, named for it and then `suffix`.
PerPollutant<Field> pollutant_fields(const Field& model, std::string_view suffix = {});
/// As pollutant_fields, with the range of each one's concentration and, if `with_load`, of its load.
PerPollutant<Field> quality_fields(const Field& model, bool with_load, std::string_view suffix = {});
Schema with_fields(Schema schema, const PerPollutant<Field>& fields,
                   std::span<const Pollutant> pollutants = all_pollutants());
/// The range of a concentration, a count in water or a temperature.
Measure concentration_of(Pollutant pollutant);
/// The range of a load of mass, counts or heat.
Measure load_of(Pollutant pollutant);

/// The fields of pollutant_fields as one scenario has them: with those that it declares, by their names.
class NamedFields {
 public:
  /// `fields` must outlive this, and this any schema that it was added to.
  NamedFields(const PerPollutant<Field>& fields, const Scenario& scenario);

  const Field& operator[](Pollutant pollutant) const;
  /// Adds the fields of the declared pollutants.
  Schema added_to(Schema schema) const;

 private:
  const PerPollutant<Field>& fields_;
  std::map<Pollutant, Field> declared_;
};

/// The keys of `{a: , b: }`.
const Schema& power_law_schema();
const Field& power_law_exponent();
/// `value` is the map `{a: , b: }`.
SourceLoad read_power_law(const Value& value, Pollutant pollutant);

}  // namespace loadline
