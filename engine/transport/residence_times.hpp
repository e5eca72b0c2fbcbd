// How long water stays in a segment under advection and dispersion.
//
// With the flux fixed at the inlet and no gradient at the outlet (Danckwerts, 1953), the time of stay,
// as a multiple theta of storage over flow, has a distribution that depends on the Peclet number alone.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace loadline {

/// The standard deviation of theta: its square is 2 / Pe - 2 (1 - e^-Pe) / Pe^2. From 0 (plug flow) to 1.
double residence_spread(double peclet);

/// The share of the water that has left by `theta`.
double share_departed(double peclet, double theta);

/// A quadrature of that distribution: stream tubes, each a fixed share of the flow with its own theta.
class StreamTubes {
 public:
  /// The numbers of tubes on offer, rising.
  static std::span<const std::size_t> counts();
  /// The tubes for one of those counts. They are worked out on first use, and may be shared by threads.
  static const StreamTubes& of(std::size_t count);
  /// The gap between neighbouring tubes, in standard deviations, for a count above 4.
  static double spacing(std::size_t count);

  std::size_t count() const { return shares_.size(); }
  std::span<const double> shares() const { return shares_; }
  /// Each tube's theta. None is negative, and their mean is 1.
  void residence(double peclet, std::span<double> theta) const;

  explicit StreamTubes(std::size_t count);
  StreamTubes(const StreamTubes&) = delete;
  StreamTubes& operator=(const StreamTubes&) = delete;
  ~StreamTubes();

 private:
  struct Row;
  const std::vector<double>& deviations(std::size_t row) const;

  std::vector<double> scores_;  // Each tube's place in the distribution, as a standard normal score.
  std::vector<double> shares_;
  mutable std::vector<Row> rows_;
};

}  // namespace loadline
