// Eq. 18: protons from a precipitation raise [H+], and the net acidity follows along the pH curve, which is
// given by a and b. Net acidity already counts the metals, so this is wrong; it reproduces old studies.
#pragma once

#include "engine/chemistry/ph_curve.hpp"

namespace loadline {

/// dA / d[H+], in mg/L for each mol/m3. On the flat of the curve it keeps the value at its edges.
double acidity_per_proton(const PhCurve& curve, double net_acidity_mg_l);

/// The exact integral of that slope.
double acidity_after_protons(const PhCurve& curve, double net_acidity_mg_l, double protons_mol_m3);

/// Precipitates a metal until it meets its solubility, which rises as [H+]^3 with the protons released.
void precipitate_with_protons(const PhCurve& curve, double protons_mol_per_g, double soluble_mg_l,
                              double& metal_mg_l, double& net_acidity_mg_l);

}  // namespace loadline
