#include "schemes/splines/knot_vector.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/words.hpp"
#include "schemes/splines/bspline.hpp"

namespace taut::scheme {

kernels::Basis KnotVector::basis() const {
  return degree == 0 ? constant_basis() : bspline_basis(knots, degree);
}

int KnotVector::continuity() const {
  int least = kMaxDegree;
  for (int i = 1; i < breaks.spans(); ++i) {
    const auto [first, last] = std::equal_range(knots.begin(), knots.end(), breaks.listed()[i]);
    least = std::min<int>(least, degree - (last - first));
  }
  return std::max(least, -1);
}

KnotVector read_knots(const Keys& keys, bool along_x, bool curve, int count) {
  const std::string_view key = along_x ? "knots_x" : "knots_y";
  const std::string_view axis = along_x ? "x" : "y";
  std::vector<double> knots;
  if (keys.has(key)) {
    if (keys.required(key).rank() != 1) {
      throw Error(
          fmt::format("\"{}\" is {}, but must be a list", key, shape_text(keys.required(key).shape())));
    }
    require_finite(keys.required(key), key);
    knots = keys.required(key).to_vector();
  }
  int degree = keys.has(key) ? std::clamp(static_cast<int>(knots.size()) - count - 1, 1, kMaxDegree)
                             : std::clamp(count - 1, 1, 3);
  if (keys.has("degree")) {
    degree = static_cast<int>(keys.numbers("degree", {curve ? 1U : 2U})(along_x ? 0 : 1));
  }
  if (count <= degree) {
    throw Error(fmt::format("degree {} along {} needs at least {} points that way, and \"points\" has {}",
                            degree, axis, degree + 1, count));
  }
  for (int k = 0; !keys.has(key) && k <= count + degree; ++k) {
    knots.push_back(std::clamp(static_cast<double>(k - degree) / (count - degree), 0.0, 1.0));
  }
  if (std::ssize(knots) != count + degree + 1) {
    throw Error(fmt::format("\"{}\" has {} knots, but {} points of degree {} along {} need {}", key,
                            knots.size(), count, degree, axis, count + degree + 1));
  }
  if (const auto fall = std::ranges::is_sorted_until(knots); fall != knots.end()) {
    throw Error(
        fmt::format("\"{}\" falls from {} to {} at position {}", key, fall[-1], *fall, fall - knots.begin()));
  }
  // Knots that differ by rounding alone, as CAD files have them, are one repeated knot.
  const double rounding =
      64 * std::numeric_limits<double>::epsilon() * std::max(std::abs(knots[degree]), std::abs(knots[count]));
  for (std::size_t k = 1; k < knots.size(); ++k) {
    knots[k] = knots[k] - knots[k - 1] <= rounding ? knots[k - 1] : knots[k];
  }
  if (knots[degree] == knots[count]) {
    throw Error(
        fmt::format("\"{}\" leaves no domain: knots {} to {} are all {}", key, degree, count, knots[degree]));
  }
  NodeAxis breaks(breaks_of(knots, degree), key);
  return {std::move(knots), degree, std::move(breaks)};
}

}  // namespace taut::scheme
