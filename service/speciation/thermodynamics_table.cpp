#include "service/speciation/thermodynamics_table.hpp"

#include <fmt/core.h>

#include <set>

#include "service/input/record.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

struct ConstantFields {
  Field name{.name = "name",
             .form = "text",
             .required = true,
             .meaning = "A built-in name replaces that row, and must keep its components."};
  Field kind{.name = "kind",
             .choices = {speciation::kConstantKinds.begin(), speciation::kConstantKinds.end()},
             .required = true,
             .meaning = "`weak` and `strong` are the sites of iron oxide."};
  Field formed_from{
      .name = "formed_from",
      .form = "a sum of components, such as Al+3 + 3 H2O - 3 H+",
      .required = true,
      .meaning = "With a space on each side of a sign. `site` stands for a site on iron oxide."};
  Field log_k{.name = "log_k",
              .measures = {between(-200, 200)},
              .required = true,
              .meaning = "Of formation at 25 C: for a solid, minus the log of its solubility product."};
  Field delta_h{.name = "delta_h",
                .measures = {between(-2000, 2000)},
                .fallback = "0",
                .meaning = "Of formation, in kJ/mol."};
  Field ion_size{.name = "ion_size",
                 .measures = {between(0, 20)},
                 .meaning = "In angstroms, for the Debye-Huckel equation. Blank for Davies's."};
  Field source{.name = "source", .form = "text", .meaning = "Where the numbers are from; not read."};
  Schema schema{"a constant", {&name, &kind, &formed_from, &log_k, &delta_h, &ion_size, &source}};
};

const ConstantFields& constant_fields() {
  static const ConstantFields fields;
  return fields;
}

void read_constant(const Record& record, std::set<std::string>& seen, speciation::Thermodynamics& constants) {
  const ConstantFields& fields = constant_fields();
  const Diagnostics& diagnostics = record[fields.source].reading().diagnostics;
  const std::size_t errors_before = diagnostics.error_count();
  const std::optional<std::string_view> name = record[fields.name].id();
  const std::optional<std::size_t> kind = record[fields.kind].choice();
  const std::optional<double> log_k = record[fields.log_k].number();
  const Value formula = record[fields.formed_from];
  speciation::DissolvedSpecies row;
  row.delta_h_kj_mol = record[fields.delta_h].number().value_or(0);
  row.ion_size_angstrom = record[fields.ion_size].number();
  if (formula.text() && !speciation::read_formula(formula.raw(), row))
    formula.reject("a sum such as Al+3 + 3 H2O - 3 H+, of H2O and " +
                   one_of(speciation::kComponentFormulas.values));
  if (!name || !kind || !log_k || !formula.text() || diagnostics.error_count() != errors_before) return;

  row.name = *name;
  row.log_k = *log_k;
  if (!seen.insert(fmt::format("{} {}", *kind, lower_case(*name))).second)
    return record.error("a second row for " + in_quotes(*name), "each species or solid once");
  const std::string expected =
      speciation::set_constant(constants, static_cast<speciation::ConstantKind>(*kind), row);
  if (!expected.empty())
    record.error(fmt::format("{} formed from {}", in_quotes(*name), in_quotes(formula.raw())),
                 printable(expected, 300));
}

std::string solid_names(const speciation::Thermodynamics& constants, bool of_aluminum) {
  std::vector<std::string_view> names;
  for (const speciation::Formation& solid : constants.solids) {
    if (!of_aluminum || solid.coefficients[speciation::Component::al] > 0) names.emplace_back(solid.name);
  }
  return printable(one_of(names), 600);
}

}  // namespace

const Schema& thermodynamics_schema() {
  return constant_fields().schema;
}

speciation::Thermodynamics read_thermodynamics(const Value& rows) {
  constexpr std::size_t kMostRows = 1000;
  speciation::Thermodynamics constants = speciation::default_thermodynamics();
  std::set<std::string> seen;
  for_each_record(rows, thermodynamics_schema(), kMostRows,
                  [&](const Record& record) { read_constant(record, seen, constants); });
  return constants;
}

std::optional<speciation::SolidSet> read_solids(const Value& names,
                                                const speciation::Thermodynamics& constants) {
  if (!names.given() || names.reported()) return std::nullopt;
  speciation::SolidSet solids;
  if (equal_ignoring_case(names.raw(), "none")) return solids;
  for (const Value& word : names.words()) {
    if (const std::optional<speciation::Solid> solid = constants.find_solid(word.raw())) {
      solids.add(*solid);
    } else {
      word.reject(solid_names(constants, false));
    }
  }
  return solids;
}

speciation::AluminumControl read_aluminum_control(const Value& solid, const Value& log_k,
                                                  const speciation::Thermodynamics& constants) {
  speciation::AluminumControl control{.log_k = log_k.number()};
  if (!solid.text()) return control;
  const std::optional<speciation::Solid> named = constants.find_solid(solid.raw());
  if (named && constants[*named].coefficients[speciation::Component::al] > 0) {
    control.solid = *named;
  } else {
    solid.reject(solid_names(constants, true));
  }
  return control;
}

}  // namespace loadline
