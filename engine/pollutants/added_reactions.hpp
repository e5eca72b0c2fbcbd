// What becomes of the added pollutants in one segment. Each is linear in itself and changes no other, so one
// exact step serves, whatever the chemistry of the rest.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/pollutants/sediment_bed.hpp"
#include "engine/simulation/simulation.hpp"

namespace loadline {

/// Whether this added pollutant decays, settles or is exchanged with the bed.
bool reacts(const Scenario& scenario, Pollutant pollutant);
/// The first such of these pollutants.
std::optional<Pollutant> first_reacting(const Scenario& scenario, PollutantSet pollutants);

class AddedReactions {
 public:
  /// For a run that carries `pollutants`. What passes of `taped` is kept.
  AddedReactions(const Model& model, std::size_t segment, PollutantSet pollutants,
                 std::optional<Pollutant> taped);

  /// Reacts the pieces that leave each tube in a block. Blocks come in order. What is lost is added to any
  /// `budget` as removed, and the bed's gain as stored.
  void react(Range days, std::span<const Passage> passages, std::span<Concentrations> mg_l,
             PerPollutant<Budget>* budget);

  /// The share of the taped pollutant that passed in each of a tube's latest pieces; empty if all of it does.
  /// What the bed gives back later is left out.
  const std::vector<double>& passing(std::size_t tube) const { return passing_[tube]; }

 private:
  struct Loss {
    Pollutant pollutant;
    LossClock clock;
    bool follows_heat;  // Its decay is at the simulated temperature, and is then not in the clock.
  };

  void survive(const Loss& loss, const Passage& passage, const Concentrations& mg_l,
               Buffer<double>& survival) const;
  void exchange(Range days, std::span<const Passage> passages, std::span<Concentrations> mg_l,
                PerPollutant<Budget>* budget);

  const Scenario& scenario_;
  std::optional<Pollutant> taped_;
  std::vector<Loss> losses_;
  std::optional<SedimentBed> bed_;
  std::vector<std::vector<double>> passing_;
};

}  // namespace loadline
