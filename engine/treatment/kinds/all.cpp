// The table of structures, and what holds for all of them.
#include <algorithm>
#include <array>

#include "engine/equilibrium/stream_water.hpp"
#include "engine/treatment/kinds/kind.hpp"
#include "engine/treatment/kinds/sizing.hpp"
#include "engine/treatment/metals.hpp"

namespace loadline {
namespace {

enum class Stands : std::uint8_t { at_sources, in_stream, anywhere };

struct KindEntry {
  KindTraits traits;
  Stands stands;
  const StructureFamily* family;
};

// In the order of StructureKind. The flags are `passive` and `has_feed`.
constexpr std::array<KindEntry, kStructureKinds> kKindTable{{
    {{"subsidence_closure", "subsidence closure", Role::diverts, true, false},
     Stands::at_sources,
     &kClosureFamily},
    {{"anoxic_limestone_drain", "anoxic limestone drain", Role::neutralizes, true, false},
     Stands::at_sources,
     &kLimestoneFamily},
    {{"limestone_leach_bed", "limestone leach bed", Role::neutralizes, true, false},
     Stands::at_sources,
     &kLimestoneFamily},
    {{"vertical_flow_pond", "vertical flow pond", Role::neutralizes, true, false},
     Stands::at_sources,
     &kLimestoneFamily},
    {{"slag_leach_bed", "slag leach bed", Role::neutralizes, true, false}, Stands::at_sources, &kSlagFamily},
    {{"lime_doser", "lime doser", Role::neutralizes, false, true}, Stands::anywhere, &kDoserFamily},
    {{"kiln_dust_doser", "kiln dust doser", Role::neutralizes, false, true}, Stands::anywhere, &kDoserFamily},
    {{"limestone_sand", "limestone sand", Role::neutralizes, true, false}, Stands::in_stream, &kDoserFamily},
    {{"open_limestone_channel", "open limestone channel", Role::conveys, true, false},
     Stands::at_sources,
     &kLimestoneFamily},
    {{"low_head_dam", "low head dam", Role::aerates, true, false}, Stands::anywhere, &kDamFamily},
    {{"settling_pond", "settling pond", Role::settles, true, false}, Stands::anywhere, &kBasinFamily},
    {{"aerobic_wetland", "aerobic wetland", Role::settles, true, false}, Stands::anywhere, &kBasinFamily},
}};

const KindEntry& entry_of(StructureKind kind) {
  return kKindTable[static_cast<std::size_t>(kind)];
}

/// Treats the flow up to the capacity, and mixes the rest back in.
void treat_with_bypass(const Setting& setting, const Structure& structure, double capacity_m3_day,
                       Water& water) {
  thread_local Water through;
  through = water;
  for (double& flow : through.flow_m3_day) flow = std::min(flow, capacity_m3_day);
  entry_of(structure.kind).family->treat(setting, structure, through);
  for (std::size_t pollutant = 0; pollutant < kPollutantCount; ++pollutant) {
    Buffer<double>& mixed = water.mg_l.values[pollutant];
    for (std::size_t day = 0; day < mixed.size(); ++day) {
      const double share = through.flow_m3_day[day] / wet_flow(water.flow_m3_day[day]);
      mixed[day] = share * through.mg_l.values[pollutant][day] + (1 - share) * mixed[day];
    }
  }
  precipitate(setting, water);
}

/// Under equilibrium chemistry, alkalinity brings calcium, and from limestone also carbonate.
void add_ions(StructureKind kind, std::span<const double> acidity_before_mg_l, Water& water) {
  const bool is_limestone =
      entry_of(kind).family == &kLimestoneFamily || kind == StructureKind::limestone_sand;
  const PerPollutant<double> brought =
      brought_by(is_limestone ? speciation::Reagent::limestone : speciation::Reagent::quicklime);
  for (std::size_t day = 0; day < water.size(); ++day) {
    const double added_mg_l =
        std::max(0.0, acidity_before_mg_l[day] - water.mg_l[Pollutant::net_acidity][day]);
    for (const Pollutant ion : {Pollutant::calcium, Pollutant::carbon})
      water.mg_l[ion][day] += added_mg_l * brought[ion];
    water.mg_l[Pollutant::mn_oxide][day] =
        std::min(water.mg_l[Pollutant::mn_oxide][day], water.mg_l[Pollutant::mn][day]);
  }
}

}  // namespace

const KindTraits& traits_of(StructureKind kind) {
  return entry_of(kind).traits;
}

void treat(const Setting& setting, const Structure& structure, Water& water) {
  const KindEntry& entry = entry_of(structure.kind);
  const bool has_ions = !water.mg_l[Pollutant::carbon].empty();
  const Buffer<double> acidity_before_mg_l = has_ions ? water.mg_l[Pollutant::net_acidity] : Buffer<double>{};
  if (structure.capacity_m3_s && entry.traits.role != Role::diverts) {
    treat_with_bypass(setting, structure, *structure.capacity_m3_s * kSecondsPerDay, water);
  } else {
    entry.family->treat(setting, structure, water);
  }
  if (has_ions) add_ions(structure.kind, acidity_before_mg_l, water);
}

Estimate estimate(const Setting& setting, const Structure& structure, const Duty& duty) {
  Bill bill = entry_of(structure.kind).family->bill(setting, structure);
  bill.quantities.acid_removed_kg_yr = duty.acid_removed_kg_yr;
  Estimate result = priced(setting.catalog, structure.kind, bill);
  if (structure.existing)
    result.capital_usd = result.yearly_usd = result.replacement_usd = result.cost_usd = 0;
  return result;
}

std::string why_unsuitable(const Setting& setting, StructureKind kind, const Water& influent) {
  const KindEntry& entry = entry_of(kind);
  if (entry.stands == Stands::at_sources && setting.site.in_stream()) return "not built in the stream";
  if (entry.stands == Stands::in_stream && !setting.site.in_stream()) return "placed only in the stream";
  if (peak_flow_m3_day(influent) <= 0) return "no flow to treat";
  return entry.family->why_unsuitable(setting, kind, influent);
}

SizeRange size_range(const Setting& setting, StructureKind kind, const Water& influent) {
  return entry_of(kind).family->size_range(setting, kind, influent);
}

}  // namespace loadline
