// The simulated days.
#include <fmt/core.h>

#include "service/input/limits.hpp"
#include "service/input/sections/section.hpp"

namespace loadline {
namespace {

const Field kPeriod{
    .name = "period", .form = "{start, end, warm_up}", .required = true, .meaning = "The simulated days."};
const Field kFirstDay{
    .name = "start", .form = "a date such as 1995-03-04", .required = true, .meaning = "The first day."};
const Field kLastDay{
    .name = "end", .form = kFirstDay.form, .required = true, .meaning = "The last day, which is included."};
const Field kWarmUp{.name = "warm_up",
                    .measures = {between(0, limits::kDays, "d")},
                    .fallback = "0 d",
                    .meaning = "Days at the start that are simulated but not judged."};
const Schema kPeriodSchema{"period", {&kFirstDay, &kLastDay, &kWarmUp}};

void read_period(const Record& top, Draft& draft) {
  const Record record(top[kPeriod], kPeriodSchema);
  const std::optional<Date> start = record[kFirstDay].date();
  const std::optional<Date> end = record[kLastDay].date();
  Period period{.warm_up_days = record[kWarmUp].whole_days().value_or(0)};
  if (!start || !end) return;
  period.start = *start;
  period.end = *end;
  if (period.end < period.start) {
    record[kLastDay].reject("a day no earlier than the start, " + format_date(period.start));
    return;
  }
  if (period.days() > limits::kDays) {
    record.error(fmt::format("a period of {} days", period.days()), fmt::format("at most {}", limits::kDays));
    return;
  }
  if (period.warm_up_days >= period.days()) {
    record[kWarmUp].reject(
        fmt::format("less than the period's {} days, so that some are judged", period.days()));
    period.warm_up_days = 0;
  }
  draft.period = draft.scenario().period = period;
}

}  // namespace

const Section kPeriodSection{{&kPeriod}, {&kPeriodSchema}, read_period};

}  // namespace loadline
