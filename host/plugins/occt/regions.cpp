// The domain, as a flat face, is split along all the loops, and the even-odd rule picks among the parts.
#include "occt/regions.hpp"

#include <BOPAlgo_Splitter.hxx>
#include <BOPTools_AlgoTools3D.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepTools.hxx>
#include <BRepTools_WireExplorer.hxx>
#include <BRepTopAdaptor_FClass2d.hxx>
#include <BRep_Tool.hxx>
#include <IntTools_Context.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Wire.hxx>
#include <algorithm>
#include <cmath>
#include <gp_Pln.hxx>

#include "taut/error.hpp"

namespace taut::occt {
namespace {

class RegionSplitter {
 public:
  explicit RegionSplitter(const io::CadPiece& piece) : piece_(piece) {
    // Open CASCADE's tolerances are absolute, and scaling by a power of two loses nothing.
    for (int axis = 0; axis < 2; ++axis) {
      const ParameterRange own{piece.spline.from(axis), piece.spline.to(axis)};
      scale_[axis] = std::exp2(-std::round(std::log2(own.length())));
      domain_[axis] = {own.from * scale_[axis], own.to * scale_[axis]};
    }
  }

  [[nodiscard]] std::vector<Region> regions() const {
    BOPAlgo_Splitter splitter;
    splitter.AddArgument(
        BRepBuilderAPI_MakeFace(gp_Pln(), domain_[0].from, domain_[0].to, domain_[1].from, domain_[1].to));
    for (const CadLoop& loop : piece_.loops) {
      for (std::size_t k = 0; k < loop.size(); ++k) {
        add_curve(splitter, loop[k]);
        add_curve(splitter, line_between(loop[k].points.back(), loop[(k + 1) % loop.size()].points.front()));
      }
    }
    splitter.Perform();
    if (splitter.HasErrors()) {
      refuse();
    }
    std::vector<Region> regions;
    for (TopExp_Explorer each(splitter.Shape(), TopAbs_FACE); each.More(); each.Next()) {
      const TopoDS_Face face = TopoDS::Face(each.Current().Oriented(TopAbs_FORWARD));
      if (is_kept(face, splitter.Context())) {
        regions.push_back(region_of(face));
      }
    }
    return regions;
  }

 private:
  [[noreturn]] static void refuse() {
    throw Error("its trim cannot be made into faces; if a curve crosses itself, cut it in two there");
  }

  void add_curve(BOPAlgo_Splitter& splitter, CadSpline curve) const {
    if (curve.degree[0] == 1 && curve.count(0) > 2) {
      for (int k = 1; k < curve.count(0); ++k) {
        add_curve(splitter, line_between(curve.points[k - 1], curve.points[k]));
      }
      return;
    }
    for (CadPoint& point : curve.points) {
      point = {point[0] * scale_[0], point[1] * scale_[1], 0};
    }
    const gp_Pnt start = xyz_of(curve.points.front());
    const auto is_apart = [&](const CadPoint& point) {
      return start.Distance(xyz_of(point)) > 2 * Precision::Confusion();
    };
    if (std::ranges::any_of(curve.points, is_apart)) {
      splitter.AddTool(curve.count(0) == 2
                           ? BRepBuilderAPI_MakeEdge(start, gp_Pnt(xyz_of(curve.points.back()))).Edge()
                           : BRepBuilderAPI_MakeEdge(curve_of(curve)).Edge());
    }
  }

  [[nodiscard]] bool is_inside(const gp_Pnt2d& place) const {
    const double x = place.X() / scale_[0];
    const double y = place.Y() / scale_[1];
    bool inside = false;
    for (const auto& polygon : piece_.polygons) {
      for (std::size_t k = 0; k < polygon.size(); ++k) {
        const auto [x0, y0] = polygon[k];
        const auto [x1, y1] = polygon[(k + 1) % polygon.size()];
        inside = inside != ((y0 > y) != (y1 > y) && x0 + (y - y0) / (y1 - y0) * (x1 - x0) < x);
      }
    }
    return inside;
  }

  /// The even-odd rule must give one answer all over a face, or else the split has missed a crossing.
  [[nodiscard]] bool is_kept(const TopoDS_Face& face, const Handle(IntTools_Context) & context) const {
    constexpr int kProbes = 12;
    constexpr double kMargin = 1e-5;
    const BRepTopAdaptor_FClass2d classifier(face, Precision::Confusion());
    std::array<ParameterRange, 2> box;
    BRepTools::UVBounds(face, box[0].from, box[0].to, box[1].from, box[1].to);
    std::array<int, 2> votes{};
    for (int j = 0; j < kProbes; ++j) {
      for (int i = 0; i < kProbes; ++i) {
        const gp_Pnt2d place(box[0].from + box[0].length() * (i + 0.47) / kProbes,
                             box[1].from + box[1].length() * (j + 0.59) / kProbes);
        const bool inside = is_inside(place);
        const auto agrees = [&](const gp_Vec2d& step) { return is_inside(place.Translated(step)) == inside; };
        const std::array<gp_Vec2d, 4> steps{{{kMargin, 0}, {-kMargin, 0}, {0, kMargin}, {0, -kMargin}}};
        if (classifier.Perform(place) == TopAbs_IN && std::ranges::all_of(steps, agrees)) {
          ++votes[inside ? 1 : 0];
        }
      }
    }
    if (votes[0] > 0 && votes[1] > 0) {
      refuse();
    }
    if (votes[0] + votes[1] > 0) {
      return votes[1] > 0;
    }
    gp_Pnt point;
    gp_Pnt2d place;
    return BOPTools_AlgoTools3D::PointInFace(face, point, place, context) == 0 && is_inside(place);
  }

  [[nodiscard]] CadSpline curve_along(const TopoDS_Edge& edge) const {
    ParameterRange range;
    const Handle(Geom_Curve) curve = BRep_Tool::Curve(edge, range.from, range.to);
    std::optional<ConvertedCurve> exact = exact_curve(curve, range);
    if (!exact) {
      refuse();
    }
    CadSpline spline = std::move(exact->spline);
    if (edge.Orientation() == TopAbs_REVERSED) {
      reverse_x(spline);
    }
    if (spline.count(0) == 2) {
      // A vertex holds the corner as it was given, which a line's direction and length do not.
      spline = line_between(point_of(BRep_Tool::Pnt(TopExp::FirstVertex(edge, true)).XYZ()),
                            point_of(BRep_Tool::Pnt(TopExp::LastVertex(edge, true)).XYZ()));
    }
    for (CadPoint& point : spline.points) {
      point = {point[0] / scale_[0], point[1] / scale_[1], 0};
    }
    return spline;
  }

  [[nodiscard]] Region region_of(const TopoDS_Face& face) const {
    const TopoDS_Wire outer = BRepTools::OuterWire(face);
    Region region;
    for (TopExp_Explorer each(face, TopAbs_WIRE); each.More(); each.Next()) {
      CadLoop loop;
      for (BRepTools_WireExplorer edge(TopoDS::Wire(each.Current()), face); edge.More(); edge.Next()) {
        if (edge.Current().Orientation() != TopAbs_INTERNAL) {
          loop.push_back(curve_along(edge.Current()));
        }
      }
      if (!loop.empty()) {
        region.insert(each.Current().IsSame(outer) ? region.begin() : region.end(), std::move(loop));
      }
    }
    return region;
  }

  const io::CadPiece& piece_;
  std::array<double, 2> scale_{};
  std::array<ParameterRange, 2> domain_;
};

}  // namespace

std::vector<Region> regions_of(const io::CadPiece& piece) { return RegionSplitter(piece).regions(); }

}  // namespace taut::occt
