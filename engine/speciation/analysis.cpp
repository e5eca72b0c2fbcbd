#include "engine/speciation/analysis.hpp"

#include <algorithm>
#include <cmath>

#include "engine/speciation/system.hpp"

namespace loadline::speciation {
namespace {

constexpr double kEndPointPh = 4.5;  // Of the alkalinity titration.
/// Below this, bicarbonate is too small a part of the net acidity to be found from it.
constexpr double kLeastPhForAcidity = 5.5;
/// A titration may be out by 5 mg/L as CaCO3 before it counts as a conflict.
constexpr double kTitrationErrorEqKg = 1e-4;
constexpr double kMostCarbonateMolKg = 1;
/// Twice the pressure of the air: such a sample would lose its gas before it was titrated.
constexpr double kMostLogPco2 = 0.3;

std::string as_caco3(double eq_kg) {
  const double mg_l = std::round(1e4 * kGramsCaco3PerEquivalent * eq_kg) / 10;
  return figures_of(mg_l + 0.0, 7) + " mg/L as CaCO3";
}

double charge_of(const Amounts& totals) {
  double charge = 0;
  for (const Component component : kComponents) charge += kComponentCharges[component] * totals[component];
  return charge;
}

class Reconciler {
 public:
  Reconciler(const Thermodynamics& constants, const Analysis& analysis)
      : solver_(constants, {.tolerance = 1e-7}), analysis_(analysis), totals_(analysis.dissolved) {
    totals_[Component::h] = totals_[Component::co3] = 0;
  }

  AnalysedWater run() {
    if (choose_basis()) estimate_the_rest();
    if (found_.conflict.empty()) check_result();
    const Amounts& totals = found_.as_sampled.dissolved;
    const double protolytes = totals[Component::h] - 2 * totals[Component::co3];
    (protolytes > 0 ? found_.cations_eq_kg : found_.anions_eq_kg) = std::abs(protolytes);
    for (const Component ion : std::span(kComponents).subspan(2)) {
      const double charge = kComponentCharges[ion] * totals[ion];
      (charge > 0 ? found_.cations_eq_kg : found_.anions_eq_kg) += std::abs(charge);
    }
    return found_;
  }

 private:
  Equilibrium sample(Amounts totals, double carbonate, std::optional<double> log_pco2 = std::nullopt) const {
    totals[Component::co3] = carbonate;
    return solver_.solve_at_ph({totals, analysis_.temperature_c, log_pco2}, analysis_.ph);
  }

  bool refuse(const std::string& found, const std::string& expected) {
    found_.conflict = "found " + found + " at pH " + figures_of(analysis_.ph, 4) + "; expected " + expected;
    return false;
  }
  std::string alkalinity_text() const { return "an alkalinity of " + as_caco3(*analysis_.alkalinity_eq_kg); }
  std::string acidity_text() const { return "a net acidity of " + as_caco3(*analysis_.net_acidity_eq_kg); }

  // Carbonate only adds to the alkalinity and takes from the net acidity, so the water without it bounds
  // both.
  bool choose_basis() {
    const Equilibrium bare = sample(totals_, 0);
    if (!bare.solved) return true;
    if (const std::optional<double> alkalinity = analysis_.alkalinity_eq_kg) {
      const double least = alkalinity_of(bare.dissolved);
      if (analysis_.ph<kEndPointPh&& * alkalinity> kTitrationErrorEqKg)
        return refuse(alkalinity_text(), "none below pH 4.5, where the titration ends");
      if (analysis_.ph >= kEndPointPh && *alkalinity < least - kTitrationErrorEqKg)
        return refuse(alkalinity_text(),
                      "at least the " + as_caco3(least) + " of the hydroxide, free and bound to the metals");
      if (analysis_.ph >= kEndPointPh && *alkalinity > least) {
        found_.basis = CarbonateBasis::alkalinity;
        return true;
      }
    }
    const std::optional<double> acidity = analysis_.net_acidity_eq_kg;
    if (!acidity || analysis_.ph < kLeastPhForAcidity) return true;
    const double most = net_acidity_of(bare.dissolved);
    if (*acidity < most) found_.basis = CarbonateBasis::acidity;
    if (*acidity < 1.2 * most + kTitrationErrorEqKg || *acidity < most + kTitrationErrorEqKg ||
        analysis_.acid_metal)
      return true;
    return refuse(acidity_text(), "at most about the " + as_caco3(most) + " that its pH and metals can give");
  }

  // Both titrations are almost linear in the carbonate, so the secant method needs few steps.
  Equilibrium with_carbonate(const Amounts& totals) const {
    if (found_.basis == CarbonateBasis::co2_pressure) return sample(totals, 0, analysis_.log_pco2_atm);
    const auto shortfall = [&](const Equilibrium& water) {
      return found_.basis == CarbonateBasis::alkalinity
                 ? *analysis_.alkalinity_eq_kg - alkalinity_of(water.dissolved)
                 : net_acidity_of(water.dissolved) - *analysis_.net_acidity_eq_kg;
    };
    Equilibrium water = sample(totals, 0);
    double last = 0;
    double last_shortfall = shortfall(water);
    double carbonate = std::min(last_shortfall, kMostCarbonateMolKg);
    for (int step = 0; step < 30 && carbonate > 0 && std::abs(carbonate - last) > 1e-10 * carbonate; ++step) {
      water = sample(totals, carbonate);
      const double now = shortfall(water);
      if (!water.solved || now == last_shortfall) break;
      const double next = carbonate + now * (carbonate - last) / (last_shortfall - now);
      last = carbonate;
      last_shortfall = now;
      carbonate = std::clamp(next, carbonate / 10, kMostCarbonateMolKg);
    }
    return water;
  }

  // Each estimate moves the others only a little, so they are corrected in turn.
  void estimate_the_rest() {
    const bool adds_metal =
        analysis_.acid_metal && analysis_.net_acidity_eq_kg && found_.basis != CarbonateBasis::acidity;
    double metal_eq = 0;
    double anion_eq = 0;  // Or, if negative, cation.
    for (int round = 0; round < 200; ++round) {
      Amounts totals = totals_;
      const auto add = [&](const std::optional<Component>& ion, double eq_kg) {
        if (ion && eq_kg > 0) totals[*ion] += eq_kg / std::abs(kComponentCharges[*ion]);
      };
      add(analysis_.acid_metal, metal_eq);
      add(analysis_.balancing_anion, anion_eq);
      add(analysis_.balancing_cation, -anion_eq);
      found_.as_sampled = with_carbonate(totals);
      if (!found_.as_sampled.solved) return;

      const Amounts& dissolved = found_.as_sampled.dissolved;
      const double next_metal =
          adds_metal ? std::max(metal_eq + *analysis_.net_acidity_eq_kg - net_acidity_of(dissolved), 0.0) : 0;
      double next_anion = anion_eq + charge_of(dissolved);
      if (!(next_anion > 0 ? analysis_.balancing_anion : analysis_.balancing_cation)) next_anion = 0;
      if (std::abs(next_metal - metal_eq) + std::abs(next_anion - anion_eq) < 1e-11) return;
      metal_eq = next_metal;
      anion_eq = next_anion;
    }
  }

  void check_result() {
    const Equilibrium& water = found_.as_sampled;
    const bool is_titrated = found_.basis != CarbonateBasis::co2_pressure;
    if (!water.solved) {
      refuse(is_titrated || analysis_.ph < 9 ? "more dissolved ions than the activity equations hold for"
                                             : "no alkalinity to fix the carbonate",
             is_titrated || analysis_.ph < 9
                 ? "an ionic strength well under 5 mol/kg; check the units"
                 : "one, since so alkaline a water is not in balance with the air");
    } else if (is_titrated && water.log_pco2_atm > kMostLogPco2) {
      refuse(found_.basis == CarbonateBasis::alkalinity ? alkalinity_text() : acidity_text(),
             "less bicarbonate or a higher pH: together they need " +
                 figures_of(std::pow(10, water.log_pco2_atm), 3) + " atm of CO2");
    } else if (analysis_.net_acidity_eq_kg && analysis_.ph < kEndPointPh) {
      // Half, since a pH read in the field may be out by 0.3.
      const double of_protons = std::pow(10, -analysis_.ph);
      if (*analysis_.net_acidity_eq_kg < of_protons / 2 - kTitrationErrorEqKg)
        refuse(acidity_text(), "at least the " + as_caco3(of_protons) + " of its hydrogen ions alone");
    }
  }

  EquilibriumSolver solver_;
  const Analysis& analysis_;
  Amounts totals_;
  AnalysedWater found_;
};

}  // namespace

AnalysedWater totals_from(const Thermodynamics& constants, const Analysis& analysis) {
  return Reconciler(constants, analysis).run();
}

}  // namespace loadline::speciation
