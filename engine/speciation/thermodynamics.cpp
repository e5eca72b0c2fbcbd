#include "engine/speciation/thermodynamics.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numbers>

#include "engine/speciation/system.hpp"

namespace loadline::speciation {
namespace {

bool same_name(std::string_view left, std::string_view right) {
  const auto lower = [](char letter) { return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter; };
  return std::ranges::equal(left, right, {}, lower, lower);
}

std::string_view take_word(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  const std::string_view word = text.substr(0, text.find(' '));
  text.remove_prefix(word.size());
  return word;
}

// One term, with or without a space after its count: "3 H2O", "3H2O" or "H2O".
bool take_term(std::string_view& text, double sign, Formation& formation) {
  constexpr double kMostCount = 100;
  std::string_view word = take_word(text);
  double count = 1;
  const char* const end = std::from_chars(word.data(), word.data() + word.size(), count).ptr;
  word.remove_prefix(static_cast<std::size_t>(end - word.data()));
  if (word.empty()) word = take_word(text);
  if (!(count > 0 && count <= kMostCount)) return false;
  if (word == "site") return count == 1 && sign > 0;
  if (word == "H2O") {
    formation.water += sign * count;
    return true;
  }
  for (const Component component : kComponents) {
    if (word != kComponentFormulas[component]) continue;
    formation.coefficients[component] += sign * count;
    return true;
  }
  return false;
}

template <class Row>
auto row_named(std::vector<Row>& rows, const std::string& name) {
  return std::ranges::find_if(rows, [&](const Row& row) { return same_name(row.name, name); });
}

// Code and results know the built-in rows by name, so a name keeps its formula.
template <class Row>
std::string put_row(std::vector<Row>& rows, Row row, bool has_room, std::string_view limit) {
  const auto found = row_named(rows, row.name);
  if (found == rows.end()) {
    if (!has_room) return std::string(limit);
    rows.push_back(std::move(row));
    return {};
  }
  if (found->coefficients != row.coefficients)
    return "the components that " + found->name + " already has, or a new name";
  row.name = found->name;
  *found = std::move(row);
  return {};
}

std::string formula_trouble(ConstantKind kind, const Formation& row) {
  const std::span others = std::span(row.coefficients.values).subspan(1);
  if (std::ranges::any_of(others, [](double count) { return count < 0; }))
    return "no component but H+ to be released";
  if (row.coefficients == Amounts{}) return "at least one component";
  if (kind == ConstantKind::solid && (std::abs(row.charge()) > 1e-6 || std::ranges::max(others) == 0))
    return "a solid with no charge";
  if (kind == ConstantKind::clay && row.charge() < 1) return "a cation on clay";
  const bool is_free = std::ranges::count(row.coefficients.values, 0.0) == kComponentCount - 1 &&
                       std::ranges::max(row.coefficients.values) == 1 && row.water == 0;
  if (kind == ConstantKind::dissolved && is_free && (row.log_k != 0 || row.delta_h_kj_mol != 0))
    return "log_k and delta_h of 0 for a free component";
  return {};
}

}  // namespace

double Formation::log_k_at(double temperature_c) const {
  return log_k + delta_h_kj_mol * van_t_hoff_mol_kj(temperature_c) / std::numbers::ln10;
}

double Formation::charge() const {
  double sum = 0;
  for (const Component component : kComponents) sum += coefficients[component] * kComponentCharges[component];
  return sum;
}

std::optional<Solid> Thermodynamics::find_solid(std::string_view name) const {
  for (std::size_t index = 0; index < solids.size(); ++index) {
    if (same_name(solids[index].name, name)) return static_cast<Solid>(index);
  }
  return std::nullopt;
}

bool read_formula(std::string_view text, Formation& formation) {
  formation.coefficients = {};
  formation.water = 0;
  for (std::string_view sign = "+"; !sign.empty(); sign = take_word(text)) {
    if ((sign != "+" && sign != "-") || !take_term(text, sign == "+" ? 1 : -1, formation)) return false;
  }
  return true;
}

std::string set_constant(Thermodynamics& constants, ConstantKind kind, const DissolvedSpecies& row) {
  if (std::string trouble = formula_trouble(kind, row); !trouble.empty()) return trouble;
  const Formation& formation = row;
  const bool has_room = constants.species.size() + constants.sorbed.size() < kMostSpecies;
  const std::string limit = "at most " + std::to_string(kMostSpecies) + " species";
  switch (kind) {
    case ConstantKind::dissolved:
      return put_row(constants.species, row, has_room, limit);
    case ConstantKind::solid:
      return put_row(constants.solids, formation, constants.solids.size() < kMostSolids,
                     "at most " + std::to_string(kMostSolids) + " solids");
    case ConstantKind::gas:
      if (row.coefficients != Amounts{{2, 1}}) return "CO2(g), the only gas";
      constants.co2_gas = formation;
      return {};
    default:
      const Site site = kind == ConstantKind::weak     ? Site::weak
                        : kind == ConstantKind::strong ? Site::strong
                                                       : Site::clay;
      return put_row(constants.sorbed, SorbedSpecies{formation, site}, has_room, limit);
  }
}

Thermodynamics with_aluminum(Thermodynamics constants, const AluminumControl& control) {
  if (control.log_k) constants[control.solid].log_k = -*control.log_k;
  return constants;
}

std::string describe_solid(const Thermodynamics& constants, Solid solid) {
  return constants[solid].name + ", log K " + figures_of(0 - constants[solid].log_k, 6) +
         " (dissolution at 25 C)";
}

}  // namespace loadline::speciation
