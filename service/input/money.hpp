// Sums of money, as people write them.
#pragma once

#include <optional>
#include <string_view>

namespace loadline {

/// "$1,500,000", "1500000 USD" or "1.5e6"; never negative. What a shell leaves of an unquoted `$1,500,000`
/// or `$500,000` is refused.
std::optional<double> parse_usd(std::string_view text);

}  // namespace loadline
