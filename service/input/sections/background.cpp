// The quality of each reach's own runoff.
#include "engine/land/landscape.hpp"
#include "service/input/sections/quality.hpp"
#include "service/input/sections/section.hpp"

namespace loadline {
namespace {

const Field kBackgroundQuality{.name = "background",
                               .form = "a map by pollutant",
                               .meaning = "The quality of the runoff from each reach's `area`."};
const PerPollutant<Field> kQuality = quality_keys(false);
const Schema kBackgroundSchema = with_fields({"background"}, kQuality);

void read_background(const Record& top, Draft& draft) {
  const NamedFields keys(kQuality, draft.scenario());
  const Record record(top[kBackgroundQuality], keys.added_to(kBackgroundSchema));
  draft.background_place = record.place();
  const QualityContext context{.running = draft.period, .copies = draft.scenario().reaches.size()};
  PerPollutant<SourceLoad> quality;
  for (const Pollutant pollutant : with_declared(all_pollutants(), draft.scenario())) {
    quality[pollutant] =
        read_quality(record[keys[pollutant]], pollutant, quality[whole_of(pollutant)], context, draft);
  }
  add_background_sources(draft.scenario(), quality);
  if (const auto land = draft.scenario().land) drop_gauged_runoff(draft.scenario(), *land);
}

}  // namespace

const Section kBackgroundSection{{&kBackgroundQuality}, {&kBackgroundSchema}, read_background};

}  // namespace loadline
