// Faces as taut reads them, against Open CASCADE's own points, normals and areas.
#include <gtest/gtest.h>

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepGProp.hxx>
#include <BRepGProp_Face.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <BRepPrimAPI_MakeTorus.hxx>
#include <BRepTopAdaptor_FClass2d.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <GeomConvert.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Hyperbola.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_Parabola.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <IGESControl_Reader.hxx>
#include <IGESControl_Writer.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <STEPControl_Writer.hxx>
#include <ShapeAnalysis_Surface.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <climits>
#include <cmath>

#include "io/folder.hpp"
#include "taut/nurbs.hpp"
#include "taut/trim.hpp"

namespace taut::test {
namespace {

namespace fs = std::filesystem;

bool is_step(const fs::path& path) { return path.extension().string().starts_with(".s"); }

/// As Open CASCADE reads it, in millimetres.
TopoDS_Shape shape_in(const fs::path& path, const fs::path& scratch) {
  // Open CASCADE misreads pyGeo's IGES, whose commas stray into column 65.
  std::ifstream original(path);
  std::ofstream copy(scratch / "copy");
  for (std::string line; std::getline(original, line); copy << line << std::endl) {
    if (!is_step(path) && line.size() > 72 && line[72] == 'P' && line[64] == ',') {
      line.insert(65, " ").erase(0, 1);
    }
  }
  Message::DefaultMessenger()->ChangePrinters().Clear();
  STEPControl_Reader step;
  IGESControl_Reader iges;
  Interface_Static::SetIVal("read.iges.bspline.continuity", 0);
  XSControl_Reader& reader = is_step(path) ? static_cast<XSControl_Reader&>(step) : iges;
  reader.ReadFile((scratch / "copy").c_str());
  reader.TransferRoots();
  return reader.OneShape();
}

gp_XYZ vector_at(const std::vector<double>& numbers, std::size_t k) {
  return {numbers[3 * k], numbers[3 * k + 1], numbers[3 * k + 2]};
}

/// Calls `take(share, weight)` at Gauss's points between two places, on pieces that end at knots.
template <class Take>
void integrate(const Surface& face, Axis axis, double from, double to, const Take& take) {
  std::vector<double> cuts{0, 1};
  const auto cut_at = [&](double place) {
    cuts.push_back(std::clamp((place - from) / (to - from), 0.0, 1.0));
  };
  const auto& knots = face.nodes(axis);
  for (std::size_t k = 0; k < knots.size(); k += 1 + knots.size() / 16) {
    cut_at(knots[k]);
  }
  for (int k = 1; k < 8; ++k) {
    cut_at(std::lerp(face.domain(axis).from, face.domain(axis).to, k / 8.0));
  }
  std::ranges::sort(cuts);
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    for (int side = -1; side <= 1 && cuts[k] > cuts[k - 1]; ++side) {
      take(std::lerp(cuts[k - 1], cuts[k], 0.5 + side * std::sqrt(0.15)),
           (side == 0 ? 8 : 5) / 18.0 * (cuts[k] - cuts[k - 1]) * (to - from));
    }
  }
}

/// By Green's theorem: round the loops, of the integral along x up to them.
double area_of(const Surface& face) {
  const double left = face.domain(Axis::x).from;
  const double right = face.domain(Axis::x).to;
  const auto [y0, y1] = face.domain(Axis::y);
  const std::vector<TrimLoop> loops =
      is_trimmed(face) ? trim_loops(face, 1e-5)
                       : std::vector<TrimLoop>{{{left, y0}, {right, y0}, {right, y1}, {left, y1}}};
  std::vector<double> places;
  std::vector<double> weights;
  for (const TrimLoop& loop : loops) {
    for (std::size_t k = 0; k < loop.size(); ++k) {
      const std::array a = loop[k];
      const std::array b = loop[(k + 1) % loop.size()];
      const auto add_row = [&](double up, double height) {
        const double end = std::lerp(a[0], b[0], up);
        const double y = std::lerp(a[1], b[1], up);
        if (end != left) {
          integrate(face, Axis::x, left, end, [&](double along, double width) {
            places.insert(places.end(), {left + along * (end - left), y});
            weights.push_back(width * height);
          });
        }
      };
      if (a[1] != b[1]) {
        integrate(face, Axis::y, a[1], b[1], add_row);
      }
    }
  }
  std::vector<double> dx(3 * weights.size());
  std::vector<double> dy(dx.size());
  untrimmed(face).sample(Points{places.data(), places.data() + 1, weights.size(), 2},
                         {Output(Field::dx, dx), Output(Field::dy, dy)}, {.outside = Outside::clamp});
  double area = 0;
  for (std::size_t k = 0; k < weights.size(); ++k) {
    area += weights[k] * vector_at(dx, k).CrossMagnitude(vector_at(dy, k));
  }
  return std::abs(area);
}

struct Mesh {
  double area = 0;
  gp_XYZ centre;  ///< Of the largest triangle.
  gp_XYZ normal;
};

Mesh mesh_of(const Surface& face, double tolerance, const fs::path& obj) {
  write_samples(obj, face, Grid{Positions::even(2), Positions::even(2)}, {.tolerance = tolerance});
  std::ifstream file(obj);
  std::vector<gp_XYZ> vertices;
  Mesh mesh;
  for (std::string key, a, b, c; file >> key; std::getline(file, key)) {
    if (key == "v" && file >> a >> b >> c) {
      vertices.emplace_back(std::stod(a), std::stod(b), std::stod(c));
    } else if (key == "f" && file >> a >> b >> c) {
      const auto at = [&](const std::string& index) { return vertices.at(std::stoul(index) - 1); };
      const gp_XYZ normal = (at(b) - at(a)).Crossed(at(c) - at(a)) / 2;
      mesh.area += normal.Modulus();
      if (normal.Modulus() > mesh.normal.Modulus()) {
        mesh = {mesh.area, (at(a) + at(b) + at(c)) / 3, normal};
      }
    }
  }
  return mesh;
}

struct Misses {
  double point = 0;  ///< Over the square root of the face's area.
  double normal = 0;
  double area = 0;
  double mesh_area = 0;
};

Misses compare_face(const Surface& face, TopoDS_Face own, const fs::path& obj) {
  const double millimetres = 1000 * metres_in(*face.scene().find("unit")->text());
  // On an extruded conic, Open CASCADE's integral is 0.3% out, and its projection fails.
  if (BRep_Tool::Surface(own)->IsKind(STANDARD_TYPE(Geom_SurfaceOfLinearExtrusion))) {
    own = TopoDS::Face(BRepBuilderAPI_NurbsConvert(own, true));
  }
  GProp_GProps mass;
  BRepGProp::SurfaceProperties(own, mass, 1e-7);
  const double area = std::abs(mass.Mass());
  Misses worst{.area = std::abs(area_of(face) * millimetres * millimetres / area - 1)};

  constexpr std::size_t kSide = 4;
  const auto inner = [&](Axis axis) {
    const auto [from, to] = face.domain(axis);
    return Positions::even(kSide, {std::lerp(from, to, 0.07), std::lerp(from, to, 0.91)});
  };
  const Grid grid{inner(Axis::x), inner(Axis::y)};
  std::vector<double> points(3 * kSide * kSide);
  std::vector<double> normals(points.size());
  untrimmed(face).sample(grid, {Output(Field::value, points)});
  face.sample(grid, {Output(Field::normal, normals)});
  ShapeAnalysis_Surface projector(BRep_Tool::Surface(own));
  const BRepTopAdaptor_FClass2d classifier(own, 1e-7);
  const auto point_and_normal = [&](const gp_Pnt2d& place) {
    gp_Pnt point;
    gp_Vec normal;
    BRepGProp_Face(own).Normal(place.X(), place.Y(), point, normal);
    return std::pair(point, normal.Normalized().XYZ());
  };
  for (std::size_t k = 0; k < kSide * kSide; ++k) {
    const gp_Pnt point = millimetres * vector_at(points, k);
    const gp_Pnt2d place = projector.ValueOfUV(point, 1e-9);
    const bool kept = !std::isnan(normals[3 * k]);
    EXPECT_NE(classifier.Perform(place), kept ? TopAbs_OUT : TopAbs_IN) << "sample " << k;
    if (kept) {
      const auto [nearest, normal] = point_and_normal(place);
      worst.point = std::max(worst.point, nearest.Distance(point) / std::sqrt(area));
      worst.normal = std::max(worst.normal, (normal - vector_at(normals, k)).Modulus());
    }
  }

  const Mesh mesh = mesh_of(face, 3e-4 * std::sqrt(area) / millimetres, obj);
  worst.mesh_area = std::abs(mesh.area * millimetres * millimetres / area - 1);
  EXPECT_GT(point_and_normal(projector.ValueOfUV(millimetres * mesh.centre, 1e-9))
                .second.Dot(mesh.normal.Normalized()),
            0.9);
  return worst;
}

/// Up to `most` of the numbers below `count`, evenly spread.
std::vector<int> spread(int count, int most) {
  std::vector<int> chosen(std::min(count, most));
  for (int k = 0; k < std::ssize(chosen); ++k) {
    chosen[k] = static_cast<int>((k + 0.5) * count / static_cast<double>(chosen.size()));
  }
  return chosen;
}

Scene some_faces(const Surface& all, int most) {
  std::vector<Scene> faces;
  for (const int k : spread(static_cast<int>(all.count()), most)) {
    faces.push_back(all[k].scene());
  }
  return {{"surfaces", std::move(faces)}};
}

/// Gives what taut read.
Scene expect_agreement(const fs::path& path, const TopoDS_Shape& shape, const fs::path& scratch,
                       int most_faces = INT_MAX) {
  SCOPED_TRACE(path.string());
  Scene scene = read_scene(path, {.notify = [](const std::string& note) {
                             EXPECT_EQ(note.find("left out \""), std::string::npos) << note;
                           }});
  const Surface all(scene);
  TopTools_IndexedMapOfShape faces;
  TopExp::MapShapes(shape, TopAbs_FACE, faces);
  EXPECT_EQ(all.count(), faces.Extent());
  Misses worst;
  for (const int k : spread(std::min<int>(faces.Extent(), all.count()), most_faces)) {
    SCOPED_TRACE(k);
    const auto [point, normal, area, mesh_area] =
        compare_face(all[k], TopoDS::Face(faces(k + 1)), scratch / "face.obj");
    EXPECT_LE(point, 1e-6);
    EXPECT_LE(normal, 1e-4);
    EXPECT_LE(area, 1e-4);
    EXPECT_LE(mesh_area, 5e-3);
    worst = {std::max(worst.point, point), std::max(worst.normal, normal), std::max(worst.area, area),
             std::max(worst.mesh_area, mesh_area)};
  }
  testing::Test::RecordProperty(path.filename().string(),
                                (testing::Message() << worst.point << " " << worst.normal << " " << worst.area
                                                    << " " << worst.mesh_area)
                                    .GetString());
  return scene;
}

/// Exports a model, and expects the same control points, knots and areas back.
void expect_round_trip(const Scene& scene, const fs::path& path) {
  SCOPED_TRACE(path.string());
  const Scene nurbs = to_nurbs(scene);
  write_nurbs(path, nurbs);
  const Surface before(nurbs);
  const Surface after(read_scene(path));
  ASSERT_EQ(after.count(), before.count());
  for (std::size_t k = 0; k < before.count(); ++k) {
    SCOPED_TRACE(k);
    const Scene a = before[k].scene();
    const Scene b = after[k].scene();
    for (const char* key : {"degree", "knots_x", "knots_y", "points"}) {
      EXPECT_TRUE(a.find(key)->numbers()->to_vector() == b.find(key)->numbers()->to_vector()) << key;
    }
    EXPECT_EQ(*a.find("name")->text(), *b.find("name")->text());
    EXPECT_EQ(a.contains("trim"), b.contains("trim"));
    EXPECT_NEAR(area_of(after[k]) / area_of(before[k]), 1, 1e-4);
  }
}

TopoDS_Shape every_kind_of_face(bool with_extruded_conics) {
  TopoDS_Compound all;
  const BRep_Builder builder;
  builder.MakeCompound(all);
  const auto add_part = [&](const Handle(Geom_Surface) & surface, double u0, double u1, double v0,
                            double v1) {
    builder.Add(all, BRepBuilderAPI_MakeFace(surface, u0, u1, v0, v1, 1e-7));
  };
  const gp_Ax2 slanted({0.5, 0.2, -9}, {0.1, 0.05, 1});
  const TopoDS_Shape drill = BRepPrimAPI_MakeCylinder(slanted, 0.7, 20);
  builder.Add(all, BRepAlgoAPI_Cut(BRepPrimAPI_MakeBox({-1, -1, 0}, 4, 3, 2), drill));
  builder.Add(all, BRepAlgoAPI_Cut(BRepPrimAPI_MakeSphere(3), drill));
  builder.Add(all, BRepPrimAPI_MakeCone(slanted, 2, 0, 3));
  builder.Add(all, BRepPrimAPI_MakeTorus(slanted, 5, 1));

  TColgp_Array1OfPnt points(1, 4);
  for (int k = 1; k <= 4; ++k) {
    points(k) = gp_Pnt(3 + k % 2, 0, k);
  }
  const Handle(Geom_Surface) vase = new Geom_SurfaceOfRevolution(new Geom_BezierCurve(points), gp::OZ());
  add_part(vase, 1, 5, 0.1, 0.8);
  add_part(new Geom_OffsetSurface(vase, 0.2), 0.5, 2, 0.1, 0.8);
  const auto add_extruded = [&](const Handle(Geom_Curve) & curve, double from, double to) {
    add_part(new Geom_SurfaceOfLinearExtrusion(curve, gp_Dir(0, 1, 2)), from, to, 0, 2);
  };
  add_extruded(new Geom_BezierCurve(points), 0, 1);
  if (with_extruded_conics) {
    add_extruded(new Geom_Ellipse(slanted, 3, 1), 5, 8);
    add_extruded(new Geom_TrimmedCurve(new Geom_Hyperbola(slanted, 2, 2), -0.5, 1.2), -0.5, 1.2);
    add_extruded(new Geom_TrimmedCurve(new Geom_Parabola(slanted, 1), -1, 2), -1, 2);
  }
  const Handle(Geom_Surface) ring = new Geom_ToroidalSurface(gp_Ax3(), 4, 1);
  add_part(new Geom_OffsetSurface(ring, 0.5), 1, 2, 1, 4);
  add_part(GeomConvert::SurfaceToBSplineSurface(ring), 1, 4, 0.5, 3);
  return all;
}

class Cad : public InFolder {
 protected:
  [[nodiscard]] fs::path path(const std::string& name) const { return folder / name; }
};

TEST_F(Cad, ReadsEveryKindOfFace) {
  Message::DefaultMessenger()->ChangePrinters().Clear();
  const TopoDS_Shape shape = every_kind_of_face(true);
  STEPControl_Writer step;
  step.Transfer(shape, STEPControl_AsIs);
  step.Write(path("kinds.step").c_str());
  const Scene scene = expect_agreement(path("kinds.step"), shape, folder);
  expect_round_trip(scene, path("again.step"));
  expect_round_trip(scene, path("again.iges"));
  // Open CASCADE's IGES writer garbles the bounds of an extruded conic.
  const TopoDS_Shape plainer = every_kind_of_face(false);
  for (const int as_solids : {0, 1}) {
    SCOPED_TRACE(as_solids);
    IGESControl_Writer iges(as_solids == 1 ? "MM" : "IN", as_solids);
    iges.AddShape(plainer);
    iges.Write(path("kinds.iges").c_str());
    EXPECT_EQ(*Surface(expect_agreement(path("kinds.iges"), shape_in(path("kinds.iges"), folder), folder))
                   .scene()
                   .find("unit")
                   ->text(),
              as_solids == 1 ? "mm" : "in");
  }
}

/// Open CASCADE's writer leaves the apex's parameters in millimetres.
TEST_F(Cad, NamesAConeWhoseApexIsMisplaced) {
  IGESControl_Writer iges("IN", 1);
  iges.AddShape(BRepPrimAPI_MakeCone(2, 0, 3));
  iges.Write(path("cone.iges").c_str());
  EXPECT_EQ(Surface(read("copy.iges", contents("cone.iges"))).count(), 1);
  EXPECT_TRUE(noted("left out \"D5\": an edge that should be a point"));
}

TEST_F(Cad, ReadsDebiansScrew) {
  const fs::path screw = "/usr/share/opencascade/data/step/screw.step";
  if (!fs::exists(screw)) {
    GTEST_SKIP() << "the package occt-misc is not installed";
  }
  expect_round_trip(expect_agreement(screw, shape_in(screw, folder), folder), path("screw.iges"));
}

TEST_F(Cad, ReadsRealModels) {
  const char* real = std::getenv("TAUT_REAL_DATA");
  if (real == nullptr || !fs::is_directory(real)) {
    GTEST_SKIP() << "TAUT_REAL_DATA names no folder";
  }
  const int most_faces = std::getenv("TAUT_EVERY_FACE") != nullptr ? INT_MAX : 4;
  for (const char* root : {real, "/usr/share/opencascade/data"}) {
    std::error_code absent;
    for (const auto& entry : fs::recursive_directory_iterator(root, absent)) {
      const fs::path& file = entry.path();
      if (std::ranges::count(std::array{".step", ".stp", ".iges", ".igs"}, file.extension()) > 0) {
        const Surface all(expect_agreement(file, shape_in(file, folder), folder, most_faces));
        const Scene scene = some_faces(all, most_faces);
        expect_round_trip(scene, path(file.stem().string() + ".step"));
        expect_round_trip(scene, path(file.stem().string() + ".iges"));
      }
    }
  }
}

}  // namespace
}  // namespace taut::test
