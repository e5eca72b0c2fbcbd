// West Virginia's thresholds for naming what harms a stream's life (Monongahela TMDL report, Table 2-1).
// These are the rows for water samples; those for habitat scores are left out.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace loadline {

enum class Evidence : std::uint8_t { eliminated, equivocal, weak, possible, likely, definite };
std::string_view name_of(Evidence evidence);

struct Stressor {
  std::string_view cause;
  std::string_view parameter;  ///< As `import samples` names it.
  bool harms_when_low = false;
  /// Where each grade from `equivocal` on begins: at this value, or for one that harms when low, below it.
  std::vector<double> thresholds;

  Evidence evidence_of(double value) const;
};

std::span<const Stressor> stressors();

}  // namespace loadline
