// NURBS surfaces and curves. The net is the control points, times their weights if those differ.
#include <fmt/format.h>
#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "scene/words.hpp"
#include "schemes/axis.hpp"
#include "schemes/bspline.hpp"
#include "schemes/parameters.hpp"
#include "schemes/recipe.hpp"
#include "schemes/rows.hpp"

namespace taut::scheme {
namespace {

using namespace kernels;

constexpr int kMaxDegree = kMaxOrder - 1;

struct KnotVector {
  std::vector<double> knots;
  int degree;
  NodeAxis breaks;

  [[nodiscard]] Basis basis() const { return degree == 0 ? constant_basis() : bspline_basis(knots, degree); }

  /// Across the inner knot that is repeated most.
  [[nodiscard]] int continuity() const {
    int least = kMaxDegree;
    for (int i = 1; i < breaks.spans(); ++i) {
      const auto [first, last] = std::equal_range(knots.begin(), knots.end(), breaks.listed()[i]);
      least = std::min<int>(least, degree - (last - first));
    }
    return std::max(least, -1);
  }
};

/// Absent knots are even on [0, 1] and clamped. An absent degree follows from the knots, or is 3 at most.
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

struct Nurbs {
  Array points;   ///< [ny][nx][dimension]
  Array weights;  ///< [ny][nx]
  KnotVector x;
  KnotVector y;
  Bounds bounds;

  [[nodiscard]] int dimension() const { return static_cast<int>(points.shape()[2]); }

  /// Weighted, since a point of little weight may lie very far from the surface.
  [[nodiscard]] double centre(int channel) const {
    double sum = 0;
    double total = 0;
    for (std::size_t j = 0; j < weights.shape()[0]; ++j) {
      for (std::size_t i = 0; i < weights.shape()[1]; ++i) {
        sum += weights(j, i) * points(j, i, channel);
        total += weights(j, i);
      }
    }
    return sum / total;
  }

  template <class T>
  Form<T> operator()(T /*precision*/) const {
    const std::vector<double> flat = weights.to_vector();
    const auto [lightest, heaviest] = std::ranges::minmax(flat);
    const bool rational = lightest != heaviest;
    const int channels = value_channels(dimension());
    Form<T> form{.x = x.breaks.knots(),
                 .y = y.breaks.knots(),
                 .dimension = dimension(),
                 .base = Layer<T>(x.basis(), y.basis(), channels + (rational ? 1 : 0))};
    for (int c = 0; rational && c < dimension(); ++c) {
      form.origin[c] = static_cast<T>(centre(c));
    }
    const double scale = std::exp2(-std::round(std::log2(heaviest)));
    const int columns = form.base.x().entries();
    const tbb::blocked_range<int> all(0, form.base.y().entries(), rows_a_task(columns));
    tbb::parallel_for(all, [&](const tbb::blocked_range<int>& rows) {
      for (int j = rows.begin(); j < rows.end(); ++j) {
        for (int c = 0; c < form.base.channels(); ++c) {
          for (int i = 0; i < columns; ++i) {
            const double number = c == channels ? 1 : c < dimension() ? points(j, i, c) - form.origin[c] : 0;
            form.base.row(c, j)[i] = static_cast<T>(rational ? number * weights(j, i) * scale : number);
          }
        }
      }
    });
    return form;
  }
};

Model build_nurbs(const Keys& keys) {
  Array points = keys.required("points");
  const Array::Shape shape = points.shape();
  const bool two_degrees = keys.has("degree") && keys.required("degree").size() == 2;
  const bool curve = shape.size() < 3 && !keys.has("knots_y") && !two_degrees;
  const std::size_t axes = curve ? 1 : 2;
  const bool vectors = shape.size() == axes + 1 && (shape.back() == 3 || (curve && shape.back() == 2));
  if ((shape.size() != axes && !vectors) || points.size() == 0) {
    throw Error(fmt::format("\"points\" is {}, but must be {}", shape_text(shape),
                            keys.scheme().find("points")->shape));
  }
  require_finite(points, "points");
  Array weights = read_weights(keys, "weights", {shape.begin(), shape.begin() + axes});
  points = curve ? points.repeated(0, 1) : points;
  points = vectors ? points : points.repeated(2, 1);
  const Nurbs nurbs{
      points,
      curve ? weights.repeated(0, 1) : weights,
      read_knots(keys, true, curve, static_cast<int>(points.shape()[1])),
      curve ? KnotVector{{}, 0, NodeAxis({0}, "y")}
            : read_knots(keys, false, curve, static_cast<int>(shape[0])),
      Bounds::of(points, "points"),
  };
  Outline outline{nurbs.x.breaks.listed(), nurbs.y.breaks.listed(), nurbs.dimension(), nurbs.bounds};
  outline.least_continuity = std::min(nurbs.x.continuity(), nurbs.y.continuity());
  return {std::move(outline), nurbs};
}

}  // namespace

Recipe nurbs() {
  return {{.name = "nurbs",
           .help = "A NURBS surface or curve, with clamped, unclamped or repeated knots.",
           .parameters =
               {
                   data_key("points", "[ny][nx][3], or [n][2 or 3] for a curve",
                            "The control points, not multiplied by their weights."),
                   weights_key("weights", "[ny][nx], or [n] for a curve", "Positive; 1 by default."),
                   {.name = "degree",
                    .kind = Parameter::Kind::integer,
                    .shape = "[px, py], or p for a curve",
                    .help = "By default, what the knots imply.",
                    .initial = 3,
                    .low = 1,
                    .high = kMaxDegree},
                   data_key("knots_x", "[nx+px+1]", "By default, even on [0, 1] and clamped."),
                   data_key("knots_y", "[ny+py+1]", "By default, even on [0, 1] and clamped."),
               }},
          build_nurbs};
}

}  // namespace taut::scheme
