#include "service/speciation/speciation_job.hpp"

#include <fmt/core.h>

#include <cmath>

#include "service/input/text.hpp"
#include "service/report/csv_writer.hpp"

namespace loadline {

const speciation::EquilibriumSolver& SpeciationJob::solver_for(speciation::SolidSet allowed) {
  for (std::size_t index = 0; names_aluminum_solid && index < constants.solids.size(); ++index) {
    const auto solid = static_cast<speciation::Solid>(index);
    if (!allowed.has(solid) || constants[solid].coefficients[speciation::Component::al] == 0) continue;
    allowed.remove(solid);
    allowed.add(aluminum_solid);
  }
  const speciation::EquilibriumOptions options{
      .solids = allowed, .iron_oxide_sorption = sorption, .tolerance = 1e-7};
  return solvers.try_emplace(allowed.bits, constants, options).first->second;
}

void SpeciationSheet::add_text(std::string_view name, std::string_view text) {
  const std::string_view comma = is_first_cell_ ? "" : ",";
  if (is_first_row_) header_.append(comma).append(csv_field(name));
  rows_.append(comma).append(csv_field(text));
  is_first_cell_ = false;
}

void SpeciationSheet::add(std::string_view name, std::optional<double> value, int figures) {
  add_text(name, value ? fmt::format("{:.{}g}", *value + 0.0, figures) : "");
}

void SpeciationSheet::add_saturation(const speciation::Thermodynamics& constants,
                                     const speciation::Equilibrium& water) {
  for (std::size_t solid = 0; solid < constants.solids.size(); ++solid) {
    const double index = water.saturation_index.values[solid];
    const std::optional<double> rounded = std::round(1000 * index) / 1000;
    add("si_" + column_key_of(constants.solids[solid]),
        index > speciation::kAbsentLog ? rounded : std::nullopt);
  }
}

void SpeciationSheet::add_aluminum_setting(const speciation::EquilibriumSolver& solver) {
  std::string names;
  std::string log_ks;
  for (std::size_t index = 0; index < solver.constants().solids.size(); ++index) {
    const speciation::Formation& solid = solver.constants().solids[index];
    if (!solver.options().solids.has(static_cast<speciation::Solid>(index)) ||
        solid.coefficients[speciation::Component::al] == 0)
      continue;
    const std::string_view separator = names.empty() ? "" : ";";
    log_ks += fmt::format("{}{:g}", separator, 0 - solid.log_k);
    names.append(separator).append(solid.name);
  }
  add_text("al_solid", names.empty() ? "none" : names);
  add_text("al_log_k", log_ks);
}

void SpeciationSheet::end_row() {
  rows_ += '\n';
  is_first_row_ = false;
  is_first_cell_ = true;
}

// "(s)" is dropped, since it says nothing of a solid.
std::string column_key_of(const speciation::Formation& solid) {
  std::string name = lower_case(solid.name);
  if (name.ends_with("(s)")) name.resize(name.size() - 3);
  std::string key;
  bool is_after_count = false;  // In "(OH)10SO4", the 10.
  for (const char letter : name) {
    const bool is_digit = letter >= '0' && letter <= '9';
    const bool is_letter = letter >= 'a' && letter <= 'z';
    if (is_letter ? is_after_count : !is_digit && letter != ')') key += '_';
    if (is_letter || is_digit) key += letter;
    is_after_count = letter == ')' || (is_after_count && is_digit);
  }
  return key;
}

}  // namespace loadline
