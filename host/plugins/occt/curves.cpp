#include "occt/curves.hpp"

#include <GeomAdaptor_Curve.hxx>
#include <GeomConvert.hxx>
#include <Geom_BezierCurve.hxx>
#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "taut/error.hpp"

namespace taut::occt {
namespace {

constexpr double kMostArcs = 1e5;

int count_arcs(ParameterRange angles) {
  const double quarters = std::ceil(angles.length() / (std::numbers::pi / 2) - 1e-3);
  if (!(quarters <= kMostArcs)) {
    throw Error("it winds round too many times");
  }
  return std::max(static_cast<int>(quarters), 1);
}

CadSpline segment_of(const Geom_BSplineCurve& whole, ParameterRange range) {
  const auto curve = Handle(Geom_BSplineCurve)::DownCast(whole.Copy());
  const ParameterRange own{curve->FirstParameter(), curve->LastParameter()};
  // A reader finds an edge's ends by projecting its vertices, which misses the curve's own by a little.
  const double slack = 1e-7 * range.length();
  const bool all = std::abs(range.from - own.from) <= slack && std::abs(range.to - own.to) <= slack;
  if (curve->IsPeriodic()) {
    curve->Segment(range.from, std::min(range.to, range.from + curve->Period()));
  } else if (!all ||
             std::min(curve->Multiplicity(1), curve->Multiplicity(curve->NbKnots())) <= curve->Degree()) {
    curve->Segment(std::max(range.from, own.from), std::min(range.to, own.to));
  }
  CadSpline spline{{curve->Degree(), 0}};
  spline.knots[0].assign(curve->KnotSequence().begin(), curve->KnotSequence().end());
  for (int k = 1; k <= curve->NbPoles(); ++k) {
    spline.points.push_back(point_of(curve->Pole(k).XYZ()));
    spline.weights.push_back(curve->Weight(k));
  }
  return spline;
}

class CubicFit {
 public:
  CubicFit(const std::function<gp_XYZ(double)>& at, const std::function<double(const gp_XYZ&)>& size,
           double start)
      : at_(at), size_(size), spline_{{3, 0}, {{std::vector(4, start), {}}}, {point_of(at(start))}} {}

  /// The cubic through the ends and the thirds, or one for each half if that strays.
  void extend(double from, double to, int depth = 0) {
    constexpr int kDeepest = 14;
    const auto at = [&](double share) { return at_(std::lerp(from, to, share)); };
    const gp_XYZ start = at(0);
    const gp_XYZ a = at(1.0 / 3) - start;
    const gp_XYZ b = at(2.0 / 3) - start;
    const gp_XYZ end = at(1) - start;
    const gp_XYZ second = 3 * a - 1.5 * b + end / 3;
    const gp_XYZ third = 3 * b - 1.5 * a - end * (5.0 / 6);
    const auto strays = [&](double t) {
      return size_(start + 3 * t * (1 - t) * ((1 - t) * second + t * third) + t * t * t * end - at(t)) > 1;
    };
    if (depth < kDeepest && std::ranges::any_of(std::array{0.13, 0.5, 0.87}, strays)) {
      extend(from, (from + to) / 2, depth + 1);
      extend((from + to) / 2, to, depth + 1);
      return;
    }
    spline_.points.insert(spline_.points.end(),
                          {point_of(start + second), point_of(start + third), point_of(at(1))});
    spline_.knots[0].insert(spline_.knots[0].end(), 3, to);
  }

  CadSpline finish() && {
    spline_.knots[0].push_back(spline_.knots[0].back());
    spline_.weights.assign(spline_.points.size(), 1);
    return std::move(spline_);
  }

 private:
  const std::function<gp_XYZ(double)>& at_;
  const std::function<double(const gp_XYZ&)>& size_;
  CadSpline spline_;
};

}  // namespace

ConicArcs::ConicArcs(ParameterRange angles, bool hyperbolic)
    : angles_(angles), hyperbolic_(hyperbolic), count_(count_arcs(angles)) {}

double ConicArcs::angle(double arcs) const { return std::lerp(angles_.from, angles_.to, arcs / count_); }

double ConicArcs::parameter(double at) const {
  const double width = angles_.length() / count_;
  const double middle = angle(std::clamp(std::floor((at - angles_.from) / width), 0.0, count_ - 1.0) + 0.5);
  const auto tangent = [this](double x) { return hyperbolic_ ? std::tanh(x) : std::tan(x); };
  return middle + width / 2 * tangent((at - middle) / 2) / tangent(width / 4);
}

CadSpline ConicArcs::spline(const gp_XYZ& centre, const std::function<gp_XYZ(double)>& at) const {
  const double half = angles_.length() / count_ / 2;
  const double weight = hyperbolic_ ? std::cosh(half) : std::cos(half);
  CadSpline spline{{2, 0}, {{std::vector(3, angles_.from), {}}}, {point_of(at(angles_.from))}, {1}};
  for (int k = 1; k <= count_; ++k) {
    spline.points.push_back(point_of(centre + (at(angle(k - 0.5)) - centre) / weight));
    spline.points.push_back(point_of(at(angle(k))));
    spline.weights.insert(spline.weights.end(), {weight, 1});
    spline.knots[0].insert(spline.knots[0].end(), k == count_ ? 3 : 2, angle(k));
  }
  return spline;
}

std::optional<ConvertedCurve> exact_curve(const Handle(Geom_Curve) & curve, ParameterRange range) {
  const GeomAdaptor_Curve kind(curve);
  const auto at = [&](double parameter) { return curve->Value(parameter).XYZ(); };
  const auto conic = [&](const gp_Pnt& centre, bool hyperbolic) {
    const ConicArcs arcs(range, hyperbolic);
    return ConvertedCurve{arcs.spline(centre.XYZ(), at), arcs};
  };
  const auto [from, to] = range;
  switch (kind.GetType()) {
    case GeomAbs_Line:
      return ConvertedCurve{line_between(point_of(at(from)), point_of(at(to)), range)};
    case GeomAbs_Circle:
      return conic(kind.Circle().Location(), false);
    case GeomAbs_Ellipse:
      return conic(kind.Ellipse().Location(), false);
    case GeomAbs_Hyperbola:
      return conic(kind.Hyperbola().Location(), true);
    case GeomAbs_Parabola:
      return ConvertedCurve{{{2, 0},
                             {{{from, from, from, to, to, to}, {}}},
                             {point_of(at(from)), point_of(2 * at((from + to) / 2) - (at(from) + at(to)) / 2),
                              point_of(at(to))},
                             {1, 1, 1}}};
    case GeomAbs_BezierCurve:
      return ConvertedCurve{segment_of(*GeomConvert::CurveToBSplineCurve(kind.Bezier()), range)};
    case GeomAbs_BSplineCurve:
      return ConvertedCurve{segment_of(*kind.BSpline(), range)};
    default:
      return std::nullopt;
  }
}

CadSpline fitted_curve(const std::function<gp_XYZ(double)>& at, const std::vector<double>& breaks,
                       const std::function<double(const gp_XYZ&)>& size) {
  CubicFit fit(at, size, breaks.front());
  for (std::size_t k = 1; k < breaks.size(); ++k) {
    fit.extend(breaks[k - 1], breaks[k]);
  }
  return std::move(fit).finish();
}

std::vector<double> smooth_breaks(const Handle(Geom_Curve) & curve, ParameterRange range) {
  const GeomAdaptor_Curve segment(curve, range.from, range.to);
  TColStd_Array1OfReal inner(1, segment.NbIntervals(GeomAbs_C2) + 1);
  segment.Intervals(inner, GeomAbs_C2);
  std::vector<double> breaks{range.from};
  for (const double at : inner) {
    if (std::min(at - breaks.back(), range.to - at) > 1e-9 * range.length()) {
      breaks.push_back(at);
    }
  }
  breaks.push_back(range.to);
  return breaks;
}

CadSpline line_between(const CadPoint& from, const CadPoint& to, ParameterRange range) {
  return {{1, 0}, {{{range.from, range.from, range.to, range.to}, {}}}, {from, to}, {1, 1}};
}

void reverse_x(CadSpline& spline) {
  const double ends = spline.from(0) + spline.to(0);
  std::ranges::reverse(spline.knots[0]);
  std::ranges::for_each(spline.knots[0], [ends](double& knot) { knot = ends - knot; });
  for (std::ptrdiff_t row = 0; row < std::ssize(spline.points); row += spline.count(0)) {
    std::reverse(spline.points.begin() + row, spline.points.begin() + row + spline.count(0));
    std::reverse(spline.weights.begin() + row, spline.weights.begin() + row + spline.count(0));
  }
}

DistinctKnots::DistinctKnots(const std::vector<double>& knots)
    : values(1, static_cast<int>(knots.size())), counts(1, static_cast<int>(knots.size())) {
  const double rounding =
      64 * std::numeric_limits<double>::epsilon() * std::max(std::abs(knots.front()), std::abs(knots.back()));
  int last = 0;
  for (const double knot : knots) {
    if (last == 0 || knot - values(last) > rounding) {
      values(++last) = knot;
      counts(last) = 0;
    }
    ++counts(last);
  }
  values.Resize(1, last, true);
  counts.Resize(1, last, true);
}

Handle(Geom_BSplineCurve) curve_of(const CadSpline& spline) {
  TColgp_Array1OfPnt points(1, spline.count(0));
  std::ranges::transform(spline.points, &points(1), xyz_of);
  const DistinctKnots knots(spline.knots[0]);
  return new Geom_BSplineCurve(points, TColStd_Array1OfReal(spline.weights[0], 1, spline.count(0)),
                               knots.values, knots.counts, spline.degree[0]);
}

}  // namespace taut::occt
