#include "service/import_quality/acidity.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "service/input/text.hpp"
#include "service/report/numbers.hpp"

namespace loadline::quality {
namespace {

// Alkalinity is titrated down to this pH, so water below it has none.
constexpr double kAlkalinityEndPoint = 4.5;
// The Monday Creek study's screen. A share of almost nothing means nothing, hence the floor.
constexpr double kMostDisagreement = 0.5;
constexpr double kLeastDisagreementMgL = 1;

std::optional<double> ph_of(const Sample& sample) {
  const Result* ph = sample.find(Analyte::ph);
  if (ph == nullptr) ph = sample.find(Analyte::lab_ph);
  return ph != nullptr ? ph->value : std::nullopt;
}

std::optional<double> alkalinity_of(const Sample& sample) {
  const Result* alkalinity = sample.find(Analyte::alkalinity);
  const bool too_acid = ph_of(sample).value_or(7) <= kAlkalinityEndPoint;
  if (too_acid && (alkalinity == nullptr || alkalinity->censoring == Censoring::below)) return 0;
  return alkalinity != nullptr ? std::optional(alkalinity->estimate()) : std::nullopt;
}

// Solids have already given up their acid, so the dissolved metal is the better figure.
const Result* metal_of(const Sample& sample, Analyte metal) {
  const Result* dissolved = sample.find(metal, Fraction::dissolved);
  return dissolved != nullptr ? dissolved : sample.find(metal, Fraction::total);
}

// 50 (2 Fe2 / 56 + 3 Fe3 / 56 + 3 Al / 27 + 2 Mn / 55 + 1000 x 10^-pH), before alkalinity.
std::optional<double> calculated_acidity(const Sample& sample) {
  const std::optional<double> ph = ph_of(sample);
  const Result* fe2 = metal_of(sample, Analyte::fe2);
  const Result* fe = metal_of(sample, Analyte::fe);
  const Result* al = metal_of(sample, Analyte::al);
  const Result* mn = metal_of(sample, Analyte::mn);
  if (!ph || (fe == nullptr && fe2 == nullptr) || al == nullptr || mn == nullptr) return std::nullopt;
  const double ferrous = (fe2 != nullptr ? fe2 : fe)->estimate();
  const double ferric = fe != nullptr ? std::max(0.0, fe->estimate() - ferrous) : 0;
  return 50 * (2 * ferrous / 56 + 3 * ferric / 56 + 3 * al->estimate() / 27 + 2 * mn->estimate() / 55 +
               1000 * std::pow(10.0, -*ph));
}

void count_assumptions(const Sample& sample, Account& account) {
  if (metal_of(sample, Analyte::fe2) == nullptr)
    account.count("Assumed that all iron is ferrous, in calculated acidities");
  const auto only_total = [&](Analyte metal) { return sample.find(metal, Fraction::dissolved) == nullptr; };
  if (only_total(Analyte::fe) || only_total(Analyte::al) || only_total(Analyte::mn))
    account.count("Assumed that a total metal is dissolved, in calculated acidities");
}

struct Titration {
  const Result* result = nullptr;
  bool is_net = false;

  // Many laboratories report a negative acidity as 0 or "<5", which is then only an upper bound.
  bool is_bound() const {
    return result->censoring == Censoring::below ||
           (result->analyte == Analyte::hot_acidity && result->value == 0);
  }
};

Titration titration_of(const Sample& sample) {
  for (const Analyte analyte : {Analyte::net_acidity, Analyte::hot_acidity, Analyte::acidity}) {
    // Only a net acidity can be negative.
    if (const Result* result = sample.find(analyte))
      return {result, analyte != Analyte::acidity || result->estimate() < 0};
  }
  return {};
}

bool disagree(const Titration& titration, double calculated) {
  if (!titration.result->value) return false;
  const double titrated = *titration.result->value;
  if (titration.is_bound() && calculated < titrated) return false;
  if (titration.result->censoring == Censoring::above && calculated > titrated) return false;
  return std::abs(calculated - titrated) >
         std::max(kMostDisagreement * std::abs(titrated), kLeastDisagreementMgL);
}

}  // namespace

const Result* net_acidity_of(const Sample& sample) {
  const Result* measured = sample.find(Analyte::net_acidity);
  return measured != nullptr ? measured : sample.find(Analyte::net_acidity, Fraction::calculated);
}

void settle_net_acidity(Sample& sample, std::string_view file, Account& account, Diagnostics& diagnostics) {
  const Titration titration = titration_of(sample);
  const std::optional<double> alkalinity = alkalinity_of(sample);
  const std::optional<double> calculated = calculated_acidity(sample);
  if (titration.result != nullptr && calculated && (alkalinity || !titration.is_net)) {
    const double comparable = *calculated - (titration.is_net ? *alkalinity : 0);
    sample.flagged = disagree(titration, comparable);
    if (sample.flagged) {
      account.count("Flagged samples whose titrated and calculated acidity differ by over 50%",
                    sample.station);
      diagnostics.report(Severity::warning, {file, sample.line},
                         fmt::format("a titrated acidity of {} mg/L at {}",
                                     readable_number(*titration.result->value), in_quotes(sample.station)),
                         fmt::format("one within 50% of the calculated {} mg/L, so the sample is flagged",
                                     readable_number(comparable)));
    }
  }
  if (net_acidity_of(sample) != nullptr) return;

  Result net{Analyte::net_acidity, Fraction::calculated, std::nullopt};
  const bool titrated = titration.result != nullptr && !titration.is_bound();
  if (titrated && titration.is_net) {
    net = {Analyte::net_acidity, Fraction::none, titration.result->value, titration.result->censoring};
    account.count("Took net acidity from a hot or negative acidity, which is already net");
  } else if (!titrated && calculated && alkalinity) {
    net.value = *calculated - *alkalinity;
    account.count("Calculated net acidity from pH, metals and alkalinity");
    count_assumptions(sample, account);
  } else if (titration.result != nullptr && !titration.is_net && alkalinity) {
    net.value = titration.result->estimate() - *alkalinity;
    net.censoring = titrated ? titration.result->censoring : Censoring::none;
    account.count("Calculated net acidity as acidity less alkalinity (--hot-acidity if it is already net)");
  } else {
    account.count("Found too little for a net acidity, in samples");
    return;
  }
  sample.results.push_back(net);
}

}  // namespace loadline::quality
