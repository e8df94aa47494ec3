// The loops are snapped to a fine integer grid, where every predicate is exact, and split where they cross
// the lines between cells. Within a cell, Hobby's snap rounding then leaves no two segments crossing, and
// they become the constraints of a Delaunay triangulation.
#include "mesh/trim_cutting.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/assert.hpp"
#include "mesh/triangulation.hpp"

namespace taut::mesh {
namespace {

/// One axis of the grid, in integer coordinates. Cells -1 and `cells()` stand for everything beyond its ends.
class SnappedAxis {
 public:
  explicit SnappedAxis(std::span<const double> positions) : positions_(positions) {
    for (const double position : positions) {
      lines_.push_back(lines_.empty() ? 0 : std::max(place(position), lines_.back() + 1));
    }
  }

  /// The integer coordinate of a position. It is a double because a loop may lie far outside the grid.
  [[nodiscard]] double place(double position) const {
    return std::round((position - positions_.front()) / (positions_.back() - positions_.front()) * kSteps);
  }
  [[nodiscard]] double position(std::int64_t place) const {
    const int cell = std::min(cell_at(static_cast<double>(place)), cells() - 1);
    return std::lerp(positions_[cell], positions_[cell + 1],
                     (static_cast<double>(place) - start(cell)) / (start(cell + 1) - start(cell)));
  }

  [[nodiscard]] int cells() const { return static_cast<int>(lines_.size()) - 1; }
  [[nodiscard]] bool has(int cell) const { return cell >= 0 && cell < cells(); }
  [[nodiscard]] int cell_at(double place) const {
    return static_cast<int>(std::ranges::upper_bound(lines_, place) - lines_.begin()) - 1;
  }
  [[nodiscard]] double start(int cell) const {
    return cell < 0 ? -HUGE_VAL : cell > cells() ? HUGE_VAL : lines_[cell];
  }

 private:
  static constexpr double kSteps = 1 << 24;

  std::span<const double> positions_;
  std::vector<double> lines_;
};

IntPoint int_point(double x, double y) {
  return {static_cast<std::int64_t>(x), static_cast<std::int64_t>(y)};
}

/// The part of a loop's edge that lies in one cell, from left to right.
struct CellSegment {
  IntPoint from;
  IntPoint to;

  /// Whether the segment meets the hot pixel of a point: the unit square about it, without its right and
  /// upper sides.
  [[nodiscard]] bool meets_pixel(IntPoint point) const {
    const std::int64_t dx = to.x - from.x;
    const std::int64_t dy = to.y - from.y;
    const std::int64_t off = 2 * orient2d(from, to, point);
    return point.y >= std::min(from.y, to.y) && point.y <= std::max(from.y, to.y) &&
           (std::abs(off) < dx + std::abs(dy) || off == dx - dy);
  }

  /// The point whose hot pixel holds the intersection with another segment.
  [[nodiscard]] IntPoint crossing(const CellSegment& other) const {
    const __int128 before = std::abs(orient2d(other.from, other.to, from));
    const __int128 after = std::abs(orient2d(other.from, other.to, to));
    const auto mix = [&](std::int64_t a, std::int64_t b) {
      return static_cast<std::int64_t>((2 * (a * after + b * before) + before + after) /
                                       (2 * (before + after)));
    };
    return {mix(from.x, to.x), mix(from.y, to.y)};
  }
};

class GridCutter {
 public:
  GridCutter(std::span<const double> x, std::span<const double> y) : axes_{SnappedAxis(x), SnappedAxis(y)} {
    cut_.rows.resize(y.size() - 1);
  }

  /// Follows one edge of a loop from cell to cell.
  void trace(std::array<double, 2> start, std::array<double, 2> end) {
    const Coordinates from = {axes_[0].place(start[0]), axes_[1].place(start[1])};
    const Coordinates to = {axes_[0].place(end[0]), axes_[1].place(end[1])};
    const CellIndex last = {axes_[0].cell_at(to[0]), axes_[1].cell_at(to[1])};
    CellIndex cell = {axes_[0].cell_at(from[0]), axes_[1].cell_at(from[1])};
    Coordinates at = from;
    while (cell != last) {
      const auto line = [&](int k) { return axes_[k].start(cell[k] + (last[k] > cell[k] ? 1 : 0)); };
      const auto when = [&](int k) {
        return cell[k] == last[k] ? HUGE_VAL : (line(k) - from[k]) / (to[k] - from[k]);
      };
      const int across = when(0) <= when(1) ? 0 : 1;
      const int along = 1 - across;
      Coordinates next{};
      next[across] = line(across);
      next[along] = std::clamp(std::round(std::lerp(from[along], to[along], when(across))),
                               axes_[along].start(cell[along]), axes_[along].start(cell[along] + 1));
      add_segment(cell, at, next);
      at = next;
      cell[across] += last[across] > cell[across] ? 1 : -1;
    }
    add_segment(cell, at, to);
  }

  CutGrid finish() && {
    for (auto& [key, cell] : cells_) {
      add_crossings(cell.segments);
    }
    for (auto& [key, cell] : cells_) {
      CutGrid::CutRow& row = cut_.rows[key.first];
      const bool kept = row.cells.empty() ? row.keeps_first : row.cells.back().keeps_next;
      row.cells.push_back({static_cast<std::size_t>(key.second),
                           triangulate(cell, corners_of({key.second, key.first}), kept),
                           kept != cell.flips_parity});
    }
    return std::move(cut_);
  }

 private:
  using Coordinates = std::array<double, 2>;
  using CellIndex = std::array<int, 2>;
  using CellCorners = std::array<IntPoint, CutGrid::kFirstPoint>;
  using Triangles = std::vector<std::array<std::size_t, 3>>;

  struct CrossedCell {
    std::vector<CellSegment> segments;
    std::vector<IntPoint> points;  // Besides its corners.
    bool flips_parity = false;     // Whether an odd number of segments start on its lower side.
  };

  CrossedCell& touch(CellIndex cell) { return cells_[{cell[1], cell[0]}]; }

  [[nodiscard]] CellCorners corners_of(CellIndex cell) const {
    const auto corner = [&](int i, int j) {
      return int_point(axes_[0].start(cell[0] + i), axes_[1].start(cell[1] + j));
    };
    return {corner(0, 0), corner(1, 0), corner(0, 1), corner(1, 1)};
  }

  void add_segment(CellIndex cell, Coordinates from, Coordinates to) {
    if (from == to || !axes_[1].has(cell[1]) || cell[0] == axes_[0].cells()) {
      return;
    }
    const double floor = axes_[1].start(cell[1]);
    bool& flips_parity = cell[0] < 0 ? cut_.rows[cell[1]].keeps_first : touch(cell).flips_parity;
    flips_parity = flips_parity != ((from[1] == floor) != (to[1] == floor));
    if (cell[0] >= 0) {
      const auto [first, second] = std::minmax({int_point(from[0], from[1]), int_point(to[0], to[1])});
      touch(cell).segments.push_back({first, second});
      add_point(first);
      add_point(second);
    }
  }

  /// A point on a line between two cells belongs to both.
  void add_point(IntPoint point) {
    const auto x = static_cast<double>(point.x);
    const auto y = static_cast<double>(point.y);
    const CellIndex after = {axes_[0].cell_at(x), axes_[1].cell_at(y)};
    const CellIndex before = {axes_[0].cell_at(x - 1), axes_[1].cell_at(y - 1)};
    if (before[0] != after[0] && before[1] != after[1]) {
      return;
    }
    for (const CellIndex cell : {before, after}) {
      if (axes_[0].has(cell[0]) && axes_[1].has(cell[1])) {
        touch(cell).points.push_back(point);
      }
    }
  }

  void add_crossings(std::vector<CellSegment>& segments) {
    std::ranges::stable_sort(segments, {}, &CellSegment::from);
    for (auto one = segments.begin(); one != segments.end(); ++one) {
      for (auto other = one + 1; other != segments.end() && other->from.x <= one->to.x; ++other) {
        if (segments_cross(one->from, one->to, other->from, other->to)) {
          add_point(one->crossing(*other));
        }
      }
    }
  }

  /// `kept` says whether the region just left of the cell's first corner is inside the trim.
  Triangles triangulate(CrossedCell& cell, const CellCorners& corners, bool kept) {
    const auto on_a_side = [](const CellSegment& s) { return s.from.x == s.to.x || s.from.y == s.to.y; };
    if (cell.points.empty() && std::ranges::all_of(cell.segments, on_a_side)) {
      const auto on_the_left = [&](const CellSegment& segment) { return segment.to.x == corners[0].x; };
      const bool whole = kept != (std::ranges::count_if(cell.segments, on_the_left) % 2 == 1);
      return whole ? Triangles{{0, 1, 3}, {0, 3, 2}} : Triangles();
    }
    std::vector<IntPoint>& points = cell.points;
    points.insert(points.end(), corners.begin(), corners.end());
    std::ranges::sort(points);
    points.erase(std::unique(points.begin(), points.end()), points.end());

    Triangulation triangulation(points);
    for (const CellSegment& segment : cell.segments) {
      const std::vector<int> route = route_of(segment, points);
      for (std::size_t k = 1; k < route.size(); ++k) {
        triangulation.toggle_constraint(route[k - 1], route[k]);
      }
    }
    Triangles triangles;
    for (const Triangulation::Triangle& found : std::move(triangulation).triangles_by_parity(!kept)) {
      std::ranges::transform(found, triangles.emplace_back().begin(),
                             [&](int k) { return vertex_index(points[k], corners); });
    }
    return triangles;
  }

  /// The points whose hot pixels a segment meets, in order along it.
  static std::vector<int> route_of(const CellSegment& segment, const std::vector<IntPoint>& points) {
    std::vector<int> route;
    for (auto point = std::ranges::lower_bound(points, IntPoint{segment.from.x, 0});
         point != points.end() && point->x <= segment.to.x; ++point) {
      if (segment.meets_pixel(*point)) {
        route.push_back(static_cast<int>(point - points.begin()));
      }
    }
    std::ranges::sort(route, {}, [&](int k) { return points[k].x + std::abs(points[k].y - segment.from.y); });
    return route;
  }

  /// The vertex index of a point. Points that differ only by rounding are welded, so that the slivers between
  /// them collapse; dropping the slivers instead would open a crack.
  std::size_t vertex_index(IntPoint point, const CellCorners& corners) {
    constexpr std::int64_t kReach = 4;
    const auto near = [&](IntPoint other) {
      return std::abs(other.x - point.x) <= kReach && std::abs(other.y - point.y) <= kReach;
    };
    const auto* corner = std::ranges::min_element(corners, {}, [&](IntPoint other) {
      return std::abs(other.x - point.x) + std::abs(other.y - point.y);
    });
    if (near(*corner)) {
      return corner - corners.begin();
    }
    if (const auto known = indices_.find(point); known != indices_.end()) {
      return known->second;
    }
    for (std::int64_t x = point.x - kReach; x <= point.x + kReach; ++x) {
      if (const auto other = indices_.lower_bound({x, point.y - kReach});
          other != indices_.end() && near(other->first)) {
        return indices_[point] = other->second;
      }
    }
    cut_.x.push_back(axes_[0].position(point.x));
    cut_.y.push_back(axes_[1].position(point.y));
    return indices_[point] = CutGrid::kFirstPoint + cut_.x.size() - 1;
  }

  std::array<SnappedAxis, 2> axes_;
  std::map<std::pair<int, int>, CrossedCell> cells_;  // By row and column.
  std::map<IntPoint, std::size_t> indices_;
  CutGrid cut_;
};

}  // namespace

CutGrid cut_grid(std::span<const double> x, std::span<const double> y, std::span<const TrimLoop> loops) {
  TAUT_ASSERT(x.size() >= 2 && y.size() >= 2);
  GridCutter cutter(x, y);
  for (const TrimLoop& loop : loops) {
    for (std::size_t k = 0; k < loop.size(); ++k) {
      cutter.trace(loop[k], loop[(k + 1) % loop.size()]);
    }
  }
  return std::move(cutter).finish();
}

}  // namespace taut::mesh
