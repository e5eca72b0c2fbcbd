#include "optimizer/uncertainty/ensemble.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <random>

#include "engine/numerics/wavefront.hpp"

namespace loadline {
namespace {

// Of the draws, the controls, and what the scenario gives with them.
std::uint64_t ensemble_key(const Controls& controls, const Ensemble& ensemble) {
  std::uint64_t key = checksum_of({});
  const auto add = [&key](std::span<const double> numbers) {
    key = checksum_of(std::as_bytes(numbers), key);
  };
  add(values_in(ensemble.as_given));
  for (const std::vector<double>& shares : ensemble.shares) add(shares);
  for (const PerPollutant<double>& remaining : controls.remaining) add(remaining.values);
  add(controls.dose_mg_l);
  for (const Train& train : controls.trains) {
    for (const Structure& structure : train)
      add(std::array{static_cast<double>(structure.kind), structure.size});
  }
  return key;
}

}  // namespace

std::uint64_t checksum_of(std::span<const std::byte> bytes, std::uint64_t so_far) {
  for (const std::byte byte : bytes) so_far = (so_far ^ static_cast<std::uint64_t>(byte)) * 0x100000001b3;
  return so_far;
}

std::vector<Verdict> verdicts_alone(const Scenario& scenario) {
  return simulate(scenario, {.daily_reaches = std::vector<std::size_t>()}).verdicts;
}

MemberValues values_in(const std::vector<Verdict>& verdicts) {
  MemberValues values(verdicts.size());
  std::ranges::transform(verdicts, values.begin(),
                         [](const Verdict& verdict) { return verdict.value.value_or(std::nan("")); });
  return values;
}

// The standard fixes this generator's numbers, but not those of its distributions or of std::shuffle.
std::vector<double> stratified_shares(std::size_t count, std::uint64_t seed, std::string_view name) {
  const std::uint64_t of_name = checksum_of(std::as_bytes(std::span(name)));
  std::seed_seq words{seed, seed >> 32U, of_name, of_name >> 32U};
  std::mt19937_64 random(words);
  std::vector<double> shares(count);
  for (std::size_t stratum = 0; stratum < count; ++stratum) {
    const double within = (static_cast<double>(random() >> 32U) + 0.5) * 0x1p-32;
    shares[stratum] = (static_cast<double>(stratum) + within) / static_cast<double>(count);
    std::swap(shares[stratum], shares[random() % (stratum + 1)]);
  }
  return shares;
}

// A member keeps to one thread, so that no more simulations are in memory than there are threads.
void run_members_here(const MemberWork& work, std::vector<MemberValues>& members) {
  for_each_index(members.size(), [&](std::size_t member) {
    if (!members[member].empty()) return;
    with_threads(1, [&] { members[member] = work.simulate(member); });
    work.done(member, members[member]);
  });
}

Ensemble run_ensemble(const Scenario& scenario, const EnsembleOptions& options) {
  Ensemble ensemble{.seed = options.seed, .as_given = verdicts_alone(scenario)};
  if (ensemble.as_given.empty()) throw std::invalid_argument("an ensemble needs an endpoint");
  for (const UncertainInput& input : options.inputs)
    ensemble.shares.push_back(stratified_shares(options.members, options.seed, input.parameter.name));
  ensemble.members.resize(options.members);

  const auto simulate_member = [&](std::size_t member) {
    Scenario drawn = scenario;
    for (const bool replacing : {true, false}) {  // A value that came last would undo a factor or a shift.
      for (std::size_t index = 0; index < options.inputs.size(); ++index) {
        const UncertainInput& input = options.inputs[index];
        if (replacing ==
            (input.parameter.quantity->form == ParameterForm::value && !input.parameter.is_relative))
          input.parameter.apply(drawn, input.distribution.quantile(ensemble.shares[index][member]));
      }
    }
    return values_in(verdicts_alone(drawn));
  };
  std::atomic<std::size_t> finished = 0;
  const auto count_member = [&](std::size_t /*member*/, const MemberValues& /*values*/) {
    const double share = static_cast<double>(++finished) / static_cast<double>(options.members);
    if (options.progress) options.progress(options.step, share);
  };
  options.runner(
      {ensemble_key(scenario.controls, ensemble), ensemble.as_given.size(), simulate_member, count_member},
      ensemble.members);
  return ensemble;
}

}  // namespace loadline
