#include "mesh/triangulation.hpp"

#include <algorithm>
#include <bit>
#include <deque>

#include "core/assert.hpp"

namespace taut::mesh {
namespace {

/// Whether d lies within the circle through an anticlockwise triangle.
bool in_circle(IntPoint a, IntPoint b, IntPoint c, IntPoint d) {
  const auto lift = [d](IntPoint p) -> __int128 {
    return (p.x - d.x) * (p.x - d.x) + (p.y - d.y) * (p.y - d.y);
  };
  return lift(a) * orient2d(d, b, c) + lift(b) * orient2d(d, c, a) + lift(c) * orient2d(d, a, b) > 0;
}

}  // namespace

Triangulation::Triangulation(std::span<const IntPoint> points) : points_(points), fans_(points.size()) {
  TAUT_ASSERT(points.size() >= 4 && std::ranges::is_sorted(points));
  const auto index_of = [&](IntPoint point) {
    return static_cast<int>(std::ranges::lower_bound(points, point) - points.begin());
  };
  const int last = index_of(points.back());
  add(0, index_of({points.back().x, points.front().y}), last);
  add(0, last, index_of({points.front().x, points.back().y}));

  // From coarse to fine: in their own order, points along a line would take quadratic time.
  for (auto step = static_cast<int>(std::bit_floor(points.size())); step > 0; step /= 2) {
    for (int k = step; k < last; k += 2 * step) {
      if (fans_[k].empty()) {
        insert(k, k - step);
      }
    }
  }
}

int Triangulation::apex(int a, int b) const {
  const auto found = std::ranges::find(fans_[a], b, &Edge::first);
  return found != fans_[a].end() ? found->second : kNone;
}

bool Triangulation::is_constraint(int a, int b) const { return constraints_.contains(std::minmax(a, b)); }

void Triangulation::add(int a, int b, int c) {
  fans_[a].emplace_back(b, c);
  fans_[b].emplace_back(c, a);
  fans_[c].emplace_back(a, b);
}

void Triangulation::remove(int a, int b, int c) {
  std::erase(fans_[a], Edge(b, c));
  std::erase(fans_[b], Edge(c, a));
  std::erase(fans_[c], Edge(a, b));
}

void Triangulation::flip(int a, int b) {
  const int c = apex(a, b);
  const int d = apex(b, a);
  remove(a, b, c);
  remove(b, a, d);
  add(a, d, c);
  add(d, b, c);
}

void Triangulation::legalise(std::vector<Edge> edges) {
  while (!edges.empty()) {
    const auto [a, b] = edges.back();
    edges.pop_back();
    const int c = apex(a, b);
    const int d = apex(b, a);
    if (c != kNone && d != kNone && in_circle(points_[a], points_[b], points_[c], points_[d]) &&
        !is_constraint(a, b)) {
      flip(a, b);
      edges.insert(edges.end(), {{a, d}, {d, b}, {b, c}, {c, a}});
    }
  }
}

void Triangulation::insert(int point, int near) {
  Triangle at = {near, fans_[near].front().first, fans_[near].front().second};
  for (int side = 0; side < 3;) {
    const int a = at[side];
    const int b = at[(side + 1) % 3];
    if (orient2d(points_[a], points_[b], points_[point]) < 0) {
      at = {b, a, apex(b, a)};
      side = 0;
    }
    ++side;
  }
  remove(at[0], at[1], at[2]);
  std::vector<Edge> rim = {{at[0], at[1]}, {at[1], at[2]}, {at[2], at[0]}};
  const auto under = std::ranges::find_if(rim, [&](Edge side) {
    return orient2d(points_[side.first], points_[side.second], points_[point]) == 0;
  });
  if (under != rim.end()) {
    const auto [a, b] = *under;
    rim.erase(under);
    if (const int beyond = apex(b, a); beyond != kNone) {
      remove(b, a, beyond);
      rim.insert(rim.end(), {{a, beyond}, {beyond, b}});
    }
  }
  for (const auto& [a, b] : rim) {
    add(a, b, point);
  }
  legalise(std::move(rim));
}

/// Sloan's method: flip each edge in the way, as soon as its two triangles form a convex quadrilateral.
int Triangulation::connect(int from, int to) {
  const auto side_of = [&](int point) { return orient2d(points_[from], points_[to], points_[point]); };
  auto [right, left] = *std::ranges::find_if(
      fans_[from], [&](Edge far) { return side_of(far.first) <= 0 && side_of(far.second) >= 0; });
  std::deque<Edge> in_the_way;
  int reached = side_of(left) == 0 ? left : right;
  while (side_of(reached) != 0) {
    in_the_way.emplace_back(right, left);
    reached = apex(left, right);
    (side_of(reached) < 0 ? right : left) = reached;
  }
  for (; !in_the_way.empty(); in_the_way.pop_front()) {
    const auto [a, b] = in_the_way.front();
    const int c = apex(a, b);
    const int d = apex(b, a);
    if (!segments_cross(points_[a], points_[b], points_[c], points_[d])) {
      in_the_way.emplace_back(a, b);
      continue;
    }
    flip(a, b);
    if (segments_cross(points_[from], points_[reached], points_[c], points_[d])) {
      in_the_way.emplace_back(c, d);
    }
  }
  return reached;
}

void Triangulation::toggle_constraint(int from, int to) {
  while (from != to) {
    const int reached = connect(from, to);
    if (const auto [constraint, is_new] = constraints_.insert(std::minmax(from, reached)); !is_new) {
      constraints_.erase(constraint);
    }
    from = reached;
  }
}

std::vector<Triangulation::Triangle> Triangulation::triangles_by_parity(bool odd) && {
  std::vector<Edge> edges;
  for (int a = 0; a < std::ssize(fans_); ++a) {
    for (const Edge& far : fans_[a]) {
      edges.emplace_back(a, far.first);
    }
  }
  legalise(std::move(edges));

  struct EntryEdge {
    int a;
    int b;
    bool wanted;  // On the near side.
  };
  std::vector<Triangle> found;
  for (std::vector<EntryEdge> frontier = {{1, 0, !odd}}; !frontier.empty();) {
    const auto [a, b, wanted_before] = frontier.back();
    frontier.pop_back();
    const int c = apex(a, b);
    if (c == kNone) {
      continue;
    }
    remove(a, b, c);
    const bool wanted = wanted_before != is_constraint(a, b);
    if (wanted) {
      found.push_back({a, b, c});
    }
    frontier.insert(frontier.end(), {{c, b, wanted}, {a, c, wanted}});
  }
  return found;
}

}  // namespace taut::mesh
