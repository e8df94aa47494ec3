// Turns a height field's derivatives along its own axes into those toward east and north, for each length on
// the ground, and finds the normal and the curvatures from them.
#pragma once

#include <cstddef>

#include "span_coord.hpp"

namespace taut::kernels {

/// How x and y change with a step toward east, and with one toward north.
template <class T>
struct MapJacobian {
  T x_east;
  T y_east;
  T x_north;
  T y_north;
};

/// How a height field's x and y lie on the ground.
struct MapMetric {
  /// The map's coordinates are (east · (x, y, 1), north · (x, y, 1)).
  double east[3] = {1, 0, 0};
  double north[3] = {0, 1, 0};
  /// The ellipsoid, if those are longitude and latitude. Otherwise `radius` is 0.
  double radius = 0;
  double eccentricity_squared = 0;
  double radians = 0;  ///< In one unit of angle.

  struct Lengths {
    double east;
    double north;
  };

  [[nodiscard]] TAUT_HOST_DEVICE double determinant() const {
    return east[0] * north[1] - east[1] * north[0];
  }
  [[nodiscard]] TAUT_HOST_DEVICE double northing(double x, double y) const {
    return north[0] * x + north[1] * y + north[2];
  }
  [[nodiscard]] TAUT_HOST_DEVICE bool varies_along_x() const { return radius > 0 && north[0] != 0; }

  /// Of a unit of each map coordinate, from the radii of the parallel and of the meridian.
  [[nodiscard]] TAUT_HOST_DEVICE Lengths lengths(double x, double y) const {
    if (radius == 0) {
      return {1, 1};
    }
    const double cosine = std::fmax(std::cos(radians * northing(x, y)), 0.0);
    const double w_squared = 1 - eccentricity_squared * (1 - cosine * cosine);
    const double prime_vertical = radians * radius / std::sqrt(w_squared);
    return {prime_vertical * cosine, prime_vertical * (1 - eccentricity_squared) / w_squared};
  }

  template <class T>
  [[nodiscard]] TAUT_HOST_DEVICE MapJacobian<T> jacobian(double x, double y) const {
    const Lengths unit = lengths(x, y);
    // A pole has no east, and its slope that way is taken as 0.
    const double per_east = unit.east > 1e-9 * unit.north ? 1 / (unit.east * determinant()) : 0;
    const double per_north = 1 / (unit.north * determinant());
    return {T(north[1] * per_east), T(-north[0] * per_east), T(-east[1] * per_north), T(east[0] * per_north)};
  }
};

/// The chain rule. The ground is taken as flat near each place, as it is in any map of slope or curvature.
template <class T, int N>
TAUT_HOST_DEVICE Jet<T, N> toward_east_and_north(const Jet<T, N>& f, const MapJacobian<T>& r) {
  Jet<T, N> g = f;
  g.d[kDx] = r.x_east * f.d[kDx] + r.y_east * f.d[kDy];
  g.d[kDy] = r.x_north * f.d[kDx] + r.y_north * f.d[kDy];
  if constexpr (N >= 2) {
    const auto second = [&](T ax, T ay, T bx, T by) TAUT_INLINED {
      return ax * (bx * f.d[kDxx] + by * f.d[kDxy]) + ay * (bx * f.d[kDxy] + by * f.d[kDyy]);
    };
    g.d[kDxx] = second(r.x_east, r.y_east, r.x_east, r.y_east);
    g.d[kDxy] = second(r.x_east, r.y_east, r.x_north, r.y_north);
    g.d[kDyy] = second(r.x_north, r.y_north, r.x_north, r.y_north);
  }
  return g;
}

/// A block of derivatives to convert. Every pointer is into the memory of the device that does the work.
template <class T>
struct MetricJob {
  MapMetric metric;
  double low[2] = {};  ///< The domain, to which positions are confined.
  double high[2] = {};
  /// One for each row, where the Jacobian does not vary along a row. Otherwise it is null, and there is an x
  /// for each column, and a y for each row of a grid or for each scattered point.
  const MapJacobian<T>* row_jacobians = nullptr;
  PositionList x;
  PositionList y;
  bool grid = true;
  std::size_t columns = 0;
  std::size_t rows = 0;
  Targets<T> own;      ///< Every derivative along x and y, up to the order that the targets need.
  Targets<T> targets;  ///< Any fields but the value.

  [[nodiscard]] TAUT_HOST_DEVICE MapJacobian<T> jacobian(std::size_t column, std::size_t row) const {
    return metric.jacobian<T>(clamp_or_nan(x[column], low[0], high[0]),
                              clamp_or_nan(y[grid ? row : column], low[1], high[1]));
  }
};

/// Makes every `Step`th sample of a row from `first` to below `end`, for each wanted field from `Which` on. A
/// loop for each field has no branch in it, so the CPU's compiler vectorises it.
template <int Step, int Which = kDx, class T>
TAUT_HOST_DEVICE void convert_row(const MetricJob<T>& job, std::size_t row, std::size_t first,
                                  std::size_t end) {
  if (job.targets.data[Which] != nullptr) {
    constexpr int kOrder = order_of(Which);
    T* __restrict__ out = job.targets.data[Which] + row * job.targets.pitch[Which];
    const T* own[term_count(kOrder)] = {};
    for (int term = kDx; term < term_count(kOrder); ++term) {
      own[term] = job.own.data[term] + row * job.own.pitch[term];
    }
    const auto make = [&](std::size_t column, const MapJacobian<T>& jacobian) TAUT_INLINED {
      Jet<T, kOrder> jet{{0, own[kDx][column], own[kDy][column]}};
      if constexpr (kOrder == 2) {
        jet.d[kDxx] = own[kDxx][column];
        jet.d[kDxy] = own[kDxy][column];
        jet.d[kDyy] = own[kDyy][column];
      }
      const SurfaceJet<T, kOrder, 1> surface{{toward_east_and_north(jet, jacobian)}};
      if constexpr (Which <= kDyy) {
        out[column] = surface.of[0].d[Which];
      } else {
        put_geometry(surface, 1U << Which, [&](int /*field*/, auto value) TAUT_INLINED {
          if constexpr (sizeof(value) == sizeof(T)) {
            out[column] = value;
          } else {
            out[3 * column] = value.x;
            out[3 * column + 1] = value.y;
            out[3 * column + 2] = value.z;
          }
        });
      }
    };
    if (job.row_jacobians == nullptr) {
      for (std::size_t column = first; column < end; column += Step) {
        make(column, job.jacobian(column, row));
      }
    } else {
      const MapJacobian<T> jacobian = job.row_jacobians[row];
      for (std::size_t column = first; column < end; column += Step) {
        make(column, jacobian);
      }
    }
  }
  if constexpr (Which < kMean) {
    convert_row<Step, Which + 1>(job, row, first, end);
  }
}

}  // namespace taut::kernels
