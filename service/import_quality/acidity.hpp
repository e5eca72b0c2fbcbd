// Net acidity, in mg/L as CaCO3, from whatever a sample has.
#pragma once

#include <string_view>

#include "service/import_quality/account.hpp"
#include "service/import_quality/sample.hpp"
#include "service/input/diagnostics.hpp"

namespace loadline::quality {

/// Gives the sample a net acidity if it has none and one can be had: from a titration, or else from its pH,
/// metals and alkalinity. Flags it, with a warning, if the two differ by over 50%.
void settle_net_acidity(Sample& sample, std::string_view file, Account& account, Diagnostics& diagnostics);

/// Measured or calculated; null if there is neither.
const Result* net_acidity_of(const Sample& sample);

}  // namespace loadline::quality
