// Constrained Delaunay triangulation of points with whole coordinates, on which every test is exact.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <set>
#include <span>
#include <utility>
#include <vector>

namespace taut::io {

/// Both coordinates lie within 0 and 2²⁷, so that no product overflows.
struct LatticePoint {
  std::int64_t x = 0;
  std::int64_t y = 0;
  auto operator<=>(const LatticePoint&) const = default;  // NOLINT(modernize-use-nullptr): its hidden 0
};

/// Twice the area of a triangle, which is positive if it runs anticlockwise.
constexpr std::int64_t turn(LatticePoint a, LatticePoint b, LatticePoint c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// Whether a–b and c–d meet at one point, which is an end of neither.
constexpr bool segments_cross(LatticePoint a, LatticePoint b, LatticePoint c, LatticePoint d) {
  const auto opposite = [](std::int64_t s, std::int64_t t) { return (s < 0 && t > 0) || (s > 0 && t < 0); };
  return opposite(turn(a, b, c), turn(a, b, d)) && opposite(turn(c, d, a), turn(c, d, b));
}

class Triangulation {
 public:
  using Edge = std::pair<int, int>;
  using Triangle = std::array<int, 3>;

  /// Of a rectangle. The points are distinct and in order, include its corners, and must outlive this.
  explicit Triangulation(std::span<const LatticePoint> points);

  /// Makes the line between two points a wall, or takes away those parts of it that are walls already.
  /// It must cross no other line.
  void toggle_wall(int from, int to);

  /// The anticlockwise triangles that lie behind an odd number of walls, or else behind an even number, for
  /// one who comes in from the left, just above the first point.
  std::vector<Triangle> behind_walls(bool odd) &&;

 private:
  static constexpr int kNone = -1;

  /// The third corner of the triangle to the left of an edge.
  [[nodiscard]] int apex(int a, int b) const;
  [[nodiscard]] bool is_wall(int a, int b) const;
  void add(int a, int b, int c);
  void remove(int a, int b, int c);
  void flip(int a, int b);
  /// Flips these edges, and those that it thereby disturbs, until all are Delaunay or walls.
  void relax(std::vector<Edge> edges);
  void insert(int point, int near);
  /// Makes an edge from `from` toward `to`, as far as the first point on the way, which it returns.
  int connect(int from, int to);

  std::span<const LatticePoint> points_;
  std::vector<std::vector<Edge>> fans_;  // For each point, the far sides of its triangles.
  std::set<Edge> walls_;
};

}  // namespace taut::io
