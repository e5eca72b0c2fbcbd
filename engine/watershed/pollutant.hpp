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
  chloride,  ///< This and those down to the last slot are added pollutants: see docs/pollutants.md.
  selenium,
  tss,
  sand,  ///< Sand and silt are parts of `tss`, and clay is the rest. A cut of tss scales them all.
  silt,
  fecal_coliform,  ///< Counted: see kCountsPerKg.
  declared_1,      ///< Slots for the pollutants that a scenario declares, in mass,
  declared_2,
  declared_3,
  declared_4,
  counted_1,  ///< and in counts. Scenario::name_of has their names.
  counted_2,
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

/// Those that take no part in the reactions of acidity, metals, oxygen and heat.
constexpr bool is_added(Pollutant pollutant) {
  return pollutant >= Pollutant::chloride && pollutant <= Pollutant::counted_2;
}

constexpr bool is_declared(Pollutant pollutant) {
  return pollutant >= Pollutant::declared_1 && pollutant <= Pollutant::counted_2;
}

/// The "mg/L" of a counted pollutant is one count in 100 mL, so its "gram" is 1e4 counts.
inline constexpr double kCountsPerKg = 1e7;

constexpr bool is_counted(Pollutant pollutant) {
  return pollutant == Pollutant::fecal_coliform || pollutant == Pollutant::counted_1 ||
         pollutant == Pollutant::counted_2;
}

/// The pollutant whose cut scales this one: itself, unless it is a part of another.
constexpr Pollutant whole_of(Pollutant pollutant) {
  if (pollutant == Pollutant::sand || pollutant == Pollutant::silt) return Pollutant::tss;
  return pollutant == Pollutant::fe2 ? Pollutant::fe : pollutant;
}

/// Errors are judged against a concentration plus this. pH does not respond to less acidity, and metals
/// are not measured to less.
constexpr double negligible_mg_l(Pollutant pollutant) {
  if (pollutant == Pollutant::net_acidity || pollutant == Pollutant::temperature) return 1;
  if (is_major_ion(pollutant)) return pollutant == Pollutant::carbon ? 1 : 10;
  if (is_counted(pollutant) || whole_of(pollutant) == Pollutant::tss) return 1;
  if (is_added(pollutant)) return 1e-4;
  return pollutant == Pollutant::oxygen ? 0.1 : 0.01;
}

/// The pollutants that always get a TMDL, in the order in which they are allocated. See allocated_pollutants.
inline constexpr std::array kAllocatedPollutants{Pollutant::net_acidity, Pollutant::fe, Pollutant::al,
                                                 Pollutant::mn};

constexpr bool is_allocated(Pollutant pollutant) {
  return pollutant <= kAllocatedPollutants.back();
}

/// Those, and the added pollutants that are no part of another.
constexpr bool can_be_cut(Pollutant pollutant) {
  return is_allocated(pollutant) || (is_added(pollutant) && whole_of(pollutant) == pollutant);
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

/// The name in scenarios and results, but for a declared pollutant, where it is only that of its slot.
constexpr std::string_view name_of(Pollutant pollutant) {
  constexpr PerPollutant<std::string_view> kNames{
      {"net_acidity",    "fe",         "al",         "mn",          "fe2",        "oxygen",
       "temperature",    "carbon",     "sulfate",    "calcium",     "magnesium",  "sodium",
       "potassium",      "chloride",   "selenium",   "tss",         "sand",       "silt",
       "fecal_coliform", "declared_1", "declared_2", "declared_3",  "declared_4", "counted_1",
       "counted_2",      "mn_oxide",   "ph",         "al_dissolved"}};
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
  std::uint8_t size_ = 0;
};

}  // namespace loadline
