// Each point ties its column's α to its row's β. Points that share no strip, even through others, are
// independent; each such group is searched by branch and bound over a lattice of parameters, then refined.
#include <fmt/format.h>

#include <algorithm>
#include <bitset>
#include <limits>
#include <map>
#include <numeric>
#include <optional>

#include "base/words.hpp"
#include "schemes/surfaces/convex.hpp"
#include "schemes/surfaces/convex_probe.hpp"

namespace taut::scheme {
namespace {

constexpr int kPerDecade = 20;
constexpr int kCandidates = 2 * kConvexDecades * kPerDecade + 1;
/// Past this many branches, a search keeps the best that it has.
constexpr int kMostBranches = 200'000;

using Ranks = std::bitset<kCandidates>;

double logarithm(int rank) { return ranked_logarithm(rank, kPerDecade); }
double cost(int rank) { return logarithm(rank) * logarithm(rank); }

/// kCandidates if there is none.
int first_of(const Ranks& ranks) {
  int rank = 0;
  while (rank < kCandidates && !ranks[rank]) {
    ++rank;
  }
  return rank;
}

struct Demand {
  std::size_t number;  ///< In the scene's list.
  std::array<kernels::SpanCoord, 2> places;
  std::array<Ranks, kCandidates> allowed{};  ///< For each α, the β that give K > 0.

  [[nodiscard]] int strip(int axis) const { return places[axis].span; }
};

/// Chooses α for one column after another. Each choice narrows the β that remain open to its rows.
class Search {
 public:
  /// Ranks, by strip.
  using Choice = std::array<std::map<int, int>, 2>;

  explicit Search(std::span<const Demand* const> group) {
    std::map<int, Ranks> open;
    for (const Demand* demand : group) {
      columns_[demand->strip(0)].push_back(demand);
      open[demand->strip(1)].set();
    }
    branch(columns_.begin(), open, 0);
  }

  [[nodiscard]] const std::optional<Choice>& best() const { return best_; }

 private:
  using Columns = std::map<int, std::vector<const Demand*>>;

  void branch(Columns::const_iterator column, const std::map<int, Ranks>& open, double spent) {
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
      if (bound + cost(rank) >= least_ || ++branches_ > kMostBranches) {
        return;
      }
      std::map<int, Ranks> narrowed = open;
      for (const Demand* demand : column->second) {
        narrowed[demand->strip(1)] &= demand->allowed[rank];
      }
      trial_[0][column->first] = rank;
      branch(std::next(column), narrowed, spent + cost(rank));
    }
  }

  Columns columns_;
  Choice trial_;
  std::optional<Choice> best_;
  double least_ = std::numeric_limits<double>::infinity();
  int branches_ = 0;
};

std::string point_text(const Array& points, std::size_t number) {
  return fmt::format("\"convex\"[{}], the point ({}, {})", number, points(number, 0), points(number, 1));
}

Demand read_demand(const GridData& data, const Array& points, std::size_t number) {
  Demand demand{number};
  for (int axis = 0; axis < 2; ++axis) {
    const kernels::KnotsView knots = (axis == 0 ? data.x : data.y).knots().view();
    demand.places[axis] = kernels::locate(knots, points(number, axis) - knots.origin, false);
    if (std::isnan(demand.places[axis].t)) {
      throw Error(fmt::format("{}, lies outside the domain", point_text(points, number)));
    }
  }
  for (int a = 0; a < kCandidates; ++a) {
    const ConvexProbe probe(data, demand.places, 1, std::pow(10, logarithm(a)));
    for (int b = 0; b < kCandidates; ++b) {
      demand.allowed[a][b] = probe.sign(std::pow(10, logarithm(b))) > 0;
    }
  }
  if (std::ranges::all_of(demand.allowed, &Ranks::none)) {
    throw Error(fmt::format("no alpha and beta from 0.001 to 1000 make the surface convex at {}",
                            point_text(points, number)));
  }
  return demand;
}

/// Each keeps the scene's order.
std::map<int, std::vector<const Demand*>> groups_of(const GridData& data,
                                                    const std::vector<Demand>& demands) {
  std::vector<int> parent(data.x.spans() + data.y.spans());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](int strip) {
    while (parent[strip] != strip) {
      strip = parent[strip] = parent[parent[strip]];
    }
    return strip;
  };
  for (const Demand& demand : demands) {
    const int column = root(demand.strip(0));
    parent[root(data.x.spans() + demand.strip(1))] = column;
  }
  std::map<int, std::vector<const Demand*>> groups;
  for (const Demand& demand : demands) {
    groups[root(demand.strip(0))].push_back(&demand);
  }
  return groups;
}

[[noreturn]] void refuse(std::span<const Demand* const> group, const Array& points) {
  std::size_t count = 2;
  while (Search(group.first(count)).best()) {
    ++count;
  }
  throw Error(fmt::format(
      "found no alpha and beta from 0.001 to 1000 that make the surface convex at {}, and at those before it",
      point_text(points, group[count - 1]->number)));
}

/// Moves one parameter toward 1, by less than a step of the lattice, as far as every point stays convex.
void refine(const GridData& data, std::span<const Demand* const> group, int axis, int strip,
            StripParameters& chosen) {
  double& parameter = chosen[axis][strip];
  for (double step = 0.5 / kPerDecade; parameter != 1 && step > 0.05 / kPerDecade; step /= 2) {
    const double nearer = parameter * std::pow(10, parameter > 1 ? -step : step);
    const auto holds = [&](const Demand* demand) {
      return demand->strip(axis) != strip ||
             ConvexProbe(data, demand->places, axis, chosen[1 - axis][demand->strip(1 - axis)]).sign(nearer) >
                 0;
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
  std::vector<Demand> demands;
  for (std::size_t number = 0; number < points.size() / 2; ++number) {
    demands.push_back(read_demand(data, points, number));
  }
  StripParameters chosen{std::vector<double>(data.x.spans(), 1), std::vector<double>(data.y.spans(), 1)};
  for (const auto& [root, group] : groups_of(data, demands)) {
    const std::optional<Search::Choice> choice = Search(group).best();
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
