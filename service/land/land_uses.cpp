// The kinds of land. Their keys are HSPF's names, so that a calibrated model's values carry over.
#include <fmt/core.h>

#include <deque>
#include <functional>

#include "service/input/limits.hpp"
#include "service/land/land_draft.hpp"

namespace loadline {
namespace {

constexpr double kMmPerM = 1000;

enum class Ground : std::uint8_t { any, pervious };

// A key, and where its value goes once multiplied by `factor`.
struct UseKey {
  Field field;
  std::function<double&(LandUse&)> one;
  std::function<Monthly&(LandUse&)> monthly;
  double factor = 1;
  Ground ground = Ground::any;
};

class UseKeys {
 public:
  Field id{.name = "id", .form = "text", .required = true, .meaning = "Unique among the land uses."};
  Field category{.name = "category",
                 .form = "a category's name",
                 .required = true,
                 .meaning = "One of `categories`, or `background`."};
  Field impervious{.name = "impervious",
                   .form = "true or false",
                   .fallback = "false",
                   .meaning = "IWATER in place of PWATER. Keys of the soil then do not apply."};
  Field rtopfg{.name = "rtopfg",
               .form = "true or false",
               .fallback = "false",
               .meaning = "Routes overland flow from its mean depth, as older models did."};
  Field uzfg{.name = "uzfg",
             .form = "true or false",
             .fallback = "false",
             .meaning = "Fills the upper zone by its state at the hour's start, likewise."};
  Field sand{
      .name = "sand", .measures = {between(0, 100, "%")}, .fallback = "0", .meaning = "Of the sediment."};
  Field silt{
      .name = "silt", .measures = sand.measures, .fallback = "0", .meaning = "Likewise; the rest is clay."};
  std::deque<UseKey> numbers;
  Schema defaults{"use_defaults", {&category, &impervious}};
  Schema schema{"uses", {&id}};

  UseKeys() {
    add_surface();
    add_soil();
    add_initial();
    add_snow();
    add_sediment();
    defaults.fields.insert(defaults.fields.end(), {&sand, &silt, &rtopfg, &uzfg});
    schema.fields.insert(schema.fields.end(), defaults.fields.begin(), defaults.fields.end());
    schema.fields.push_back(&notes_field());
  }

 private:
  template <class Part>
  using PartOf = Part& (*)(LandUse&);

  template <class Part, class T>
  void add(PartOf<Part> part, T Part::*member, const char* name, const Measure& measure,
           std::string_view fallback, std::string_view meaning, double factor = 1) {
    UseKey& key = numbers.emplace_back(
        UseKey{.field = {.name = name, .measures = {measure}, .fallback = fallback, .meaning = meaning},
               .factor = factor,
               .ground = ground_});
    const auto place = [part, member](LandUse& use) -> T& { return part(use).*member; };
    if constexpr (std::is_same_v<T, Monthly>) {
      key.field.form = "twelve";
      key.monthly = place;
    } else {
      key.one = place;
    }
    defaults.fields.push_back(&key.field);
  }

  void add_surface() {
    using O = OverlandParameters;
    const PartOf<WaterParameters> water = [](LandUse & use) -> auto& {
      return use.water;
    };
    const PartOf<O> plane = [](LandUse & use) -> auto& {
      return use.water.overland;
    };
    add(water, &WaterParameters::interception_mm, "cepsc", between(0, 10, "in").usually(0, 0.5), "0.1 in",
        "Interception; RETSC on impervious land.", kMmPerM);
    add(plane, &O::length_m, "lsur", between(1, 10'000, "ft").usually(20, 1000), "300 ft",
        "Length of overland flow.");
    add(plane, &O::slope, "slsur", between(1e-6, 10, "m/m").usually(0.001, 1), "0.1", "Its slope.");
    add(plane, &O::manning_n, "nsur", between(0.001, 1), "0.3", "Its Manning's n.");
  }

  void add_soil() {
    using S = SoilParameters;
    const PartOf<S> soil = [](LandUse & use) -> auto& {
      return use.water.soil;
    };
    const Measure share = between(0, 1);
    ground_ = Ground::pervious;
    add(soil, &S::lower_zone_mm, "lzsn", between(0.01, 100, "in").usually(2, 15), "6 in",
        "Nominal storage of the lower zone.", kMmPerM);
    add(soil, &S::upper_zone_mm, "uzsn", between(0.01, 10, "in").usually(0.05, 2), "0.8 in",
        "That of the upper zone.", kMmPerM);
    add(soil, &S::infiltration_mm_h, "infilt", between(0.0001, 100, "in/h").usually(0.001, 1), "0.08 in/h",
        "Index of infiltration capacity.", kMmPerM * 3600);
    add(soil, &S::infiltration_exponent, "infexp", between(0, 10), "2",
        "How fast that falls as the soil wets.");
    add(soil, &S::infiltration_spread, "infild", between(1, 2), "2", "Its greatest over its mean.");
    add(soil, &S::interflow, "intfw", between(0, 100).usually(0, 10), "2",
        "Favors interflow over surface flow.");
    add(soil, &S::interflow_recession, "irc", between(0.001, 0.999), "0.6", "Daily recession of interflow.");
    add(soil, &S::groundwater_recession, "agwrc", between(0.001, 0.999).usually(0.8, 0.999), "0.97",
        "That of groundwater.");
    add(soil, &S::recession_variation_per_mm, "kvary", between(0, 100).usually(0, 5), "0",
        "Speeds it after recharge, for each inch.", 1 / kMmPerInch);
    add(soil, &S::deep_share, "deepfr", share, "0", "Recharge that is lost.");
    add(soil, &S::baseflow_evaporation, "basetp", share, "0", "Evaporation that baseflow meets.");
    add(soil, &S::groundwater_evaporation, "agwetp", share, "0", "That which groundwater meets.");
    add(soil, &S::lower_zone_evaporation, "lzetp", between(0, 1.5), "0.5", "Index of deep roots.");
  }

  void add_initial() {
    using L = LandStores;
    const PartOf<L> stores = [](LandUse & use) -> auto& {
      return use.water.initial;
    };
    const Measure depth = between(0, 100, "in");
    const std::string_view first = "Stores on the first day.";
    ground_ = Ground::any;
    add(stores, &L::intercepted_mm, "ceps", depth, "0", first, kMmPerM);
    add(stores, &L::detained_mm, "surs", depth, "0", first, kMmPerM);
    ground_ = Ground::pervious;
    add(stores, &L::interflow_mm, "ifws", depth, "0", first, kMmPerM);
    add(stores, &L::groundwater_mm, "agws", depth, "0", first, kMmPerM);
    add(stores, &L::slope_index_mm, "gwvs", depth, "0", first, kMmPerM);
    add(stores, &L::upper_mm, "uzs", above(0, 100, "in"), {}, "Likewise; nominal if left out.", kMmPerM);
    add(stores, &L::lower_mm, "lzs", above(0, 100, "in"), {}, "Likewise; nominal if left out.", kMmPerM);
  }

  void add_snow() {
    using S = SnowParameters;
    const PartOf<S> snow = [](LandUse & use) -> auto& {
      return use.snow;
    };
    const Measure share = between(0, 1);
    const Measure air = between(-20, 15, "C");
    add(snow, &S::forest, "forest", share, "0", "Land that transpires through snow.");
    ground_ = Ground::any;
    add(snow, &S::threshold_c, "tsnow", air, "32 F", "Snow falls in colder air.");
    add(snow, &S::catch_factor, "snowcf", between(0.5, 5), "1", "Scales snowfall.");
    add(snow, &S::full_cover_mm, "covind", between(0.01, 100, "in"), "0.4 in",
        "The pack's water when it covers all.", kMmPerM);
    add(snow, &S::new_density, "rdcsn", between(0.01, 0.8), "0.15", "Density of cold new snow.");
    add(snow, &S::liquid_capacity, "mwater", share, "0.03", "Liquid that the pack holds.");
    add(snow, &S::ground_melt_mm_day, "mgmelt", between(0, 1), "0.01", "Melt by the ground, in inches a day.",
        kMmPerInch);
    add(snow, &S::shade, "shade", share, "0.3", "Energy balance: land in shade.");
    add(snow, &S::sublimation_factor, "snoevp", share, "0.1", "Scales its sublimation.");
    add(snow, &S::convection_factor, "ccfact", between(0, 10), "1",
        "Scales its convection and condensation.");
    add(snow, &S::melt_mm_c_day, "kmelt", between(0, 1).usually(0.01, 0.2), "0.06",
        "Degree-days: inches a day for each degree F.", kMmPerInch * 1.8);
    add(snow, &S::melt_base_c, "tbase", air, "32 F", "Above this.");
    add(snow, &S::half_evaporation_c, "petmax", air, "40 F",
        "With snow simulated, colder air halves evaporation.");
    add(snow, &S::no_evaporation_c, "petmin", air, "35 F", "And this stops it.");
  }

  void add_sediment() {
    using S = SedimentParameters;
    using E = ErosionLaw;
    const PartOf<S> soil = [](LandUse & use) -> auto& {
      return use.sediment;
    };
    const PartOf<E> rain = [](LandUse & use) -> auto& {
      return use.sediment.detachment;
    };
    const PartOf<E> sheet = [](LandUse & use) -> auto& {
      return use.sediment.transport;
    };
    const PartOf<E> gully = [](LandUse & use) -> auto& {
      return use.sediment.gullies;
    };
    const Measure coefficient = between(0, 1000).usually(0, 20);
    const Measure exponent = between(0.1, 5);
    add(sheet, &E::coefficient, "kser", coefficient, "0",
        "Runoff carries `kser` x (in/h)^`jser` tons an acre an hour; KEIM on impervious land.");
    add(sheet, &E::exponent, "jser", exponent, "2", "Or JEIM.");
    add(soil, &S::dust_g_m2_day, "nvsi", between(0, 100, "g/m2/d"), "0", "Dust that settles; or ACCSDP.");
    add(soil, &S::attachment_per_day, "affix", between(0, 1), "0.05",
        "Loose soil lost after a dry day; or REMSDP.");
    ground_ = Ground::pervious;
    add(rain, &E::coefficient, "krer", coefficient, "0", "Rain detaches soil by the same law.");
    add(rain, &E::exponent, "jrer", exponent, "2", "Its exponent.");
    add(soil, &S::cover, "cover", between(0, 1), "0", "Soil that is sheltered from rain.");
    add(soil, &S::practice, "smpf", between(0.001, 1), "1", "The factor of conservation practice.");
    add(gully, &E::coefficient, "kger", coefficient, "0", "Runoff scours gullies by the same law.");
    add(gully, &E::exponent, "jger", exponent, "2", "Its exponent.");
  }

  Ground ground_ = Ground::any;
};

const UseKeys& use_keys() {
  static const UseKeys keys;
  return keys;
}

void read_use_key(const UseKey& key, const Value& value, LandUse& use) {
  if (key.one) {
    if (const std::optional<double> number = value.number()) key.one(use) = key.factor * *number;
  } else if (const std::optional<Monthly> months = value.monthly()) {
    key.monthly(use) = *months;
    for (double& month : key.monthly(use)) month *= key.factor;
  }
}

LandUse read_land_use(const Record& record, const Record& defaults) {
  const UseKeys& keys = use_keys();
  const auto flag = [&](const Field& field) { return record.get(field, &defaults).flag().value_or(false); };
  LandUse use{.id = std::string(record[keys.id].raw())};
  WaterParameters& water = use.water;
  water.impervious = flag(keys.impervious);
  water.overland.from_mean_depth = flag(keys.rtopfg);
  water.soil.upper_zone_from_start = flag(keys.uzfg);
  for (const UseKey& key : keys.numbers) {
    if (!water.impervious || key.ground == Ground::any) {
      read_use_key(key, record.get(key.field, &defaults), use);
    } else if (const std::optional<Value> idle = record.written(key.field)) {
      idle->warn("a blank, as it has no effect on impervious land");
    }
  }
  if (!water.impervious && water.initial.upper_mm == 0) water.initial.upper_mm = water.soil.upper_zone_mm[0];
  if (!water.impervious && water.initial.lower_mm == 0) water.initial.lower_mm = water.soil.lower_zone_mm;
  std::tie(use.sediment.sand, use.sediment.silt) = read_sand_and_silt(record, &defaults);
  return use;
}

}  // namespace

const Schema& land_use_schema() {
  return use_keys().schema;
}

const Field& sand_field() {
  return use_keys().sand;
}

const Field& silt_field() {
  return use_keys().silt;
}

std::pair<double, double> read_sand_and_silt(const Record& record, const Record* defaults) {
  const double sand = record.get(sand_field(), defaults).number().value_or(0);
  const double silt = record.get(silt_field(), defaults).number().value_or(0);
  if (sand + silt > 1 + 1e-9)
    record.error(fmt::format("sand and silt that add up to {:g}%", 100 * (sand + silt)), "at most 100%");
  return {sand, silt};
}

void read_land_uses(const Value& rows, const Value& defaults, LandDraft& land) {
  const UseKeys& keys = use_keys();
  const Record common(defaults, keys.defaults);
  const bool complete = for_each_record(rows, keys.schema, limits::kCategories, [&](const Record& record) {
    land.uses.add(record[keys.id].id(), record.place(), land.diagnostics);
    land.landscape.uses.push_back(read_land_use(record, common));
    land.landscape.category_of_use.push_back(land.category(record.get(keys.category, &common)));
  });
  if (complete && land.landscape.uses.empty()) rows.reject("at least one land use");
  if (!complete || land.landscape.uses.empty()) land.uses.mark_incomplete();
}

}  // namespace loadline
