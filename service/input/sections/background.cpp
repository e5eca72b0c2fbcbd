// The quality of each reach's own runoff.
#include "service/input/sections/pollutant_fields.hpp"
#include "service/input/sections/section.hpp"

namespace loadline {
namespace {

const Field kBackgroundQuality{.name = "background",
                               .form = "a map by pollutant",
                               .meaning = "The quality of the runoff from each reach's `area`."};
const PerPollutant<Field> kQuality =
    quality_fields({.form = "{a, b}", .meaning = "None if left out."}, false);
const Schema kSchema = with_fields({"background"}, kQuality);

void read_background(const Record& top, Draft& draft) {
  const Record record(top[kBackgroundQuality], kSchema);
  PerPollutant<SourceLoad> quality;
  for (const Pollutant pollutant : all_pollutants()) {
    const Value value = record[kQuality[pollutant]];
    if (value.is_map()) {
      quality[pollutant] = read_power_law(value, pollutant);
    } else if (const std::optional<double> mg_l = value.number()) {
      quality[pollutant] = Concentration{*mg_l};
    }
  }
  add_background_sources(draft.scenario(), quality);
}

}  // namespace

const Section kBackgroundSection{{&kBackgroundQuality}, {&kSchema}, read_background};

}  // namespace loadline
