// Published water quality criteria, for the pollutants that the stream can carry.
#pragma once

#include <string_view>
#include <vector>

#include "engine/endpoints/endpoint.hpp"

namespace loadline {

struct CriteriaSet {
  std::string_view name;
  std::string_view source;         ///< The rule, and the publication that the numbers were taken from.
  std::vector<Endpoint> criteria;  ///< Without margins or reaches.
  bool aluminum_is_dissolved = false;
};

const std::vector<CriteriaSet>& criteria_sets();

}  // namespace loadline
