#include "engine/watershed/daily_sum.hpp"

#include <cmath>

#include "engine/numerics/buffer.hpp"
#include "engine/numerics/vector_math.hpp"

namespace loadline {
namespace {

// No flow carries no load, whatever the power.
double flow_to_the(double power, double flow) {
  if (power == 1) return flow;
  return flow > 0 ? std::pow(flow, power) : 0;
}

}  // namespace

void DailySum::add_constant(double amount) {
  for (double& month : monthly_) month += amount;
}

void DailySum::add_term(const Term& term) {
  if (term.factor == 0) return;
  for (Term& known : terms_) {
    if (known.series.data() == term.series.data() && known.power == term.power &&
        known.by_month == term.by_month) {
      known.factor += term.factor;
      return;
    }
  }
  terms_.push_back(term);
}

void DailySum::add_series(std::span<const double> series, double factor, double power) {
  add_term({series, factor, power});
}

void DailySum::add_water_times(const Source& source, const Monthly& mg_l) {
  DailySum water(*scenario_, *calendar_);
  water.add_water(source);
  for (std::size_t month = 0; month < 12; ++month) monthly_[month] += water.monthly_[month] * mg_l[month];
  for (Term term : water.terms_) {
    term.by_month = &mg_l;
    add_term(term);
  }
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
  } else if (const auto* land = std::get_if<LandRunoff>(&source.water)) {
    add_series(scenario_->gauges.front().runoff_m_s, factor * flow_to_the(power, land->area_m2), power);
  }
}

void DailySum::add_water(const Source& source, double factor) {
  add_water_to_the(1, source, factor);
}

void DailySum::add_load(const Source& source, Pollutant pollutant, double remaining,
                        std::span<const double> stream_m3_day) {
  const auto cut = [&](double amount) { return amount > 0 ? remaining * amount : amount; };
  const SourceLoad& load = source.loads[pollutant];
  if (const auto* concentration = std::get_if<Concentration>(&load)) {
    add_water(source, cut(concentration->mg_l));
  } else if (const auto* constant = std::get_if<ConstantLoad>(&load)) {
    add_constant(cut(constant->kg_yr) / kKgYrPerGDay);
  } else if (const auto* following = std::get_if<FlowFollowingLoad>(&load)) {
    const DailySeries& runoff = scenario_->gauges.front().runoff_m_s;
    const double mean_runoff = calendar_->judged_mean(runoff);
    const double mean_g_day = cut(following->mean_kg_yr) / kKgYrPerGDay;
    if (mean_runoff > 0) {
      add_series(runoff, mean_g_day / mean_runoff);
    } else {
      add_constant(mean_g_day);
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
  const std::span<const double> series = term.series.subspan(days.first, days.size());
  if (term.power == 1 && term.by_month == nullptr) return series;
  scratch.assign(series.begin(), series.end());
  if (term.power != 1) vector_math::pow(scratch, term.power);
  for (std::size_t i = 0; term.by_month != nullptr && i < days.size(); ++i) {
    scratch[i] *= (*term.by_month)[calendar_->month_of(days.first + i)];
  }
  return scratch;
}

void DailySum::fill(Range days, std::span<double> out) const {
  for (std::size_t i = 0; i < days.size(); ++i) out[i] = monthly_[calendar_->month_of(days.first + i)];
  Buffer<double> scratch;
  for (const Term& term : terms_) {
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
