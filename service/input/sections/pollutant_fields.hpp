// Fields that there is one of for each pollutant.
#pragma once

#include <string_view>
#include <vector>

#include "engine/watershed/source.hpp"
#include "service/input/sections/section.hpp"

namespace loadline {

/// Those that a source can give, in the order of the enumeration.
std::span<const Pollutant> all_pollutants();
std::vector<std::string_view> pollutant_names(std::span<const Pollutant> pollutants = all_pollutants());
/// What must be on for the stream to carry it; none for those of a TMDL.
std::optional<Process> process_of(Pollutant pollutant);

/// A field like `model` for each pollutant, named for it and then `suffix`.
PerPollutant<Field> pollutant_fields(const Field& model, std::string_view suffix = {});
/// As pollutant_fields, with the range of each one's concentration and, if `with_load`, of its load.
PerPollutant<Field> quality_fields(const Field& model, bool with_load, std::string_view suffix = {});
Schema with_fields(Schema schema, const PerPollutant<Field>& fields,
                   std::span<const Pollutant> pollutants = all_pollutants());
/// The range of a concentration, or of a temperature.
Measure concentration_of(Pollutant pollutant);

/// The keys of `{a: , b: }`.
const Schema& power_law_schema();
const Field& power_law_exponent();
/// `value` is the map `{a: , b: }`.
SourceLoad read_power_law(const Value& value, Pollutant pollutant);

}  // namespace loadline
