#include "occt/shape_export.hpp"

#include <fmt/format.h>

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepLib.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <Geom2d_Curve.hxx>
#include <GeomAPI.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Wire.hxx>
#include <algorithm>
#include <cmath>
#include <gp_Pln.hxx>

#include "occt/child_process.hpp"
#include "occt/regions.hpp"
#include "occt/surfaces.hpp"
#include "taut/error.hpp"

namespace taut::occt {
namespace {

/// The writers have room for two digits of exponent.
void fit_exponents(CadSpline& spline) {
  const auto fit = [](double& number) {
    if (std::abs(number) >= 1e99) {
      throw Error(fmt::format("it holds the number {:g}, and the limit is 1e99", number));
    }
    number = std::abs(number) < 1e-99 ? 0 : number;
  };
  std::ranges::for_each(spline.points, [&](CadPoint& point) { std::ranges::for_each(point, fit); });
  std::ranges::for_each(spline.knots, [&](std::vector<double>& knots) { std::ranges::for_each(knots, fit); });
  std::ranges::for_each(spline.weights, fit);
}

class FaceMaker {
 public:
  explicit FaceMaker(const CadSpline& spline) : surface_(surface_of(spline)) {
    Bnd_Box box;
    std::ranges::for_each(spline.points, [&](const CadPoint& point) { box.Add(gp_Pnt(xyz_of(point))); });
    tolerance_ = std::max(Precision::Confusion(), 1e-7 * std::sqrt(box.SquareExtent()));
  }

  [[nodiscard]] TopoDS_Face whole() const {
    return BRepBuilderAPI_MakeFace(surface_, Precision::Confusion());
  }

  [[nodiscard]] TopoDS_Face trimmed(const Region& region) const {
    TopoDS_Face face;
    builder_.MakeFace(face, surface_, Precision::Confusion());
    for (const CadLoop& loop : region) {
      builder_.Add(face, wire_of(loop, face));
    }
    // Both formats want each edge in space as well, where it can only be fitted.
    constexpr int kDegree = 9;
    constexpr int kMostSpans = 2000;
    for (TopExp_Explorer each(face, TopAbs_EDGE); each.More(); each.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(each.Current());
      if (!BRep_Tool::Degenerated(edge) &&
          !BRepLib::BuildCurve3d(edge, tolerance_, GeomAbs_C1, kDegree, kMostSpans)) {
        throw Error("no curve in space can be fitted to its trim");
      }
    }
    BRepLib::UpdateTolerances(face);
    return face;
  }

 private:
  [[nodiscard]] gp_Pnt at(const CadPoint& place) const { return surface_->Value(place[0], place[1]); }

  /// As at a pole.
  [[nodiscard]] bool is_collapsed(const CadSpline& curve) const {
    const Handle(Geom_Curve) path = curve_of(curve);
    return std::ranges::all_of(std::array{0.23, 0.5, 0.81, 1.0}, [&](double share) {
      const gp_Pnt place = path->Value(std::lerp(curve.from(0), curve.to(0), share));
      return at(point_of(place.XYZ())).Distance(at(curve.points.front())) <= tolerance_;
    });
  }

  [[nodiscard]] TopoDS_Wire wire_of(CadLoop loop, const TopoDS_Face& face) const {
    // A collapsed edge ends on the vertex that it starts from, so the last edge must not be one.
    const auto real =
        std::ranges::find_if_not(loop, [this](const CadSpline& curve) { return is_collapsed(curve); });
    if (real != loop.end() && is_collapsed(loop.back())) {
      std::rotate(loop.begin(), real + 1, loop.end());
    }
    const auto vertex_at = [this](const CadPoint& place) {
      TopoDS_Vertex vertex;
      builder_.MakeVertex(vertex, at(place), tolerance_);
      return vertex;
    };
    TopoDS_Wire wire;
    builder_.MakeWire(wire);
    const TopoDS_Vertex first = vertex_at(loop.front().points.front());
    TopoDS_Vertex from = first;
    for (CadSpline& curve : loop) {
      fit_exponents(curve);
      const bool collapsed = is_collapsed(curve);
      const TopoDS_Vertex to = &curve == &loop.back() ? first
                               : collapsed            ? from
                                                      : vertex_at(curve.points.back());
      builder_.UpdateVertex(to, 1.01 * BRep_Tool::Pnt(to).Distance(at(curve.points.back())) + tolerance_);
      builder_.UpdateVertex(from,
                            1.01 * BRep_Tool::Pnt(from).Distance(at(curve.points.front())) + tolerance_);
      TopoDS_Edge edge;
      builder_.MakeEdge(edge);
      builder_.UpdateEdge(edge, GeomAPI::To2d(curve_of(curve), gp_Pln()), face, tolerance_);
      builder_.Range(edge, curve.from(0), curve.to(0));
      builder_.Degenerated(edge, collapsed);
      builder_.Add(edge, from.Oriented(TopAbs_FORWARD));
      builder_.Add(edge, to.Oriented(TopAbs_REVERSED));
      builder_.Add(wire, edge);
      from = to;
    }
    wire.Closed(true);
    return wire;
  }

  BRep_Builder builder_;
  Handle(Geom_Surface) surface_;
  double tolerance_;
};

void add_shapes(io::CadPiece piece, std::vector<NamedShape>& shapes) {
  fit_exponents(piece.spline);
  if (piece.spline.is_curve()) {
    shapes.push_back({piece.name, BRepBuilderAPI_MakeEdge(curve_of(piece.spline))});
    return;
  }
  const FaceMaker maker(piece.spline);
  if (piece.loops.empty()) {
    shapes.push_back({piece.name, maker.whole()});
    return;
  }
  for (const Region& region : regions_of(piece)) {
    shapes.push_back({piece.name, maker.trimmed(region)});
  }
}

}  // namespace

std::vector<NamedShape> shapes_of(const io::CadModel& model) {
  // Open CASCADE takes about a kilobyte for each, and IGES numbers its lines with seven digits.
  constexpr std::size_t kMostPoints = 2'000'000;
  std::size_t points = 0;
  std::ranges::for_each(model.pieces,
                        [&](const io::CadPiece& piece) { points += piece.spline.points.size(); });
  if (points > kMostPoints) {
    throw Error(fmt::format("it has {} control points, and the limit is {}; use a smaller grid", points,
                            kMostPoints));
  }
  std::vector<NamedShape> shapes;
  for (std::size_t k = 0; k < model.pieces.size(); ++k) {
    if (const std::string failure = failure_of([&] { add_shapes(model.pieces[k], shapes); });
        !failure.empty()) {
      throw Error(fmt::format("surface {}: {}", k, failure));
    }
  }
  if (shapes.empty()) {
    throw Error("the trims keep nothing");
  }
  return shapes;
}

UnitCode code_of_unit(double metres) {
  constexpr UnitCode kCodes[] = {
      {0.0254, 1, "INCH"}, {1e-3, 2, "MM"},     {0.3048, 4, "FT"}, {1609.344, 5, "MI"}, {1, 6, "M"},
      {1e3, 7, "KM"},      {2.54e-5, 8, "MIL"}, {1e-6, 9, "UM"},   {1e-2, 10, "CM"},    {2.54e-8, 11, "UIN"}};
  const auto* code = std::ranges::find(kCodes, metres, &UnitCode::metres);
  if (code == std::end(kCodes)) {
    throw Error(fmt::format("it cannot state a unit of {:g} m", metres));
  }
  return *code;
}

}  // namespace taut::occt
