// All the reactions of one reach, acting together.
#pragma once

#include <span>
#include <vector>

#include "engine/chemistry/reaction.hpp"

namespace loadline {

/// An object serves one thread at a time.
class Kinetics {
 public:
  explicit Kinetics(const ReactionSite& site);

  /// Whether the reach has only ferric settling and aluminum and manganese loss, at prescribed temperature
  /// and saturated oxygen, which react_in_one_step integrates exactly.
  bool is_basic() const;

  /// Fills in what is not carried: no ferrous iron, and the conditions' temperature and oxygen.
  void complete(Samples& samples) const;

  /// Takes the instant reactions to their targets.
  void equilibrate(Samples& samples);

  /// d(mg/L)/dt per day of each carried pollutant, and the first-order rate at which it is drawn toward
  /// its target, which limits an explicit step. Instant reactions are left out.
  void derivatives(Samples& samples, PerPollutant<Buffer<double>>& per_day,
                   PerPollutant<Buffer<double>>& stiffness);

  /// Works out the rates at the samples' present state, for `step`.
  void evaluate(Samples& samples);
  /// What `from` becomes in `days` at the rates last evaluated. Each approach to a target is exact, so the
  /// step is stable at any length and overshoots nothing; the coupling between species is first order.
  void step(const Samples& from, std::span<const double> days, PerPollutant<Buffer<double>>& to);

  PollutantSet carried() const { return site_.carried; }

 private:
  struct Active {
    const Reaction* reaction;
    Rates rates;
  };

  void sum_rates(Pollutant species, const Samples& samples, Buffer<double>& change,
                 Buffer<double>& stiffness) const;
  const Reaction* reaction_with_products(Pollutant species) const;
  void add_protons(std::span<const double> protons_mol_m3, std::span<double> acidity_mg_l) const;

  ReactionSite site_;
  std::vector<Active> kinetic_;
  std::vector<Active> instant_;
  Buffer<double> change_;
  Buffer<double> stiffness_;

  Buffer<double> oxygen_used_;
  Buffer<double> protons_;
};

}  // namespace loadline
