// A reach's pH curve and reactions.
#pragma once

#include <vector>

#include "service/input/sections/section.hpp"

namespace loadline {

std::vector<const Field*> reach_chemistry_fields();
/// The columns of a table of pH against net acidity.
const Schema& ph_point_schema();
/// A list of [net acidity, pH] pairs, or such a table. Empty after a report.
std::vector<PhPoint> read_ph_points(const Value& curve);

class ReachChemistryReader {
 public:
  /// `defaults` must outlive the reader. Those that no reach uses are still checked.
  ReachChemistryReader(const Record& defaults, Draft& draft);

  void read(const Record& record, Reach& reach) const;

 private:
  PhCurve read_ph_curve(const Record& record) const;
  void read_aluminum(const Record& record, Reach& reach) const;

  const Record& defaults_;
  Draft& draft_;
  std::vector<PhPoint> default_points_;
};

}  // namespace loadline
