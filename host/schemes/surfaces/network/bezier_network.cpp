#include "schemes/surfaces/network/bezier_network.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "base/words.hpp"
#include "schemes/splines/blending.hpp"

namespace taut::scheme {
namespace {

/// Ends that differ by no more than this share of the network's size are the same corner.
constexpr double kSameCorner = 1e-9;

const Array& read_points(const Keys& keys, std::string_view key) {
  const Array& points = keys.required(key);
  const Array::Shape& shape = points.shape();
  if (shape.size() != 4 || points.size() == 0 || shape[3] != 3) {
    throw Error(
        fmt::format("\"{}\" is {}, but must be {}", key, shape_text(shape), keys.scheme().find(key)->shape));
  }
  if (shape[2] < 2 || shape[2] > kernels::kMaxOrder) {
    throw Error(fmt::format("the curves of \"{}\" have {} control points; they need from 2 to {}", key,
                            shape[2], kernels::kMaxOrder));
  }
  require_finite(points, key);
  return points;
}

/// Subdivides along x and y in turn, until all control values are positive or a corner is not. A polynomial
/// that is undecided after `halvings` levels is too near 0 to divide by.
bool is_positive(const Polynomial& f, int halvings = 24) {
  if (std::ranges::min(f.coefficients()) > 0) {
    return true;
  }
  const int right = f.columns() - 1;
  const int top = f.rows() - 1;
  if (halvings == 0 || std::min({f(0, 0), f(right, 0), f(0, top), f(right, top)}) <= 1e-12) {
    return false;
  }
  return is_positive(f.part(0, 0.5).transposed(), halvings - 1) &&
         is_positive(f.part(0.5, 1).transposed(), halvings - 1);
}

}  // namespace

BezierNetwork::BezierNetwork(const Keys& keys, int continuity)
    : along_x_{read_points(keys, "curves_x")}, along_y_{read_points(keys, "curves_y")} {
  const Array::Shape& x = along_x_.points.shape();
  const Array::Shape& y = along_y_.points.shape();
  if (x[0] != y[0] + 1 || x[1] + 1 != y[1]) {
    throw Error(fmt::format(
        R"("curves_x" is {}, so "curves_y" must have {} rows of {} curves, and at least one row; it is {})",
        shape_text(x), x[0] - 1, x[1] + 1, shape_text(y)));
  }
  along_x_.weights = read_weights(keys, "weights_x", {x[0], x[1], x[2]});
  along_y_.weights = read_weights(keys, "weights_y", {y[0], y[1], y[2]});

  const auto both = [](const Array& first, const Array& second) {
    std::vector<double> all = first.to_vector();
    std::ranges::copy(second.to_vector(), std::back_inserter(all));
    return all;
  };
  const std::vector<double> points = both(along_x_.points, along_y_.points);
  bounds_ = Bounds::of(Array::view(points.data(), Precision::f64, {1, points.size() / 3, 3}), "curves_x");
  const auto [min_weight, max_weight] = std::ranges::minmax(both(along_x_.weights, along_y_.weights));
  rational_ = min_weight != max_weight;
  max_weight_ = max_weight;

  for (int j = 0; j + 1 < rows(); ++j) {
    for (int i = 0; i + 1 < columns(); ++i) {
      check_corners(j, i);
      if (rational_) {
        check_denominator(j, i, continuity);
      }
    }
  }
}

Polynomial BezierNetwork::curve(bool along_x, int channel, int row, int column, double origin) const {
  const CurveFamily& curves = along_x ? along_x_ : along_y_;
  std::vector<double> values(degree(along_x) + 1);
  for (std::size_t k = 0; k < values.size(); ++k) {
    values[k] = curves.weights(row, column, k) / max_weight_ *
                (channel == kWeight ? 1 : curves.points(row, column, k, channel) - origin);
  }
  return Polynomial::bezier(std::move(values));
}

void BezierNetwork::check_corners(int row, int column) const {
  const double tolerance =
      kSameCorner * bounds_.spread() + 8 * std::numeric_limits<double>::epsilon() * bounds_.magnitude();
  for (int corner = 0; corner < 4; ++corner) {
    const int i = column + corner % 2;
    const int j = row + corner / 2;
    const int end_x = corner % 2 * degree(true);
    const int end_y = corner / 2 * degree(false);
    const auto refuse = [&](std::string_view what, std::string_view key, const auto& in_x, const auto& in_y) {
      throw Error(fmt::format(
          R"(the {0} of patch [{1}, {2}] disagree at its corner [{3}, {4}]: "{5}_x"[{4}][{1}][{6}] is {7}, )"
          R"(and "{5}_y"[{2}][{3}][{8}] is {9})",
          what, column, row, i, j, key, end_x, in_x, end_y, in_y));
    };
    const auto p = [&](int c) { return along_x_.points(j, column, end_x, c); };
    const auto q = [&](int c) { return along_y_.points(row, i, end_y, c); };
    if (std::hypot(p(0) - q(0), p(1) - q(1), p(2) - q(2)) > tolerance) {
      const auto text = [](auto point) { return fmt::format("({}, {}, {})", point(0), point(1), point(2)); };
      refuse("curves", "curves", text(p), text(q));
    }
    const double weight_x = along_x_.weights(j, column, end_x);
    const double weight_y = along_y_.weights(row, i, end_y);
    if (std::abs(weight_x - weight_y) > kSameCorner * weight_x) {
      refuse("weights", "weights", weight_x, weight_y);
    }
  }
}

/// The denominator of §5. Positive weights on the edges do not make it positive inside.
void BezierNetwork::check_denominator(int row, int column, int continuity) const {
  const Polynomial w = blending_polynomial(continuity);
  const std::array blend{Polynomial::constant(1) - w, w};
  Polynomial sum;
  for (int side = 0; side < 2; ++side) {
    const Polynomial p = curve(true, kWeight, row + side, column);
    const Polynomial corners = p(0) * blend[0] + p(degree(true)) * blend[1];
    sum = sum + (p - corners) * blend[side].transposed() +
          blend[side] * curve(false, kWeight, row, column + side).transposed();
  }
  if (!is_positive(1 / sum(0, 0) * sum)) {
    throw Error(fmt::format(
        "the denominator of patch [{}, {}] reaches zero; bring its curves' inner weights nearer its corners'",
        column, row));
  }
}

}  // namespace taut::scheme
