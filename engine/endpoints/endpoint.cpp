#include "engine/endpoints/endpoint.hpp"

#include <cmath>

namespace loadline {

double Endpoint::target(Bound bound) const {
  const double limit = criterion(bound).value();
  const double tightening = margin.is_share ? margin.amount * std::abs(limit) : margin.amount;
  return bound == Bound::min ? limit + tightening : limit - tightening;
}

}  // namespace loadline
