// `below_flow: 7Q10`: a low flow for each reach, from the gauges' whole records.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "engine/hydrology/low_flow.hpp"
#include "service/input/sections/section.hpp"

namespace loadline {

class ReachLowFlows {
 public:
  /// `endpoint` once for each low flow among its reaches. As it is, after a report or an earlier mistake.
  std::vector<Endpoint> split(const Endpoint& endpoint, const Value& below_flow, LowFlowStatistic statistic,
                              const Draft& draft);

 private:
  /// In m3/s by reach, for each statistic as it was written. NaN where there is no record.
  std::map<std::string, std::vector<double>> by_statistic_;
};

}  // namespace loadline
