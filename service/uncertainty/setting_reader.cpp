#include "service/uncertainty/setting_reader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "service/input/text.hpp"

namespace loadline {

SettingReader::SettingReader(const Value& name, const Scenario* scenario) : scenario_(scenario) {
  const std::optional<std::string_view> text = name.text();
  if (!text) return;
  const std::string_view word = text->substr(0, text->find('@'));
  const std::vector<ParameterQuantity>& quantities = parameter_quantities();
  const ParameterQuantity* quantity = quantity_named(word);
  if (quantity == nullptr) {
    std::vector<std::string_view> names(quantities.size());
    std::ranges::transform(quantities, names.begin(), &ParameterQuantity::name);
    const std::optional<std::string_view> nearest = nearest_name(word, names);
    name.reject(nearest ? fmt::format("a known parameter; did you mean '{}'?", *nearest) : one_of(names));
    return;
  }
  try {
    parameter_ = {scenario != nullptr ? find_parameter(*scenario, *text)
                                      : ScenarioParameter{std::string(*text), quantity},
                  quantity->form != ParameterForm::shift};
  } catch (const UnknownParameter& mistake) {
    name.reject("a parameter of this scenario, but " + printable(mistake.what(), 400));
  }
}

bool SettingReader::takes_values() const {
  return parameter_.quantity->form == ParameterForm::value && !parameter_.is_relative;
}

std::optional<double> SettingReader::read(const Value& number) {
  const ParameterQuantity& quantity = *parameter_.quantity;
  Field field{.name = number.field().name, .measures = {between(-1e30, 1e30, quantity.unit)}};
  if (quantity.form != ParameterForm::shift) field.measures.push_back(between(-1e8, 1e8, "%"));
  const std::optional<Quantity> found = number.as(field).quantity();
  if (!found) return std::nullopt;
  if (quantity.form != ParameterForm::value || found->value == 0) return found->value;
  const bool is_share = found->dimension == Dimension::share;
  if (has_number_ && is_share != parameter_.is_relative)
    return number.reject(is_share ? "a value, like the others of its row"
                                  : "a share in %, like the others of its row");
  has_number_ = true;
  parameter_.is_relative = is_share;
  return is_share ? found->value : find_unit(quantity.unit).value_or(Unit{}).from_base(found->value);
}

std::string SettingReader::why_impossible(double low, double high) const {
  const ParameterQuantity& quantity = *parameter_.quantity;
  if (parameter_.is_relative && (low < 0 || (low == 0 && quantity.least > 0)))
    return fmt::format("a share of {} that is {}", quantity.name,
                       quantity.least > 0 ? "above 0" : "0 or more");
  if (parameter_.is_relative && quantity.form == ParameterForm::value) {
    if (scenario_ == nullptr) return {};
    const double own = parameter_value(*scenario_, parameter_);
    if (own == 0) return fmt::format("values and not shares, since {} is 0 in the scenario", quantity.name);
    low *= own;
    high *= own;
  }
  if (std::min(low, high) >= quantity.least && std::max(low, high) <= quantity.most) return {};
  return std::string(trimmed(
      fmt::format("{} from {:g} to {:g} {}", quantity.name, quantity.least, quantity.most, quantity.unit)));
}

std::string setting_text(const VariedParameter& parameter, double setting) {
  if (parameter.is_relative) return fmt::format("{:.4g}%", 100 * setting);
  if (parameter.quantity->form == ParameterForm::shift && setting != 0)
    return fmt::format("{:+.3g}", setting);
  return std::string(trimmed(fmt::format("{:.4g} {}", setting, parameter.quantity->unit)));
}

}  // namespace loadline
