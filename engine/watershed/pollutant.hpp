// The quantities that the stream carries.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string_view>

namespace loadline {

/// In mg/L, which is g/m3. The first four are always carried; the rest only where a scenario uses them.
enum class Pollutant : std::uint8_t {
  net_acidity,  ///< As CaCO3; negative in net-alkaline water.
  fe,           ///< Total iron.
  al,
  mn,
  fe2,  ///< The part of `fe` that is ferrous. A cut of iron scales both.
  oxygen,
  temperature,  ///< In degrees C, so that a "gram" of it warms a cubic metre by one degree.
  carbon,       ///< Inorganic, as C. This and the major ions serve equilibrium chemistry.
  sulfate,
  calcium,
  magnesium,
  sodium,
  potassium,
  chloride,
  mn_oxide,  ///< The part of `mn` that has oxidized. No source gives this one, nor any after it.
  ph,        ///< These two are never carried: equilibrium chemistry works them out from each day's means.
  al_dissolved
};
inline constexpr std::size_t kPollutantCount = static_cast<std::size_t>(Pollutant::al_dissolved) + 1;
/// Those that a source can give, which come first.
inline constexpr std::size_t kGivenPollutantCount = static_cast<std::size_t>(Pollutant::mn_oxide);
inline constexpr double kJoulesPerCubicMetreDegree = 4.184e6;

constexpr bool is_major_ion(Pollutant pollutant) {
  return pollutant >= Pollutant::carbon && pollutant <= Pollutant::chloride;
}

/// Errors are judged against a concentration plus this. pH does not respond to less acidity, and metals
/// are not measured to less.
constexpr double negligible_mg_l(Pollutant pollutant) {
  if (pollutant == Pollutant::net_acidity || pollutant == Pollutant::temperature) return 1;
  if (is_major_ion(pollutant)) return pollutant == Pollutant::carbon ? 1 : 10;
  return pollutant == Pollutant::oxygen ? 0.1 : 0.01;
}

/// The pollutants that get a TMDL, in the order in which they are allocated.
inline constexpr std::array kAllocatedPollutants{Pollutant::net_acidity, Pollutant::fe, Pollutant::al,
                                                 Pollutant::mn};

constexpr bool is_allocated(Pollutant pollutant) {
  return pollutant <= kAllocatedPollutants.back();
}

/// One value for each pollutant.
template <class T>
struct PerPollutant {
  std::array<T, kPollutantCount> values{};

  static constexpr PerPollutant all(const T& value) {
    PerPollutant result;
    result.values.fill(value);
    return result;
  }
  constexpr T& operator[](Pollutant pollutant) { return values[static_cast<std::size_t>(pollutant)]; }
  constexpr const T& operator[](Pollutant pollutant) const {
    return values[static_cast<std::size_t>(pollutant)];
  }
  bool operator==(const PerPollutant&) const = default;
};

/// The name in scenarios and results.
constexpr std::string_view name_of(Pollutant pollutant) {
  constexpr PerPollutant<std::string_view> kNames{
      {"net_acidity", "fe", "al", "mn", "fe2", "oxygen", "temperature", "carbon", "sulfate", "calcium",
       "magnesium", "sodium", "potassium", "chloride", "mn_oxide", "ph", "al_dissolved"}};
  return kNames[pollutant];
}

/// A set of pollutants, visited in the order of the enumeration.
class PollutantSet {
 public:
  constexpr PollutantSet() = default;
  constexpr PollutantSet(std::initializer_list<Pollutant> pollutants) {
    for (const Pollutant pollutant : pollutants) add(pollutant);
  }
  constexpr void add(Pollutant pollutant) {
    if (has(pollutant)) return;
    std::size_t place = size_++;
    for (; place > 0 && members_[place - 1] > pollutant; --place) members_[place] = members_[place - 1];
    members_[place] = pollutant;
  }
  constexpr bool has(Pollutant pollutant) const {
    for (const Pollutant member : *this) {
      if (member == pollutant) return true;
    }
    return false;
  }
  constexpr const Pollutant* begin() const { return members_.data(); }
  constexpr const Pollutant* end() const { return members_.data() + size_; }
  constexpr std::size_t size() const { return size_; }

 private:
  std::array<Pollutant, kPollutantCount> members_{};
  std::size_t size_ = 0;
};

}  // namespace loadline
