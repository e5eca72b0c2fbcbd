// Reading a parameter's name, and the numbers that it is to take.
#pragma once

#include <optional>
#include <string>

#include "optimizer/uncertainty/uncertain_input.hpp"
#include "service/input/value.hpp"

namespace loadline {

/// The numbers of one input or sweep are all shares of the scenario's own value, or all values.
class SettingReader {
 public:
  /// Reports an unknown name. `scenario` is null if it has mistakes, and only the quantity is then checked.
  SettingReader(const Value& name, const Scenario* scenario);

  /// Whether the name is sound, as far as can be told.
  bool is_known() const { return parameter_.quantity != nullptr; }
  /// It is relative until a number says otherwise.
  const VariedParameter& parameter() const { return parameter_; }
  /// Whether a distribution needs its centre stated, since places may differ in their own values.
  bool takes_values() const;

  std::optional<double> read(const Value& number);
  /// After the numbers are read: what is wrong with settings from `low` to `high`; empty if nothing is.
  std::string why_impossible(double low, double high) const;

 private:
  const Scenario* scenario_;
  VariedParameter parameter_;
  bool has_number_ = false;
};

/// "85%", "+0.2" or "0.003 m"
std::string setting_text(const VariedParameter& parameter, double setting);

}  // namespace loadline
