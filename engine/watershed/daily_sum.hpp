// The water or load of any number of sources, day by day.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engine/numerics/buffer.hpp"
#include "engine/watershed/calendar.hpp"
#include "engine/watershed/scenario.hpp"

namespace loadline {

/// Sources with the same pattern in time share a term, so a day of fifty outlets costs what one does.
/// It refers to the scenario's series, and must not outlive them.
class DailySum {
 public:
  DailySum(const Scenario& scenario, const Calendar& calendar) : scenario_(&scenario), calendar_(&calendar) {}

  /// Adds `factor` times a source's water, in m3/day.
  void add_water(const Source& source, double factor = 1);
  /// Adds its water times a concentration for each month.
  void add_water_times(const Source& source, const Monthly& mg_l);
  /// Adds a source's load in g/day, its positive part scaled by `remaining`.
  /// `stream_m3_day` is the flow that it enters.
  void add_load(const Source& source, Pollutant pollutant, double remaining,
                std::span<const double> stream_m3_day);
  /// Adds factor x series^power.
  void add_series(std::span<const double> series, double factor, double power = 1);

  /// Adds a series that the sum keeps alive.
  void add_shared(std::shared_ptr<const DailySeries> series) {
    add_series(*series, 1);
    shared_.push_back(std::move(series));
  }

  void fill(Range days, std::span<double> out) const;
  double on(std::size_t day) const;
  double judged_mean() const;

 private:
  /// factor x series^power x by_month x by_day. A part that is empty counts as 1.
  struct Term {
    std::span<const double> series;
    double factor = 1;
    double power = 1;
    std::optional<Monthly> by_month;
    std::span<const double> by_day;
    double remaining = 1;       // Scales the days of `by_day` that are above 0.
    std::optional<Range> days;  // It is 0 on all others.

    bool has_pattern_of(const Term& other) const;
  };

  void add_water_to_the(double power, const Source& source, double factor);
  void add_perpetual_load(const Source& source, Pollutant pollutant, double remaining,
                          std::span<const double> stream_m3_day);
  void add_following(const Source& source, double mean_g_day);
  void add_product(const DailySum& sum, const Term& weights);
  std::optional<Range> running_days(const Source& source) const;
  void add_constant(double amount);
  void add_term(const Term& term);
  std::span<const double> values_of(const Term& term, Range days, Buffer<double>& scratch) const;

  const Scenario* scenario_;
  const Calendar* calendar_;
  Monthly monthly_{};
  std::vector<Term> terms_;
  std::vector<std::shared_ptr<const DailySeries>> shared_;
};

}  // namespace loadline
