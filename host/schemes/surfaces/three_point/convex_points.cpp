// Each point constrains its column's α and its row's β together. Each connected component of these
// constraints is searched by branch and bound over a lattice of parameters, then refined.
#include <fmt/format.h>

#include <algorithm>
#include <bitset>
#include <limits>
#include <map>
#include <numeric>
#include <optional>

#include "base/words.hpp"
#include "schemes/surfaces/three_point/convex.hpp"
#include "schemes/surfaces/three_point/curvature_probe.hpp"

namespace taut::scheme {
namespace {

constexpr int kPerDecade = 20;
constexpr int kCandidates = 2 * kConvexDecades * kPerDecade + 1;
/// After this many branches, a search returns its best result so far.
constexpr int kMaxBranches = 200'000;

using CandidateSet = std::bitset<kCandidates>;

double logarithm(int rank) { return ranked_logarithm(rank, kPerDecade); }
double cost(int rank) { return logarithm(rank) * logarithm(rank); }

/// The lowest rank in the set, or kCandidates if it is empty.
int first_of(const CandidateSet& ranks) {
  int rank = 0;
  while (rank < kCandidates && !ranks[rank]) {
    ++rank;
  }
  return rank;
}

struct ConvexityConstraint {
  std::size_t number;  ///< In the scene's list.
  std::array<kernels::SpanCoord, 2> coords;
  std::array<CandidateSet, kCandidates> allowed{};  ///< For each α, the β that give K > 0.

  [[nodiscard]] int strip(int axis) const { return coords[axis].span; }
};

/// Chooses α for one column after another. Each choice narrows the β that remain open to its rows.
class BranchAndBound {
 public:
  /// For each axis, the rank of the candidate chosen for each strip.
  using Assignment = std::array<std::map<int, int>, 2>;

  explicit BranchAndBound(std::span<const ConvexityConstraint* const> group) {
    std::map<int, CandidateSet> open;
    for (const ConvexityConstraint* constraint : group) {
      columns_[constraint->strip(0)].push_back(constraint);
      open[constraint->strip(1)].set();
    }
    branch(columns_.begin(), open, 0);
  }

  [[nodiscard]] const std::optional<Assignment>& best() const { return best_; }

 private:
  using ConstraintsByColumn = std::map<int, std::vector<const ConvexityConstraint*>>;

  void branch(ConstraintsByColumn::const_iterator column, const std::map<int, CandidateSet>& open,
              double spent) {
    double bound = spent;
    for (const auto& [row, ranks] : open) {
      if (ranks.none()) {
        return;
      }
      bound += cost(trial_[1][row] = first_of(ranks));
    }
    if (column == columns_.end() && bound < least_) {
      least_ = bound;
      best_ = trial_;
    }
    for (int rank = 0; column != columns_.end() && rank < kCandidates; ++rank) {
      if (bound + cost(rank) >= least_ || ++branches_ > kMaxBranches) {
        return;
      }
      std::map<int, CandidateSet> narrowed = open;
      for (const ConvexityConstraint* constraint : column->second) {
        narrowed[constraint->strip(1)] &= constraint->allowed[rank];
      }
      trial_[0][column->first] = rank;
      branch(std::next(column), narrowed, spent + cost(rank));
    }
  }

  ConstraintsByColumn columns_;
  Assignment trial_;
  std::optional<Assignment> best_;
  double least_ = std::numeric_limits<double>::infinity();
  int branches_ = 0;
};

std::string point_text(const Array& points, std::size_t number) {
  return fmt::format("\"convex\"[{}], the point ({}, {})", number, points(number, 0), points(number, 1));
}

ConvexityConstraint read_constraint(const GridData& data, const Array& points, std::size_t number) {
  ConvexityConstraint constraint{number};
  for (int axis = 0; axis < 2; ++axis) {
    const kernels::KnotsView knots = (axis == 0 ? data.x : data.y).knots().view();
    constraint.coords[axis] = kernels::locate(knots, points(number, axis) - knots.origin, false);
    if (std::isnan(constraint.coords[axis].t)) {
      throw Error(fmt::format("{}, lies outside the domain", point_text(points, number)));
    }
  }
  for (int a = 0; a < kCandidates; ++a) {
    const CurvatureProbe probe(data, constraint.coords, 1, std::pow(10, logarithm(a)));
    for (int b = 0; b < kCandidates; ++b) {
      constraint.allowed[a][b] = probe.sign(std::pow(10, logarithm(b))) > 0;
    }
  }
  if (std::ranges::all_of(constraint.allowed, &CandidateSet::none)) {
    throw Error(fmt::format("no alpha and beta from 0.001 to 1000 make the surface convex at {}",
                            point_text(points, number)));
  }
  return constraint;
}

/// The connected components, by union-find. Each keeps the scene's order.
std::map<int, std::vector<const ConvexityConstraint*>> groups_of(
    const GridData& data, const std::vector<ConvexityConstraint>& constraints) {
  std::vector<int> parent(data.x.spans() + data.y.spans());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](int strip) {
    while (parent[strip] != strip) {
      strip = parent[strip] = parent[parent[strip]];
    }
    return strip;
  };
  for (const ConvexityConstraint& constraint : constraints) {
    const int column = root(constraint.strip(0));
    parent[root(data.x.spans() + constraint.strip(1))] = column;
  }
  std::map<int, std::vector<const ConvexityConstraint*>> groups;
  for (const ConvexityConstraint& constraint : constraints) {
    groups[root(constraint.strip(0))].push_back(&constraint);
  }
  return groups;
}

[[noreturn]] void refuse(std::span<const ConvexityConstraint* const> group, const Array& points) {
  std::size_t count = 2;
  while (BranchAndBound(group.first(count)).best()) {
    ++count;
  }
  throw Error(fmt::format(
      "found no alpha and beta from 0.001 to 1000 that make the surface convex at {}, and at those before it",
      point_text(points, group[count - 1]->number)));
}

/// Moves one parameter toward 1, by less than a step of the lattice, as far as every point stays convex.
void refine(const GridData& data, std::span<const ConvexityConstraint* const> group, int axis, int strip,
            StripParameters& chosen) {
  double& parameter = chosen[axis][strip];
  for (double step = 0.5 / kPerDecade; parameter != 1 && step > 0.05 / kPerDecade; step /= 2) {
    const double nearer = parameter * std::pow(10, parameter > 1 ? -step : step);
    const auto holds = [&](const ConvexityConstraint* constraint) {
      return constraint->strip(axis) != strip ||
             CurvatureProbe(data, constraint->coords, axis, chosen[1 - axis][constraint->strip(1 - axis)])
                     .sign(nearer) > 0;
    };
    parameter = std::ranges::all_of(group, holds) ? nearer : parameter;
  }
}

}  // namespace

StripParameters convex_at(const GridData& data, const Array& points) {
  if (points.size() > 0 && (points.rank() != 2 || points.shape()[1] != 2)) {
    throw Error(fmt::format("\"convex\" is {}, but must be true, false or a list of [x, y]",
                            shape_text(points.shape())));
  }
  require_finite(points, "convex");
  std::vector<ConvexityConstraint> constraints;
  for (std::size_t number = 0; number < points.size() / 2; ++number) {
    constraints.push_back(read_constraint(data, points, number));
  }
  StripParameters chosen{std::vector<double>(data.x.spans(), 1), std::vector<double>(data.y.spans(), 1)};
  for (const auto& [root, group] : groups_of(data, constraints)) {
    const std::optional<BranchAndBound::Assignment> choice = BranchAndBound(group).best();
    if (!choice) {
      refuse(group, points);
    }
    for (int axis = 0; axis < 2; ++axis) {
      for (const auto& [strip, rank] : (*choice)[axis]) {
        chosen[axis][strip] = std::pow(10, logarithm(rank));
      }
    }
    for (int axis = 0; axis < 2; ++axis) {
      for (const auto& [strip, rank] : (*choice)[axis]) {
        refine(data, group, axis, strip, chosen);
      }
    }
  }
  return chosen;
}

}  // namespace taut::scheme
