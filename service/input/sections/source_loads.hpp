// The ways in which a source's loads may be given.
#pragma once

#include <vector>

#include "service/input/sections/quality.hpp"

namespace loadline {

std::vector<const Field*> source_load_fields();

/// Those fields, with the ones of the pollutants that a scenario declares.
struct SourceLoadFields {
  explicit SourceLoadFields(const Scenario& scenario);
  /// This must outlive the result.
  Schema added_to(Schema schema) const;

  std::vector<Pollutant> pollutants;
  NamedFields quality;
  NamedFields a;
  NamedFields b;
  NamedFields file;
  NamedFields column;
};

PerPollutant<SourceLoad> read_source_loads(const Record& record, const SourceLoadFields& fields,
                                           bool has_water, const QualityContext& context, Draft& draft);

}  // namespace loadline
