// The prescribed temperature of the water.
#include "service/input/sections/section.hpp"

namespace loadline {
namespace {

const Field kWaterTemperature{
    .name = "water_temperature",
    .measures = {between(0, 45, "C").usually(0, 35)},
    .form = "a list of twelve",
    .fallback = "15 C",
    .meaning = "All year, or from January to December. With `weather`, that of the water entering."};

void read_temperature(const Record& top, Draft& draft) {
  draft.scenario().water_temperature_c = top[kWaterTemperature].monthly().value_or(Monthly{});
}

}  // namespace

const Section kTemperatureSection{{&kWaterTemperature}, {}, read_temperature};

}  // namespace loadline
