#include "engine/transport/residence_times.hpp"

#include <algorithm>
#include <array>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <deque>
#include <mutex>
#include <numbers>
#include <numeric>

namespace loadline {
namespace {

constexpr std::size_t kRows = 32;  // The table of quantiles is even in the spread, from 0 to 1.
constexpr std::array<std::size_t, 13> kCounts{1, 2, 3, 4, 8, 11, 16, 23, 32, 45, 64, 90, 128};
constexpr double kWidestScore = 3.6;

double normal_share(double score) {
  return 0.5 * std::erfc(-score / std::numbers::sqrt2);
}

template <class Function>
double root_of(const Function& function, double low, double high) {
  std::uintmax_t steps = 100;
  const auto [left, right] = boost::math::tools::toms748_solve(
      function, low, high, boost::math::tools::eps_tolerance<double>(36), steps);
  return 0.5 * (left + right);
}

class Distribution {
 public:
  explicit Distribution(double peclet) : peclet_(peclet) {
    // Above 40 the series loses its digits, and the inverse Gaussian is within 0.03% of it.
    if (peclet > 40) return;
    for (int term = 0; term < 60; ++term) {
      // beta cot(beta) = beta^2 / Pe - Pe / 4 has one root between each two multiples of pi.
      const auto residual = [&](double beta) {
        return beta - term * std::numbers::pi - 2 * std::atan2(peclet, 2 * beta);
      };
      roots_.push_back(root_of(residual, term * std::numbers::pi, (term + 1) * std::numbers::pi));
    }
  }

  double departed(double theta) const {
    if (theta <= 0) return 0;
    return roots_.empty() ? inverse_gaussian(theta) : series(theta);
  }

 private:
  // Brenner (1962), at the outlet. Before theta = Pe / 1000 it has not converged, and nothing has left.
  double series(double theta) const {
    if (theta < peclet_ / 1000) return 0;
    double staying = 0;
    for (const double beta : roots_) {
      const double exponent = peclet_ * (0.5 - theta / 4) - beta * beta * theta / peclet_;
      if (exponent < -30) break;
      staying += 2 * beta * std::sin(beta) * std::exp(exponent) / (beta * beta + peclet_ * (peclet_ / 4 + 1));
    }
    return 1 - staying;
  }

  // With the same mean and variance.
  double inverse_gaussian(double theta) const {
    const double scale = 1 / (residence_spread(peclet_) * std::sqrt(theta));
    const double near = (theta - 1) * scale;
    const double far = (theta + 1) * scale;
    // The second term is e^(2 / variance) x normal_share(-far), by Laplace's continued fraction.
    const double mills = 1 / (far + 1 / (far + 2 / (far + 3 / (far + 4 / far))));
    return normal_share(near) + mills * std::exp(-0.5 * near * near) / std::sqrt(2 * std::numbers::pi);
  }

  double peclet_;
  std::vector<double> roots_;
};

// (theta - 1) / spread at each score. It changes slowly with the spread, and at 0 is the score itself.
std::vector<double> deviations_at(double spread, const std::vector<double>& scores) {
  if (spread == 0 || scores.size() <= 2) return scores;
  spread = std::min(spread, 0.9999);
  const Distribution distribution(
      root_of([&](double pe) { return residence_spread(pe) - spread; }, 1e-6, 1e6));
  std::vector<double> deviations;
  for (const double score : scores) {
    const double share = normal_share(score);
    const double theta =
        root_of([&](double at) { return distribution.departed(at) - share; }, 0, 1 + 20 * spread);
    deviations.push_back((theta - 1) / spread);
  }
  return deviations;
}

}  // namespace

double residence_spread(double peclet) {
  if (peclet < 1e-3) return 1 - peclet / 6;
  const double reflected = peclet > 40 ? -1 : std::expm1(-peclet);
  return std::sqrt(2 * (1 + reflected / peclet) / peclet);
}

double share_departed(double peclet, double theta) {
  return Distribution(peclet).departed(theta);
}

struct StreamTubes::Row {
  std::once_flag once;
  std::vector<double> deviations;
};

StreamTubes::StreamTubes(std::size_t count) : rows_(kRows + 1) {
  if (count <= 3) {  // Gauss-Hermite.
    const double outer = std::sqrt(static_cast<double>(count));
    scores_ = count == 1   ? std::vector{0.0}
              : count == 2 ? std::vector{-1.0, 1.0}
                           : std::vector{-outer, 0.0, outer};
    shares_ = count == 3 ? std::vector{1.0, 4.0, 1.0} : std::vector(count, 1.0);
  } else if (count == 4) {
    const double inner = std::sqrt(3 - std::sqrt(6.0));
    const double outer = std::sqrt(3 + std::sqrt(6.0));
    scores_ = {-outer, -inner, inner, outer};
    shares_ = {inner * inner, outer * outer, outer * outer, inner * inner};
  } else {  // The trapezoid rule, which converges as fast for a bell curve and spaces the tubes evenly.
    for (std::size_t tube = 0; tube < count; ++tube) {
      scores_.push_back(static_cast<double>(tube) * spacing(count) - kWidestScore);
      shares_.push_back(std::exp(-0.5 * scores_.back() * scores_.back()));
    }
  }
  const double total = std::reduce(shares_.begin(), shares_.end());
  for (double& share : shares_) share /= total;
}

StreamTubes::~StreamTubes() = default;

std::span<const std::size_t> StreamTubes::counts() {
  return kCounts;
}

double StreamTubes::spacing(std::size_t count) {
  return 2 * kWidestScore / static_cast<double>(count - 1);
}

const StreamTubes& StreamTubes::of(std::size_t count) {
  static const std::deque<StreamTubes> offered(kCounts.begin(), kCounts.end());
  return offered.at(static_cast<std::size_t>(std::ranges::find(kCounts, count) - kCounts.begin()));
}

const std::vector<double>& StreamTubes::deviations(std::size_t row) const {
  std::call_once(rows_[row].once,
                 [&] { rows_[row].deviations = deviations_at(static_cast<double>(row) / kRows, scores_); });
  return rows_[row].deviations;
}

void StreamTubes::residence(double peclet, std::span<double> theta) const {
  const double spread = residence_spread(peclet);
  if (count() == 2) {
    theta[0] = 1 - spread;
    theta[1] = 1 + spread;
    return;
  }
  const std::size_t row = std::min(static_cast<std::size_t>(spread * kRows), kRows - 1);
  const double between = spread * kRows - static_cast<double>(row);
  const std::vector<double>& low = deviations(row);
  const std::vector<double>& high = deviations(row + 1);
  double mean = 0;
  for (std::size_t tube = 0; tube < count(); ++tube) {
    theta[tube] = std::max(0.0, 1 + spread * (low[tube] + between * (high[tube] - low[tube])));
    mean += shares_[tube] * theta[tube];
  }
  for (double& value : theta) value /= mean;
}

}  // namespace loadline
