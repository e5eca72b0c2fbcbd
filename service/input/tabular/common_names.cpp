#include "service/input/tabular/common_names.hpp"

#include <algorithm>
#include <array>

#include "service/input/text.hpp"

namespace loadline {
namespace {

struct CommonNames {
  std::string_view name;
  std::string_view others;  // Squeezed, each between spaces.
};

// Only names that mean the same thing: dissolved iron is not `fe`, and acidity alone is not net acidity.
constexpr auto kCommonNames = std::to_array<CommonNames>({
    {"fe", " iron totaliron irontotal totalfe fetotal tfe fet totfe totalrecoverableiron "},
    {"al", " aluminum aluminium totalaluminum totalaluminium aluminumtotal aluminiumtotal totalal altotal "},
    {"mn", " manganese totalmanganese manganesetotal totalmn mntotal tmn totmn "},
    {"fe2", " ferrous ferrousiron ironferrous feii "},
    {"net_acidity", " netacid aciditynet "},
    {"oxygen", " do dissolvedoxygen o2 "},
    {"temperature", " temp watertemp watertemperature "},
    {"air_temperature", " airtemp "},
    {"wind", " windspeed "},
    {"ph", " fieldph phfield "},
    {"flow", " discharge q streamflow flowrate meanflow dailyflow meandischarge "},
    {"date", " datetime sampledate datesampled "},
    {"reach", " reachid "},
    {"source", " sourceid "},
    {"site", " siteid "},
    {"id", " reachid sourceid siteid "},
    {"name", " reachname streamname "},
    {"downstream", " downstreamid downstreamreach toreach flowsto drainsto "},
    {"length", " reachlength "},
    {"manning_n", " manningsn manning mannings "},
    {"pollutant", " parameter analyte constituent "},
    {"permit", " permitno permitnumber permitid npdes npdesid "},
    {"min", " minimum "},
    {"max", " maximum "},
    {"start", " startdate "},
    {"end", " enddate "},
    {"geometry", " wkt "},
    {"notes", " note comment comments remark remarks "},
});

constexpr auto kMeasured = std::to_array<std::string_view>({"flow",
                                                            "fe",
                                                            "al",
                                                            "mn",
                                                            "fe2",
                                                            "net_acidity",
                                                            "oxygen",
                                                            "temperature",
                                                            "air_temperature",
                                                            "wind",
                                                            "length",
                                                            "area",
                                                            "slope",
                                                            "width",
                                                            "depth",
                                                            "height",
                                                            "bottom_width",
                                                            "top_width",
                                                            "position",
                                                            "land",
                                                            "dose",
                                                            "channel_length",
                                                            "channel_slope",
                                                            "dispersion"});
constexpr auto kNamed = std::to_array<std::string_view>(
    {"id",       "name",     "reach", "reaches", "downstream", "source", "sources",      "site",
     "category", "kind",     "kinds", "tags",    "pollutant",  "permit", "subwatershed", "subbasin",
     "gauge",    "geometry", "notes", "file",    "column",     "station"});

// They mark the header of a download that someone has put titles above.
constexpr auto kAgencyHeadings = std::to_array<std::string_view>(
    {"agency_cd", "site_no", "comid", "nhdplusid", "lengthkm", "hydroseq", "perm_feature_nmbr",
     "parameter_desc", "monitoringlocationidentifier", "activitystartdate", "location_identifier",
     "activity_startdate", "tmax", "tmin"});

// In lower case, without spaces or punctuation.
std::string squeezed(std::string_view text) {
  std::string result = lower_case(text);
  std::erase_if(result, [](char letter) {
    return std::string_view(" _-.,'+\n\t").find(letter) != std::string_view::npos;
  });
  return result;
}

bool is_among(std::string_view written, std::span<const std::string_view> names) {
  constexpr std::size_t kLongest = 40;
  return written.size() <= kLongest &&
         std::ranges::any_of(names, [&](std::string_view name) { return stands_for(written, name); });
}

}  // namespace

bool stands_for(std::string_view written, std::string_view name) {
  const std::string word = squeezed(written);
  if (word.empty()) return false;
  // The signs in a number are not punctuation: -1 is not 1.
  if (word == squeezed(name)) return written == name || !parse_number(word);
  const auto entry = std::ranges::find(kCommonNames, name, &CommonNames::name);
  return entry != kCommonNames.end() && entry->others.find(' ' + word + ' ') != std::string_view::npos;
}

bool is_usual_heading(std::string_view name) {
  return stands_for(name, "date") || stands_for(name, "ph") || is_among(name, kNamed) ||
         is_among(name, kMeasured) || is_among(name, kAgencyHeadings);
}

bool holds_dates(std::string_view name) {
  return stands_for(name, "date") || name.ends_with("date") || name == "start" || name == "end";
}

std::string_view without_point_zero(std::string_view id) {
  const bool is_whole =
      id.size() > 2 && id.ends_with(".0") && id.find_first_not_of("0123456789") == id.size() - 2;
  return is_whole ? id.substr(0, id.size() - 2) : id;
}

bool holds_names(std::string_view name) {
  return is_among(name, kNamed) || name.ends_with("_id") || name.ends_with("_file") ||
         name.ends_with("_column");
}

void split_trailing_unit(Column& column) {
  constexpr std::size_t kLongest = 80;
  const std::string_view heading = column.heading;
  if (!column.unit_text.empty() || heading.size() > kLongest) return;
  for (std::size_t at = heading.find_first_of(" _,\n"); at != std::string_view::npos;
       at = heading.find_first_of(" _,\n", at + 1)) {
    std::string unit(trimmed(heading.substr(at + 1)));
    std::ranges::replace(unit, '_', '/');
    // "Fe T" and "Fe D" are total and dissolved iron, not tonnes and days.
    const bool is_fraction = equal_ignoring_case(unit, "t") || equal_ignoring_case(unit, "d");
    if (is_fraction || !find_unit(unit) || !is_among(heading.substr(0, at), kMeasured)) continue;
    column.name = Column::from_heading(heading.substr(0, at)).name;
    column.unit = find_unit(unit);
    column.unit_text = unit;
    return;
  }
}

}  // namespace loadline
