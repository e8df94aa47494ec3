// Each of CAD's exact surfaces is a B-spline, or a curve that is swept along a line or round one.
#include "occt/surfaces.hpp"

#include <fmt/format.h>

#include <Bnd_Box.hxx>
#include <GeomConvert.hxx>
#include <GeomConvert_ApproxSurface.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Precision.hxx>
#include <ShapeAlgo.hxx>
#include <ShapeAlgo_AlgoContainer.hxx>
#include <algorithm>
#include <cmath>
#include <map>

#include "taut/error.hpp"

namespace taut::occt {
namespace {

using UvBox = std::array<ParameterRange, 2>;

// As shares of a face's size.
constexpr double kFitTolerance = 1e-7;
constexpr double kWorstFit = 1e-3;

UvBox bounds_of(const Geom_Surface& surface) {
  UvBox bounds;
  surface.Bounds(bounds[0].from, bounds[0].to, bounds[1].from, bounds[1].to);
  return bounds;
}

bool is_periodic(const Geom_Surface& surface, int axis) {
  return axis == 0 ? surface.IsUPeriodic() : surface.IsVPeriodic();
}

bool overruns(ParameterRange part, ParameterRange period) {
  return std::max(period.from - part.from, part.to - period.to) > 1e-6 * period.length();
}

class ClosedSurfaces final : public ShapeAlgo_AlgoContainer {
 public:
  Handle(Geom_Surface) ConvertToPeriodic(const Handle(Geom_Surface) & surface) const override {
    const auto given = Handle(Geom_Surface)::DownCast(surface->Copy());
    Handle(Geom_Surface) periodic = ShapeAlgo_AlgoContainer::ConvertToPeriodic(surface);
    if (periodic) {
      given_.emplace(periodic, given);
    }
    return periodic;
  }

  [[nodiscard]] Handle(Geom_Surface) as_given(const Handle(Geom_Surface) & surface, const UvBox& part) const {
    const auto found = given_.find(surface);
    if (found == given_.end()) {
      return surface;
    }
    const UvBox bounds = bounds_of(*found->second);
    // The reader may have moved it since.
    const auto is_same = [&](double share) {
      const double u = std::lerp(bounds[0].from, bounds[0].to, share);
      const double v = std::lerp(bounds[1].from, bounds[1].to, share);
      return surface->Value(u, v).IsEqual(found->second->Value(u, v), Precision::Confusion());
    };
    const bool crosses = overruns(part[0], bounds[0]) || overruns(part[1], bounds[1]);
    return !crosses && std::ranges::all_of(std::array{0.3, 0.5, 0.6}, is_same) ? found->second : surface;
  }

 private:
  mutable std::map<Handle(Geom_Surface), Handle(Geom_Surface)> given_;
};

ConvertedSurface from_bspline(const Geom_BSplineSurface& whole, const UvBox& part) {
  const auto surface = Handle(Geom_BSplineSurface)::DownCast(whole.Copy());
  if (whole.IsUPeriodic() || whole.IsVPeriodic()) {
    UvBox kept = bounds_of(whole);
    for (int axis = 0; axis < 2; ++axis) {
      if (is_periodic(whole, axis) && overruns(part[axis], kept[axis])) {
        kept[axis] = {part[axis].from, std::min(part[axis].to, part[axis].from + kept[axis].length())};
      }
    }
    surface->Segment(kept[0].from, kept[0].to, kept[1].from, kept[1].to);
    surface->SetUNotPeriodic();
    surface->SetVNotPeriodic();
  }
  CadSpline spline{{surface->UDegree(), surface->VDegree()}};
  spline.knots[0].assign(surface->UKnotSequence().begin(), surface->UKnotSequence().end());
  spline.knots[1].assign(surface->VKnotSequence().begin(), surface->VKnotSequence().end());
  for (int j = 1; j <= surface->NbVPoles(); ++j) {
    for (int i = 1; i <= surface->NbUPoles(); ++i) {
      spline.points.push_back(point_of(surface->Pole(i, j).XYZ()));
      spline.weights.push_back(surface->Weight(i, j));
    }
  }
  return {std::move(spline)};
}

std::optional<ConvertedSurface> extruded(const Handle(Geom_Curve) & curve, const gp_Dir& direction,
                                         const UvBox& part) {
  const std::optional<ConvertedCurve> profile = exact_curve(curve, part[0]);
  if (!profile) {
    return std::nullopt;
  }
  const CadSpline& row = profile->spline;
  const auto [from, to] = part[1];
  CadSpline spline{{row.degree[0], 1}, {row.knots[0], {from, from, to, to}}};
  for (const double distance : {from, to}) {
    for (const CadPoint& point : row.points) {
      spline.points.push_back(point_of(xyz_of(point) + distance * direction.XYZ()));
    }
    spline.weights.insert(spline.weights.end(), row.weights.begin(), row.weights.end());
  }
  return ConvertedSurface{std::move(spline), {profile->reparametrisation, {}}};
}

std::optional<ConvertedSurface> revolved(const Handle(Geom_Curve) & curve, const gp_Ax1& axis,
                                         const UvBox& part) {
  const std::optional<ConvertedCurve> profile = exact_curve(curve, part[1]);
  if (!profile) {
    return std::nullopt;
  }
  const CadSpline& column = profile->spline;
  const ConicArcs arcs(part[0]);
  const gp_XYZ along = axis.Direction().XYZ();
  CadSpline spline{{2, column.degree[0]}, {{{}, column.knots[0]}}};
  for (std::size_t j = 0; j < column.points.size(); ++j) {
    const gp_XYZ point = xyz_of(column.points[j]);
    const gp_XYZ centre = axis.Location().XYZ() + (point - axis.Location().XYZ()).Dot(along) * along;
    // A point that the reader cannot tell from the axis is a pole, whose row must collapse exactly.
    const gp_XYZ arm = (point - centre).Modulus() > Precision::Confusion() ? point - centre : gp_XYZ();
    const CadSpline row = arcs.spline(centre, [&](double angle) {
      return centre + std::cos(angle) * arm + std::sin(angle) * along.Crossed(arm);
    });
    spline.knots[0] = row.knots[0];
    spline.points.insert(spline.points.end(), row.points.begin(), row.points.end());
    for (const double weight : row.weights) {
      spline.weights.push_back(weight * column.weights[j]);
    }
  }
  return ConvertedSurface{std::move(spline), {arcs, profile->reparametrisation}};
}

Handle(Geom_Surface) unbounded(const Handle(Geom_Surface) & surface) {
  const auto bounded = Handle(Geom_RectangularTrimmedSurface)::DownCast(surface);
  return bounded ? unbounded(bounded->BasisSurface()) : surface;
}

std::optional<ConvertedSurface> exact_surface(const Handle(Geom_Surface) & surface, const UvBox& part) {
  if (const auto bspline = Handle(Geom_BSplineSurface)::DownCast(surface)) {
    return from_bspline(*bspline, part);
  }
  if (surface->IsKind(STANDARD_TYPE(Geom_BezierSurface))) {
    return from_bspline(*GeomConvert::SurfaceToBSplineSurface(surface), part);
  }
  if (const auto plane = Handle(Geom_Plane)::DownCast(surface)) {
    return extruded(plane->VIso(0), plane->Position().YDirection(), part);
  }
  if (const auto round = Handle(Geom_ElementarySurface)::DownCast(surface)) {
    // The frame may be left-handed.
    const gp_Ax3& frame = round->Position();
    return revolved(round->UIso(0), {frame.Location(), frame.XDirection().Crossed(frame.YDirection())}, part);
  }
  if (const auto swept = Handle(Geom_SurfaceOfLinearExtrusion)::DownCast(surface)) {
    return extruded(swept->BasisCurve(), swept->Direction(), part);
  }
  if (const auto swept = Handle(Geom_SurfaceOfRevolution)::DownCast(surface)) {
    return revolved(swept->BasisCurve(), swept->Axis(), part);
  }
  if (const auto offset = Handle(Geom_OffsetSurface)::DownCast(surface); offset && offset->Surface()) {
    return exact_surface(unbounded(offset->Surface()), part);
  }
  return std::nullopt;
}

template <class Take>
void for_each_probe(const UvBox& part, Take take) {
  constexpr int kProbes = 23;
  for (int j = 0; j < kProbes; ++j) {
    for (int i = 0; i < kProbes; ++i) {
      take(part[0].from + part[0].length() * (i + 0.5) / kProbes,
           part[1].from + part[1].length() * (j + 0.5) / kProbes);
    }
  }
}

ConvertedSurface fitted_surface(const Handle(Geom_Surface) & surface, const UvBox& part) {
  Bnd_Box box;
  for_each_probe(part, [&](double u, double v) { box.Add(surface->Value(u, v)); });
  const double size = std::sqrt(box.SquareExtent());
  constexpr int kDegree = 9;
  constexpr int kMostPatches = 1000;
  // The fit keeps the surface's parameters.
  const GeomConvert_ApproxSurface fit(Handle(Geom_Surface)(new Geom_RectangularTrimmedSurface(
                                          surface, part[0].from, part[0].to, part[1].from, part[1].to)),
                                      kFitTolerance * size, GeomAbs_C1, GeomAbs_C1, kDegree, kDegree,
                                      kMostPatches, 1);
  if (!fit.HasResult()) {
    throw Error("it has no exact NURBS form, and none can be fitted");
  }
  // A periodic surface has had its range moved into the first period.
  ConvertedSurface converted = from_bspline(*fit.Surface(), part);
  for (int axis = 0; axis < 2; ++axis) {
    const double shift = part[axis].from - converted.spline.from(axis);
    std::ranges::for_each(converted.spline.knots[axis], [shift](double& knot) { knot += shift; });
  }
  const Handle(Geom_Surface) fitted = surface_of(converted.spline);
  double fit_error = fit.MaxError();
  for_each_probe(part, [&](double u, double v) {
    fit_error = std::max(fit_error, fitted->Value(u, v).Distance(surface->Value(u, v)));
  });
  if (!(fit_error <= kWorstFit * size)) {
    throw Error(fmt::format("it has no exact NURBS form, and the best fit is {:.2g} away", fit_error));
  }
  converted.fit_error = fit_error;
  return converted;
}

}  // namespace

void remember_closed_surfaces() { ShapeAlgo::SetAlgoContainer(new ClosedSurfaces()); }

ConvertedSurface convert_surface(Handle(Geom_Surface) surface, UvBox part) {
  surface = unbounded(surface);
  if (const auto* closed = dynamic_cast<const ClosedSurfaces*>(ShapeAlgo::AlgoContainer().get())) {
    surface = closed->as_given(surface, part);
  }
  const UvBox bounds = bounds_of(*surface);
  for (int axis = 0; axis < 2; ++axis) {
    if (!is_periodic(*surface, axis)) {
      part[axis] = {std::max(part[axis].from, bounds[axis].from), std::min(part[axis].to, bounds[axis].to)};
    }
    if (Precision::IsInfinite(part[axis].length())) {
      throw Error("it has no bounds");
    }
    if (!(part[axis].length() > 0)) {
      throw Error("its boundary encloses nothing");
    }
  }
  std::optional<ConvertedSurface> exact = exact_surface(surface, part);
  return exact ? *std::move(exact) : fitted_surface(surface, part);
}

Handle(Geom_BSplineSurface) surface_of(const CadSpline& spline) {
  TColgp_Array2OfPnt points(1, spline.count(0), 1, spline.count(1));
  TColStd_Array2OfReal weights(1, spline.count(0), 1, spline.count(1));
  for (int k = 0; k < std::ssize(spline.points); ++k) {
    points(1 + k % spline.count(0), 1 + k / spline.count(0)) = xyz_of(spline.points[k]);
    weights(1 + k % spline.count(0), 1 + k / spline.count(0)) = spline.weights[k];
  }
  const DistinctKnots x(spline.knots[0]);
  const DistinctKnots y(spline.knots[1]);
  return new Geom_BSplineSurface(points, weights, x.values, y.values, x.counts, y.counts, spline.degree[0],
                                 spline.degree[1]);
}

}  // namespace taut::occt
