#include "optimizer/optimal/cut_program.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/numerics/wavefront.hpp"

namespace loadline {
namespace {

constexpr double kAim = 2e-8;  // Inside the target, as a share of it.

}  // namespace

// A piece's column has the index of the piece.
CutProgram::CutProgram(const Levers& levers, Watch& watch, const OptimalOptions& options)
    : levers_(levers), watch_(watch), strict_tiers_(options.strict_tiers) {
  double log_sum = 0;
  double count = 0;
  for (const LeverPiece& piece : levers.pieces) {
    log_sum += piece.cost > 0 ? std::log(piece.cost) : 0;
    count += piece.cost > 0 ? 1 : 0;
  }
  cost_scale_ = std::exp(log_sum / std::max(count, 1.0));
  for (const LeverPiece& piece : levers.pieces)
    program_.add_column(piece.cost / cost_scale_, 0, piece.width());
  program_.add_column(0, 0, 0);  // A program needs a column even where nothing can be cut.
  add_order_rows();
  if (options.greatest_spread) add_spread_rows(*options.greatest_spread);
  std::map<std::size_t, Coefficients> tier_costs;
  for (std::size_t piece = 0; strict_tiers_ && piece < levers.pieces.size(); ++piece) {
    tier_costs[levers.levers[levers.pieces[piece].lever].tier].add(piece,
                                                                   levers.pieces[piece].cost / cost_scale_);
  }
  for (const auto& [tier, costs] : tier_costs) caps_[tier] = program_.add_row(-kUnbounded, kUnbounded, costs);
}

// No piece is used in a greater share than the one before it.
void CutProgram::add_order_rows() {
  for (const Lever& lever : levers_.levers) {
    for (std::size_t piece = lever.pieces.first + 1; piece < lever.pieces.end; ++piece) {
      const double before = levers_.pieces[piece - 1].width();
      const double here = levers_.pieces[piece].width();
      Coefficients entries;
      entries.add(piece - 1, -here / (before + here));
      entries.add(piece, before / (before + here));
      program_.add_row(-kUnbounded, 0, entries);
    }
  }
}

// Each category has a least cut, and all its levers lie within `spread` above it.
void CutProgram::add_spread_rows(double spread) {
  std::map<std::size_t, std::size_t> least_cut;
  for (const Lever& lever : levers_.levers) {
    if (lever.category && !least_cut.contains(*lever.category))
      least_cut[*lever.category] = program_.add_column(0, 0, 1);
  }
  for (const Lever& lever : levers_.levers) {
    if (!lever.category) continue;
    Coefficients entries;
    for (std::size_t piece = lever.pieces.first; piece < lever.pieces.end; ++piece) entries.add(piece, 1);
    entries.add(least_cut[*lever.category], -1);
    program_.add_row(0, spread, entries);
  }
}

std::size_t CutProgram::slack_of(std::size_t watched) {
  if (!slacks_.contains(watched)) slacks_[watched] = program_.add_column(0, 0, 0);
  return slacks_[watched];
}

void CutProgram::update(const Sensitivity& sensitivity, std::span<const double> settings) {
  const std::size_t known = held_.size();
  for (std::size_t index = 0; index < watch_.endpoints.size(); ++index) {
    Watched& one = watch_.endpoints[index];
    for (; one.days_in_program < one.days.size(); ++one.days_in_program)
      held_.push_back({index, one.days_in_program});
    if (!one.days.empty()) slack_of(index);
  }
  for_each_index(held_.size() - known, [&](std::size_t i) {
    HeldDay& day = held_[known + i];
    const Watched& one = watch_.endpoints[day.watched];
    day.slopes = levers_.slopes(sensitivity.gradient(one.point, one.formulas[day.place]));
  });
  for (std::size_t i = known; i < held_.size(); ++i) {
    Coefficients entries;
    for (const auto& [piece, slope] : held_[i].slopes)
      entries.add(piece, std::abs(slope) > 1e-13 ? slope : 0);
    entries.add(slack_of(held_[i].watched), -1);
    held_[i].row = program_.add_row(-kUnbounded, kUnbounded, entries);
  }
  for (HeldDay& day : held_) {
    day.limit = -watch_.endpoints[day.watched].excesses[day.place];
    for (const auto& [piece, slope] : day.slopes) day.limit += slope * levers_.taken(piece, settings);
  }
}

void CutProgram::bound_rows(const std::function<bool(std::size_t)>& is_held, double room) {
  for (const HeldDay& day : held_) {
    const Watched& one = watch_.endpoints[day.watched];
    const bool held = is_held(day.watched) && !one.is_excused(one.days[day.place]);
    program_.bound_row(day.row, -kUnbounded, held ? day.limit + room : kUnbounded);
  }
}

void CutProgram::set_costs(std::optional<std::size_t> only_tier) {
  for (std::size_t piece = 0; piece < levers_.pieces.size(); ++piece) {
    const bool counts = !only_tier || levers_.levers[levers_.pieces[piece].lever].tier == *only_tier;
    program_.set_cost(piece, counts ? levers_.pieces[piece].cost / cost_scale_ : 0);
  }
}

// The pieces before `first_free` are used whole, and those from `end_free` on not at all.
void CutProgram::confine(std::size_t lever, std::size_t first_free, std::size_t end_free) {
  const Range pieces = levers_.levers[lever].pieces;
  for (std::size_t piece = pieces.first; piece < pieces.end; ++piece) {
    const double width = levers_.pieces[piece].width();
    program_.bound_column(piece, piece < first_free ? width : 0, piece < end_free ? width : 0);
  }
}

void CutProgram::free_pieces() {
  for (std::size_t lever = 0; lever < levers_.levers.size(); ++lever)
    confine(lever, 0, levers_.pieces.size());
}

void CutProgram::free_tiers() {
  for (const auto& [tier, row] : caps_) program_.bound_row(row, -kUnbounded, kUnbounded);
}

double CutProgram::setting_of(std::size_t lever) const {
  const Range pieces = levers_.levers[lever].pieces;
  double setting = 0;
  for (std::size_t piece = pieces.first; piece < pieces.end; ++piece) setting += program_.value(piece);
  return setting < 1e-12 ? 0 : std::min(setting, levers_.pieces[pieces.last()].to);
}

// Minimizes the sum of the excesses, and accepts what is left of each.
void CutProgram::allow_what_cannot_be_met() {
  for (std::size_t piece = 0; piece < levers_.pieces.size(); ++piece) program_.set_cost(piece, 0);
  for (const auto& [watched, column] : slacks_) {
    program_.set_cost(column, 1);
    program_.bound_column(column, 0, kUnbounded);
  }
  program_.solve();
  for (const HeldDay& day : held_) {
    if (program_.dual(day.row) < -1e-9) suspects_.push_back(day.watched);
  }
  std::vector<double> excesses;
  excesses.reserve(slacks_.size());
  for (const auto& [watched, column] : slacks_) excesses.push_back(program_.value(column));
  auto excess = excesses.begin();
  for (const auto& [watched, column] : slacks_) {
    const double slack = *excess > 0 ? *excess * (1 + 1e-7) + 1e-8 : 0;
    // What is short only of the aim, and not of the target, is met.
    watch_.endpoints[watched].allowance = slack > 0.1 * kEndpointTolerance ? slack : 0;
    program_.set_cost(column, 0);
    program_.bound_column(column, 0, slack);
    ++excess;
  }
  set_costs(std::nullopt);
}

// A lever that uses its pieces out of order is confined to the piece that its setting falls in. Where that
// leaves no answer, it takes all of that piece instead, and is free beyond.
bool CutProgram::bring_into_order() {
  for (std::size_t round = 0; round <= levers_.pieces.size(); ++round) {
    std::vector<std::pair<std::size_t, std::size_t>> disordered;
    for (std::size_t lever = 0; lever < levers_.levers.size(); ++lever) {
      const Range pieces = levers_.levers[lever].pieces;
      const double setting = setting_of(lever);
      std::size_t piece = pieces.first;
      while (piece < pieces.last() && levers_.pieces[piece].to <= setting) ++piece;
      double before = 0;
      for (std::size_t earlier = pieces.first; earlier <= piece; ++earlier) before += program_.value(earlier);
      const bool skips = before - program_.value(piece) < levers_.pieces[piece].from - 1e-8;
      if (skips || before < setting - 1e-8) disordered.emplace_back(lever, piece);
    }
    if (disordered.empty()) return true;
    for (const auto& [lever, piece] : disordered) confine(lever, piece, piece + 1);
    if (program_.solve()) continue;
    for (const auto& [lever, piece] : disordered) confine(lever, piece + 1, levers_.pieces.size());
    if (!program_.solve()) return false;
  }
  return false;
}

std::vector<double> CutProgram::solve() {
  bound_rows([](std::size_t) { return true; }, -kAim);
  free_pieces();
  free_tiers();
  set_costs(std::nullopt);
  if (!program_.solve()) allow_what_cannot_be_met();
  std::vector<double> settings(levers_.levers.size());
  const auto solve_in_order = [&] {
    if (!program_.solve()) return false;
    const bool in_order = bring_into_order();
    for (std::size_t lever = 0; lever < settings.size() && in_order; ++lever)
      settings[lever] = setting_of(lever);
    return in_order;
  };
  // Each tier, from the last, is made as small as it can be, and is then held to that.
  for (const auto& [tier, row] : caps_) {
    if (tier == caps_.rbegin()->first) break;
    set_costs(tier);
    if (solve_in_order()) program_.bound_row(row, -kUnbounded, program_.objective() * (1 + 1e-9) + 1e-9);
    free_pieces();
  }
  set_costs(std::nullopt);
  solve_in_order();
  return settings;
}

double CutProgram::lower_bound() {
  free_pieces();
  bound_rows([&](std::size_t watched) { return watch_.endpoints[watched].judge.is_linear(); },
             kEndpointTolerance);
  return program_.solve() ? std::max(0.0, program_.dual_bound() * cost_scale_) : 0;
}

void CutProgram::find_prices() {
  free_pieces();
  bound_rows([](std::size_t) { return true; });
  program_.solve();
}

bool CutProgram::fails_alone(const HeldDay& day) const {
  double least = 0;
  for (const auto& [piece, slope] : day.slopes) least += std::min(0.0, slope) * levers_.pieces[piece].width();
  const Watched& one = watch_.endpoints[day.watched];
  return !one.is_excused(one.days[day.place]) && least > day.limit + 0.1 * kEndpointTolerance;
}

std::vector<std::vector<std::size_t>> CutProgram::conflicts() {
  std::vector<std::vector<std::size_t>> found;
  std::vector<bool> held(watch_.endpoints.size());
  for (const std::size_t watched : suspects_) held[watched] = true;
  for (const HeldDay& day : held_) {
    if (!held[day.watched] || !fails_alone(day)) continue;
    found.push_back({day.watched});
    held[day.watched] = false;
  }
  free_pieces();
  free_tiers();
  for (const auto& [watched, column] : slacks_) program_.bound_column(column, 0, 0);
  const auto can_meet = [&](const std::vector<bool>& some) {
    bound_rows([&](std::size_t watched) { return some[watched]; }, 0.1 * kEndpointTolerance);
    return program_.solve();
  };
  // Leave out each endpoint in turn, for good if the rest still conflict.
  for (int most = 0; most < 10 && !suspects_.empty() && !can_meet(held); ++most) {
    std::vector<bool> core = held;
    std::vector<std::size_t>& conflict = found.emplace_back();
    for (std::size_t watched = 0; watched < core.size(); ++watched) {
      if (!core[watched]) continue;
      core[watched] = false;
      if (!can_meet(core)) continue;
      core[watched] = true;
      conflict.push_back(watched);
    }
    for (const std::size_t watched : conflict) held[watched] = false;
  }
  return found;
}

}  // namespace loadline
