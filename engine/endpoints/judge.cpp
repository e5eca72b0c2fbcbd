#include "engine/endpoints/judge.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "engine/endpoints/statistics.hpp"
#include "engine/equilibrium/guides.hpp"
#include "engine/numerics/vector_math.hpp"

namespace loadline {
namespace {

constexpr double kGuideMgLPerPh = 100;

std::span<const double> flow_m3_day_at(const Model& model, StreamPoint place) {
  const SegmentFlow& flow = model.flows[place.segment];
  return place.at_head ? flow.inflow_m3_day : flow.outflow_m3_day;
}

double dry_m3_day(const Model& model) {
  return std::max(model.scenario.solver.dry_flow_m3_s * kSecondsPerDay, 1e-100);
}

std::optional<Rank> statistic_of(const Endpoint& endpoint, bool negated, std::span<const double> badness) {
  if (endpoint.percentile) {
    const double share = *endpoint.percentile / 100;
    return percentile(badness, negated ? 1 - share : share);
  }
  if (endpoint.exceedances) {
    // Three calendar years can be 1,095 days, a little short of 3 x 365.25.
    const double years = (static_cast<double>(badness.size()) + 1) / kDaysPerYear;
    const double allowed = std::floor(endpoint.exceedances->count * years / endpoint.exceedances->years);
    return worst_after_excursions(badness, static_cast<std::size_t>(std::min(allowed, 1e9)),
                                  endpoint.average_days);
  }
  return worst_day(badness);
}

}  // namespace

std::vector<bool> dry_days(const Model& model, StreamPoint place) {
  const std::span<const double> flow = flow_m3_day_at(model, place);
  const double least = dry_m3_day(model);
  std::vector<bool> dry(flow.size());
  for (std::size_t day = 0; day < flow.size(); ++day) {
    if (model.flows[place.segment].fed[day] == 0 || flow[day] < least) dry[day] = true;
  }
  return dry;
}

Judge::Judge(const Model& model, std::size_t endpoint_index, std::size_t reach, Bound bound)
    : model_(&model), endpoint_(endpoint_index), reach_(reach), bound_(bound) {
  const Range segments = model.network.of_reach[reach];
  if (!endpoint().along) {
    places_ = {{segments.last(), false}};
    return;
  }
  for (std::size_t segment = segments.first; segment < segments.end; ++segment) {
    places_.push_back({segment, true});
    places_.push_back({segment, false});
  }
}

std::vector<Judge> Judge::all_of(const Model& model, std::size_t reach) {
  std::vector<Judge> judges;
  for (const std::size_t endpoint : model.endpoints_of_reach[reach]) {
    for (const Bound bound : {Bound::min, Bound::max}) {
      if (model.scenario.endpoints[endpoint].criterion(bound))
        judges.emplace_back(model, endpoint, reach, bound);
    }
  }
  return judges;
}

// Fills `badness` with the judged days' values, signed so that higher is worse: averaged, then without
// the days of low flow.
void Judge::select_days(StreamPoint place, std::span<const double> mg_l, bool as_ph,
                        std::span<double> badness) const {
  const std::size_t first = model_->calendar.judged().first;
  const double* flow = flow_m3_day_at(*model_, place).data() + first;
  const std::uint8_t* fed = model_->flows[place.segment].fed.data() + first;
  const double dry = dry_m3_day(*model_);
  const double sign = fails_on_excess() != as_ph ? 1 : -1;
  std::copy_n(mg_l.data() + first, badness.size(), badness.begin());
  for (std::size_t day = 0; as_ph && day < badness.size(); ++day) badness[day] = ph_at(badness[day]);
  for (std::size_t day = 0; day < badness.size(); ++day)
    badness[day] = flow[day] >= dry ? sign * badness[day] : kNotJudged;
  if (std::memchr(fed, 0, badness.size()) != nullptr) {
    for (std::size_t day = 0; day < badness.size(); ++day) {
      if (fed[day] == 0) badness[day] = kNotJudged;
    }
  }
  take_trailing_mean(badness, endpoint().average_days);
  if (endpoint().below_flow_m3_s == 0) return;
  const Range reach = model_->network.of_reach[reach_];
  const double* reach_flow = model_->flows[reach.last()].outflow_m3_day.data() + first;
  const double least = endpoint().below_flow_m3_s * kSecondsPerDay * (1 - 1e-12);
  for (std::size_t day = 0; day < badness.size(); ++day) {
    if (reach_flow[day] < least) badness[day] = kNotJudged;
  }
}

Judge Judge::guide() const {
  Judge linear = *this;
  linear.is_guide_ = true;
  return linear;
}

const DailySeries& Judge::values_in(StreamPoint place, const PerPollutant<DailySeries>& mg_l,
                                    DailySeries& room) const {
  const Endpoint& rule = endpoint();
  if (!is_derived()) return mg_l[rule.pollutant];
  const DailySeries& derived = mg_l[rule.quantity()];
  if (rule.is_dissolved && (!is_guide_ || bound_ == Bound::min)) return derived;
  room = derived;
  if (rule.is_ph && is_guide_) {
    base_to_reach(rule.target(bound_), mg_l, room);
  } else if (rule.is_ph) {
    std::ranges::transform(derived, room.begin(), std::negate{});
  } else {
    // Saturated water keeps its dissolved aluminum until the total is cut below it.
    const DailySeries excess = daily_excess(place, derived);
    for (std::size_t last = 0; last < excess.size(); ++last) {
      for (std::size_t back = 0; excess[last] > 0 && back < std::min(rule.average_days, last + 1); ++back) {
        if (derived[last - back] > rule.target(bound_)) room[last - back] = mg_l[rule.pollutant][last - back];
      }
    }
  }
  return room;
}

Judgement Judge::of(StreamPoint place, const PerPollutant<DailySeries>& mg_l) const {
  DailySeries room;
  return at(place, values_in(place, mg_l, room));
}

// Under equilibrium chemistry the values that stand for acidity are minus pH, or for a guide the base
// lacking.
double Judge::ph_at(double acidity) const {
  if (!model_->equilibrium) return curve().ph(acidity);
  return is_guide_ ? endpoint().target(bound_) - acidity / kGuideMgLPerPh : -acidity;
}

double Judge::acidity_at(double ph) const {
  if (model_->equilibrium) return is_guide_ ? (endpoint().target(bound_) - ph) * kGuideMgLPerPh : -ph;
  return bound_ == Bound::min ? curve().most_acidity_mg_l(ph) : curve().least_acidity_mg_l(ph);
}

Judgement Judge::at(StreamPoint place, std::span<const double> mg_l) const {
  const Endpoint& rule = endpoint();
  const Segment& segment = model_->network.segments[place.segment];
  Judgement result{.verdict = {.endpoint = endpoint_,
                               .reach = reach_,
                               .bound = bound_,
                               .criterion = *rule.criterion(bound_),
                               .target = rule.target(bound_),
                               .position_m = segment.start_m + (place.at_head ? 0 : segment.length_m)},
                   .place = place,
                   .excess = std::numeric_limits<double>::lowest()};
  Verdict& verdict = result.verdict;

  // pH never rises with acidity, so days rank alike in both. Only a mean needs every day's pH.
  const bool as_ph = rule.is_ph && rule.average_days > 1;
  const bool as_acidity = rule.is_ph && !as_ph;
  const double sign = fails_on_excess() != as_ph ? 1 : -1;
  thread_local Buffer<double> badness;
  badness.resize(model_->calendar.judged().size());
  select_days(place, mg_l, as_ph, badness);
  const std::optional<Rank> rank = statistic_of(rule, bound_ == Bound::min, badness);
  if (!rank) return result;

  const auto value_on = [&](std::size_t day) {
    return as_acidity ? ph_at(sign * badness[day]) : sign * badness[day];
  };
  const double value = std::lerp(value_on(rank->day), value_on(rank->next_day), rank->between);
  verdict.value = value + 0.0;  // Never -0.
  verdict.day = model_->calendar.judged().first + (rank->between > 0.5 ? rank->next_day : rank->day);

  const double slack = kEndpointTolerance * std::max(std::abs(verdict.target), 1e-6);
  const double limit = bound_ == Bound::max ? verdict.target + slack : verdict.target - slack;
  verdict.met = bound_ == Bound::max ? value <= limit : value >= limit;
  const double worst_allowed = sign * (as_acidity ? acidity_at(limit) : limit);
  verdict.failing_days = vector_math::count_above(badness, worst_allowed);

  const double direction = fails_on_excess() ? 1 : -1;
  const bool on_one_day = as_acidity && rank->between == 0;
  const double amount = on_one_day ? sign * badness[rank->day] : rule.is_ph ? acidity_at(value) : value;
  result.excess = direction * (amount - linear_target()) / excess_scale();
  return result;
}

double Judge::linear_target() const {
  const double target = endpoint().target(bound_);
  return endpoint().is_ph ? acidity_at(target) : target;
}

double Judge::excess_scale() const {
  return std::max(std::abs(linear_target()), endpoint().pollutant == Pollutant::net_acidity ? 1 : 1e-6);
}

DailySeries Judge::daily_excess(StreamPoint place, std::span<const double> mg_l) const {
  DailySeries excess(mg_l.size(), kNotJudged);
  select_days(place, mg_l, false, std::span(excess).subspan(model_->calendar.judged().first));
  const double target = (fails_on_excess() ? 1 : -1) * linear_target();
  const double per_scale = 1 / excess_scale();
  for (double& day : excess) day = (day - target) * per_scale;
  return excess;
}

DayFormula Judge::formula(StreamPoint place, std::size_t day, std::span<const double> /*mg_l*/) const {
  DayFormula formula;
  const std::size_t window = std::min(endpoint().average_days, model_->calendar.judged().size());
  for (std::size_t on = day + 1 - window; on <= day; ++on) {
    const bool wet = model_->flows[place.segment].fed[on] != 0 &&
                     flow_m3_day_at(*model_, place)[on] >= dry_m3_day(*model_);
    if (wet) formula.days.push_back(on);
  }
  const double per_scale = (fails_on_excess() ? 1 : -1) / excess_scale();
  formula.weight = per_scale / static_cast<double>(formula.days.size());
  formula.constant = -per_scale * linear_target();
  return formula;
}

double DayFormula::excess(std::span<const double> mg_l) const {
  double sum = 0;
  for (const std::size_t day : days) sum += mg_l[day];
  return weight * sum + constant;
}

std::vector<bool> Judge::excused_days(StreamPoint place, std::span<const double> mg_l) const {
  const DailySeries excess = daily_excess(place, mg_l);
  std::vector<bool> excused(excess.size());
  const std::span<const double> judged = std::span(excess).subspan(model_->calendar.judged().first);
  const std::optional<Rank> rank = statistic_of(endpoint(), bound_ == Bound::min, judged);
  if (!rank) return excused;
  const double limit = judged[rank->between > 0 ? rank->next_day : rank->day];
  for (std::size_t day = 0; day < excess.size(); ++day) excused[day] = excess[day] > limit;
  return excused;
}

}  // namespace loadline
