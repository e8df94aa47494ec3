// The fixture for the surfaces of Casciola and Romani, "Rational Interpolants with Tension Parameters".
#pragma once

#include <gtest/gtest.h>

#include <array>

#include "schemes/reference.hpp"

namespace taut::test {

/// Hermite data, and a tension for each edge.
struct Cubics : testing::Test {
  Array z = random({5, 6}, 1);
  Array dx = random({5, 6}, 2);
  Array dy = random({5, 6}, 3);
  Array dxy = random({5, 6}, 4);
  Array omega = random({5, 5}, 5, 0.4, 8);
  Array tau = random({4, 6}, 6, 0.4, 8);

  [[nodiscard]] Scene given(const char* scheme, std::initializer_list<Scene::Entry> entries) const {
    return with(grid(scheme, {{"dx", dx}, {"dy", dy}, {"dxy", dxy}}), entries);
  }
  static double along_x(const Array& f, const Array& d, const CellCoord& at, std::size_t side, double w,
                        double u) {
    const std::size_t j = at.j + side;
    return tension_cubic({f(j, at.i), f(j, at.i + 1), d(j, at.i), d(j, at.i + 1)}, at.h, w, u);
  }
  static double along_y(const Array& f, const Array& d, const CellCoord& at, std::size_t side, double w,
                        double v) {
    const std::size_t i = at.i + side;
    return tension_cubic({f(at.j, i), f(at.j + 1, i), d(at.j, i), d(at.j + 1, i)}, at.k, w, v);
  }
  /// The patch that blends, along y, rows whose tensions are `w`.
  [[nodiscard]] double lofted(const CellCoord& at, std::array<double, 2> w, double blend) const {
    return tension_cubic({along_x(z, dx, at, 0, w[0], at.u), along_x(z, dx, at, 1, w[1], at.u),
                          along_x(dy, dxy, at, 0, w[0], at.u), along_x(dy, dxy, at, 1, w[1], at.u)},
                         at.k, blend, at.v);
  }
};

}  // namespace taut::test
