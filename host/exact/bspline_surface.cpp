// Knots are removed and inserted as in Piegl and Tiller's "The NURBS Book", along y alone: a whole row is one
// control point. For x, the spline is transposed.
#include "exact/bspline_surface.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "core/assert.hpp"

namespace taut::exact {
namespace {

using ControlRow = std::vector<double>;

/// Weights that lie further apart than this would be lost in single precision.
constexpr double kMaxWeightRatio = 1e30;

/// Assembles the patches' control points into one net. Neighbours' weights need agree only up to a factor,
/// which carries on from patch to patch.
std::optional<BSplineSurface> assemble_net(std::span<const BezierPatch> patches, int columns,
                                           std::array<int, 2> degrees) {
  const auto [p, q] = degrees;
  const int rows = static_cast<int>(patches.size()) / columns;
  const int channels = static_cast<int>(patches[0].size());
  BSplineSurface spline{
      channels, degrees, {}, std::vector<ControlRow>(rows * q + 1, ControlRow((columns * p + 1) * channels))};
  double min_weight = 1;
  double max_weight = 1;
  spline.rows[0][channels - 1] = 1;
  for (int j = 0; j < rows; ++j) {
    for (int i = 0; i < columns; ++i) {
      const BezierPatch& patch = patches[static_cast<std::size_t>(j) * columns + i];
      const double corner = spline.rows[j * q][(i * p + 1) * channels - 1];
      min_weight = std::min(min_weight, corner);
      max_weight = std::max(max_weight, corner);
      if (max_weight > kMaxWeightRatio * min_weight) {
        return std::nullopt;
      }
      // The weights first, since they set the scale of the others.
      for (int c = channels - 1; c >= 0; --c) {
        const Polynomial f = (corner / patch.back()(0) * patch[c]).elevated(p + 1, q + 1);
        for (int l = 0; l <= q; ++l) {
          for (int k = 0; k <= p; ++k) {
            double* point = &spline.rows[j * q + l][(i * p + k) * channels];
            if ((k > 0 || i == 0) && (l > 0 || j == 0)) {
              point[c] = f.control(k, l);
            } else if (std::abs(point[c] - f.control(k, l)) >
                       kRounding * std::max(std::abs(point[channels - 1]), corner)) {
              return std::nullopt;
            }
          }
        }
      }
    }
  }
  return spline;
}

void transpose(BSplineSurface& spline) {
  std::vector<ControlRow> columns(spline.columns());
  for (std::size_t i = 0; i < columns.size(); ++i) {
    columns[i].reserve(spline.rows.size() * spline.channels);
    for (const ControlRow& row : spline.rows) {
      std::copy_n(&row[i * spline.channels], spline.channels, std::back_inserter(columns[i]));
    }
  }
  spline.rows = std::move(columns);
  std::swap(spline.degrees[0], spline.degrees[1]);
  std::swap(spline.knots[0], spline.knots[1]);
}

ControlRow mix(double a, const ControlRow& first, double b, const ControlRow& second) {
  ControlRow sum(first.size());
  std::ranges::transform(first, second, sum.begin(), [=](double f, double s) { return a * f + b * s; });
  return sum;
}

/// Removes the last inner knot, which has this multiplicity, unless that moves the surface. Each old point is
/// a convex combination of two new ones. That gives one equation too many, which is the test; the others are
/// solved from whichever side divides by the larger coefficient.
bool remove_last_knot(BSplineSurface& spline, int multiplicity) {
  std::vector<double>& knots = spline.knots[1];
  std::vector<ControlRow>& old = spline.rows;
  const int degree = spline.degrees[1];
  const int r = static_cast<int>(old.size()) - 1;
  const int first = r - degree;
  const int last = r - multiplicity;
  const auto alpha = [&](int i) { return (knots[r] - knots[i]) / (knots[i + degree + 1] - knots[i]); };

  std::vector<ControlRow> points(old.begin() + first - 1, old.begin() + last + 1);
  const auto point = [&](int i) -> ControlRow& { return points[i - first + 1]; };
  point(last) = old[last + 1];
  int test = first;
  for (; test < last && alpha(test) >= 0.5; ++test) {
    point(test) = mix(1 / alpha(test), old[test], 1 - 1 / alpha(test), point(test - 1));
  }
  for (int i = last; i > test; --i) {
    point(i - 1) = mix(1 / (1 - alpha(i)), old[i], -alpha(i) / (1 - alpha(i)), point(i));
  }
  const ControlRow again = mix(alpha(test), point(test), 1 - alpha(test), point(test - 1));
  for (std::size_t k = 0; k < again.size(); ++k) {
    const std::size_t weight = k - k % spline.channels + spline.channels - 1;
    const double size = std::max({old[test - 1][weight], std::abs(old[test][weight]), old[test + 1][weight]});
    if (std::abs(again[k] - old[test][k]) > kRounding * size) {
      return false;
    }
  }
  std::ranges::move(points, old.begin() + first - 1);
  old.erase(old.begin() + last + 1);
  knots.erase(knots.begin() + r);
  return true;
}

/// Appends one Bézier segment after another, and removes what knots it can at each joint.
void remove_redundant_knots(BSplineSurface& spline, std::span<const double> breaks) {
  const int degree = spline.degrees[1];
  std::vector<ControlRow> bezier = std::exchange(spline.rows, {});
  std::vector<double>& knots = spline.knots[1];
  spline.rows.push_back(std::move(bezier[0]));
  knots.assign(degree + 2, breaks[0]);
  for (std::size_t span = 0; degree > 0 && span + 1 < breaks.size(); ++span) {
    std::move(&bezier[span * degree] + 1, &bezier[(span + 1) * degree] + 1, std::back_inserter(spline.rows));
    knots.pop_back();
    knots.insert(knots.end(), degree + 1, breaks[span + 1]);
    int multiplicity = span > 0 ? degree : 0;
    while (multiplicity > 0 && remove_last_knot(spline, multiplicity)) {
      --multiplicity;
    }
  }
}

void insert_knot(BSplineSurface& spline, double knot) {
  std::vector<double>& knots = spline.knots[1];
  std::vector<ControlRow>& rows = spline.rows;
  const int degree = spline.degrees[1];
  const int span = static_cast<int>(std::ranges::upper_bound(knots, knot) - knots.begin()) - 1;
  rows.insert(rows.begin() + span, ControlRow(rows[span]));
  for (int i = span; i > span - degree; --i) {
    const double alpha = (knot - knots[i]) / (knots[i + degree] - knots[i]);
    rows[i] = mix(alpha, rows[i], 1 - alpha, rows[i - 1]);
  }
  knots.insert(knots.begin() + span + 1, knot);
}

/// A weight that is 0 but for rounding would put its point at infinity.
bool has_degenerate_weight(const ControlRow& row, int channels) {
  for (std::size_t k = 0; k < row.size(); ++k) {
    if (row[k - k % channels + channels - 1] <= 1e-14 * std::abs(row[k])) {
      return true;
    }
  }
  return false;
}

/// Halves the widest span in the support of each row that has a near-zero or negative weight. Returns whether
/// there was any.
bool subdivide(BSplineSurface& spline) {
  const std::vector<double>& knots = spline.knots[1];
  std::set<double> middles;
  for (std::size_t j = 0; spline.degrees[1] > 0 && j < spline.rows.size(); ++j) {
    if (has_degenerate_weight(spline.rows[j], spline.channels)) {
      std::size_t widest = j;
      for (std::size_t k = j; k <= j + spline.degrees[1]; ++k) {
        widest = knots[k + 1] - knots[k] > knots[widest + 1] - knots[widest] ? k : widest;
      }
      middles.insert((knots[widest] + knots[widest + 1]) / 2);
    }
  }
  for (const double middle : middles) {
    insert_knot(spline, middle);
  }
  return !middles.empty();
}

}  // namespace

std::optional<BSplineSurface> join(std::span<const BezierPatch> patches, std::span<const double> x,
                                   std::span<const double> y) {
  TAUT_ASSERT(!patches.empty() && patches.size() == (x.size() - 1) * (y.size() - 1));
  std::array<int, 2> degrees{};
  for (const BezierPatch& patch : patches) {
    degrees = {std::max(degrees[0], patch[0].columns() - 1), std::max(degrees[1], patch[0].rows() - 1)};
  }
  std::optional<BSplineSurface> spline = assemble_net(patches, static_cast<int>(x.size()) - 1, degrees);
  if (!spline) {
    return spline;
  }
  for (const std::span<const double> breaks : {y, x}) {
    remove_redundant_knots(*spline, breaks);
    transpose(*spline);
  }
  // The weights approach the denominator, which is positive, as the square of the spans' width.
  constexpr int kMaxRounds = 64;
  bool divided = true;
  for (int round = 0; divided && round < kMaxRounds; ++round) {
    divided = false;
    for (int axis = 0; axis < 2; ++axis) {
      divided = subdivide(*spline) || divided;
      transpose(*spline);
    }
  }
  return spline;
}

}  // namespace taut::exact
