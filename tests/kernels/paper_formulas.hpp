// The papers' formulas, written plainly and slowly. They share no code with the library.
#pragma once

#include <functional>
#include <vector>

#include "taut/sampling.hpp"
#include "taut/scene.hpp"

namespace taut::test {

/// A number that carries its first and second derivatives in x and y through any arithmetic.
struct Dual {
  Dual(long double value = 0) : v(value) {}  // NOLINT(google-explicit-constructor)

  long double v;
  long double x = 0;
  long double y = 0;
  long double xx = 0;
  long double xy = 0;
  long double yy = 0;
};

/// One coordinate of a surface.
using Formula = std::function<Dual(const Dual& x, const Dual& y, int channel)>;

/// For a scene of `tensor`, `coons`, `coons-bicubic` or `nurbs` that spells out every array, on ascending
/// axes.
Formula formula_of(const Scene& scene);

/// Every field of a surface, in the order of Field, at every pairing of the positions.
std::vector<std::vector<double>> reference_fields(const Formula& formula, int dimension,
                                                  const std::vector<double>& x, const std::vector<double>& y);

}  // namespace taut::test
