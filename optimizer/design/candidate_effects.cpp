#include "optimizer/design/candidate_effects.hpp"

#include "engine/numerics/wavefront.hpp"

namespace loadline {
namespace {

void add_site_effects(const Workbench& bench, std::span<const Row> rows, std::size_t world, std::size_t site,
                      std::vector<RowEffects>& effects) {
  const RowDays on(bench, rows, world, site);
  if (on.days.empty()) return;
  struct Use {
    float* effect;
    Pollutant pollutant;
    std::size_t place;
    double weight;
  };
  const std::vector<Candidate>& trains = bench.sites[site].trains;
  std::vector<Use> uses;
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const Requirement& need = bench.trials.requirements[rows[index].requirement];
    if (need.world != world) continue;
    for (const Row::Term& term : terms_at(rows[index], site)) {
      effects[index][site].resize(trains.size());
      const std::size_t place = on.place_of(term.day);
      uses.push_back({effects[index][site].data(), term.pollutant, place, term.weight});
    }
  }

  const Setting setting = setting_of(bench.trials.worlds[world].scenario, site);
  std::vector<Water> after(kStructureKinds + 1);  // After each structure of the train in hand.
  after[0] = on.water;
  for (std::size_t index = 1; index < trains.size(); ++index) {
    Water& water = after[trains[index].depth];
    water = after[trains[index].depth - 1];
    treat(setting, trains[index].structure, water);
    for (const Use& use : uses) {
      const double change_g_day =
          g_day_of(water, use.pollutant, use.place) - g_day_of(on.water, use.pollutant, use.place);
      use.effect[index] += static_cast<float>(use.weight * change_g_day);
    }
  }
}

}  // namespace

std::span<const Row::Term> terms_at(const Row& row, std::size_t site) {
  const auto found = std::ranges::equal_range(row.terms, site, {}, &Row::Term::site);
  return {found.begin(), found.end()};
}

RowDays::RowDays(const Workbench& bench, std::span<const Row> rows, std::size_t world, std::size_t site) {
  for (const Row& row : rows) {
    if (bench.trials.requirements[row.requirement].world != world) continue;
    for (const Row::Term& term : terms_at(row, site)) days.push_back(term.day);
  }
  std::ranges::sort(days);
  days.erase(std::unique(days.begin(), days.end()), days.end());
  water = days_of(bench.response.water(world, site), days);
}

std::vector<RowEffects> candidate_effects(const Workbench& bench, std::span<const Row> rows) {
  std::vector<RowEffects> effects(rows.size(), RowEffects(bench.sites.size()));
  for_each_index(bench.sites.size(), [&](std::size_t site) {
    for (std::size_t world = 0; world < bench.trials.worlds.size(); ++world)
      add_site_effects(bench, rows, world, site, effects);
  });
  return effects;
}

}  // namespace loadline
