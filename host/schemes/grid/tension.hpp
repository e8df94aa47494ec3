// The tension on each edge of a grid.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "scene/keys.hpp"
#include "schemes/grid/grid_data.hpp"

namespace taut::scheme {

/// The tensions of the edges that run along one axis, in ascending order. The overrides from `local` are kept
/// as a list, so that a large grid needs no array for them. NaN means "auto".
class EdgeTensions {
 public:
  enum EdgeEnd : std::uint8_t { kStart = 1, kEnd = 2, kBoth = 3 };

  /// A tension for a block of edges, its last row and column included.
  struct TensionOverride {
    int first_column;
    int last_column;
    int first_row;
    int last_row;
    double tension;
    EdgeEnd ends = kBoth;
  };

  /// From [rows][columns] numbers.
  explicit EdgeTensions(Array numbers) : numbers_(std::move(numbers)) {}
  void add(const TensionOverride& change) { changes_.push_back(change); }

  /// The two ends of an edge differ only where a `point` has set one.
  [[nodiscard]] std::vector<double> row(int index, EdgeEnd end = kStart) const;
  [[nodiscard]] std::vector<double> column(int index, EdgeEnd end = kStart) const;

  /// A lower bound of all the tensions; NaN if any may be "auto".
  [[nodiscard]] double least() const;

 private:
  Array numbers_;
  std::vector<TensionOverride> changes_;
};

struct Tensions {
  EdgeTensions x;  ///< [ny][nx - 1]
  EdgeTensions y;  ///< [ny - 1][nx]
};

/// From `tension`, `tension_x` [nx - 1] and `tension_y` [ny - 1].
Tensions read_strip_tensions(const Keys& keys, const GridData& data);
/// From `tension` [n - 1].
Tensions read_curve_tensions(const Keys& keys, const GridData& data);
/// From `tension`, `tension_x` [ny][nx - 1], `tension_y` [ny - 1][nx] and `local`.
Tensions read_edge_tensions(const Keys& keys, const GridData& data);

/// Throws if the data asks for `spline` slopes, and these tensions allow none.
void check_spline_tensions(const GridData& data, const Tensions& tensions);

/// The highest tension that "auto" chooses, for a segment that no tension makes monotone or convex.
constexpr double kMaxAutoTension = 100;

/// The least tension from 1 up that keeps a segment monotone, and convex or concave, where its slopes allow
/// that (Delbourgo and Gregory, "Shape preserving piecewise rational interpolation"). The slopes are
/// multiplied by the segment's width. Differences up to `noise` count as 0.
double auto_tension(double rise, double start_slope, double end_slope, double noise);

/// The same from the value and the slope at each end, which were computed in precision T.
template <class T>
double auto_tension(std::pair<double, double> start, std::pair<double, double> end) {
  const double size =
      std::max({std::abs(start.first), std::abs(end.first), std::abs(start.second), std::abs(end.second)});
  return auto_tension(end.first - start.first, start.second, end.second,
                      8 * std::numeric_limits<T>::epsilon() * size);
}

}  // namespace taut::scheme
