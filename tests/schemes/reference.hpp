// The papers' formulas, written as they stand there. They share nothing with the library.
#pragma once

#include <array>

#include "schemes/support.hpp"

namespace taut::test {

double bernstein(std::size_t degree, std::size_t k, double t);
double rational_bezier(const Numbers& values, const Numbers& weights, double t);

/// Pobegailo's w, of degree 2n + 1.
double blending(std::size_t n, double t);

/// Equation (1) of the tension paper, from {F₀, F₁, D₀, D₁}.
double tension_cubic(const std::array<double, 4>& data, double h, double w, double t);

/// Equations (4) and (5) of the quintic paper, from {F, D⁽¹⁾, D⁽²⁾} at each end.
double rational_quintic(const std::array<double, 3>& start, const std::array<double, 3>& end, double h,
                        const std::array<double, 4>& mu, double t);

/// Equation (9) of the network paper. `p(side, u)` and `q(side, v)` are the four curves.
using EdgeCurves = std::function<double(std::size_t side, double t)>;
double blended_patch(std::size_t n, const EdgeCurves& p, const EdgeCurves& q, double u, double v);

/// A position on the grid of xs() and ys(): its cell, the size of that cell, and the local parameters.
struct CellCoord {
  CellCoord(double x, double y);

  std::size_t i;
  std::size_t j;
  double h;
  double k;
  double u;
  double v;
};

}  // namespace taut::test
