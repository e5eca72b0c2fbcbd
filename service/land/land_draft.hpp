// The parts of a scenario's `land`. Each is one file in this folder.
#pragma once

#include <vector>

#include "engine/land/landscape.hpp"
#include "service/input/sections/section.hpp"

namespace loadline {

/// The land so far. What could not be read holds a placeholder, and is never simulated.
struct LandDraft {
  Draft& draft;
  Diagnostics& diagnostics;
  Landscape landscape;
  NameIndex stations{"the id of one of the land's stations"};
  NameIndex uses{"the id of a land use"};
  std::optional<std::size_t> ms4_category;
  std::vector<Place> piece_places;
  std::vector<Place> discharge_places;
  bool areas_complete = true;

  std::size_t category(const Value& name) { return draft.categories.resolve(name).value_or(kBackground); }
  /// Warns of a permit that gets no WLA.
  Owner owner(std::size_t category, const Value& permit) const;
};

// In the order of reading.
void read_stations(const Value& rows, LandDraft& land);
void read_land_uses(const Value& rows, const Value& defaults, LandDraft& land);
void read_land_quality(const Value& rows, const Value& deposition, LandDraft& land);
void read_land_areas(const Value& rows, LandDraft& land);
void read_outlets(const Value& rows, LandDraft& land);
void read_overflows(const Value& rows, LandDraft& land);
void read_septics(const Value& rows, LandDraft& land);
void read_subwatersheds(const Value& rows, const Value& banks, const Value& construction, LandDraft& land);
/// Compares each reach's area with its land, and fills in a blank one.
void check_land_areas(LandDraft& land);

const Schema& station_schema();
const Schema& land_use_schema();
const Schema& land_quality_schema();
const Schema& deposition_schema();
const Schema& land_area_schema();
const Schema& outlet_schema();
const Schema& overflow_schema();
const Schema& septic_schema();
const Schema& subwatershed_schema();
const Schema& bank_schema();
const Schema& construction_schema();

/// Those that the land's water can carry, besides any that are declared.
std::span<const Pollutant> land_pollutants();

/// Shares of sediment, for a land use and for banks.
const Field& sand_field();
const Field& silt_field();
/// Reports a sum above the whole.
std::pair<double, double> read_sand_and_silt(const Record& record, const Record* defaults = nullptr);

/// An amount of the pollutant on an area, and if `is_rate` in a time: "5e9 counts/ac/d". In g/m2 or g/m2/day.
std::optional<double> read_per_area(const Value& value, Pollutant pollutant, bool is_rate);

}  // namespace loadline
