// The quantities that the stream carries.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string_view>

namespace loadline {

/// All in mg/L, which is g/m3. Net acidity is as CaCO3 and is negative in net-alkaline water.
enum class Pollutant : std::uint8_t { net_acidity, fe, al, mn };
inline constexpr std::size_t kPollutantCount = 4;

/// The pollutants that get a TMDL, in the order in which they are allocated.
inline constexpr std::array kAllocatedPollutants{Pollutant::net_acidity, Pollutant::fe, Pollutant::al,
                                                 Pollutant::mn};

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
  constexpr PerPollutant<std::string_view> kNames{{"net_acidity", "fe", "al", "mn"}};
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
