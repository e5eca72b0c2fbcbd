#include "optimizer/calibration/calibration.hpp"

#include <algorithm>
#include <atomic>
#include <map>
#include <tuple>

#include "engine/numerics/wavefront.hpp"
#include "optimizer/calibration/named_fit.hpp"
#include "optimizer/calibration/relations.hpp"

namespace loadline::calibration {
namespace {

Scenario with_adjustments(Scenario scenario, std::span<const Adjustment> adjustments) {
  for (const Adjustment& adjustment : adjustments) adjust(scenario, adjustment);
  return scenario;
}

std::vector<Sample> those_with_values(std::vector<Sample> samples, std::span<const StationDays> days) {
  std::erase_if(samples,
                [&](const Sample& sample) { return !days[sample.station].has(sample.measured, sample.day); });
  return samples;
}

class Calibrator {
 public:
  Calibrator(Scenario scenario, std::span<const Station> stations, std::span<const Sample> samples,
             const Options& options)
      : scenario_(std::move(scenario)),
        stations_(stations),
        options_(options),
        parameters_(options.parameters) {
    for (Source& source : scenario_.sources) {
      if (scenario_.categories[source.category].kind == CategoryKind::reserve) source.loads = {};
    }
    for (const UnknownLoad& load : options.unknown_loads) add_unknown(load);
    std::ranges::copy_if(samples, std::back_inserter(for_fitting_),
                         [&](const Sample& sample) { return !is_held_out(sample); });
    choose_compared(samples);
  }

  Calibration run(const Progress& progress) && {
    result_.fitting = fit_to(for_fitting_, true, progress);
    result_.fitting.notes.insert(result_.fitting.notes.end(), notes_.begin(), notes_.end());
    result_.after = simulated_with(result_.fitting);
    for (const Sample& sample : compared_) {
      result_.comparisons.push_back({sample, is_held_out(sample),
                                     result_.before[sample.station].value(sample.measured, sample.day),
                                     result_.after[sample.station].value(sample.measured, sample.day)});
    }
    if (options_.leave_one_out) leave_days_out(progress);
    return std::move(result_);
  }

 private:
  bool is_held_out(const Sample& sample) const {
    return options_.held_out && options_.held_out->contains(sample.day);
  }

  // Its value is set last, so that no factor applies to it.
  void add_unknown(const UnknownLoad& load) {
    const std::string id = load.source_id(scenario_);
    parameters_.push_back(
        {std::string(name_of(load.pollutant)) + "_mean@source:" + id, load.least_kg_yr, load.most_kg_yr});
    if (std::ranges::count(scenario_.sources, id, &Source::id) > 0) return;
    Source& source =
        scenario_.sources.emplace_back(Source{.id = id, .reach = load.reach, .category = load.category});
    source.loads[load.pollutant] = load.follows_flow ? SourceLoad(FlowFollowingLoad{}) : ConstantLoad{};
    if (!scenario_.controls.remaining.empty())
      scenario_.controls.remaining.push_back(PerPollutant<double>::all(1));
    result_.new_sources.push_back(load);
  }

  void choose_compared(std::span<const Sample> samples) {
    std::map<std::pair<std::size_t, Measured>, bool> simulated;
    for (const Sample& sample : samples) {
      const auto [entry, is_new] = simulated.try_emplace({sample.station, sample.measured});
      if (is_new) entry->second = is_simulated(scenario_, stations_[sample.station], sample.measured);
      if (entry->second) compared_.push_back(sample);
    }
    note_set_aside(samples.size() - compared_.size(),
                   "of quantities that the scenario does not simulate there");
    result_.before = simulate_stations(scenario_, stations_, compared_);
    const std::size_t with_dry = compared_.size();
    compared_ = those_with_values(compared_, result_.before);
    note_set_aside(with_dry - compared_.size(), "from days on which the scenario has no water there");
    if (compared_.empty())
      throw NothingToCompare("no sample is of a quantity and a day that the scenario simulates");
    std::ranges::stable_sort(compared_, {}, [](const Sample& sample) {
      return std::tuple(sample.station, sample.measured, sample.day);
    });
  }

  void note_set_aside(std::size_t count, const std::string& which) {
    if (count > 0) notes_.push_back("Samples not compared: " + std::to_string(count) + " " + which + ".");
  }

  Fitting fit_to(std::span<const Sample> samples, bool assesses, const Progress& progress) const {
    Fitting fitting;
    if (options_.ph_curves != CurveForm::none && !scenario_.chemistry.equilibrium)
      fit_ph_curves(scenario_, stations_, samples, options_.ph_curves, fitting);
    if (options_.power_laws) fit_power_laws(scenario_, stations_, samples, options_.errors, fitting);
    for (const Relation& relation : fitting.relations) fitting.adjustments.push_back(relation.fitted);

    const auto key_in = [](const Sample& sample) {
      return std::tuple(sample.station, sample.measured, sample.day);
    };
    std::vector<Sample> compared;
    std::ranges::copy_if(samples, std::back_inserter(compared), [&](const Sample& sample) {
      return std::ranges::binary_search(compared_, key_in(sample), {}, key_in);
    });
    std::ranges::stable_sort(compared, {}, key_in);
    const Scenario related = with_adjustments(scenario_, fitting.adjustments);
    fit_named({related, stations_, parameters_, options_.errors, assesses, progress}, compared, fitting);
    return fitting;
  }

  std::vector<StationDays> simulated_with(const Fitting& fitting) const {
    return simulate_stations(with_adjustments(scenario_, fitting.adjustments), stations_, compared_);
  }

  // A day's samples go out together, as they share their errors. Each refit starts from the scenario as
  // given, so that it learns nothing from the full fit. Days with only a flow count where all are so.
  void leave_days_out(const Progress& progress) {
    const bool has_quality = std::ranges::any_of(
        compared_, [](const Sample& sample) { return sample.measured != Measured::flow; });
    std::map<std::size_t, std::size_t> set_of_day;
    for (const Sample& sample : compared_) {
      if (!is_held_out(sample) && (!has_quality || sample.measured != Measured::flow))
        set_of_day[sample.day] = 0;
    }
    std::size_t days = 0;
    for (auto& entry : set_of_day) entry.second = days++ % kMostRefits;
    result_.refits = std::min(days, kMostRefits);
    std::atomic<std::size_t> done = 0;
    const Progress overall = [&](std::string_view /*step*/, double /*share*/) {
      if (progress)
        progress("Leaving each day out", static_cast<double>(done) / static_cast<double>(result_.refits));
    };
    for_each_index(result_.refits, [&](std::size_t set) {
      const auto is_out = [&](const Sample& sample) {
        const auto found = set_of_day.find(sample.day);
        return found != set_of_day.end() && found->second == set;
      };
      std::vector<Sample> rest = for_fitting_;
      std::erase_if(rest, is_out);
      const std::vector<StationDays> refitted = simulated_with(fit_to(rest, false, overall));
      for (Comparison& comparison : result_.comparisons) {
        const Sample& sample = comparison.sample;
        if (is_out(sample)) comparison.left_out = refitted[sample.station].value(sample.measured, sample.day);
      }
      ++done;
    });
  }

  Scenario scenario_;
  std::span<const Station> stations_;
  const Options& options_;
  std::vector<NamedParameter> parameters_;
  std::vector<Sample> for_fitting_;
  std::vector<Sample> compared_;
  std::vector<std::string> notes_;
  Calibration result_;
};

}  // namespace

std::string UnknownLoad::source_id(const Scenario& scenario) const {
  return "fitted-" + std::string(name_of(pollutant)) + (follows_flow ? "-with-flow-" : "-") +
         scenario.reaches[reach].id;
}

Calibration calibrate(const Scenario& scenario, std::span<const Station> stations,
                      std::span<const Sample> samples, const Options& options, const Progress& progress) {
  return Calibrator(scenario, stations, samples, options).run(progress);
}

}  // namespace loadline::calibration
