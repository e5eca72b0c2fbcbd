// The built-in constants. The build turns each row of their table into a list of its cells.
#include <algorithm>
#include <charconv>
#include <stdexcept>

#include "engine/speciation/thermodynamics.hpp"

namespace loadline::speciation {
namespace {

struct BuiltInRow {
  std::string_view name, kind, formed_from, log_k, delta_h, ion_size, source;
};

constexpr BuiltInRow kBuiltInRows[] = {
#include "thermodynamics.inc"
};

bool read_cell(std::string_view text, double& value) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size();
}

Thermodynamics read_built_in() {
  Thermodynamics constants;
  for (const BuiltInRow& cells : kBuiltInRows) {
    const auto kind =
        static_cast<ConstantKind>(std::ranges::find(kConstantKinds, cells.kind) - kConstantKinds.begin());
    DissolvedSpecies row;
    row.name = cells.name;
    const bool is_read =
        read_formula(cells.formed_from, row) && read_cell(cells.log_k, row.log_k) &&
        read_cell(cells.delta_h, row.delta_h_kj_mol) &&
        (cells.ion_size.empty() || read_cell(cells.ion_size, row.ion_size_angstrom.emplace()));
    if (!is_read || !set_constant(constants, kind, row).empty())
      throw std::logic_error("the built-in constants have a mistake in the row of " + row.name);
  }
  return constants;
}

}  // namespace

const Thermodynamics& default_thermodynamics() {
  static const Thermodynamics constants = read_built_in();
  return constants;
}

}  // namespace loadline::speciation
