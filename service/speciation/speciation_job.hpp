// What the two kinds of table that `speciate` reads have in common.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "engine/speciation/equilibrium.hpp"
#include "service/input/record.hpp"

namespace loadline {

/// The command's table and options, and the solvers made from them.
struct SpeciationJob {
  const Table* table = nullptr;
  speciation::Thermodynamics constants;
  speciation::Solid aluminum_solid = speciation::Solid::amorphous_al_hydroxide;
  bool names_aluminum_solid = false;  ///< It then takes the place of any other that is allowed.
  std::optional<speciation::SolidSet> solids;
  bool sorption = false;
  bool oxidize = false;
  double target_ph = 7;
  std::map<std::uint32_t, speciation::EquilibriumSolver> solvers;  ///< By their solids.

  const speciation::EquilibriumSolver& solver_for(speciation::SolidSet allowed);
};

/// CSV text, written a cell at a time. The names in the first row make the header.
class SpeciationSheet {
 public:
  void add_text(std::string_view name, std::string_view text);
  /// Blank if there is none.
  void add(std::string_view name, std::optional<double> value, int figures = 8);
  /// Of every solid; blank where the water lacks one of its components.
  void add_saturation(const speciation::Thermodynamics& constants, const speciation::Equilibrium& water);
  /// The aluminum solids that the solver allows, and the log K of dissolution of each.
  void add_aluminum_setting(const speciation::EquilibriumSolver& solver);
  void end_row();
  std::string text() const { return header_ + '\n' + rows_; }

 private:
  std::string header_;
  std::string rows_;
  bool is_first_row_ = true;
  bool is_first_cell_ = true;
};

/// For a column's name: Al(OH)3(am) is "al_oh3_am".
std::string column_key_of(const speciation::Formation& solid);

/// A row of component totals: its equilibrium.
const Schema& totals_schema();
void speciate_totals(const Record& record, SpeciationJob& job, SpeciationSheet& sheet);

/// A field analysis: its balance, saturation and doses.
const Schema& analysis_schema();
void speciate_analysis(const Record& record, SpeciationJob& job, SpeciationSheet& sheet);

}  // namespace loadline
