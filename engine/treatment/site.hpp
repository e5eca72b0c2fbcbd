// Places where treatment can be built, and what is built there.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace loadline {

enum class StructureKind : std::uint8_t {
  subsidence_closure,
  anoxic_drain,
  limestone_bed,
  vertical_flow_pond,
  slag_bed,
  lime_doser,
  kiln_dust_doser,
  limestone_sand,
  limestone_channel,
  low_head_dam,
  settling_pond,
  aerobic_wetland
};
inline constexpr std::size_t kStructureKinds = 12;

/// How a doser's feed varies.
enum class Feed : std::uint8_t { fixed, follows_flow };

struct Structure {
  StructureKind kind = StructureKind::limestone_bed;
  /// The one figure that a search varies: plan area in m2 for a bed, drain, pond or wetland; length in m
  /// for a channel or closure; height in m for a dam; and for a doser or sand, the mean alkalinity that it
  /// delivers, in kg/yr as CaCO3.
  double size = 0;
  Feed feed = Feed::follows_flow;
  /// What a user may state; otherwise the catalog's rules give them.
  std::optional<double> width_m;
  std::optional<double> depth_m;
  std::optional<double> capacity_m3_s;  ///< Flow above it passes by.
  std::optional<double> stone_kg;       ///< Limestone or slag.
  std::string name;
  bool existing = false;  ///< Already built: it works, but is not paid for, moved or resized.

  bool operator==(const Structure&) const = default;
};

/// Structures in the order in which the water meets them.
using Train = std::vector<Structure>;

/// A site either collects sources, or treats the stream itself. Treatment changes the quality of water but
/// not its path: the collected sources, which all enter at one place, still enter there.
struct Site {
  std::string id;
  std::string subwatershed;  ///< For the tables.
  std::size_t reach = 0;
  double position_m = 0;             ///< Below the reach's head; that of its sources, if it has any.
  std::vector<std::size_t> sources;  ///< None for a site in the stream. A source has at most one site.
  /// The water that carries collected loads which have none of their own. It is not added to the stream.
  double carrier_flow_m3_s = 0;
  std::vector<StructureKind> kinds;  ///< Those that may be built.
  std::optional<double> land_m2;     ///< For all its structures together; no limit if not set.
  double channel_length_m = 0;       ///< Room for an open limestone channel.
  double channel_slope = 0;
  double subsidence_length_m = 0;  ///< Of channel to restore, to stop all of the capture.
  double captured_share = 0;       ///< Of the site's water that is stream water lost to the mine.

  bool in_stream() const { return sources.empty(); }
};

}  // namespace loadline
