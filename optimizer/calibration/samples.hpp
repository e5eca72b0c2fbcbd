// What was measured, and where.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "engine/watershed/pollutant.hpp"

namespace loadline::calibration {

/// Flow is in m3/s.
enum class Measured : std::uint8_t {
  ph,
  net_acidity,
  fe,
  al,
  mn,
  fe2,
  oxygen,
  temperature,
  chloride,
  selenium,
  tss,
  fecal_coliform,
  flow
};
inline constexpr std::size_t kMeasuredCount = 13;

/// Net acidity for pH. Not for flow.
constexpr Pollutant pollutant_of(Measured measured) {
  using enum Pollutant;
  constexpr std::array kInOrder{net_acidity, net_acidity, fe,       al,       mn,  fe2,
                                oxygen,      temperature, chloride, selenium, tss, fecal_coliform};
  return kInOrder[static_cast<std::size_t>(measured)];
}
/// Of acidity or a metal.
constexpr Measured measure_of(Pollutant pollutant) {
  return static_cast<Measured>(static_cast<int>(pollutant) + 1);
}
/// The name in scenarios and results.
constexpr std::string_view key_of(Measured measured) {
  if (measured == Measured::ph) return "ph";
  return measured == Measured::flow ? "flow" : name_of(pollutant_of(measured));
}

/// A place in the stream, or the discharge of one source.
struct Station {
  std::string id;
  std::size_t reach = 0;
  /// Below the reach's head, and just above whatever enters there. The outlet if not set.
  std::optional<double> position_m;
  std::optional<std::size_t> source;
};

/// Whether the true value is known only to lie below or above Sample::value.
enum class Censoring : std::uint8_t { none, below, above };

struct Sample {
  std::size_t station = 0;
  std::size_t day = 0;
  Measured measured = Measured::ph;
  double value = 0;
  Censoring censoring = Censoring::none;

  /// Where one number must stand for it: a non-detect is half its limit.
  double estimate() const {
    const bool halves = censoring == Censoring::below && measured != Measured::ph && value > 0;
    return halves ? value / 2 : value;
  }
};

/// How errors in concentration and flow are counted. Those in pH and temperature are always differences.
enum class ErrorScale : std::uint8_t { relative, absolute };

}  // namespace loadline::calibration
