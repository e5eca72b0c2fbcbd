#include "optimizer/calibration/fit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/numerics/wavefront.hpp"
#include "optimizer/search/smooth_program.hpp"

namespace loadline::calibration {
namespace {

using Places = std::vector<double>;

// A fall in cost of 0.5 is one standard error.
constexpr double kNegligibleGain = 1e-4;
constexpr double kWorthwhileGain = 0.5;

double spaced(const Unknown& unknown, double value) {
  if (!unknown.by_ratio) return value;
  if (unknown.least > 0) return std::log(value);
  return std::asinh(100 * value / std::max(-unknown.least, unknown.most));
}

std::vector<double> values_at(const FitProblem& problem, std::span<const double> places) {
  std::vector<double> values(places.size());
  for (std::size_t j = 0; j < values.size(); ++j) values[j] = problem.unknowns[j].value_at(places[j]);
  return values;
}

std::vector<double> scaled_at(const FitProblem& problem, const Likelihood& likelihood,
                              std::span<const double> places) {
  return likelihood.scaled(problem.predict(values_at(problem, places)));
}

class Search {
 public:
  explicit Search(const FitProblem& problem)
      : problem_(problem), likelihood_(problem.samples, problem.scale) {
    for (const Unknown& unknown : problem.unknowns) places_.push_back(unknown.place_of(unknown.start));
  }

  /// False if it ran out of steps.
  bool descend() {
    constexpr int kMostSteps = 60;
    double radius = 0.25;
    for (int step = 0; step < kMostSteps; ++step) {
      const Linearization line = linearize(problem_, likelihood_, places_);
      cost_ = line.misfit.cost;
      if (take_step(line, radius) < kNegligibleGain) return true;
    }
    return false;
  }

  /// Moves one unknown far away, if that is clearly better. A rate can start where it has no effect at all.
  bool leap() {
    constexpr std::size_t kStops = 7;
    const auto stop = [&](std::size_t index) {
      Places places = places_;
      places[index / kStops] = static_cast<double>(index % kStops) / (kStops - 1);
      return places;
    };
    std::vector<double> costs(places_.size() * kStops);
    for_each_index(costs.size(), [&](std::size_t index) { costs[index] = cost_at(stop(index)); });
    const auto best = std::ranges::min_element(costs);
    if (best == costs.end() || !(*best < cost_ - kWorthwhileGain)) return false;
    places_ = stop(static_cast<std::size_t>(best - costs.begin()));
    return true;
  }

  std::vector<double> values() const { return values_at(problem_, places_); }

 private:
  struct Proposal {
    Places places;
    double gain = 0;  // That the straight-line model promises.
    double length = 0;
  };

  double cost_at(const Places& places) const {
    return likelihood_.misfit(scaled_at(problem_, likelihood_, places)).cost;
  }

  // Returns the fall in cost.
  double take_step(const Linearization& line, double& radius) {
    while (radius > 1e-5) {
      const Proposal proposal = propose(line, radius);
      if (proposal.length == 0) break;
      const double gain = cost_ - cost_at(proposal.places);
      if (!(gain > 0.25 * proposal.gain)) radius = proposal.length / 3;
      if (gain > 0.75 * proposal.gain) radius = std::min(1.0, 2 * radius);
      if (gain > 0) {
        places_ = proposal.places;
        cost_ -= gain;
        return gain;
      }
      if (proposal.gain < kNegligibleGain) break;
    }
    return 0;
  }

  // NLopt's variables are the moves in standard errors, so that all have a curvature near 1. Half the
  // square of each move is added to the cost, so that unknowns which cancel do not wander.
  Proposal propose(const Linearization& line, double radius) const {
    std::vector<std::size_t> moving;
    std::vector<double> unit;
    SmoothProgram program{.most_evaluations = 200};
    for (std::size_t j = 0; j < places_.size(); ++j) {
      if (!line.sees(j)) continue;
      moving.push_back(j);
      unit.push_back(1 / std::sqrt(1 + line.information(j, j)));
      program.lower.push_back(-std::min(radius, places_[j]) / unit.back());
      program.upper.push_back(std::min(radius, 1 - places_[j]) / unit.back());
    }
    Proposal proposal{places_};
    if (moving.empty()) return proposal;
    program.evaluate = [&](std::span<const double> x, SmoothValues& values) {
      std::vector<double> scaled = line.scaled;
      for (std::size_t k = 0; k < moving.size(); ++k) {
        for (std::size_t i = 0; i < scaled.size(); ++i)
          scaled[i] += x[k] * unit[k] * line.slopes[moving[k]][i];
      }
      const Likelihood::Misfit misfit = likelihood_.misfit(scaled);
      values.objective = misfit.cost - cost_;
      for (std::size_t k = 0; k < moving.size(); ++k) {
        const double move = x[k] * unit[k];
        const std::vector<double>& slopes = line.slopes[moving[k]];
        values.objective += 0.5 * move * move;
        values.gradient[k] =
            unit[k] * std::inner_product(slopes.begin(), slopes.end(), misfit.slope.begin(), move);
      }
      proposal.gain = std::max(proposal.gain, -values.objective);
    };
    const std::vector<double> x = minimize_smooth(program, std::vector<double>(moving.size()));
    for (std::size_t k = 0; k < moving.size(); ++k) {
      proposal.places[moving[k]] = std::clamp(places_[moving[k]] + x[k] * unit[k], 0.0, 1.0);
      proposal.length = std::max(proposal.length, std::abs(x[k] * unit[k]));
    }
    return proposal;
  }

  const FitProblem& problem_;
  Likelihood likelihood_;
  Places places_;
  double cost_ = 0;
};

}  // namespace

double Unknown::place_of(double value) const {
  const double first = spaced(*this, least);
  return (spaced(*this, std::clamp(value, least, most)) - first) / (spaced(*this, most) - first);
}

double Unknown::value_at(double place) const {
  constexpr double kRounding = 1e-12;
  if (place < kRounding || place > 1 - kRounding) return place < kRounding ? least : most;
  if (place == place_of(start)) return std::clamp(start, least, most);
  const double at = std::lerp(spaced(*this, least), spaced(*this, most), place);
  if (!by_ratio) return at;
  return std::clamp(least > 0 ? std::exp(at) : std::sinh(at) * std::max(-least, most) / 100, least, most);
}

double Linearization::information(std::size_t one, std::size_t other) const {
  double sum = 0;
  for (std::size_t i = 0; i < scaled.size(); ++i) sum += misfit.weight[i] * slopes[one][i] * slopes[other][i];
  return sum;
}

// Under this, crossing its whole range at the present slope would move the samples by a tenth of an error.
bool Linearization::sees(std::size_t unknown) const {
  return information(unknown, unknown) > 0.01;
}

Linearization linearize(const FitProblem& problem, const Likelihood& likelihood,
                        std::span<const double> places) {
  // Wide enough to step over the roughness that comes of merging parcels.
  constexpr double kHalfStep = 0.005;
  const auto beside = [&](std::size_t j, std::size_t side) {
    return std::clamp(places[j] + (side == 0 ? -kHalfStep : kHalfStep), 0.0, 1.0);
  };
  std::vector<std::vector<double>> runs(2 * places.size() + 1);
  for_each_index(runs.size(), [&](std::size_t run) {
    Places moved(places.begin(), places.end());
    if (run / 2 < places.size()) moved[run / 2] = beside(run / 2, run % 2);
    runs[run] = scaled_at(problem, likelihood, moved);
  });
  Linearization line{runs.back(), likelihood.misfit(runs.back())};
  for (std::size_t j = 0; j < places.size(); ++j) {
    std::vector<double>& slopes = line.slopes.emplace_back(std::move(runs[2 * j + 1]));
    const double width = beside(j, 1) - beside(j, 0);
    for (std::size_t i = 0; i < slopes.size(); ++i) slopes[i] = (slopes[i] - runs[2 * j][i]) / width;
  }
  return line;
}

Fit likeliest_values(const FitProblem& problem) {
  Search search(problem);
  bool converged = search.descend();
  for (std::size_t leaps = 0; leaps < problem.unknowns.size() && search.leap(); ++leaps)
    converged = search.descend();
  return {search.values(), converged};
}

}  // namespace loadline::calibration
