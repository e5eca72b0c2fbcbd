#include "optimizer/calibration/relations.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace loadline::calibration {
namespace {

constexpr std::size_t kFewestSamples = 3;

/// The mean of what was measured, by station and day.
class SameDay {
 public:
  SameDay(std::span<const Sample> samples, Measured measured) {
    for (const Sample& sample : samples) {
      if (sample.measured != measured || sample.censoring != Censoring::none) continue;
      auto& [sum, count] = sums_[{sample.station, sample.day}];
      sum += sample.value;
      count += 1;
    }
  }
  std::optional<double> beside(const Sample& sample) const {
    const auto found = sums_.find({sample.station, sample.day});
    return found == sums_.end() ? std::nullopt : std::optional(found->second.first / found->second.second);
  }

 private:
  std::map<std::pair<std::size_t, std::size_t>, std::pair<double, double>> sums_;
};

/// Samples, each with the acidity or flow that explains it. They share one spread, whatever their station.
struct Scatter {
  std::vector<Sample> samples;
  std::vector<double> x;

  void add(Sample sample, double at) {
    sample.station = 0;
    samples.push_back(sample);
    x.push_back(at);
  }
  template <class Curve>
  std::vector<double> along(const Curve& curve) const {
    std::vector<double> values(x.size());
    std::ranges::transform(x, values.begin(), curve);
    return values;
  }
  Agreement agreement_with(std::span<const double> values) const {
    std::vector<Pair> pairs(values.size());
    for (std::size_t i = 0; i < pairs.size(); ++i) pairs[i] = {{}, samples[i].estimate(), values[i]};
    return agreement_of(pairs);
  }
};

std::vector<double> ph_along(const Scatter& scatter, const PhCurve& curve) {
  return scatter.along([&](double net_acidity_mg_l) { return curve.ph(net_acidity_mg_l); });
}

PhCurve fit_a_and_b(const Reach& reach, const Scatter& scatter, Fitting& fitting) {
  const FitProblem problem{.unknowns = {{"ph_a@reach:" + reach.id, 3, 9, reach.ph_curve.a},
                                        {"ph_b@reach:" + reach.id, -0.2, -1e-4, reach.ph_curve.b}},
                           .samples = scatter.samples,
                           .predict = [&](std::span<const double> values) {
                             return ph_along(scatter, {values[0], values[1]});
                           }};
  const Fit fit = likeliest_values(problem);
  fitting.converged = fitting.converged && fit.converged;
  std::ranges::move(assess(problem, fit.values), std::back_inserter(fitting.values));
  return {fit.values[0], fit.values[1]};
}

// Points are level beyond their ends, where no cut could raise the pH. So beyond the samples the earlier
// curve goes on, wherever it keeps the order.
PhCurve fit_points(const PhCurve& earlier, const Scatter& scatter) {
  std::vector<PhPoint> pairs(scatter.x.size());
  for (std::size_t i = 0; i < pairs.size(); ++i) pairs[i] = {scatter.x[i], scatter.samples[i].value};
  const std::vector<PhPoint> sampled = monotone_points(pairs);
  std::vector<PhPoint> others = earlier.points;
  if (others.empty()) {
    for (const double mg_l : {-1000.0, -300.0, -100.0, -30.0, -10.0, -3.0, -1.0, 1.0, 3.0, 10.0, 30.0, 100.0,
                              300.0, 1000.0, 10000.0})
      others.push_back({mg_l, earlier.ph(mg_l)});
  }
  const auto [least_mg_l, most_mg_l] = std::ranges::minmax(scatter.x);
  PhCurve curve{earlier.a, earlier.b, sampled};
  for (const PhPoint& point : others) {
    if ((point.net_acidity_mg_l < least_mg_l && point.ph >= sampled.front().ph) ||
        (point.net_acidity_mg_l > most_mg_l && point.ph <= sampled.back().ph))
      curve.points.push_back(point);
  }
  std::ranges::sort(curve.points, {}, &PhPoint::net_acidity_mg_l);
  return curve;
}

// The level is fitted at the usual flow, where it does not depend on the slope.
PowerLaw fit_law(const Source& source, Pollutant pollutant, const Scatter& scatter, ErrorScale errors,
                 Fitting& fitting) {
  const auto count = static_cast<double>(scatter.x.size());
  double usual_m3_s = 1;
  double mean_mg_l = 0;
  double most_mg_l = negligible_mg_l(pollutant);
  for (std::size_t i = 0; i < scatter.x.size(); ++i) {
    usual_m3_s *= std::pow(scatter.x[i], 1 / count);
    mean_mg_l += scatter.samples[i].estimate() / count;
    most_mg_l = std::max(most_mg_l, std::abs(scatter.samples[i].value));
  }
  PowerLaw own;
  if (const auto* law = std::get_if<PowerLaw>(&source.loads[pollutant])) own = *law;
  if (const auto* steady = std::get_if<Concentration>(&source.loads[pollutant])) own.a = steady->mg_l;
  const auto name = [&](const char* part) {
    return std::string(name_of(pollutant)) + part + "@source:" + source.id;
  };
  const bool is_signed = pollutant == Pollutant::net_acidity;
  FitProblem problem{
      .unknowns = {{name("_a"), (is_signed ? -10 : 1e-5) * most_mg_l, 10 * most_mg_l, mean_mg_l, true}},
      .samples = scatter.samples,
      .scale = errors};
  const auto [least_m3_s, most_m3_s] = std::ranges::minmax(scatter.x);
  if (most_m3_s > 1.2 * least_m3_s) {
    problem.unknowns.push_back({name("_b"), -2, 2, own.b});
  } else {
    fitting.notes.push_back(name("_b") + " was not fitted: the sampled flows differ by less than 20%.");
  }
  const auto law_of = [&](std::span<const double> values) {
    const double b = values.size() > 1 ? values[1] : own.b;
    return PowerLaw{std::clamp(values[0] * std::pow(usual_m3_s, -b), -1e6, 1e6), b};
  };
  problem.predict = [&](std::span<const double> values) {
    return scatter.along([law = law_of(values)](double m3_s) { return law.a * std::pow(m3_s, law.b); });
  };
  const Fit fit = likeliest_values(problem);
  const PowerLaw law = law_of(fit.values);
  fitting.converged = fitting.converged && fit.converged;
  std::vector<FittedValue> values = assess(problem, fit.values);
  values.front() = {name("_a"), own.a, law.a};
  std::ranges::move(values, std::back_inserter(fitting.values));
  return law;
}

std::string why_no_law(const Scenario& scenario, std::size_t index, Pollutant pollutant,
                       const Scatter& scatter) {
  const Source& source = scenario.sources[index];
  if (std::holds_alternative<NoWater>(source.water)) return "it has no water of its own";
  if (std::holds_alternative<DatedConcentration>(source.loads[pollutant]) ||
      std::holds_alternative<DatedLoad>(source.loads[pollutant]))
    return "it has a dated series";
  if (scenario.controls.remaining_of(index, pollutant) != 1) return "a cut is in force";
  if (!takes_power_law(source, pollutant)) return "its ferrous iron is given as a load or a series";
  if (scatter.x.size() < kFewestSamples) return "it has fewer than 3 samples with a flow";
  return std::ranges::count(scatter.samples, Censoring::none, &Sample::censoring) == 0
             ? "every sample is censored"
             : "";
}

}  // namespace

std::vector<PhPoint> monotone_points(std::vector<PhPoint> pairs) {
  constexpr double kMostPools = 40;
  struct Pool {
    double count;
    PhPoint mean;
  };
  std::ranges::sort(pairs, {}, [](const PhPoint& pair) { return std::pair(pair.net_acidity_mg_l, pair.ph); });
  std::vector<Pool> pools;
  const auto join_last_two = [&] {
    const Pool last = pools.back();
    pools.pop_back();
    Pool& pool = pools.back();
    pool.count += last.count;
    pool.mean = {std::lerp(pool.mean.net_acidity_mg_l, last.mean.net_acidity_mg_l, last.count / pool.count),
                 std::lerp(pool.mean.ph, last.mean.ph, last.count / pool.count)};
  };
  const double fewest = static_cast<double>(pairs.size()) / kMostPools;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    pools.push_back({1, pairs[i]});
    if (i > 0 && (pairs[i].net_acidity_mg_l == pairs[i - 1].net_acidity_mg_l ||
                  pools[pools.size() - 2].count < fewest))
      join_last_two();
    while (pools.size() > 1 && pools.back().mean.ph > pools[pools.size() - 2].mean.ph) join_last_two();
  }
  std::vector<PhPoint> points(pools.size());
  std::ranges::transform(pools, points.begin(), &Pool::mean);
  return points;
}

void fit_ph_curves(const Scenario& scenario, std::span<const Station> stations,
                   std::span<const Sample> samples, CurveForm form, Fitting& fitting) {
  const SameDay acidity(samples, Measured::net_acidity);
  std::map<std::size_t, Scatter> by_reach;
  for (const Sample& sample : samples) {
    const Station& station = stations[sample.station];
    if (sample.measured != Measured::ph || sample.censoring != Censoring::none || station.source) continue;
    Scatter& scatter = by_reach[station.reach];
    if (const std::optional<double> mg_l = acidity.beside(sample)) scatter.add(sample, *mg_l);
  }
  for (const auto& [index, scatter] : by_reach) {
    const Reach& reach = scenario.reaches[index];
    if (scatter.x.size() < kFewestSamples) {
      fitting.notes.push_back("Reach " + reach.id +
                              " has fewer than 3 pairs of pH and net acidity to fit a curve to.");
      continue;
    }
    const bool by_points = form == CurveForm::points || !reach.ph_curve.points.empty();
    const PhCurve curve =
        by_points ? fit_points(reach.ph_curve, scatter) : fit_a_and_b(reach, scatter, fitting);
    if (curve.points.size() == 1) {
      fitting.notes.push_back("Reach " + reach.id +
                              " keeps its pH curve: its pH does not fall with acidity.");
      continue;
    }
    fitting.relations.push_back(
        {reach.id, Measured::ph, NewCurve{index, curve}, scatter.agreement_with(ph_along(scatter, curve))});
  }
}

void fit_power_laws(const Scenario& scenario, std::span<const Station> stations,
                    std::span<const Sample> samples, ErrorScale errors, Fitting& fitting) {
  const SameDay flows(samples, Measured::flow);
  std::map<std::size_t, DailySeries> stated_m3_s;
  std::map<std::pair<std::size_t, Pollutant>, Scatter> by_source;
  for (const Sample& sample : samples) {
    const std::optional<std::size_t> source = stations[sample.station].source;
    if (!source || sample.measured == Measured::ph || sample.measured > Measured::mn) continue;
    if (!stated_m3_s.contains(*source)) stated_m3_s[*source] = discharge_of(scenario, *source).flow_m3_s;
    Scatter& scatter = by_source[{*source, pollutant_of(sample.measured)}];
    const double m3_s = flows.beside(sample).value_or(stated_m3_s[*source][sample.day]);
    if (m3_s > 0) scatter.add(sample, m3_s);
  }
  for (const auto& [key, scatter] : by_source) {
    const auto [index, pollutant] = key;
    const Source& source = scenario.sources[index];
    if (const std::string why = why_no_law(scenario, index, pollutant, scatter); !why.empty()) {
      fitting.notes.push_back("Source " + source.id + " gets no law for " + std::string(name_of(pollutant)) +
                              ": " + why + ".");
      continue;
    }
    const PowerLaw law = fit_law(source, pollutant, scatter, errors, fitting);
    const std::vector<double> mg_l =
        scatter.along([&](double m3_s) { return law.a * std::pow(m3_s, law.b); });
    fitting.relations.push_back(
        {source.id, measure_of(pollutant), NewLaw{index, pollutant, law}, scatter.agreement_with(mg_l)});
  }
}

}  // namespace loadline::calibration
