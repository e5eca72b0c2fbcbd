// What an ensemble says: the chance that each endpoint is met, and which inputs matter most.
#pragma once

#include <array>
#include <optional>

#include "optimizer/uncertainty/endpoint_group.hpp"
#include "optimizer/uncertainty/ensemble.hpp"

namespace loadline {

struct Chance {
  double share = 0;
  double low = 0;  ///< With the next, Wilson's 95% score interval.
  double high = 1;
};
Chance chance_of(std::size_t met, std::size_t members);

struct Influence {
  std::size_t input = 0;
  double rank_correlation = 0;  ///< Spearman's, between the input and the value.
  /// Of the variance of the value's rank, by a parabola in the input's: it also sees harm at both ends.
  double explained = 0;
  bool is_clear = false;  ///< Luck would give any of the inputs as much once in a hundred ensembles.
};
/// The greatest first. `shares` is Ensemble::shares, and `values` has one for each member.
std::vector<Influence> influences_on(std::span<const double> values,
                                     const std::vector<std::vector<double>>& shares);

/// How the members stand against one verdict, an endpoint in all its reaches, or everything at once.
struct Prospect {
  Chance criterion;
  Chance target;                      ///< With the margin of safety too.
  std::vector<Influence> influences;  ///< For a single verdict, only the greatest.
  /// The 5th, 50th and 95th percentiles of the worst value. None for everything at once.
  std::array<std::optional<double>, 3> percentiles;
};

struct Prospects {
  std::vector<EndpointGroup> groups;
  Prospect all;  ///< Its influences are on the greatest excess over any criterion.
  std::vector<Prospect> of_group;
  std::vector<Prospect> of_verdict;
};
Prospects prospects_of(const Scenario& scenario, const Ensemble& ensemble);

/// Interpolated between ranks, and without the NaNs; none if nothing else is there.
std::optional<double> sample_quantile(std::vector<double> values, double share);

}  // namespace loadline
