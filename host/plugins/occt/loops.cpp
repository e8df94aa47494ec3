#include "occt/loops.hpp"

#include <BRep_Tool.hxx>
#include <BndLib_Add3dCurve.hxx>
#include <Bnd_Box.hxx>
#include <Geom2d_Curve.hxx>
#include <GeomAPI.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <algorithm>
#include <cmath>
#include <deque>
#include <gp_Pln.hxx>

#include "taut/error.hpp"

namespace taut::occt {
namespace {

// As shares of the domain's sides.
constexpr double kLoopTolerance = 1e-7;  ///< Of a curve that must be fitted.
constexpr double kWidestWeld = 1e-4;
constexpr double kFurthestOutside = 0.05;

/// A CAD model's trim curves meet each other, and follow the domain's border, only to within a tolerance.
/// This makes them do so exactly, so that no sliver of samples is lost between them.
class LoopHealer {
 public:
  LoopHealer(const CadSpline& spline, double tolerance)
      : surface_(surface_of(spline)),
        domain_{{{spline.from(0), spline.to(0)}, {spline.from(1), spline.to(1)}}},
        tolerance_(tolerance) {
    surface_->Resolution(tolerance, reach_[0], reach_[1]);
    for (int axis = 0; axis < 2; ++axis) {
      const double side = domain_[axis].length();
      reach_[axis] = std::clamp(reach_[axis], 10 * kLoopTolerance * side, kWidestWeld * side);
    }
  }

  /// The size of a step, as a share of the domain's sides.
  [[nodiscard]] double size(const gp_XYZ& step) const {
    return std::max(std::abs(step.X()) / domain_[0].length(), std::abs(step.Y()) / domain_[1].length());
  }

  /// Puts a curve that runs along the border on it.
  void snap(CadSpline& curve) const {
    for (int axis = 0; axis < 2; ++axis) {
      for (const double border : {domain_[axis].from, domain_[axis].to}) {
        const auto is_near = [&](const CadPoint& point) {
          return std::abs(point[axis] - border) <= reach_[axis];
        };
        if (std::ranges::all_of(curve.points, is_near)) {
          std::ranges::for_each(curve.points, [&](CadPoint& point) { point[axis] = border; });
        }
      }
    }
  }

  /// Each curve is followed by the one that starts nearest to its end, whatever the file's order.
  void chain(std::deque<CadSpline> curves, std::vector<CadLoop>& loops) const {
    while (!curves.empty()) {
      CadLoop& loop = loops.emplace_back();
      for (auto next = curves.begin(); next != curves.end();) {
        loop.push_back(std::move(*next));
        curves.erase(next);
        const auto gap = [&](const CadSpline& curve) {
          return size(xyz_of(curve.points.front()) - xyz_of(loop.back().points.back()));
        };
        next = std::ranges::min_element(curves, {}, gap);
        if (next != curves.end() && gap(*next) > kWidestWeld && gap(loop.front()) < gap(*next)) {
          break;
        }
      }
      close(loop);
    }
  }

  /// Whether the loop keeps to the border, and goes round the domain.
  [[nodiscard]] bool is_border(const CadLoop& loop) const {
    double area = 0;
    for (const CadSpline& curve : loop) {
      const CadPoint& from = curve.points.front();
      const auto keeps_to = [&](int axis) {
        return is_on_border(from, axis) &&
               std::ranges::all_of(curve.points, [&](const CadPoint& at) { return at[axis] == from[axis]; });
      };
      if (!keeps_to(0) && !keeps_to(1)) {
        return false;
      }
      area += (from[0] - domain_[0].from) * (curve.points.back()[1] - from[1]);
    }
    return std::abs(area) > domain_[0].length() * domain_[1].length() / 2;
  }

  void require_inside(const CadPoint& point) const {
    if (!(size(xyz_of(point) - xyz_of(clamped(point))) <= kFurthestOutside)) {
      throw Error("its boundary leaves its surface");
    }
  }

 private:
  [[nodiscard]] bool is_on_border(const CadPoint& point, int axis) const {
    return point[axis] == domain_[axis].from || point[axis] == domain_[axis].to;
  }

  [[nodiscard]] CadPoint clamped(const CadPoint& point) const {
    return {std::clamp(point[0], domain_[0].from, domain_[0].to),
            std::clamp(point[1], domain_[1].from, domain_[1].to), 0};
  }

  void close(CadLoop& loop) const {
    for (std::size_t k = 0; k < loop.size(); ++k) {
      CadPoint& end = loop[k].points.back();
      CadPoint& start = loop[(k + 1) % loop.size()].points.front();
      if (size(xyz_of(end) - xyz_of(start)) > kWidestWeld) {
        require_short(end, start);
        CadSpline bridge = line_between(end, start);
        snap(bridge);
        loop.insert(loop.begin() + static_cast<std::ptrdiff_t>(k--) + 1, std::move(bridge));
        continue;
      }
      for (int axis = 0; axis < 2; ++axis) {
        end[axis] = start[axis] = is_on_border(end, axis) ? end[axis] : start[axis];
      }
    }
  }

  /// A gap may be wide in the parameters, as at a pole, but not in space.
  void require_short(const CadPoint& from, const CadPoint& to) const {
    const auto at = [this](const gp_XYZ& place) {
      const CadPoint inside = clamped(point_of(place));
      return surface_->Value(inside[0], inside[1]);
    };
    const gp_XYZ step = xyz_of(to) - xyz_of(from);
    const double length = at(xyz_of(from)).Distance(at(xyz_of(from) + step / 2));
    if (size(step) > 100 * kWidestWeld && length > 10 * tolerance_) {
      throw Error("its boundary does not close");
    }
  }

  Handle(Geom_BSplineSurface) surface_;
  std::array<ParameterRange, 2> domain_;
  double tolerance_;
  std::array<double, 2> reach_{};  ///< The tolerance, in each parameter.
};

/// An edge's curve in the parameters of the NURBS. It is exact unless an axis was reparametrised and the
/// curve is not parallel to an axis.
CadSpline curve_on(const ConvertedSurface& converted, const LoopHealer& healer,
                   const Handle(Geom_Curve) & curve, ParameterRange range) {
  const auto to_nurbs_parameters = [&](const CadPoint& at) {
    return CadPoint{reparametrised(converted.reparametrisations[0], at[0]),
                    reparametrised(converted.reparametrisations[1], at[1]), 0};
  };
  if (std::optional<ConvertedCurve> exact = exact_curve(curve, range)) {
    const std::vector<CadPoint>& points = exact->spline.points;
    if (!converted.reparametrisations[0] && !converted.reparametrisations[1]) {
      return std::move(exact->spline);
    }
    const auto holds = [&](int axis) {
      const double slack = kLoopTolerance * (converted.spline.to(axis) - converted.spline.from(axis));
      return std::ranges::all_of(
          points, [&](const CadPoint& at) { return std::abs(at[axis] - points[0][axis]) <= slack; });
    };
    if (holds(0) || holds(1)) {
      return line_between(to_nurbs_parameters(points.front()), to_nurbs_parameters(points.back()));
    }
  }
  return fitted_curve([&](double t) { return xyz_of(to_nurbs_parameters(point_of(curve->Value(t).XYZ()))); },
                      smooth_breaks(curve, range),
                      [&](const gp_XYZ& step) { return healer.size(step) / kLoopTolerance; });
}

/// The reader checks other edges against their curves in space, but a collapsed one has none.
void require_collapsed(const TopoDS_Face& face, const Geom2d_Curve& curve, ParameterRange range) {
  Bnd_Box corners;
  for (TopExp_Explorer each(face, TopAbs_VERTEX); each.More(); each.Next()) {
    corners.Add(BRep_Tool::Pnt(TopoDS::Vertex(each.Current())));
  }
  const auto at = [&, surface = BRep_Tool::Surface(face)](double share) {
    const gp_Pnt2d place = curve.Value(std::lerp(range.from, range.to, share));
    return surface->Value(place.X(), place.Y());
  };
  if (corners.SquareExtent() > 0 && at(0).SquareDistance(at(0.5)) > corners.SquareExtent()) {
    throw Error("an edge that should be a point is longer than the face");
  }
}

}  // namespace

FaceBoundary::FaceBoundary(const TopoDS_Face& face)
    : tolerance_(BRep_Tool::MaxTolerance(face, TopAbs_VERTEX)) {
  TopLoc_Location placement;
  surface_ = BRep_Tool::Surface(face, placement);
  const TopoDS_Face forward = TopoDS::Face(face.Oriented(TopAbs_FORWARD));
  for (TopExp_Explorer wire(forward, TopAbs_WIRE); wire.More(); wire.Next()) {
    std::vector<BoundaryEdge> edges;
    for (TopExp_Explorer each(wire.Current(), TopAbs_EDGE); each.More(); each.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(each.Current());
      if (edge.Orientation() != TopAbs_FORWARD && edge.Orientation() != TopAbs_REVERSED) {
        continue;  // It has the face on both sides.
      }
      ParameterRange range;
      const Handle(Geom2d_Curve) curve = BRep_Tool::CurveOnSurface(edge, forward, range.from, range.to);
      if (!curve) {
        throw Error("one of its edges does not lie on it");
      }
      if (BRep_Tool::Degenerated(edge)) {
        require_collapsed(forward, *curve, range);
      }
      if (range.length() > Precision::PConfusion()) {
        edges.push_back({GeomAPI::To3d(curve, gp_Pln()), range, edge.Orientation() == TopAbs_REVERSED});
      }
    }
    if (!edges.empty()) {
      wires_.push_back(std::move(edges));
    }
  }
}

std::array<ParameterRange, 2> FaceBoundary::box() const {
  std::array<ParameterRange, 2> box;
  if (wires_.empty()) {
    surface_->Bounds(box[0].from, box[0].to, box[1].from, box[1].to);
    return box;
  }
  Bnd_Box around;
  for (const std::vector<BoundaryEdge>& wire : wires_) {
    for (const auto& [curve, range, reversed] : wire) {
      BndLib_Add3dCurve::AddOptimal(GeomAdaptor_Curve(curve), range.from, range.to, 0, around);
    }
  }
  around.SetGap(0);
  double unused = 0;
  around.Get(box[0].from, box[1].from, unused, box[0].to, box[1].to, unused);
  return box;
}

std::vector<CadLoop> FaceBoundary::loops(const ConvertedSurface& converted) const {
  const LoopHealer healer(converted.spline, tolerance_);
  std::vector<CadLoop> loops;
  for (const std::vector<BoundaryEdge>& wire : wires_) {
    std::deque<CadSpline> curves;
    for (const BoundaryEdge& edge : wire) {
      CadSpline& curve = curves.emplace_back(curve_on(converted, healer, edge.curve, edge.range));
      if (edge.reversed) {
        reverse_x(curve);
      }
      healer.require_inside(curve.points.front());
      healer.snap(curve);
    }
    healer.chain(std::move(curves), loops);
  }
  if (loops.size() == 1 && healer.is_border(loops[0])) {
    loops.clear();
  }
  return loops;
}

}  // namespace taut::occt
