// Seeded random watersheds, for property tests.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "engine/watershed/scenario.hpp"

namespace loadline::test {

/// The categories of a random network, after background.
inline constexpr std::size_t kMineLand = 1;
inline constexpr std::size_t kPermits = 2;

/// 3 to 9 reaches and 50 days. Over a few seeds it has several outlets, dry spells, reaches without land,
/// every kind of source, sources part-way down a reach, dispersion, reactions and every kind of endpoint.
/// Background water and the floors are within the targets, so cuts can meet every endpoint.
Scenario random_network(std::uint32_t seed);

/// The same watershed with ferrous iron, oxygen and temperature carried and, by chance, bacteria, limestone,
/// sediment demand, either solubility, eq. 18, thermal loads and dated loads. Its endpoints may be out of
/// reach.
Scenario with_random_processes(Scenario scenario, std::uint32_t seed);

/// The same watershed, with its reaches and sources in another order.
Scenario with_rows_shuffled(const Scenario& scenario, std::uint32_t seed);

/// Where the reach or source with this id stands.
template <class Row>
std::size_t index_of(const std::vector<Row>& rows, std::string_view id) {
  std::size_t index = 0;
  while (rows.at(index).id != id) ++index;
  return index;
}

}  // namespace loadline::test
