// A conic arc of any length in one rational quintic: Casciola and Romani, "A Piecewise Rational Quintic
// Hermite Interpolant for use in CAGD", §3.
#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "schemes/registry.hpp"
#include "schemes/splines/rational_quintic.hpp"

namespace taut::scheme {
namespace {

using Pair = std::array<double, 2>;

/// A column of Table 1: the arc's start, and its weights. Its end is the mirror image.
struct ConicArc {
  Pair point;
  Pair first;
  Pair second;
  Pair weights;
  int odd;  ///< The coordinate that the mirror negates.
};

ConicArc parabola(double a, double delta) {
  const double height = a * delta * delta;
  return {{-delta, height}, {2 * delta, -4 * height}, {0, 8 * height}, {1, 1}, 0};
}

ConicArc hyperbola(double a, double b, double delta) {
  // The control points come from terms that are cosh δ times their size, and rounding grows with that.
  constexpr double kLongest = 10;
  if (delta > kLongest) {
    throw Error(fmt::format("\"delta\" is {}; for a hyperbola it must be at most {}", delta, kLongest));
  }
  const double c = std::cosh(delta);
  const double s = std::sinh(delta);
  return {{a * c, -b * s},
          {-2 * a * s * s, 2 * b * s * c},
          {4 * a * s * s * (2 * c - 1), 4 * b * s * (1 + c - 2 * c * c)},
          {(3 + 2 * c) / 5, (2 + 3 * c) / 5},
          1};
}

/// The column in Table 1 lies on the ellipse only at δ = π. This formula does at every δ, and agrees at π.
ConicArc ellipse(double a, double b, double delta) {
  if (delta > kPiAsTyped) {
    throw Error(
        fmt::format("\"delta\" is {}; for an ellipse it is half the arc's angle, so at most π", delta));
  }
  const double c = std::cos(delta / 2);
  const double s = std::sin(delta / 2);
  const Pair point{a * std::cos(delta), b * std::sin(delta)};
  const Pair tangent{-a * std::sin(delta), b * std::cos(delta)};
  const auto second = [&](int k) { return -8 * s * s * (std::tan(delta / 4) * tangent[k] + 2 * point[k]); };
  return {point,
          {-4 * s * tangent[0], -4 * s * tangent[1]},
          {second(0), second(1)},
          {(1 + 4 * c) / 5, (1 + 2 * c + 2 * c * c) / 5},
          1};
}

ConicArc read_arc(const Keys& keys) {
  const auto not_zero = [&](std::string_view key) {
    if (keys.number(key) == 0) {
      throw Error(fmt::format("\"{}\" is 0, which leaves no {}", key, keys.choice("kind")));
    }
    return keys.number(key);
  };
  const double a = not_zero("a");
  const double delta = keys.number("delta");
  if (keys.choice("kind") == "parabola") {
    return parabola(a, delta);
  }
  return (keys.choice("kind") == "ellipse" ? ellipse : hyperbola)(a, not_zero("b"), delta);
}

/// Builds the arc as a Bézier curve, whose control points stay near it however large its derivatives grow.
Model build_conic(const Keys& keys) {
  const ConicArc arc = read_arc(keys);
  const auto [outer, inner] = arc.weights;
  const QuinticCoefficients denominator = quintic_denominator({outer, inner, inner, outer});
  std::vector<double> points(12);
  for (int c = 0; c < 2; ++c) {
    const QuinticCoefficients numerator =
        quintic_numerator({.slope = {arc.first[c]}, .second_derivative = {arc.second[c]}}, denominator);
    for (int k = 0; k < 3; ++k) {
      const double coordinate = arc.point[c] + numerator[k] / denominator[k];
      points[2 * k + c] = coordinate;
      points[2 * (5 - k) + c] = c == arc.odd ? -coordinate : coordinate;
    }
  }
  return build_model({{"scheme", "nurbs"},
                      {"degree", 5},
                      {"points", Array(std::move(points), {6, 2})},
                      {"weights", std::vector<double>{1, outer, inner, inner, outer, 1}}});
}

Parameter size_key(std::string_view name, std::string_view help) {
  return {.name = name,
          .kind = Parameter::Kind::number,
          .help = help,
          .initial = 1,
          .low = -1e30,
          .high = 1e30,
          .slider_low = 0.1,
          .slider_high = 4};
}

}  // namespace

SchemeDefinition conic() {
  return {{.name = "conic",
           .help = "An exact arc of an ellipse, a parabola or a hyperbola, in one segment on [0, 1].",
           .curve = true,
           .parameters =
               {
                   choice_key("kind", {"ellipse", "parabola", "hyperbola"},
                              "(x/a)^2 + (y/b)^2 = 1, y = a x^2, or (x/a)^2 - (y/b)^2 = 1."),
                   size_key("a", "The half-axis along x, or a parabola's factor. Not 0."),
                   size_key("b", "The half-axis along y. Not 0."),
                   {.name = "delta",
                    .kind = Parameter::Kind::number,
                    .help = "The arc runs from -delta to delta: in angle (pi closes an ellipse), or in x.",
                    .initial = std::numbers::pi,
                    .low = 1e-12,
                    .high = 1e12,
                    .slider_low = 0.1,
                    .slider_high = std::numbers::pi},
               }},
          build_conic};
}

}  // namespace taut::scheme
