#include "engine/chemistry/proton_acidity.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace loadline {
namespace {

double protons_at(double ph) {
  return std::pow(10.0, 3 - ph);  // mol/m3
}

}  // namespace

double acidity_per_proton(const PhCurve& curve, double net_acidity_mg_l) {
  const double ph = curve.ph(net_acidity_mg_l);
  return std::max(1.0, std::abs(net_acidity_mg_l)) /
         (-2 * curve.b * std::numbers::ln10 * ph * protons_at(ph));
}

double acidity_after_protons(const PhCurve& curve, double net_acidity_mg_l, double protons_mol_m3) {
  if (protons_mol_m3 <= 0) return net_acidity_mg_l;
  // Crossing the flat, from A = -1 to 1, takes protons without changing [H+].
  const double flat_slope = acidity_per_proton(curve, 0);
  const double flat_start = protons_at(curve.a);
  const double total = protons_at(curve.ph(net_acidity_mg_l)) +
                       (std::clamp(net_acidity_mg_l, -1.0, 1.0) + 1) / flat_slope + protons_mol_m3;
  const double on_flat = std::clamp(total - flat_start, 0.0, 2 / flat_slope);
  if (on_flat > 0 && on_flat < 2 / flat_slope) return on_flat * flat_slope - 1;
  const double ph = std::max(0.01, 3 - std::log10(total - on_flat));
  return std::max(net_acidity_mg_l, on_flat > 0 ? curve.most_acidity_mg_l(ph) : curve.least_acidity_mg_l(ph));
}

void precipitate_with_protons(const PhCurve& curve, double protons_mol_per_g, double soluble_mg_l,
                              double& metal_mg_l, double& net_acidity_mg_l) {
  const double first_protons = protons_at(curve.ph(net_acidity_mg_l));
  const double to_flat = std::max(0.0, protons_at(curve.a) - first_protons);
  const double across_flat = (1 - std::clamp(net_acidity_mg_l, -1.0, 1.0)) / acidity_per_proton(curve, 0);
  const double per_proton = 1 / first_protons;
  double low = 0;
  double high = metal_mg_l - soluble_mg_l;
  for (int step = 0; step < 40; ++step) {
    const double lost_mg_l = 0.5 * (low + high);
    const double released = protons_mol_per_g * lost_mg_l;
    const double rise = 1 + (released - std::clamp(released - to_flat, 0.0, across_flat)) * per_proton;
    (metal_mg_l - lost_mg_l > soluble_mg_l * rise * rise * rise ? low : high) = lost_mg_l;
  }
  net_acidity_mg_l = acidity_after_protons(curve, net_acidity_mg_l, protons_mol_per_g * high);
  metal_mg_l -= high;
}

}  // namespace loadline
