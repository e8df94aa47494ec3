#include "schemes/splines/trim.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/words.hpp"
#include "schemes/splines/knot_vector.hpp"

namespace taut::scheme {
namespace {

/// How far a control point may lie from the domain, in multiples of the domain's size.
constexpr double kMaxTrimDistance = 1e9;
constexpr int kMaxSubdivisionDepth = 64;

/// The point at `t` between two, in homogeneous coordinates. A coordinate that they share stays exact, so a
/// curve along the domain's border stays on it.
Trim::WeightedPoint point_between(const Trim::WeightedPoint& a, const Trim::WeightedPoint& b, double t) {
  const double weight = std::lerp(a.weight, b.weight, t);
  const double share = t * b.weight / weight;
  return {{std::lerp(a.at[0], b.at[0], share), std::lerp(a.at[1], b.at[1], share)}, weight};
}

void require_keys_among(const Scene& scene, const std::vector<std::string_view>& known) {
  for (const auto& [key, value] : scene.entries()) {
    if (std::ranges::find(known, key) == known.end()) {
      throw Error(fmt::format("unknown key \"{}\"; {}", key, suggestion(key, known)));
    }
  }
}

std::vector<Trim::WeightedPoint> read_plane_points(const Value* value, std::string_view key,
                                                   std::size_t least) {
  const Array* numbers = value != nullptr ? value->numbers() : nullptr;
  if (numbers == nullptr || numbers->rank() != 2 || numbers->shape()[1] != 2 || numbers->shape()[0] < least) {
    throw Error(fmt::format("\"{}\" must be a list of {} or more [x, y]", key, least));
  }
  require_finite(*numbers, key);
  std::vector<Trim::WeightedPoint> points(numbers->shape()[0]);
  for (std::size_t k = 0; k < points.size(); ++k) {
    points[k].at = {(*numbers)(k, 0), (*numbers)(k, 1)};
  }
  return points;
}

/// Point i of a span's Bézier form is the blossom at its start, degree - i times, and at its end, i times
/// (Ramshaw), which de Boor's algorithm gives.
std::vector<Trim::BezierSegment> read_trim_curve(const Scene& curve) {
  require_keys_among(curve, {"points", "weights", "degree", "knots_x", "scheme"});
  if (const Value* name = curve.find("scheme");
      name != nullptr && (name->text() == nullptr || *name->text() != "nurbs")) {
    throw Error("the curves of a trim have the scheme nurbs");
  }
  const Keys keys(curve, scheme_named("nurbs"));
  std::vector<Trim::WeightedPoint> points = read_plane_points(curve.find("points"), "points", 2);
  const std::vector<double> weights = read_weights(keys, "weights", {points.size()}).to_vector();
  const double max_weight = std::ranges::max(weights);
  for (std::size_t k = 0; k < points.size(); ++k) {
    points[k].weight = std::max(weights[k] / max_weight, 1e-200);
  }
  const KnotVector vector = read_knots(keys, true, true, static_cast<int>(points.size()));
  const std::vector<double>& knots = vector.knots;
  const int degree = vector.degree;

  std::vector<Trim::BezierSegment> pieces;
  for (int span = degree; span < std::ssize(points); ++span) {
    if (knots[span] == knots[span + 1]) {
      continue;
    }
    Trim::BezierSegment& piece = pieces.emplace_back();
    for (int i = 0; i <= degree; ++i) {
      Trim::BezierSegment level(points.begin() + span - degree, points.begin() + span + 1);
      for (int r = 1; r <= degree; ++r) {
        const double t = knots[r <= i ? span + 1 : span];
        for (int j = degree; j >= r; --j) {
          const double from = knots[span - degree + j];
          level[j] = point_between(level[j - 1], level[j], (t - from) / (knots[span + 1 + j - r] - from));
        }
      }
      piece.push_back(level.back());
    }
  }
  return pieces;
}

}  // namespace

Trim::Trim(std::span<const Scene> loops, Interval x, Interval y) : domain_{x, y} {
  for (const Scene& loop : loops) {
    try {
      loops_.push_back(read_loop(loop));
    } catch (const Error& error) {
      throw Error(fmt::format("\"trim\"[{}]: {}", loops_.size(), error.what()));
    }
  }
}

std::vector<Trim::BezierSegment> Trim::read_loop(const Scene& loop) const {
  require_keys_among(loop, {"polygon", "curves"});
  if (loop.entries().size() != 1) {
    throw Error(R"(a loop has either "polygon" or "curves")");
  }
  std::vector<BezierSegment> pieces;
  std::vector<std::array<WeightedPoint, 2>> ends;
  if (const Value* polygon = loop.find("polygon")) {
    const std::vector<WeightedPoint> corners = read_plane_points(polygon, "polygon", 3);
    for (std::size_t k = 0; k + 1 < corners.size(); ++k) {
      pieces.push_back({corners[k], corners[k + 1]});
    }
  } else if (const auto* curves = loop.find("curves")->scenes(); curves != nullptr && !curves->empty()) {
    for (const Scene& curve : *curves) {
      try {
        const std::vector<BezierSegment> more = read_trim_curve(curve);
        ends.push_back({more.front().front(), more.back().back()});
        pieces.insert(pieces.end(), more.begin(), more.end());
      } catch (const Error& error) {
        throw Error(fmt::format("curve {}: {}", ends.size(), error.what()));
      }
    }
  } else {
    throw Error(R"("curves" takes a list of one or more NURBS curves)");
  }

  const auto distance = [this](const WeightedPoint& from, const WeightedPoint& to) {
    const auto [dx, dy] = step(from, to);
    return std::hypot(dx, dy);
  };
  for (const BezierSegment& piece : pieces) {
    for (const WeightedPoint& point : piece) {
      if (!(distance({{domain_[0].from, domain_[1].from}}, point) <= kMaxTrimDistance)) {
        throw Error(fmt::format("[{}] is too far from the domain; the limit is {:g} times its size",
                                fmt::join(point.at, ", "), kMaxTrimDistance));
      }
    }
  }
  for (std::size_t k = 0; k < ends.size(); ++k) {
    const std::size_t next = (k + 1) % ends.size();
    if (distance(ends[k][1], ends[next][0]) > widest_trim_gap) {
      throw Error(fmt::format("curve {} ends at [{}], but curve {} starts at [{}]; a loop must close", k,
                              fmt::join(ends[k][1].at, ", "), next, fmt::join(ends[next][0].at, ", ")));
    }
  }
  return pieces;
}

/// The vector between two points, with the domain scaled to the unit square.
std::array<double, 2> Trim::step(const WeightedPoint& from, const WeightedPoint& to) const {
  return {(to.at[0] - from.at[0]) / (domain_[0].to - domain_[0].from),
          (to.at[1] - from.at[1]) / (domain_[1].to - domain_[1].from)};
}

bool Trim::misses_domain(const BezierSegment& piece) const {
  const auto beside = [&](int axis) {
    return std::ranges::all_of(piece,
                               [&](const WeightedPoint& p) { return p.at[axis] < domain_[axis].from; }) ||
           std::ranges::all_of(piece, [&](const WeightedPoint& p) { return p.at[axis] > domain_[axis].to; });
  };
  return beside(0) || beside(1);
}

/// The furthest that a control point lies from the chord, and so a bound for the curve.
double Trim::distance_from_chord(const BezierSegment& piece) const {
  const auto [cx, cy] = step(piece.front(), piece.back());
  double most = 0;
  for (std::size_t k = 1; k + 1 < piece.size(); ++k) {
    const auto [x, y] = step(piece.front(), piece[k]);
    const double along = x * cx + y * cy;
    const double t = along > 0 ? std::min(along / (cx * cx + cy * cy), 1.0) : 0;
    most = std::max(most, (x - t * cx) * (x - t * cx) + (y - t * cy) * (y - t * cy));
  }
  return std::sqrt(most);
}

/// Subdivides until flat, and appends every vertex but the segment's first.
void Trim::flatten(const BezierSegment& piece, double tolerance, int depth, TrimLoop& corners) const {
  if (depth == kMaxSubdivisionDepth || distance_from_chord(piece) <= tolerance || misses_domain(piece)) {
    corners.push_back(piece.back().at);
    return;
  }
  BezierSegment left = piece;
  BezierSegment right = piece;
  for (std::size_t r = 1; r < piece.size(); ++r) {
    for (std::size_t k = 0; k + r < piece.size(); ++k) {
      right[k] = point_between(right[k], right[k + 1], 0.5);
    }
    left[r] = right[0];
  }
  flatten(left, tolerance, depth + 1, corners);
  flatten(right, tolerance, depth + 1, corners);
}

std::vector<TrimLoop> Trim::polygons(double tolerance) const {
  // Subdivision cannot reach a tolerance below the rounding error.
  for (const auto [from, to] : domain_) {
    const double rounding = std::numeric_limits<double>::epsilon() * std::max(std::abs(from), std::abs(to));
    tolerance = std::max({tolerance, 1e-10, 16 * rounding / (to - from)});
  }
  std::vector<TrimLoop> polygons;
  for (const std::vector<BezierSegment>& loop : loops_) {
    TrimLoop& corners = polygons.emplace_back();
    for (const BezierSegment& piece : loop) {
      corners.push_back(piece.front().at);
      flatten(piece, tolerance, 0, corners);
    }
    corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
    if (corners.size() > 1 && corners.back() == corners.front()) {
      corners.pop_back();
    }
  }
  return polygons;
}

}  // namespace taut::scheme
