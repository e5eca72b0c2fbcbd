// `speciate` on rows of component totals.
#include <deque>

#include "service/input/text.hpp"
#include "service/speciation/speciation_job.hpp"
#include "service/speciation/thermodynamics_table.hpp"

namespace loadline {
namespace {

using speciation::Component;

/// Those whose dissolved amounts are printed, in order.
constexpr std::array kPrintedComponents{Component::al, Component::fe3, Component::fe2, Component::mn,
                                        Component::ca, Component::so4, Component::co3};

struct TotalsFields {
  Field id{.name = "case_id", .form = "text", .meaning = "Printed with the result. By default, the line."};
  Field temperature{.name = "temp_c", .measures = {between(-1, 60, "C").usually(0, 35)}, .fallback = "25"};
  Field log_pco2{.name = "log_pco2_atm", .measures = {between(-10, 1)}};
  Field solids{.name = "allowed_solids", .form = "solids, separated by semicolons"};
  Field clay{.name = "clay_eq_kg", .measures = {between(0, 5)}, .fallback = "0"};
  speciation::PerComponent<Field> totals;
  std::deque<Field> unread;
  Schema schema{"a row of totals", {&id, &temperature, &log_pco2, &solids, &clay, &notes_field()}};

  TotalsFields() {
    for (const Component component : speciation::kComponents) {
      const bool is_proton = component == Component::h;
      totals[component] = {.name = "tot_" + std::string(speciation::kComponentKeys[component]),
                           .measures = {between(is_proton ? -10 : 0, 10).usually(-1, 1)},
                           .fallback = is_proton ? "" : "0",
                           .required = is_proton};
      schema.fields.push_back(&totals[component]);
    }
    // Labels, and the results of another program, may stand beside the inputs.
    for (const char* name : {"kind", "water_id", "amd_fraction", "reagent", "dose_mol_kg", "ph",
                             "ionic_strength", "alkalinity_eq_kg", "co2_uptake"})
      unread.push_back({.name = name});
    for (const Component component : kPrintedComponents)
      unread.push_back({.name = "diss_" + std::string(speciation::kComponentKeys[component])});
    for (const speciation::Formation& solid : speciation::default_thermodynamics().solids)
      unread.push_back({.name = "solid_" + column_key_of(solid)});
    for (const Field& field : unread) schema.fields.push_back(&field);
  }
};

const TotalsFields& totals_fields() {
  static const TotalsFields fields;
  return fields;
}

void add_components(std::string_view prefix, const speciation::Amounts& amounts,
                    std::span<const Component> components, SpeciationSheet& sheet) {
  for (const Component component : components)
    sheet.add(std::string(prefix).append(speciation::kComponentKeys[component]), amounts[component]);
}

}  // namespace

const Schema& totals_schema() {
  return totals_fields().schema;
}

void speciate_totals(const Record& record, SpeciationJob& job, SpeciationSheet& sheet) {
  const TotalsFields& fields = totals_fields();
  const Value id = record[fields.id];
  const std::size_t errors_before = id.reading().diagnostics.error_count();
  const std::string name(id.id().value_or(std::to_string(record.place().line)));
  speciation::Water water{.temperature_c = record[fields.temperature].number().value_or(25),
                          .log_pco2_atm = record[fields.log_pco2].number(),
                          .clay_eq_kg = record[fields.clay].number().value_or(0)};
  for (const Component component : speciation::kComponents)
    water.totals[component] = record[fields.totals[component]].number().value_or(0);
  // A blank in the column allows none.
  const speciation::SolidSet usual =
      job.table->find_column(fields.solids.name)
          ? speciation::SolidSet{}
          : speciation::SolidSet{speciation::Solid::ferrihydrite, job.aluminum_solid};
  const speciation::SolidSet listed = read_solids(record[fields.solids], job.constants).value_or(usual);
  if (id.reading().diagnostics.error_count() != errors_before) return;

  const speciation::EquilibriumSolver& solver = job.solver_for(job.solids.value_or(listed));
  const speciation::Equilibrium result = solver.solve(water);
  if (!result.solved)
    return record.error("no equilibrium for row " + in_quotes(name),
                        "totals in mol/kg that leave an ionic strength well under 5");
  sheet.add_text("case_id", name);
  sheet.add("ph", result.ph);
  sheet.add("ionic_strength", result.ionic_strength);
  sheet.add("alkalinity_eq_kg", speciation::alkalinity_of(result.dissolved));
  add_components("diss_", result.dissolved, kPrintedComponents, sheet);
  for (std::size_t solid = 0; solid < job.constants.solids.size(); ++solid)
    sheet.add("solid_" + column_key_of(job.constants.solids[solid]), result.solids.values[solid]);
  sheet.add("co2_uptake", result.co2_uptake);
  if (job.sorption) add_components("sorbed_", result.sorbed, speciation::kComponents, sheet);
  if (job.table->find_column(fields.clay.name))
    add_components("exchanged_", result.exchanged, speciation::kComponents, sheet);
  sheet.add_saturation(job.constants, result);
  sheet.add_aluminum_setting(solver);
  sheet.end_row();
}

}  // namespace loadline
