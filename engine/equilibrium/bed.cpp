#include "engine/equilibrium/bed.hpp"

#include <algorithm>
#include <cmath>

namespace loadline {
namespace {

using speciation::Component;
using speciation::Solid;

// About how much of the solid a litre can take up before it is saturated, by the rise in what the solid is
// made of, or by the acid that it uses.
double room_mol_l(const speciation::Equilibrium& water, const speciation::Amounts& formula,
                  double saturation) {
  double per_room = 0;
  for (const Component component : speciation::kComponents) {
    if (component == Component::h || formula[component] <= 0 || water.dissolved[component] <= 0) continue;
    per_room += formula[component] * saturation / (water.dissolved[component] * (1 - saturation));
  }
  const double protons = formula[Component::co3] * (2 - carbonate_charge(water)) - formula[Component::h];
  if (protons > 0) per_room += protons / (buffer_of(water) * (1 - std::pow(saturation, 1 / protons)));
  return 1 / std::max(per_room, 100.0);
}

}  // namespace

Bed::Bed(const Model& model, std::size_t segment, const RateLaws& laws)
    : settings_(*model.scenario.chemistry.equilibrium),
      laws_(laws),
      deposits_{{{kIronSettles, Solid::ferrihydrite},
                 {kAluminumSettles, settings_.aluminum_solid},
                 {kCalciteDissolves, Solid::calcite},
                 {kGypsumDissolves, Solid::gypsum},
                 {kJurbaniteDissolves, Solid::jurbanite}}},
      first_limestone_area_(model.reach_of(segment).minerals.limestone_area),
      first_limestone_kmol_(model.reach_of(segment).minerals.limestone_kg /
                            (2 * speciation::kGramsCaco3PerEquivalent) *
                            model.network.segments[segment].length_m / model.reach_of(segment).length_m),
      limestone_kmol_(first_limestone_kmol_) {}

double Bed::limestone_area() const {
  return first_limestone_area_ *
         (first_limestone_kmol_ > 0 ? std::pow(limestone_kmol_ / first_limestone_kmol_, 0.6) : 1);
}

double Bed::take_limestone(double kmol) {
  if (first_limestone_area_ == 0) return 0;
  if (first_limestone_kmol_ == 0 || kmol <= 0) return 1;
  const double taken_kmol = std::min(kmol, limestone_kmol_);
  limestone_kmol_ -= taken_kmol;
  return taken_kmol / kmol;
}

void Bed::receive(const Extents& extents, const StreamWater& sorbed, double volume_m3) {
  if (!settings_.processes.bed) return;
  for (Deposit& deposit : deposits_) {
    const double kmol = extents[deposit.change] * volume_m3;
    if ((deposit.change >= kIronSettles ? kmol : -kmol) <= 0) continue;
    deposit.kmol += std::abs(kmol);
    deposit.held.add(laws_.effect_of(deposit.change), -kmol);
    if (deposit.change == kIronSettles) deposit.held.add(sorbed, kmol);
  }
}

// d(deposit)/dt = -rate x (1 - saturation) x deposit, but no more than the day's water has room for.
void Bed::dissolve(Deposit& deposit, std::span<const Journey> waters, std::span<const double> volumes_m3,
                   std::span<StreamWater> gained) const {
  thread_local std::vector<double> room;
  room.assign(waters.size(), 0);
  double volume_m3 = 0;
  double undersaturated_m3 = 0;
  double room_kmol = 0;
  for (std::size_t i = 0; i < waters.size(); ++i) {
    const speciation::Equilibrium& water = waters[i].leaving;
    volume_m3 += volumes_m3[i];
    if (!water.solved || water.saturation_index[deposit.solid] > -1e-6) continue;
    const double saturation = saturation_of(water, deposit.solid);
    room[i] = room_mol_l(water, settings_.constants[deposit.solid].coefficients, saturation);
    undersaturated_m3 += volumes_m3[i] * (1 - saturation);
    room_kmol += volumes_m3[i] * room[i];
  }
  if (room_kmol <= 0) return;
  const double share = std::min(room_kmol / deposit.kmol, -std::expm1(-settings_.bed_dissolution_per_day *
                                                                      undersaturated_m3 / volume_m3));
  for (std::size_t i = 0; i < waters.size(); ++i) gained[i].add(deposit.held, share * room[i] / room_kmol);
  deposit.kmol *= 1 - share;
  deposit.held.add(deposit.held, -share);
}

void Bed::pass_day(std::span<const Journey> waters, std::span<const double> volumes_m3,
                   std::span<StreamWater> gained) {
  const double buried = -std::expm1(-settings_.burial_per_day);
  for (Deposit& deposit : deposits_) {
    if (deposit.kmol < 1e-30) continue;
    dissolve(deposit, waters, volumes_m3, gained);
    deposit.kmol *= 1 - buried;
    deposit.held.add(deposit.held, -buried);
  }
}

}  // namespace loadline
