// The hash by which a result names its input.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace loadline {

/// 64 hex digits.
std::string sha256_of(const std::vector<std::string_view>& parts);

}  // namespace loadline
