// Constrained Delaunay triangulation of points with whole coordinates, on which every test is exact.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <set>
#include <span>
#include <utility>
#include <vector>

namespace taut::mesh {

/// Both coordinates lie within 0 and 2²⁷, so that no product overflows.
struct IntPoint {
  std::int64_t x = 0;
  std::int64_t y = 0;
  auto operator<=>(const IntPoint&) const = default;  // NOLINT(modernize-use-nullptr): its hidden 0
};

/// Twice the area of a triangle, which is positive if it runs anticlockwise.
constexpr std::int64_t orient2d(IntPoint a, IntPoint b, IntPoint c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// Whether a–b and c–d meet at one point, which is an end of neither.
constexpr bool segments_cross(IntPoint a, IntPoint b, IntPoint c, IntPoint d) {
  const auto opposite = [](std::int64_t s, std::int64_t t) { return (s < 0 && t > 0) || (s > 0 && t < 0); };
  return opposite(orient2d(a, b, c), orient2d(a, b, d)) && opposite(orient2d(c, d, a), orient2d(c, d, b));
}

class Triangulation {
 public:
  using Edge = std::pair<int, int>;
  using Triangle = std::array<int, 3>;

  /// Of a rectangle. The points are distinct and in order, include its corners, and must outlive this.
  explicit Triangulation(std::span<const IntPoint> points);

  /// Makes the segment between two points a constraint, and removes those parts of it that already are one.
  /// It must cross no other constraint.
  void toggle_constraint(int from, int to);

  /// The anticlockwise triangles that are reached by crossing an odd number of constraints, or else an even
  /// number, starting from outside the left side, just above the first point.
  std::vector<Triangle> triangles_by_parity(bool odd) &&;

 private:
  static constexpr int kNone = -1;

  /// The third corner of the triangle to the left of an edge.
  [[nodiscard]] int apex(int a, int b) const;
  [[nodiscard]] bool is_constraint(int a, int b) const;
  void add(int a, int b, int c);
  void remove(int a, int b, int c);
  void flip(int a, int b);
  /// Lawson's flips: of these edges and those that they affect, until each is Delaunay or a constraint.
  void legalise(std::vector<Edge> edges);
  void insert(int point, int near);
  /// Makes an edge from `from` toward `to`, as far as the first point on the way, which it returns.
  int connect(int from, int to);

  std::span<const IntPoint> points_;
  std::vector<std::vector<Edge>> fans_;  // For each point, the opposite edges of its triangles.
  std::set<Edge> constraints_;
};

}  // namespace taut::mesh
