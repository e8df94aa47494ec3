// Coons's patch is (1 - y) a(x) + y b(x) + (1 - x) c(y) + x d(y), less the bilinear patch of the corners.
// Once a, b and x itself are written in one rational basis, and c, d and y in another, the same formula on
// their control points gives the patch's, and its weights are the products of theirs.
#include "exact/fill.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "core/assert.hpp"
#include "exact/bspline_surface.hpp"
#include "schemes/model.hpp"
#include "taut/error.hpp"

namespace taut::exact {
namespace {

using Point3 = std::array<double, 3>;

/// Ends meet if they are this near, relative to the loop's size. CAD files are no more accurate.
constexpr double kMaxGap = 1e-4;
constexpr std::size_t kMaxFillPoints = std::size_t{1} << 24U;

double distance_between(const Point3& a, const Point3& b) {
  return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/// Scales the loop to a size of about 1, so that one absolute tolerance applies.
struct LoopScale {
  explicit LoopScale(std::span<const Scene> curves) {
    scheme::Bounds all;
    for (const Scene& curve : curves) {
      const scheme::SurfaceInfo info = scheme::build_model(curve).info;
      for (int c = 0; c < 3; ++c) {
        all.low[c] = std::min(all.low[c], c < info.dimension ? info.bounds.low[c] : 0);
        all.high[c] = std::max(all.high[c], c < info.dimension ? info.bounds.high[c] : 0);
      }
    }
    origin = all.low;
    size = all.spread() > 0 ? all.spread() : 1;
  }

  Point3 origin{};
  double size = 1;
};

/// A curve in space on [0, 1], as rational Bézier pieces.
class BoundaryCurve {
 public:
  BoundaryCurve(Scene curve, const LoopScale& scale) {
    const Array points = *curve.find("points")->numbers();
    std::vector<double> scaled;
    for (std::size_t k = 0; k < points.shape()[0]; ++k) {
      for (std::size_t c = 0; c < 3; ++c) {
        scaled.push_back(((c < points.shape()[1] ? points(k, c) : 0) - scale.origin[c]) / scale.size);
      }
    }
    const scheme::Model model =
        scheme::build_model(curve.set("points", Array(std::move(scaled), {points.shape()[0], 3})));
    const kernels::Form<double> form = model.f64(kernels::NetLayout::rows);
    const std::vector<double>& knots = model.info.x;
    for (const double knot : knots) {
      breaks_.push_back((knot - knots.front()) / (knots.back() - knots.front()));
    }
    for (int span = 0; span + 1 < std::ssize(knots); ++span) {
      pieces_.push_back(patch_of(form, span, 0));
    }
  }

  [[nodiscard]] const std::vector<double>& breaks() const { return breaks_; }

  /// The part between two parameters that no break lies between.
  [[nodiscard]] BezierPatch piece(double from, double to) const {
    const auto after = std::upper_bound(breaks_.begin() + 1, breaks_.end() - 1, (from + to) / 2);
    const auto within = [&](double t) { return (t - after[-1]) / (*after - after[-1]); };
    BezierPatch piece = pieces_[after - breaks_.begin() - 1];
    std::ranges::for_each(piece, [&](Polynomial& f) { f = f.part(within(from), within(to)); });
    return piece;
  }

  [[nodiscard]] Point3 end(bool last) const {
    const BezierPatch& piece = last ? pieces_.back() : pieces_.front();
    const auto value = [&](int c) { return piece[c](last ? piece[c].columns() - 1 : 0); };
    return {value(0) / value(3), value(1) / value(3), value(2) / value(3)};
  }

  void reverse() {
    std::ranges::reverse(breaks_);
    std::ranges::for_each(breaks_, [](double& t) { t = 1 - t; });
    std::ranges::reverse(pieces_);
    for (BezierPatch& piece : pieces_) {
      std::ranges::for_each(piece, [](Polynomial& f) { f = f.part(1, 0); });
    }
  }

 private:
  std::vector<double> breaks_;
  std::vector<BezierPatch> pieces_;
};

/// Puts the sides head to tail, in whichever of the 48 ways leaves the narrowest gap. Returns that gap.
double chain(std::vector<BoundaryCurve>& sides) {
  TAUT_ASSERT(sides.size() == 4);
  std::array<int, 4> order = {0, 1, 2, 3};
  std::array<int, 4> best_order = order;
  unsigned best_turns = 0;
  double narrowest = HUGE_VAL;
  const auto turned = [](unsigned turns, int side) { return (turns >> side & 1U) != 0; };
  do {
    for (unsigned turns = 0; turns < 16; turns += 2) {
      double gap = 0;
      for (int k = 0; k < 4; ++k) {
        const int side = order[k];
        const int next = order[(k + 1) % 4];
        gap = std::max(gap, distance_between(sides[side].end(!turned(turns, side)),
                                             sides[next].end(turned(turns, next))));
      }
      if (gap < narrowest) {
        std::tie(narrowest, best_order, best_turns) = std::tie(gap, order, turns);
      }
    }
  } while (std::next_permutation(order.begin() + 1, order.end()));

  std::vector<BoundaryCurve> chained;
  for (const int side : best_order) {
    chained.push_back(std::move(sides[side]));
    if (turned(best_turns, side)) {
      chained.back().reverse();
    }
  }
  sides = std::move(chained);
  return narrowest;
}

/// Where each side of a chain starts, halfway across any gap.
std::array<Point3, 4> corners_of(const std::vector<BoundaryCurve>& sides) {
  std::array<Point3, 4> corners{};
  for (int k = 0; k < 4; ++k) {
    std::ranges::transform(sides[k].end(false), sides[(k + 3) % 4].end(true), corners[k].begin(),
                           [](double a, double b) { return (a + b) / 2; });
  }
  return corners;
}

/// Makes a chain run anticlockwise as seen from +z (if it stands upright, from +y, or else +x), from the
/// corner of least x + y + z.
void orient(std::vector<BoundaryCurve>& sides) {
  constexpr double kTie = 1e-9;
  const std::array<Point3, 4> p = corners_of(sides);
  double turn = 0;
  for (int c = 2; c >= 0 && std::abs(turn) < kTie; --c) {
    const int a = (c + 1) % 3;
    const int b = (c + 2) % 3;
    turn = (p[2][a] - p[0][a]) * (p[3][b] - p[1][b]) - (p[2][b] - p[0][b]) * (p[3][a] - p[1][a]);
  }
  if (turn < 0) {
    std::ranges::reverse(sides);
    std::ranges::for_each(sides, &BoundaryCurve::reverse);
  }
  // The uneven factors settle ties.
  const auto rank = [](const Point3& at) { return at[0] + (1 + 1e-5) * at[1] + (1 + 3.7e-5) * at[2]; };
  const std::array<Point3, 4> corners = corners_of(sides);
  std::rotate(sides.begin(), sides.begin() + (std::ranges::min_element(corners, {}, rank) - corners.begin()),
              sides.end());
}

/// Two segments and their parameter, over a common denominator.
BezierPatch over_common_denominator(const BezierPatch& a, const BezierPatch& b, double from, double to) {
  const Polynomial a_weight = 1 / a[3](0) * a[3];
  const Polynomial b_weight = 1 / b[3](0) * b[3];
  const bool same = std::ranges::all_of((a_weight - b_weight).coefficients(),
                                        [](double difference) { return std::abs(difference) < 1e-13; });
  const Polynomial a_factor = same ? Polynomial::constant(1) : b_weight;
  const Polynomial b_factor = same ? Polynomial::constant(1) : a_weight;
  BezierPatch both;
  for (int c = 0; c < 6; ++c) {
    both.push_back(c < 3 ? 1 / a[3](0) * a[c] * a_factor : 1 / b[3](0) * b[c - 3] * b_factor);
  }
  const Polynomial weight = a_weight * a_factor;
  both.push_back(Polynomial::line(from, to) * weight);
  both.push_back(weight);
  lower_degrees(both);
  return both;
}

/// Two opposite sides and their parameter, as one curve of seven coordinates.
class OppositeSides {
 public:
  OppositeSides(const BoundaryCurve& first, const BoundaryCurve& second) {
    std::vector<double> breaks;
    std::ranges::merge(first.breaks(), second.breaks(), std::back_inserter(breaks));
    const auto same = [](double a, double b) { return b - a < kRounding; };
    breaks.erase(std::unique(breaks.begin(), breaks.end(), same), breaks.end());
    breaks.back() = 1;
    std::vector<BezierPatch> pieces;
    for (std::size_t k = 0; k + 1 < breaks.size(); ++k) {
      const double from = breaks[k];
      const double to = breaks[k + 1];
      pieces.push_back(over_common_denominator(first.piece(from, to), second.piece(from, to), from, to));
      if (const int degree = pieces.back()[0].columns() - 1; degree >= kernels::kMaxOrder) {
        throw Error(fmt::format("their patch would have degree {}, and the limit is {}", degree,
                                kernels::kMaxOrder - 1));
      }
    }
    std::optional<BSplineSurface> whole = join(pieces, breaks, std::array{0.0, 1.0});
    if (!whole) {
      throw Error("one of them has a jump in it");
    }
    spline_ = std::move(*whole);
  }

  [[nodiscard]] std::size_t size() const { return spline_.columns(); }
  [[nodiscard]] double degree() const { return spline_.degrees[0]; }
  [[nodiscard]] const std::vector<double>& knots() const { return spline_.knots[0]; }

  // Of control point k:
  [[nodiscard]] double weight(std::size_t k) const { return spline_.rows[0][8 * k + 7]; }
  [[nodiscard]] double parameter(std::size_t k) const { return coordinate(k, 6); }
  [[nodiscard]] double between(std::size_t k, int c, double share) const {
    return std::lerp(coordinate(k, c), coordinate(k, c + 3), share);
  }

 private:
  [[nodiscard]] double coordinate(std::size_t k, int c) const {
    return spline_.rows[0][8 * k + c] / weight(k);
  }

  BSplineSurface spline_;
};

Scene coons_of(const OppositeSides& along_x, const OppositeSides& along_y, const std::array<Point3, 4>& p,
               const LoopScale& scale) {
  if (along_x.size() * along_y.size() > kMaxFillPoints) {
    throw Error(fmt::format("their patch would have {} by {} control points, and the limit is {} in all",
                            along_x.size(), along_y.size(), kMaxFillPoints));
  }
  std::vector<double> points;
  std::vector<double> weights;
  for (std::size_t j = 0; j < along_y.size(); ++j) {
    for (std::size_t i = 0; i < along_x.size(); ++i) {
      const double x = along_x.parameter(i);
      const double y = along_y.parameter(j);
      for (int c = 0; c < 3; ++c) {
        const double bilinear = std::lerp(std::lerp(p[0][c], p[1][c], x), std::lerp(p[3][c], p[2][c], x), y);
        const double sum = along_x.between(i, c, y) + along_y.between(j, c, x) - bilinear;
        points.push_back(scale.origin[c] + scale.size * sum);
      }
      weights.push_back(along_x.weight(i) * along_y.weight(j));
    }
  }
  Scene scene{{"scheme", "nurbs"},
              {"degree", std::vector{along_x.degree(), along_y.degree()}},
              {"knots_x", along_x.knots()},
              {"knots_y", along_y.knots()},
              {"points", Array(std::move(points), {along_y.size(), along_x.size(), 3})}};
  if (std::ranges::any_of(weights, [](double w) { return std::abs(w - 1) > kRounding; })) {
    scene.set("weights", Array(std::move(weights), {along_y.size(), along_x.size()}));
  }
  return scene;
}

}  // namespace

Fill fill_loop(std::span<const Scene, 4> curves) {
  const LoopScale scale(curves);
  std::vector<BoundaryCurve> sides;
  for (const Scene& curve : curves) {
    sides.emplace_back(curve, scale);
  }
  const double gap = chain(sides);
  if (!(gap <= kMaxGap)) {
    throw Error(fmt::format("they close no loop: a gap of {:.3g} remains", gap * scale.size));
  }
  orient(sides);
  const std::array<Point3, 4> corners = corners_of(sides);
  if (std::ranges::all_of(corners,
                          [&](const Point3& at) { return distance_between(at, corners[0]) <= kMaxGap; })) {
    throw Error("they close no loop: each ends where it starts");
  }
  sides[2].reverse();
  sides[3].reverse();
  return {coons_of(OppositeSides(sides[0], sides[2]), OppositeSides(sides[3], sides[1]), corners, scale),
          gap > kRounding ? gap * scale.size : 0};
}

}  // namespace taut::exact
