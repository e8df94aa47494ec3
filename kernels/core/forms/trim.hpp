// Trims, as polygons in a domain that has been scaled to the unit square. The sampling kernels know nothing
// of them: a pass of its own blanks the samples that they cut away.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "span_coord.hpp"

namespace taut::kernels {

/// How closely the polygons follow their curves.
constexpr double kTrimTolerance = 1e-6;
/// A point this near a polygon along both axes is kept, and so is every point of the curve itself.
constexpr double kTrimSlack = 2 * kTrimTolerance;

struct TrimAxis {
  double origin = 0;
  double scale = 1;

  /// Of a position less the origin. One outside the domain is missing already, or was moved to the border.
  [[nodiscard]] TAUT_HOST_DEVICE double share(double offset) const {
    return clamp_or_nan(offset * scale, 0.0, 1.0);
  }
};

/// The run of a row that lies on an edge.
struct EdgeCrossing {
  double from;
  double to;
  bool crosses;  ///< Whether the row passes there from inside to outside, or back.
};

/// The square is cut into bands of equal height, and each lists the edges that come near it:
///
///   corners  x y  x y  x y ...   each loop ends with its first corner again; edge k runs from k to k + 1
///   edges    band 0's, band 1's, ...
///   starts   where each band's begin in `edges`, and where the last one's end
struct TrimView {
  const double* corners = nullptr;
  const int* edges = nullptr;
  const int* starts = nullptr;
  int bands = 1;
  TrimAxis x;
  TrimAxis y;

  [[nodiscard]] TAUT_HOST_DEVICE int band_of(double v) const {
    return v > 0 ? static_cast<int>(clamp_or_nan<double>(v * bands, 0, bands - 1)) : 0;
  }

  /// Calls `take(contact)` for each edge that the row at `v` meets.
  template <class Take>
  TAUT_HOST_DEVICE void meet(double v, Take take) const {
    const int band = band_of(v);
    for (int k = read(starts + band); k < read(starts + band + 1); ++k) {
      const double* edge = corners + std::ptrdiff_t{2} * read(edges + k);
      const double y0 = read(edge + 1) - v;
      const double y1 = read(edge + 3) - v;
      if (std::fmin(y0, y1) > kTrimSlack || std::fmax(y0, y1) < -kTrimSlack) {
        continue;
      }
      const auto x_at = [&](double t) { return read(edge) + t * (read(edge + 2) - read(edge)); };
      const double a = x_at(y0 == y1 ? 0 : clamp_or_nan((y0 + kTrimSlack) / (y0 - y1), 0.0, 1.0));
      const double b = x_at(y0 == y1 ? 1 : clamp_or_nan((y0 - kTrimSlack) / (y0 - y1), 0.0, 1.0));
      take(EdgeCrossing{std::fmin(a, b) - kTrimSlack, std::fmax(a, b) + kTrimSlack, (y0 > 0) != (y1 > 0)});
    }
  }

  /// Whether a point is on an edge, or an odd number of them cross its row to the left.
  [[nodiscard]] TAUT_HOST_DEVICE bool keeps(double u, double v) const {
    bool on_edge = false;
    bool inside = false;
    meet(v, [&](const EdgeCrossing& crossing) {
      on_edge = on_edge || (crossing.from <= u && u <= crossing.to);
      inside = inside != (crossing.crosses && crossing.to < u);
    });
    return on_edge || inside;
  }
};

class TrimTable {
 public:
  /// The loops are in the domain's own coordinates.
  TrimTable(std::span<const std::vector<std::array<double, 2>>> loops, TrimAxis x, TrimAxis y);

  /// `place(array)` says where the kernel will find each array.
  template <class Placement>
  TrimView view(Placement place) const {
    return {place(corners_), place(edges_), place(starts_), static_cast<int>(starts_.size()) - 1, x_, y_};
  }

 private:
  TrimAxis x_;
  TrimAxis y_;
  std::vector<double> corners_;
  std::vector<int> edges_;
  std::vector<int> starts_;
};

/// The samples of one trimmed surface. Every pointer is into the memory of the device that does the work.
struct TrimJob {
  TrimView trim;
  /// If so, there is an x for each column and a y for each row, and they are less their origins. Otherwise
  /// there is one row, of scattered points.
  bool grid = false;
  PositionList x;
  PositionList y;
  int dimension = 1;

  [[nodiscard]] TAUT_HOST_DEVICE bool keeps(std::size_t row, std::size_t column) const {
    const double offset_x = x[column] - (grid ? 0 : trim.x.origin);
    const double offset_y = grid ? y[row] : y[column] - trim.y.origin;
    return trim.keeps(trim.x.share(offset_x), trim.y.share(offset_y));
  }

  /// Makes `count` samples of a row of the targets missing.
  template <class T>
  TAUT_HOST_DEVICE void blank(const Targets<T>& targets, std::size_t row, std::size_t column,
                              std::size_t count) const {
    for (int field = 0; field < kFieldCount; ++field) {
      if (targets.data[field] != nullptr) {
        const std::size_t components = components_of(field, dimension);
        T* out = targets.data[field] + row * targets.pitch[field] + column * components;
        for (std::size_t k = 0; k < count * components; ++k) {
          out[k] = NAN;
        }
      }
    }
  }
};

}  // namespace taut::kernels
