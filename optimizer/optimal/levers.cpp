#include "optimizer/optimal/levers.hpp"

#include <algorithm>
#include <map>

namespace loadline {

Levers::Levers(const Model& model, const AllocationOptions& options, const OptimalOptions& optimal,
               const std::vector<PerPollutant<CutRange>>& ranges, Controls start, Pollutant pollutant)
    : ranges_(ranges),
      start_(std::move(start)),
      pollutant_(pollutant),
      lever_of_source_(model.scenario.sources.size()),
      lever_of_dose_(model.scenario.reaches.size()) {
  for (const std::size_t reach : model.network.reach_order) {
    const Range segments = model.network.of_reach[reach];
    std::map<std::size_t, std::vector<std::size_t>> by_category;
    for (const std::size_t source : model.network.sources_in(segments)) {
      if (deepest(source) > 0) by_category[model.scenario.sources[source].category].push_back(source);
    }
    for (std::size_t tier = 0; tier < options.order.size(); ++tier) {
      for (const std::size_t category : options.order[tier]) {
        if (!by_category.contains(category)) continue;
        add_cut({reach, category, tier, by_category[category]},
                model.scenario.categories[category].weight_of(pollutant),
                optimal.greatest_spread.has_value());
      }
    }
    if (pollutant != Pollutant::net_acidity || !options.add_alkalinity) continue;
    const double flow_m3_day = model.calendar.judged_mean(model.flows[segments.first].inflow_m3_day);
    lever_of_dose_[reach] = levers.size();
    pieces.push_back(
        {levers.size(), 0, kGreatestDoseMgL, optimal.alkalinity_weight * flow_m3_day * kKgYrPerGDay});
    levers.push_back(
        {.reach = reach, .tier = options.order.size(), .pieces = {pieces.size() - 1, pieces.size()}});
  }
}

// The share cut at which a source stops.
double Levers::deepest(std::size_t source) const {
  const double start = start_.remaining[source][pollutant_];
  return start > 0 ? std::max(0.0, 1 - ranges_[source][pollutant_].least_remaining / start) : 0;
}

// With `to_the_end`, the setting may go on to 1 after every source has stopped, so that a lever at its floors
// does not hold back the others of its category.
void Levers::add_cut(Lever lever, double weight, bool to_the_end) {
  std::vector<double> stops;
  for (const std::size_t source : lever.sources) {
    lever_of_source_[source] = levers.size();
    stops.push_back(deepest(source));
  }
  if (to_the_end) stops.push_back(1);
  std::ranges::sort(stops);
  lever.pieces.first = pieces.size();
  double from = 0;
  for (std::size_t i = 0; i < stops.size(); ++i) {
    if (i + 1 < stops.size() && stops[i + 1] - stops[i] < 1e-11) continue;  // The same but for rounding.
    LeverPiece piece{levers.size(), from, stops[i]};
    for (const std::size_t source : lever.sources) {
      if (deepest(source) < 0.5 * (piece.from + piece.to)) continue;
      piece.cost += weight * ranges_[source][pollutant_].full_kg_yr * start_.remaining[source][pollutant_];
    }
    pieces.push_back(piece);
    from = piece.to;
  }
  lever.pieces.end = pieces.size();
  levers.push_back(std::move(lever));
}

Controls Levers::controls_at(std::span<const double> settings) const {
  Controls controls = start_;
  for (std::size_t index = 0; index < levers.size(); ++index) {
    if (!levers[index].category) controls.dose_mg_l[levers[index].reach] += settings[index];
    for (const std::size_t source : levers[index].sources) {
      double& remaining = controls.remaining[source][pollutant_];
      const double least = ranges_[source][pollutant_].least_remaining;
      remaining = settings[index] >= deepest(source) - 1e-11
                      ? least
                      : std::max(least, (1 - settings[index]) * remaining);
    }
  }
  return controls;
}

double Levers::taken(std::size_t piece, std::span<const double> settings) const {
  return std::clamp(settings[pieces[piece].lever] - pieces[piece].from, 0.0, pieces[piece].width());
}

double Levers::cost_at(std::span<const double> settings) const {
  double cost = 0;
  for (std::size_t piece = 0; piece < pieces.size(); ++piece)
    cost += pieces[piece].cost * taken(piece, settings);
  return cost;
}

std::vector<PieceSlope> Levers::slopes(const Gradient& gradient) const {
  std::vector<PieceSlope> parts;
  for (const Gradient::OfSource& of : gradient.sources) {
    if (!lever_of_source_[of.source]) continue;
    const Range range = levers[*lever_of_source_[of.source]].pieces;
    for (std::size_t piece = range.first; piece < range.end; ++piece) {
      if (deepest(of.source) < 0.5 * (pieces[piece].from + pieces[piece].to)) break;
      parts.push_back({piece, -of.per_remaining * start_.remaining[of.source][pollutant_]});
    }
  }
  for (const Gradient::OfDose& of : gradient.doses) {
    if (lever_of_dose_[of.reach])
      parts.push_back({levers[*lever_of_dose_[of.reach]].pieces.first, of.per_mg_l});
  }
  std::ranges::stable_sort(parts, {}, &PieceSlope::piece);
  std::vector<PieceSlope> summed;
  for (const PieceSlope& part : parts) {
    if (summed.empty() || summed.back().piece != part.piece) summed.push_back({part.piece, 0});
    summed.back().slope += part.slope;
  }
  return summed;
}

}  // namespace loadline
