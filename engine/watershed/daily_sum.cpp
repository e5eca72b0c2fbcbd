#include "engine/watershed/daily_sum.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/numerics/buffer.hpp"
#include "engine/numerics/vector_math.hpp"

namespace loadline {
namespace {

constexpr Monthly kOnes{1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};

// No flow carries no load, whatever the power.
double flow_to_the(double power, double flow) {
  if (power == 1) return flow;
  return flow > 0 ? std::pow(flow, power) : 0;
}

Range overlap(Range a, Range b) {
  const std::size_t first = std::max(a.first, b.first);
  return {first, std::max(first, std::min(a.end, b.end))};
}

}  // namespace

bool DailySum::Term::has_pattern_of(const Term& other) const {
  const bool same_days = days && other.days ? days->first == other.days->first && days->end == other.days->end
                                            : days.has_value() == other.days.has_value();
  return series.data() == other.series.data() && power == other.power &&
         by_day.data() == other.by_day.data() && remaining == other.remaining && same_days &&
         by_month == other.by_month;
}

// None for a source that always runs.
std::optional<Range> DailySum::running_days(const Source& source) const {
  if (!source.start && !source.end) return std::nullopt;
  const Period& period = scenario_->period;
  const auto day_of = [&](Date date) {
    return static_cast<std::size_t>(std::clamp(date - period.start, 0, static_cast<int>(period.days())));
  };
  const std::size_t first = day_of(source.start.value_or(period.start));
  return Range{first, std::max(first, day_of(source.end.value_or(period.end) + 1))};
}

void DailySum::add_constant(double amount) {
  for (double& month : monthly_) month += amount;
}

void DailySum::add_term(const Term& term) {
  if (term.factor == 0) return;
  for (Term& known : terms_) {
    if (known.has_pattern_of(term)) {
      known.factor += term.factor;
      return;
    }
  }
  terms_.push_back(term);
}

void DailySum::add_series(std::span<const double> series, double factor, double power) {
  add_term({.series = series, .factor = factor, .power = power});
}

// Adds `sum` times the by_month, by_day and days of `weights`. No term of `sum` has a by_day or days that
// `weights` has too.
void DailySum::add_product(const DailySum& sum, const Term& weights) {
  const auto add_weighted = [&](Term term) {
    if (weights.by_month) {
      Monthly& by_month = term.by_month ? *term.by_month : term.by_month.emplace(kOnes);
      for (std::size_t month = 0; month < 12; ++month) by_month[month] *= (*weights.by_month)[month];
    }
    if (!weights.by_day.empty()) {
      term.by_day = weights.by_day;
      term.remaining = weights.remaining;
    }
    if (weights.days) term.days = weights.days;
    add_term(term);
  };
  if (weights.by_day.empty() && !weights.days) {
    const Monthly by_month = weights.by_month.value_or(kOnes);
    for (std::size_t month = 0; month < 12; ++month) monthly_[month] += sum.monthly_[month] * by_month[month];
  } else if (sum.monthly_ != Monthly{}) {
    add_weighted({.by_month = sum.monthly_});
  }
  for (const Term& term : sum.terms_) add_weighted(term);
}

void DailySum::add_water_times(const Source& source, const Monthly& mg_l) {
  DailySum water(*scenario_, *calendar_);
  water.add_water(source);
  add_product(water, {.by_month = mg_l});
}

// Adds factor x 86,400 x (the source's flow in m3/s)^power.
void DailySum::add_water_to_the(double power, const Source& source, double factor) {
  factor *= kSecondsPerDay;
  if (const auto* monthly = std::get_if<MonthlyFlow>(&source.water)) {
    for (std::size_t month = 0; month < 12; ++month) {
      monthly_[month] += factor * flow_to_the(power, monthly->m3_s[month]);
    }
  } else if (const auto* dated = std::get_if<DatedFlow>(&source.water)) {
    add_series(dated->m3_s, factor, power);
  } else if (const auto* shared = std::get_if<SharedFlow>(&source.water)) {
    add_series(*shared->m3_s, factor * flow_to_the(power, shared->scale), power);
  } else if (const auto* land = std::get_if<LandRunoff>(&source.water)) {
    const Gauge& gauge = scenario_->gauges[scenario_->reaches[source.reach].gauge];
    add_series(gauge.runoff_m_s, factor * flow_to_the(power, land->area_m2), power);
  }
}

void DailySum::add_water(const Source& source, double factor) {
  const std::optional<Range> days = running_days(source);
  if (!days) return add_water_to_the(1, source, factor);
  DailySum always(*scenario_, *calendar_);
  always.add_water_to_the(1, source, factor);
  add_product(always, {.days = days});
}

void DailySum::add_load(const Source& source, Pollutant pollutant, double remaining,
                        std::span<const double> stream_m3_day) {
  const std::optional<Range> days = running_days(source);
  if (!days) return add_perpetual_load(source, pollutant, remaining, stream_m3_day);
  DailySum always(*scenario_, *calendar_);
  always.add_perpetual_load(source, pollutant, remaining, stream_m3_day);
  add_product(always, {.days = days});
}

void DailySum::add_following(const Source& source, double mean_g_day) {
  const DailySeries& runoff = flow_pattern_of(*scenario_, source.reach);
  double mean_runoff = 0;
  if (const std::optional<Range> running = running_days(source)) {
    const Range judged = overlap(*running, calendar_->judged());
    const Range days = judged.size() > 0 ? judged : *running;
    const auto values = std::span(runoff).subspan(days.first, days.size());
    if (!values.empty())
      mean_runoff = std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
  } else {
    mean_runoff = calendar_->judged_mean(runoff);
  }
  if (mean_runoff > 0) {
    add_series(runoff, mean_g_day / mean_runoff);
  } else {
    add_constant(mean_g_day);
  }
}

// As if the source had no start or end.
void DailySum::add_perpetual_load(const Source& source, Pollutant pollutant, double remaining,
                                  std::span<const double> stream_m3_day) {
  const auto cut = [&](double amount) { return amount > 0 ? remaining * amount : amount; };
  const SourceLoad& load = source.loads[pollutant];
  if (const auto* concentration = std::get_if<Concentration>(&load)) {
    add_water_to_the(1, source, cut(concentration->mg_l));
  } else if (const auto* constant = std::get_if<ConstantLoad>(&load)) {
    add_constant(cut(constant->kg_yr) / kKgYrPerGDay);
  } else if (const auto* following = std::get_if<FlowFollowingLoad>(&load)) {
    add_following(source, cut(following->mean_kg_yr) / kKgYrPerGDay);
  } else if (const auto* dated = std::get_if<DatedConcentration>(&load)) {
    DailySum water(*scenario_, *calendar_);
    water.add_water_to_the(1, source, 1);
    add_product(water, {.by_day = dated->mg_l, .remaining = remaining});
  } else if (const auto* rates = std::get_if<DatedLoad>(&load)) {
    add_term({.factor = 1 / kKgYrPerGDay, .by_day = rates->kg_yr, .remaining = remaining});
  } else if (const auto* shared = std::get_if<SharedLoad>(&load)) {
    // Only net acidity has days below 0. Any other load shares a term whatever its cut.
    const double factor = shared->scale / kKgYrPerGDay;
    const double above_zero = remaining * shared->above_zero;
    if (pollutant == Pollutant::net_acidity && above_zero != 1) {
      add_term({.factor = factor, .by_day = *shared->kg_yr, .remaining = above_zero});
    } else {
      add_series(*shared->kg_yr, factor * above_zero);
    }
  } else if (const auto* law = std::get_if<PowerLaw>(&load)) {
    // g/day = 86,400 x a x Q^(b + 1).
    if (std::holds_alternative<NoWater>(source.water)) {
      add_series(stream_m3_day, cut(law->a) * std::pow(kSecondsPerDay, -law->b), law->b + 1);
    } else {
      add_water_to_the(law->b + 1, source, cut(law->a));
    }
  }
}

// The term on these days, but for its factor.
std::span<const double> DailySum::values_of(const Term& term, Range days, Buffer<double>& scratch) const {
  if (term.series.empty()) {
    scratch.assign(days.size(), 1.0);
  } else {
    const std::span<const double> series = term.series.subspan(days.first, days.size());
    if (term.power == 1 && !term.by_month && term.by_day.empty() && !term.days) return series;
    scratch.assign(series.begin(), series.end());
    if (term.power != 1) vector_math::pow(scratch, term.power);
  }
  for (std::size_t i = 0; term.by_month && i < days.size(); ++i) {
    scratch[i] *= (*term.by_month)[calendar_->month_of(days.first + i)];
  }
  for (std::size_t i = 0; !term.by_day.empty() && i < days.size(); ++i) {
    const double amount = term.by_day[days.first + i];
    scratch[i] *= amount > 0 ? term.remaining * amount : amount;
  }
  for (std::size_t i = 0; term.days && i < days.size(); ++i) {
    if (days.first + i < term.days->first || days.first + i >= term.days->end) scratch[i] = 0;
  }
  return scratch;
}

void DailySum::fill(Range days, std::span<double> out) const {
  for (std::size_t day = days.first; day < days.end;) {
    const std::size_t end = std::min(days.end, calendar_->end_of_month(day));
    std::fill_n(&out[day - days.first], end - day, monthly_[calendar_->month_of(day)]);
    day = end;
  }
  Buffer<double> scratch;
  for (const Term& term : terms_) {
    if (term.days && overlap(*term.days, days).size() == 0) continue;
    const std::span<const double> values = values_of(term, days, scratch);
    const double factor = term.factor;
    for (std::size_t i = 0; i < days.size(); ++i) out[i] += factor * values[i];
  }
}

double DailySum::on(std::size_t day) const {
  double amount = 0;
  fill({day, day + 1}, {&amount, 1});
  return amount;
}

double DailySum::judged_mean() const {
  double mean = calendar_->judged_mean(monthly_);
  Buffer<double> scratch;
  for (const Term& term : terms_) {
    mean += term.factor * calendar_->judged_mean(values_of(term, {0, calendar_->days()}, scratch));
  }
  return mean;
}

}  // namespace loadline
