#include "optimizer/search/linear_program.hpp"

#include <ClpSimplex.hpp>
#include <CoinPackedMatrix.hpp>
#include <cmath>

namespace loadline {

LinearProgram::LinearProgram(double tolerance) : clp_(std::make_unique<ClpSimplex>()) {
  clp_->setLogLevel(0);
  clp_->setPrimalTolerance(tolerance);
  clp_->setDualTolerance(tolerance);
  clp_->scaling(0);  // Callers scale their problems, and a tolerance then means what it says.
}

LinearProgram::~LinearProgram() = default;

void LinearProgram::gather(bool row, double lower, double upper, const Coefficients& entries) {
  if (row != batch_.of_rows) flush();
  batch_.of_rows = row;
  entries_ += entries.values.size();
  batch_.entries.indices.insert(batch_.entries.indices.end(), entries.indices.begin(), entries.indices.end());
  batch_.entries.values.insert(batch_.entries.values.end(), entries.values.begin(), entries.values.end());
  batch_.starts.push_back(static_cast<int>(batch_.entries.values.size()));
  batch_.lower.push_back(lower);
  batch_.upper.push_back(upper);
}

void LinearProgram::flush() {
  const auto count = static_cast<int>(batch_.lower.size());
  if (count == 0) return;
  batch_.entries.indices.reserve(1);  // Clp reads these pointers even when there is nothing behind them.
  batch_.entries.values.reserve(1);
  if (batch_.of_rows) {
    clp_->addRows(count, batch_.lower.data(), batch_.upper.data(), batch_.starts.data(),
                  batch_.entries.indices.data(), batch_.entries.values.data());
  } else {
    clp_->addColumns(count, batch_.lower.data(), batch_.upper.data(), batch_.cost.data(),
                     batch_.starts.data(), batch_.entries.indices.data(), batch_.entries.values.data());
  }
  batch_ = {};
}

std::size_t LinearProgram::add_column(double cost, double lower, double upper, const Coefficients& by_row) {
  gather(false, lower, upper, by_row);
  batch_.cost.push_back(cost);
  return columns_++;
}

std::size_t LinearProgram::add_row(double lower, double upper, const Coefficients& by_column) {
  gather(true, lower, upper, by_column);
  stays_feasible_ = false;
  return rows_++;
}

void LinearProgram::bound_column(std::size_t column, double lower, double upper) {
  flush();
  const auto index = static_cast<int>(column);
  if (clp_->getColLower()[index] == lower && clp_->getColUpper()[index] == upper) return;
  clp_->setColumnBounds(index, lower, upper);
  stays_feasible_ = false;
}

void LinearProgram::bound_row(std::size_t row, double lower, double upper) {
  flush();
  clp_->setRowBounds(static_cast<int>(row), lower, upper);
  stays_feasible_ = false;
}

void LinearProgram::set_cost(std::size_t column, double cost) {
  flush();
  clp_->setObjectiveCoefficient(static_cast<int>(column), cost);
}

bool LinearProgram::solve() {
  // Clp cannot solve a problem without rows or entries.
  if (entries_ == 0 && columns_ > 0) {
    add_row(-kUnbounded, kUnbounded, {{0}, {1}});
  }
  flush();
  // Clp can cycle. A limit on its steps, unlike one on time, gives the same answer on every run.
  clp_->setMaximumIterations(static_cast<int>(1000 + 10 * (rows_ + columns_)));
  if (stays_feasible_) {
    clp_->primal();
  } else {
    clp_->dual();
  }
  if (!clp_->isProvenOptimal() && !clp_->isProvenPrimalInfeasible()) {
    clp_->allSlackBasis(true);
    clp_->primal();
  }
  work_ += static_cast<double>(entries_) * (clp_->numberIterations() + 10);
  stays_feasible_ = clp_->isProvenOptimal();
  return stays_feasible_;
}

double LinearProgram::objective() const {
  return clp_->objectiveValue();
}

double LinearProgram::value(std::size_t column) const {
  return clp_->getColSolution()[column];
}

double LinearProgram::dual(std::size_t row) const {
  return clp_->getRowPrice()[row];
}

// For any y, cost . x = y . (A x) + (cost - y A) . x, and each term has a least value within its bounds.
double LinearProgram::dual_bound() const {
  const auto least_of = [](double factor, double lower, double upper) {
    return factor == 0 ? 0 : factor * (factor > 0 ? lower : upper);
  };
  std::vector<double> duals(clp_->getRowPrice(), clp_->getRowPrice() + rows_);
  double bound = 0;
  for (std::size_t row = 0; row < rows_; ++row) {
    const double lower = clp_->getRowLower()[row];
    const double upper = clp_->getRowUpper()[row];
    if (std::abs(duals[row] > 0 ? lower : upper) > 1e29) duals[row] = 0;
    bound += least_of(duals[row], lower, upper);
  }
  std::vector<double> priced(columns_);
  clp_->matrix()->transposeTimes(duals.data(), priced.data());
  for (std::size_t column = 0; column < columns_; ++column) {
    bound += least_of(clp_->getObjCoefficients()[column] - priced[column], clp_->getColLower()[column],
                      clp_->getColUpper()[column]);
  }
  return bound;
}

}  // namespace loadline
