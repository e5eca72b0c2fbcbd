#include "service/report/wording.hpp"

#include <fmt/core.h>

#include <array>

#include "service/report/numbers.hpp"

namespace loadline {
namespace {

struct LimitNames {
  std::string_view key;
  std::string_view plain;
};

LimitNames names_of(CutLimit limit) {
  switch (limit) {
    case CutLimit::background:
      return {"background", "background is never cut"};
    case CutLimit::not_in_order:
      return {"not_in_order", "its category is in no tier"};
    case CutLimit::floor:
      return {"floor", "at its floor"};
    case CutLimit::max_reduction:
      return {"max_reduction", "at its max_reduction"};
    case CutLimit::alkalinity:
      return {"alkalinity", "alkalinity is never cut"};
    case CutLimit::reserve:
      return {"reserve", "the reserve is never cut"};
    case CutLimit::none:
      break;
  }
  return {"none", "not at a limit"};
}

}  // namespace

std::string_view name_of(Bound bound) {
  return bound == Bound::min ? "min" : "max";
}

std::string_view name_of(CutScope scope) {
  constexpr std::array<std::string_view, 3> kNames{"reach", "upstream", "dose"};
  return kNames.at(static_cast<std::size_t>(scope));
}

std::string_view name_of(CutLimit limit) {
  return names_of(limit).key;
}

std::string_view allocation_name(CategoryKind kind) {
  if (kind == CategoryKind::reserve) return "reserve";
  return kind == CategoryKind::point ? "WLA" : "LA";
}

std::string_view plain_name(Pollutant pollutant) {
  constexpr PerPollutant<std::string_view> kNames{{"net acidity",
                                                   "iron",
                                                   "aluminum",
                                                   "manganese",
                                                   "ferrous iron",
                                                   "oxygen",
                                                   "temperature",
                                                   "inorganic carbon",
                                                   "sulfate",
                                                   "calcium",
                                                   "magnesium",
                                                   "sodium",
                                                   "potassium",
                                                   "chloride",
                                                   "selenium",
                                                   "suspended solids",
                                                   "sand",
                                                   "silt",
                                                   "fecal coliform",
                                                   "declared 1",
                                                   "declared 2",
                                                   "declared 3",
                                                   "declared 4",
                                                   "counted 1",
                                                   "counted 2",
                                                   "manganese oxide",
                                                   "pH",
                                                   "dissolved aluminum"}};
  return kNames[pollutant];
}

std::string_view plain_name(const Scenario& scenario, Pollutant pollutant) {
  return is_declared(pollutant) ? scenario.name_of(pollutant) : plain_name(pollutant);
}

std::string_view plain_name(const Endpoint& endpoint) {
  if (is_declared(endpoint.pollutant)) return endpoint.name();
  return plain_name(endpoint.quantity());
}

std::string_view plain_name(CutLimit limit) {
  return names_of(limit).plain;
}

std::string_view unit_of(const Endpoint& endpoint) {
  if (endpoint.is_ph) return "s.u.";
  if (is_counted(endpoint.pollutant)) return "counts/100mL";
  return endpoint.pollutant == Pollutant::temperature ? "C" : "mg/L";
}

std::string unit_after_number(const Endpoint& endpoint) {
  return endpoint.is_ph ? "" : fmt::format(" {}", unit_of(endpoint));
}

std::string statistic_of(const Endpoint& endpoint, Bound bound) {
  const std::string mean =
      endpoint.average_days > 1 ? fmt::format("{}-day mean", endpoint.average_days) : "day";
  std::string text = fmt::format("{} {}", bound == Bound::min ? "lowest" : "highest", mean);
  if (endpoint.monthly_geometric_mean)
    text = fmt::format("{} monthly geomean", bound == Bound::min ? "lowest" : "highest");
  if (endpoint.share_of_month) text = fmt::format("all but {:g}% of a month", 100 * *endpoint.share_of_month);
  if (endpoint.percentile) text = fmt::format("percentile {:g} of {}s", *endpoint.percentile, mean);
  if (endpoint.exceedances) {
    text +=
        fmt::format(" but for {:g} per {:g} yr", endpoint.exceedances->count, endpoint.exceedances->years);
  }
  if (endpoint.along) text += " along the reach";
  if (endpoint.below_flow_m3_s > 0) text += " without low flows";
  return text;
}

std::optional<Date> date_of(const Scenario& scenario, const Verdict& verdict) {
  if (!verdict.value) return std::nullopt;
  return scenario.period.date_of(verdict.day);
}

std::string counted(std::size_t count, std::string_view one, std::string_view many) {
  return fmt::format("{} {}", readable_number(static_cast<double>(count)), count == 1 ? one : many);
}

}  // namespace loadline
