#include "service/input/units.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <stdexcept>
#include <unordered_map>
#include <utility>

#include "engine/watershed/period.hpp"
#include "engine/watershed/pollutant.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

using enum Dimension;

// Exact by definition (NIST Special Publication 811).
constexpr double kFoot = 0.3048;
constexpr double kMile = 1609.344;
constexpr double kGallon = 0.003785411784;
constexpr double kPound = 0.45359237;
constexpr double kBtu = 1055.05585262;
constexpr double kShortTon = 2000 * kPound;
constexpr double kCubicFoot = kFoot * kFoot * kFoot;
constexpr double kSquareMile = kMile * kMile;
constexpr double kSecondsPerYear = kSecondsPerDay * kDaysPerYear;

struct Spellings {
  std::string_view names;  // In lower case, but for Mg.
  Unit unit;
};

// Loads are not listed: any mass or count over any duration is one. So is heat over a duration a thermal
// load.
constexpr auto kUnits = std::to_array<Spellings>({
    {"% percent", {share, 1, 100}},
    {"kg/kg", {share}},
    {"g/kg", {share, 1, 1e3}},
    {"mg/kg", {share, 1, 1e6}},
    {"lb/ton", {share, 1, 2000}},
    {"m meter meters metre metres", {length}},
    {"km kilometer kilometers kilometre kilometres", {length, 1000}},
    {"cm", {length, 1, 100}},
    {"mm", {length, 1, 1000}},
    {"um micron microns", {length, 1, 1e6}},
    {"in inch inches", {length, 0.0254}},
    {"ft feet foot", {length, kFoot}},
    {"mi mile miles", {length, kMile}},
    {"m2 sqm", {area}},
    {"ha hectare hectares", {area, 1e4}},
    {"km2 sqkm", {area, 1e6}},
    {"ft2 sqft", {area, kFoot* kFoot}},
    {"ac acre acres", {area, kSquareMile, 640}},
    {"mi2 sqmi sqmiles squaremiles", {area, kSquareMile}},
    {"m3/s m3/sec cms cumec cumecs cubicmeters/second cubicmetres/second", {flow}},
    {"m3/h m3/hr", {flow, 1, 3600}},
    {"m3/d m3/day", {flow, 1, kSecondsPerDay}},
    {"l/s l/sec lps", {flow, 1, 1000}},
    {"l/min lpm", {flow, 1, 60'000}},
    {"l/h l/hr", {flow, 1, 3'600'000}},
    {"l/d l/day", {flow, 1, 1000 * kSecondsPerDay}},
    {"cfs ft3/s ft3/sec cuft/s cusec cusecs cubicfeet/second", {flow, kCubicFoot}},
    {"ml/d ml/day mld megaliters/d megalitres/d", {flow, 1000, kSecondsPerDay}},
    {"kcfs", {flow, 1000 * kCubicFoot}},
    {"cfm ft3/min", {flow, kCubicFoot, 60}},
    {"cfd ft3/d ft3/day", {flow, kCubicFoot, kSecondsPerDay}},
    {"ac-ft/d ac-ft/day acre-ft/d acre-ft/day acre-feet/day", {flow, 43'560 * kCubicFoot, kSecondsPerDay}},
    {"gpm gal/min gallons/minute", {flow, kGallon, 60}},
    {"gpd gal/d gal/day", {flow, kGallon, kSecondsPerDay}},
    {"mgd mgal/d mgal/day", {flow, 1e6 * kGallon, kSecondsPerDay}},
    {"m3/s/km2", {runoff, 1, 1e6}},
    {"l/s/km2", {runoff, 1, 1e9}},
    {"cfs/mi2 cfsm", {runoff, kCubicFoot, kSquareMile}},
    {"mm/d mm/day", {runoff, 0.001, kSecondsPerDay}},
    {"in/d in/day", {runoff, 0.0254, kSecondsPerDay}},
    {"mm/yr", {runoff, 0.001, kSecondsPerYear}},
    {"in/yr", {runoff, 0.0254, kSecondsPerYear}},
    {"m2/d m2/day", {dispersion}},
    {"m2/s", {dispersion, kSecondsPerDay}},
    {"ft2/d ft2/day", {dispersion, kFoot* kFoot}},
    {"ft2/s", {dispersion, kFoot* kFoot* kSecondsPerDay}},
    {"mg/l g/m3 ppm", {concentration}},
    {"ug/l mcg/l ppb", {concentration, 1, 1000}},
    {"g/l", {concentration, 1000}},
    {"g", {mass, 1, 1000}},
    {"kg", {mass}},
    {"Mg t tonne tonnes", {mass, 1000}},
    {"lb lbs pound pounds", {mass, kPound}},
    {"ton tons", {mass, kShortTon}},
    {"tpy", {load, kShortTon}},
    {"s sec", {duration, 1, kSecondsPerDay}},
    {"h hr hour hours", {duration, 1, 24}},
    {"d day days", {duration}},
    {"y yr year years", {duration, kDaysPerYear}},
    {"c degc celsius ℃", {temperature}},
    {"f degf fahrenheit ℉", {temperature, 5, 9, 32}},
    {"j", {heat}},
    {"kj", {heat, 1e3}},
    {"mj", {heat, 1e6}},
    {"gj", {heat, 1e9}},
    {"kcal", {heat, 4184}},
    {"btu", {heat, kBtu}},
    {"mmbtu", {heat, 1e6 * kBtu}},
    {"w", {thermal_load}},
    {"kw", {thermal_load, 1e3}},
    {"mw", {thermal_load, 1e6}},
    {"w/m2", {irradiance}},
    {"ly/d ly/day langleys/d langleys/day", {irradiance, 41840, kSecondsPerDay}},
    {"ly/h ly/hr langleys/h langleys/hr", {irradiance, 41840, 3600}},
    {"mj/m2/d mj/m2/day", {irradiance, 1e6, kSecondsPerDay}},
    {"m/s", {speed}},
    {"m/d m/day", {speed, 1, kSecondsPerDay}},
    {"mm/h mm/hr", {speed, 0.001, 3600}},
    {"in/h in/hr", {speed, 0.0254, 3600}},
    {"km/h km/hr kph", {speed, 1000, 3600}},
    {"km/d km/day", {speed, 1000, kSecondsPerDay}},
    {"ft/s fps", {speed, kFoot}},
    {"mph mi/h mi/hr", {speed, kMile, 3600}},
    {"mi/d mi/day", {speed, kMile, kSecondsPerDay}},
    {"kt kn knot knots", {speed, 1852, 3600}},
    {"1/d 1/day /d /day perday d-1", {rate}},
    {"1/h 1/hr /h /hr perhour h-1", {rate, 24}},
    {"g/m2/d g/m2/day", {flux}},
    {"mg/m2/d mg/m2/day", {flux, 1, 1000}},
    {"kg/ha/d kg/ha/day", {flux, 1, 10}},
    {"lb/ac/d lb/ac/day", {flux, 640'000 * kPound, kSquareMile}},
    {"g/ft2/d g/ft2/day", {flux, 1, kFoot* kFoot}},
    {"kg/m2/d kg/m2/day", {flux, 1000}},
    {"lb/ft2/d lb/ft2/day", {flux, 1000 * kPound, kFoot* kFoot}},
    {"counts/100ml count/100ml cfu/100ml mpn/100ml col/100ml colonies/100ml #/100ml /100ml per100ml",
     {count_concentration}},
    {"counts count cfu mpn colonies", {count, 1, kCountsPerKg}},
    {"pa n/m2", {stress}},
    {"lbf/ft2 psf", {stress, kPound * 9.80665, kFoot* kFoot}},
    {"kg/m2", {mass_per_area}},
    {"lb/ft2", {mass_per_area, kPound, kFoot* kFoot}},
    {"m/m ft/ft", {slope}},
    {"m/km", {slope, 1, 1000}},
    {"ft/mi", {slope, 1, 5280}},
});

struct DimensionText {
  std::string_view name;
  std::string_view units;
};

constexpr auto kDimensions = std::to_array<DimensionText>({
    {"a number", ""},
    {"a share", "%"},
    {"a length", "m, km, ft, mi or um"},
    {"an area", "km2, ha, m2, mi2 or acre"},
    {"a flow", "m3/s, L/s, cfs, gpm or MGD"},
    {"a runoff", "m3/s/km2, cfs/mi2 or mm/d"},
    {"a dispersion", "m2/d, m2/s or ft2/s"},
    {"a concentration", "mg/L or ug/L"},
    {"a mass", "kg, Mg, lb or ton"},
    {"a load", "kg/yr, kg/d, Mg/yr, lb/d or tpy"},
    {"a duration", "d or yr"},
    {"a temperature", "C or F"},
    {"an amount of heat", "MJ, GJ or BTU"},
    {"a thermal load", "kW, MW, MJ/d or BTU/h"},
    {"a speed", "m/s, km/h, mph, knots, mm/h or in/h"},
    {"a rate", "1/d or 1/h"},
    {"a flux", "g/m2/d or g/ft2/d"},
    {"a slope", "m/m, % or ft/mi"},
    {"a count in water", "counts/100mL"},
    {"a count", "counts"},
    {"a load of counts", "counts/d or counts/yr"},
    {"a shear stress", "Pa or lbf/ft2"},
    {"a mass on an area", "kg/m2 or lb/ft2"},
    {"sunlight", "W/m2, MJ/m2/d or langleys/d"},
});

// Drops what only decorates a unit: "µg/L as CaCO3" is "ug/L", and "m^3 / s" is "m3/s".
std::string plain_spelling(std::string_view text) {
  constexpr auto kSigns = std::to_array<std::pair<std::string_view, std::string_view>>({{" ", ""},
                                                                                        {"^", ""},
                                                                                        {"²", "2"},
                                                                                        {"³", "3"},
                                                                                        {"µ", "u"},
                                                                                        {"μ", "u"},
                                                                                        {"°", ""},
                                                                                        {".", ""},
                                                                                        {"\u00A0", ""},
                                                                                        {"asCaCO3", ""},
                                                                                        {"CaCO3", ""}});
  std::string plain(text);
  for (const auto& [sign, spelling] : kSigns) {
    for (std::size_t at = plain.find(sign); at != std::string::npos; at = plain.find(sign, at)) {
      plain.replace(at, sign.size(), spelling);
    }
  }
  return plain;
}

// Case matters only for Mg: `mg/yr` and `MG/yr` are refused, as a guess could be wrong by a billion.
std::optional<Unit> listed_unit(const std::string& name) {
  static const std::unordered_map<std::string_view, Unit> by_name = [] {
    std::unordered_map<std::string_view, Unit> units;
    for (const Spellings& entry : kUnits) {
      for (const std::string_view spelling : split_at(entry.names, " ")) units.emplace(spelling, entry.unit);
    }
    return units;
  }();
  const auto found = by_name.find(name == "Mg" ? name : lower_case(name));
  return found == by_name.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace

std::optional<Unit> find_unit(std::string_view text) {
  constexpr std::size_t kLongest = 40;
  if (text.size() > kLongest) return std::nullopt;
  std::string name(text);
  if (const std::size_t per = name.find(" per "); per != std::string::npos) name.replace(per, 5, "/");
  // A point may end an abbreviation, but "1.2.m" is no length.
  if (name.starts_with('.')) return std::nullopt;
  name = plain_spelling(name);
  if (const std::optional<Unit> unit = listed_unit(name)) return unit;

  const std::size_t slash = name.find('/');
  if (slash == std::string::npos) return std::nullopt;
  const std::optional<Unit> amount = listed_unit(name.substr(0, slash));
  const std::optional<Unit> time = listed_unit(name.substr(slash + 1));
  if (!amount || !time || time->dimension != duration) return std::nullopt;
  if (amount->dimension == heat)
    return Unit{thermal_load, amount->base * time->per, time->base * kSecondsPerDay};
  if (amount->dimension != mass && amount->dimension != count) return std::nullopt;
  return Unit{amount->dimension == mass ? load : count_load,
              amount->base * (kDaysPerYear / time->base * time->per), amount->per};
}

Unit unit_named(std::string_view text) {
  if (const std::optional<Unit> unit = find_unit(text)) return *unit;
  throw std::invalid_argument("unknown unit " + in_quotes(text));
}

std::string_view name_of(Dimension dimension) {
  return kDimensions[static_cast<std::size_t>(dimension)].name;
}

std::string_view usual_units(Dimension dimension) {
  return kDimensions[static_cast<std::size_t>(dimension)].units;
}

std::optional<NumberAndUnit> split_quantity(std::string_view text) {
  text = trimmed(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || !std::isfinite(value)) return std::nullopt;
  // Adding zero turns -0 into 0.
  return NumberAndUnit{value + 0.0, trimmed(text.substr(static_cast<std::size_t>(end - text.data())))};
}

std::optional<double> parse_number(std::string_view text) {
  const std::optional<NumberAndUnit> parts = split_quantity(text);
  return parts && parts->unit.empty() ? std::optional(parts->number) : std::nullopt;
}

std::optional<Quantity> parse_quantity(std::string_view text) {
  const std::optional<NumberAndUnit> parts = split_quantity(text);
  if (!parts) return std::nullopt;
  const std::optional<Unit> unit = parts->unit.empty() ? Unit{} : find_unit(parts->unit);
  if (!unit || !std::isfinite(unit->to_base(parts->number))) return std::nullopt;
  return Quantity{unit->to_base(parts->number), unit->dimension};
}

}  // namespace loadline
