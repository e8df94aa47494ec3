// Open CASCADE's curves as NURBS, and back. A curve in a parameter plane is one in the plane z = 0.
#pragma once

#include <Geom_BSplineCurve.hxx>
#include <TColStd_Array1OfInteger.hxx>
#include <TColStd_Array1OfReal.hxx>
#include <functional>
#include <optional>

#include "io/spline/cad_library.hpp"

namespace taut::occt {

using io::CadLoop;
using io::CadPoint;
using io::CadSpline;

inline CadPoint point_of(const gp_XYZ& at) { return {at.X(), at.Y(), at.Z()}; }
inline gp_XYZ xyz_of(const CadPoint& at) { return {at[0], at[1], at[2]}; }

struct ParameterRange {
  double from = 0;
  double to = 0;

  [[nodiscard]] double length() const { return to - from; }
};

/// No NURBS follows a circle at constant speed. So an angle is cut into equal arcs, each a rational quadratic
/// whose parameter equals the angle at its ends and its middle. Hyperbolas are treated alike.
class ConicArcs {
 public:
  explicit ConicArcs(ParameterRange angles, bool hyperbolic = false);

  /// The NURBS's parameter at this angle.
  [[nodiscard]] double parameter(double angle) const;
  /// The conic about `centre`, which passes through `at(angle)`.
  [[nodiscard]] CadSpline spline(const gp_XYZ& centre, const std::function<gp_XYZ(double)>& at) const;

 private:
  [[nodiscard]] double angle(double arcs) const;

  ParameterRange angles_;
  bool hyperbolic_;
  int count_;
};

/// How a source's parameter becomes that of its NURBS: unchanged, or through arcs.
using Reparametrisation = std::optional<ConicArcs>;

inline double reparametrised(const Reparametrisation& reparametrisation, double parameter) {
  return reparametrisation ? reparametrisation->parameter(parameter) : parameter;
}

struct ConvertedCurve {
  CadSpline spline;
  Reparametrisation reparametrisation;
};

/// A clamped NURBS for this range of the curve, or nothing if no NURBS is exact.
std::optional<ConvertedCurve> exact_curve(const Handle(Geom_Curve) & curve, ParameterRange range);

/// Cubics that follow `at` to within 1, as `size` measures a difference. It is smooth between the breaks.
CadSpline fitted_curve(const std::function<gp_XYZ(double)>& at, const std::vector<double>& breaks,
                       const std::function<double(const gp_XYZ&)>& size);
/// The ends of the intervals on which a curve is C2.
std::vector<double> smooth_breaks(const Handle(Geom_Curve) & curve, ParameterRange range);

CadSpline line_between(const CadPoint& from, const CadPoint& to, ParameterRange range = {0, 1});
/// The same points, with x running the other way.
void reverse_x(CadSpline& spline);

/// Knots as Open CASCADE takes them.
struct DistinctKnots {
  explicit DistinctKnots(const std::vector<double>& knots);

  TColStd_Array1OfReal values;
  TColStd_Array1OfInteger counts;
};

Handle(Geom_BSplineCurve) curve_of(const CadSpline& spline);

}  // namespace taut::occt
