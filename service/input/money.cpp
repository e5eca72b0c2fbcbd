#include "service/input/money.hpp"

#include <string>

#include "service/input/text.hpp"
#include "service/input/units.hpp"

namespace loadline {

std::optional<double> parse_usd(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('$')) text = trimmed(text.substr(1));
  if (text.ends_with("USD")) text = trimmed(text.substr(0, text.size() - 3));
  const std::string_view whole = text.substr(0, text.find_first_not_of("0123456789,"));
  if (whole.empty() || whole.front() == ',' || (whole.front() == '0' && whole.size() > 1))
    return std::nullopt;

  const bool is_grouped = whole.find(',') != std::string_view::npos;
  std::string digits;
  for (std::size_t index = 0; index < whole.size(); ++index) {
    const bool is_comma = whole[index] == ',';
    if (is_grouped && is_comma != ((whole.size() - index) % 4 == 0)) return std::nullopt;
    if (!is_comma) digits += whole[index];
  }
  return parse_number(digits.append(text.substr(whole.size())));
}

}  // namespace loadline
