#include "optimizer/calibration/named_fit.hpp"

#include <algorithm>
#include <cmath>

#include "engine/watershed/reach_graph.hpp"
#include "optimizer/parameters/scenario_parameter.hpp"

namespace loadline::calibration {
namespace {

using Indices = std::vector<std::size_t>;

bool is_an_amount(const ParameterQuantity& quantity) {
  return quantity.role != ParameterRole::law_b && !quantity.name.starts_with("ph_");
}

bool is_own_value(const std::string& name) {
  const ParameterQuantity* quantity = quantity_named(name);
  return quantity != nullptr && quantity->form == ParameterForm::value &&
         name.find("_mean@source:fitted-") == std::string::npos;
}

Indices reaches_changed(const Scenario& scenario, const ScenarioParameter& parameter) {
  Indices reaches = parameter.reaches;
  for (const std::size_t source : parameter.sources) reaches.push_back(scenario.sources[source].reach);
  for (std::size_t reach = 0; reach < scenario.reaches.size(); ++reach) {
    if (parameter.quantity->role == ParameterRole::setting || !parameter.uses.empty() ||
        std::ranges::count(parameter.gauges, scenario.reaches[reach].gauge) > 0)
      reaches.push_back(reach);
  }
  return reaches;
}

class NamedSearch {
 public:
  NamedSearch(const NamedFit& task, Fitting& fitting) : task_(task), fitting_(fitting) {
    // A value that came last would undo a factor or a shift. Only unknown loads do, so that no factor acts on
    // them.
    std::vector<NamedParameter> parameters(task.parameters.begin(), task.parameters.end());
    std::ranges::stable_partition(parameters,
                                  [](const NamedParameter& named) { return is_own_value(named.name); });
    for (const NamedParameter& named : parameters) {
      try {
        const ScenarioParameter found = find_parameter(task.scenario, named.name);
        const double start = parameter_value(task.scenario, found);
        const bool by_ratio = is_an_amount(*found.quantity);
        entries_.push_back({{named.name, named.least, named.most, start, by_ratio},
                            reaches_changed(task.scenario, found),
                            found.quantity->role == ParameterRole::flow || !found.uses.empty()});
        values_.push_back(std::clamp(start, named.least, named.most));
      } catch (const UnknownParameter&) {
        fitting.notes.push_back(named.name +
                                " was not fitted: the fitted curves and laws leave it nothing to change.");
      }
    }
    assessed_.resize(entries_.size());
  }

  // Measured flows alone set the flows that they can see, so that no error in a load is made up with water.
  void run(std::span<const Sample> samples) {
    std::vector<Sample> flows;
    std::vector<Sample> qualities;
    for (const Sample& sample : samples)
      (sample.measured == Measured::flow ? flows : qualities).push_back(sample);
    Indices of_water;
    Indices others;
    for (std::size_t j = 0; j < entries_.size(); ++j) {
      const bool may_be = !flows.empty() && (entries_[j].is_flow || qualities.empty());
      (may_be && responds(j, flows) ? of_water : others).push_back(j);
    }
    fit_downstream("flow", of_water, flows);
    fit_downstream("quality", others, qualities);
    Scenario scenario = task_.scenario;
    apply(scenario, values_, &fitting_.adjustments);
    if (task_.assesses) std::ranges::move(assessed_, std::back_inserter(fitting_.values));
  }

 private:
  struct Entry {
    Unknown unknown;
    Indices reaches;
    bool is_flow;
  };

  void apply(Scenario& scenario, std::span<const double> values,
             std::vector<Adjustment>* applied = nullptr) const {
    for (std::size_t j = 0; j < entries_.size(); ++j) {
      const NewValue change{entries_[j].unknown.name, values[j]};
      try {
        adjust(scenario, change);
        if (applied != nullptr) applied->emplace_back(change);
      } catch (const UnknownParameter&) {
        continue;  // An earlier one took its loads to 0.
      }
    }
  }

  FitProblem problem_of(const Indices& chosen, const std::vector<Sample>& samples) const {
    FitProblem problem{.samples = samples, .scale = task_.errors};
    for (const std::size_t j : chosen) {
      problem.unknowns.push_back(entries_[j].unknown);
      problem.unknowns.back().start = values_[j];
    }
    problem.predict = [this, chosen, &samples, all = values_](std::span<const double> values) {
      if (task_.progress) task_.progress(step_, share_done_);
      std::vector<double> trial = all;
      for (std::size_t k = 0; k < chosen.size(); ++k) trial[chosen[k]] = values[k];
      Scenario scenario = task_.scenario;
      apply(scenario, trial);
      const std::vector<StationDays> days = simulate_stations(std::move(scenario), task_.stations, samples);
      std::vector<double> predicted(samples.size());
      std::ranges::transform(samples, predicted.begin(), [&](const Sample& sample) {
        return days[sample.station].value(sample.measured, sample.day);
      });
      return predicted;
    };
    return problem;
  }

  bool responds(std::size_t j, const std::vector<Sample>& samples) const {
    const FitProblem problem = problem_of({j}, samples);
    const std::vector<double> place{entries_[j].unknown.place_of(values_[j])};
    return linearize(problem, Likelihood(samples, task_.errors), place).sees(0);
  }

  bool fit(const std::string& step, const Indices& chosen, const std::vector<Sample>& samples) {
    step_ = "Fitting " + step;
    fitting_.steps.push_back(step);
    const Fit found = likeliest_values(problem_of(chosen, samples));
    for (std::size_t k = 0; k < chosen.size(); ++k) values_[chosen[k]] = found.values[k];
    return found.converged;
  }

  // Each sampled reach fits the parameters that lie wholly in its catchment and in none above it. A last
  // step fits all together, since samples downstream also tell of what is upstream.
  void fit_downstream(const std::string& what, const Indices& chosen, const std::vector<Sample>& samples) {
    if (chosen.empty()) return;
    std::vector<bool> sampled(task_.scenario.reaches.size());
    for (const Sample& sample : samples) sampled[task_.stations[sample.station].reach] = true;
    Indices waiting = chosen;
    for (const std::size_t reach : headwaters_first(task_.scenario.reaches)) {
      if (!sampled[reach]) continue;
      const std::vector<bool> inside = catchments_of(task_.scenario, {&reach, 1});
      const auto is_inside = [&](std::size_t j) {
        return std::ranges::all_of(entries_[j].reaches, [&](std::size_t changed) { return inside[changed]; });
      };
      Indices here;
      std::ranges::copy_if(waiting, std::back_inserter(here), is_inside);
      std::erase_if(waiting, is_inside);
      std::vector<Sample> above = samples;
      std::erase_if(above,
                    [&](const Sample& sample) { return !inside[task_.stations[sample.station].reach]; });
      if (here.empty() || (here.size() == chosen.size() && above.size() == samples.size())) continue;
      fit(what + " down to reach " + task_.scenario.reaches[reach].id, here, above);
      share_done_ += 0.5 * static_cast<double>(here.size()) / static_cast<double>(entries_.size());
    }
    if (!fit(what + " at all stations", chosen, samples)) fitting_.converged = false;
    if (!task_.assesses) return;
    std::vector<double> values(chosen.size());
    std::ranges::transform(chosen, values.begin(), [&](std::size_t j) { return values_[j]; });
    const std::vector<FittedValue> fitted = assess(problem_of(chosen, samples), values);
    for (std::size_t k = 0; k < chosen.size(); ++k) {
      assessed_[chosen[k]] = fitted[k];
      assessed_[chosen[k]].start = entries_[chosen[k]].unknown.start;
    }
  }

  const NamedFit& task_;
  Fitting& fitting_;
  std::vector<Entry> entries_;
  std::vector<double> values_;
  std::vector<FittedValue> assessed_;
  std::string step_ = "Fitting";
  double share_done_ = 0;
};

}  // namespace

void fit_named(const NamedFit& task, std::span<const Sample> samples, Fitting& fitting) {
  NamedSearch(task, fitting).run(samples);
}

}  // namespace loadline::calibration
