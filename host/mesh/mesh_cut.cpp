// The loops are moved onto a fine lattice, where every test is exact, and broken where they cross the grid's
// lines. Within a cell, Hobby's snap rounding then leaves no two strokes crossing, and they become the walls
// of a triangulation.
#include "mesh/mesh_cut.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "mesh/triangulation.hpp"

namespace taut::io {
namespace {

/// One axis of the grid, on the lattice. Cells -1 and `cells()` are all that lies beyond its ends.
class LatticeAxis {
 public:
  explicit LatticeAxis(std::span<const double> positions) : positions_(positions) {
    for (const double position : positions) {
      lines_.push_back(lines_.empty() ? 0 : std::max(place(position), lines_.back() + 1));
    }
  }

  /// A whole number, but perhaps a vast one.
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

LatticePoint on_lattice(double x, double y) {
  return {static_cast<std::int64_t>(x), static_cast<std::int64_t>(y)};
}

/// The part of a loop's edge that lies in one cell, from left to right.
struct Stroke {
  LatticePoint from;
  LatticePoint to;

  /// Whether it meets the unit square about a point, without that square's right and upper sides.
  [[nodiscard]] bool passes(LatticePoint point) const {
    const std::int64_t dx = to.x - from.x;
    const std::int64_t dy = to.y - from.y;
    const std::int64_t off = 2 * turn(from, to, point);
    return point.y >= std::min(from.y, to.y) && point.y <= std::max(from.y, to.y) &&
           (std::abs(off) < dx + std::abs(dy) || off == dx - dy);
  }

  /// The point whose square holds its crossing with another.
  [[nodiscard]] LatticePoint crossing(const Stroke& other) const {
    const __int128 before = std::abs(turn(other.from, other.to, from));
    const __int128 after = std::abs(turn(other.from, other.to, to));
    const auto mix = [&](std::int64_t a, std::int64_t b) {
      return static_cast<std::int64_t>((2 * (a * after + b * before) + before + after) /
                                       (2 * (before + after)));
    };
    return {mix(from.x, to.x), mix(from.y, to.y)};
  }
};

class GridCutter {
 public:
  GridCutter(std::span<const double> x, std::span<const double> y) : axes_{LatticeAxis(x), LatticeAxis(y)} {
    cut_.rows.resize(y.size() - 1);
  }

  /// Follows one edge of a loop from cell to cell.
  void trace(std::array<double, 2> start, std::array<double, 2> end) {
    const Place from = {axes_[0].place(start[0]), axes_[1].place(start[1])};
    const Place to = {axes_[0].place(end[0]), axes_[1].place(end[1])};
    const Index last = {axes_[0].cell_at(to[0]), axes_[1].cell_at(to[1])};
    Index cell = {axes_[0].cell_at(from[0]), axes_[1].cell_at(from[1])};
    Place at = from;
    while (cell != last) {
      const auto line = [&](int k) { return axes_[k].start(cell[k] + (last[k] > cell[k] ? 1 : 0)); };
      const auto when = [&](int k) {
        return cell[k] == last[k] ? HUGE_VAL : (line(k) - from[k]) / (to[k] - from[k]);
      };
      const int across = when(0) <= when(1) ? 0 : 1;
      const int along = 1 - across;
      Place next{};
      next[across] = line(across);
      next[along] = std::clamp(std::round(std::lerp(from[along], to[along], when(across))),
                               axes_[along].start(cell[along]), axes_[along].start(cell[along] + 1));
      add_stroke(cell, at, next);
      at = next;
      cell[across] += last[across] > cell[across] ? 1 : -1;
    }
    add_stroke(cell, at, to);
  }

  Cut finish() && {
    for (auto& [key, cell] : cells_) {
      add_crossings(cell.strokes);
    }
    for (auto& [key, cell] : cells_) {
      Cut::Row& row = cut_.rows[key.first];
      const bool kept = row.cells.empty() ? row.keeps_first : row.cells.back().keeps_next;
      row.cells.push_back({static_cast<std::size_t>(key.second),
                           triangulate(cell, corners_of({key.second, key.first}), kept), kept != cell.turns});
    }
    return std::move(cut_);
  }

 private:
  using Place = std::array<double, 2>;
  using Index = std::array<int, 2>;
  using Corners = std::array<LatticePoint, Cut::kFirstPoint>;
  using Triangles = std::vector<std::array<std::size_t, 3>>;

  struct Touched {
    std::vector<Stroke> strokes;
    std::vector<LatticePoint> points;  // Besides its corners.
    bool turns = false;                // Whether an odd number of strokes rise from its lower side.
  };

  Touched& touch(Index cell) { return cells_[{cell[1], cell[0]}]; }

  [[nodiscard]] Corners corners_of(Index cell) const {
    const auto corner = [&](int i, int j) {
      return on_lattice(axes_[0].start(cell[0] + i), axes_[1].start(cell[1] + j));
    };
    return {corner(0, 0), corner(1, 0), corner(0, 1), corner(1, 1)};
  }

  void add_stroke(Index cell, Place from, Place to) {
    if (from == to || !axes_[1].has(cell[1]) || cell[0] == axes_[0].cells()) {
      return;
    }
    const double floor = axes_[1].start(cell[1]);
    bool& turns = cell[0] < 0 ? cut_.rows[cell[1]].keeps_first : touch(cell).turns;
    turns = turns != ((from[1] == floor) != (to[1] == floor));
    if (cell[0] >= 0) {
      const auto [first, second] = std::minmax({on_lattice(from[0], from[1]), on_lattice(to[0], to[1])});
      touch(cell).strokes.push_back({first, second});
      add_point(first);
      add_point(second);
    }
  }

  /// A point on a line between two cells belongs to both.
  void add_point(LatticePoint point) {
    const auto x = static_cast<double>(point.x);
    const auto y = static_cast<double>(point.y);
    const Index after = {axes_[0].cell_at(x), axes_[1].cell_at(y)};
    const Index before = {axes_[0].cell_at(x - 1), axes_[1].cell_at(y - 1)};
    if (before[0] != after[0] && before[1] != after[1]) {
      return;
    }
    for (const Index cell : {before, after}) {
      if (axes_[0].has(cell[0]) && axes_[1].has(cell[1])) {
        touch(cell).points.push_back(point);
      }
    }
  }

  void add_crossings(std::vector<Stroke>& strokes) {
    std::ranges::stable_sort(strokes, {}, &Stroke::from);
    for (auto one = strokes.begin(); one != strokes.end(); ++one) {
      for (auto other = one + 1; other != strokes.end() && other->from.x <= one->to.x; ++other) {
        if (segments_cross(one->from, one->to, other->from, other->to)) {
          add_point(one->crossing(*other));
        }
      }
    }
  }

  /// `kept` holds just to the left of the cell's first corner.
  Triangles triangulate(Touched& cell, const Corners& corners, bool kept) {
    const auto on_a_side = [](const Stroke& s) { return s.from.x == s.to.x || s.from.y == s.to.y; };
    if (cell.points.empty() && std::ranges::all_of(cell.strokes, on_a_side)) {
      const auto on_the_left = [&](const Stroke& stroke) { return stroke.to.x == corners[0].x; };
      const bool whole = kept != (std::ranges::count_if(cell.strokes, on_the_left) % 2 == 1);
      return whole ? Triangles{{0, 1, 3}, {0, 3, 2}} : Triangles();
    }
    std::vector<LatticePoint>& points = cell.points;
    points.insert(points.end(), corners.begin(), corners.end());
    std::ranges::sort(points);
    points.erase(std::unique(points.begin(), points.end()), points.end());

    Triangulation triangulation(points);
    for (const Stroke& stroke : cell.strokes) {
      const std::vector<int> route = route_of(stroke, points);
      for (std::size_t k = 1; k < route.size(); ++k) {
        triangulation.toggle_wall(route[k - 1], route[k]);
      }
    }
    Triangles triangles;
    for (const Triangulation::Triangle& found : std::move(triangulation).behind_walls(!kept)) {
      std::ranges::transform(found, triangles.emplace_back().begin(),
                             [&](int k) { return name_of(points[k], corners); });
    }
    return triangles;
  }

  /// The points that a stroke passes, in order.
  static std::vector<int> route_of(const Stroke& stroke, const std::vector<LatticePoint>& points) {
    std::vector<int> route;
    for (auto point = std::ranges::lower_bound(points, LatticePoint{stroke.from.x, 0});
         point != points.end() && point->x <= stroke.to.x; ++point) {
      if (stroke.passes(*point)) {
        route.push_back(static_cast<int>(point - points.begin()));
      }
    }
    std::ranges::sort(route, {}, [&](int k) { return points[k].x + std::abs(points[k].y - stroke.from.y); });
    return route;
  }

  /// Points that only rounding has parted get one name. The needles between them then vanish, where leaving
  /// them out would open a crack.
  std::size_t name_of(LatticePoint point, const Corners& corners) {
    constexpr std::int64_t kReach = 4;
    const auto near = [&](LatticePoint other) {
      return std::abs(other.x - point.x) <= kReach && std::abs(other.y - point.y) <= kReach;
    };
    const auto* corner = std::ranges::min_element(corners, {}, [&](LatticePoint other) {
      return std::abs(other.x - point.x) + std::abs(other.y - point.y);
    });
    if (near(*corner)) {
      return corner - corners.begin();
    }
    if (const auto known = names_.find(point); known != names_.end()) {
      return known->second;
    }
    for (std::int64_t x = point.x - kReach; x <= point.x + kReach; ++x) {
      if (const auto other = names_.lower_bound({x, point.y - kReach});
          other != names_.end() && near(other->first)) {
        return names_[point] = other->second;
      }
    }
    cut_.x.push_back(axes_[0].position(point.x));
    cut_.y.push_back(axes_[1].position(point.y));
    return names_[point] = Cut::kFirstPoint + cut_.x.size() - 1;
  }

  std::array<LatticeAxis, 2> axes_;
  std::map<std::pair<int, int>, Touched> cells_;  // By row and column.
  std::map<LatticePoint, std::size_t> names_;
  Cut cut_;
};

}  // namespace

Cut cut_grid(std::span<const double> x, std::span<const double> y, std::span<const TrimLoop> loops) {
  GridCutter cutter(x, y);
  for (const TrimLoop& loop : loops) {
    for (std::size_t k = 0; k < loop.size(); ++k) {
      cutter.trace(loop[k], loop[(k + 1) % loop.size()]);
    }
  }
  return std::move(cutter).finish();
}

}  // namespace taut::io
