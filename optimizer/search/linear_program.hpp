// A linear program that grows by rows and columns, on Clp. Each solve starts from the last.
#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <span>
#include <vector>

class ClpSimplex;

namespace loadline {

inline constexpr double kUnbounded = std::numeric_limits<double>::max();

/// The entries of one row or column that are not 0.
struct Coefficients {
  std::vector<int> indices;
  std::vector<double> values;

  void add(std::size_t index, double value) {
    if (value == 0) return;
    indices.push_back(static_cast<int>(index));
    values.push_back(value);
  }
};

/// Minimizes the sum of cost x column.
class LinearProgram {
 public:
  explicit LinearProgram(double tolerance = 1e-9);
  ~LinearProgram();
  LinearProgram(const LinearProgram&) = delete;
  LinearProgram& operator=(const LinearProgram&) = delete;

  /// Each returns the new index.
  std::size_t add_column(double cost, double lower, double upper, const Coefficients& by_row = {});
  std::size_t add_row(double lower, double upper, const Coefficients& by_column = {});
  void bound_column(std::size_t column, double lower, double upper);
  void bound_row(std::size_t row, double lower, double upper);
  void set_cost(std::size_t column, double cost);

  /// Whether an optimum was found.
  bool solve();
  /// Entries times steps, over all solves: a measure of time that is the same on every run.
  double work() const { return work_; }
  double objective() const;
  double value(std::size_t column) const;
  /// d(objective) / d(the row's bound): at most 0 for an upper bound.
  double dual(std::size_t row) const;
  /// A lower bound on the objective, by weak duality. It is worked out afresh from the duals and the
  /// problem's own numbers, so it holds however well or badly Clp solved it.
  double dual_bound() const;

 private:
  // Clp copies its matrix on each addition, so they are gathered and made together.
  struct Batch {
    bool of_rows = false;
    std::vector<int> starts{0};
    Coefficients entries;
    std::vector<double> lower;
    std::vector<double> upper;
    std::vector<double> cost;
  };
  void gather(bool row, double lower, double upper, const Coefficients& entries);
  void flush();

  std::unique_ptr<ClpSimplex> clp_;
  Batch batch_;
  double work_ = 0;
  std::size_t entries_ = 0;
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  bool stays_feasible_ = false;  // Since the last solve, only columns or costs have changed.
};

}  // namespace loadline
