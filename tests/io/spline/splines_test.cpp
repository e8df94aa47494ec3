#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <random>

#include "io/folder.hpp"
#include "taut/nurbs.hpp"

namespace taut::test {
namespace {

using Splines = InFolder;

Numbers field_at(const Surface& surface, double x, double y = 0, Field field = Field::value) {
  Numbers numbers(surface.components(field));
  surface.sample(Points{&x, &y, 1}, {{field, std::span(numbers)}});
  return numbers;
}

auto is_near(const Numbers& expected, double tolerance = 1e-12) {
  return testing::Pointwise(testing::DoubleNear(tolerance), expected);
}

std::string with(std::string text, const std::string& old, const std::string& replacement) {
  return text.replace(text.find(old), old.size(), replacement);
}

std::string geomdl(const std::string& type, const std::string& keys) {
  return fmt::format(R"({{"shape": {{"type": "{}", "count": 1, "data": [{{{}}}]}}}})", type, keys);
}

const std::string geomdl_sheet = geomdl("surface", R"("degree_u": 1, "degree_v": 1, "size_u": 2, "size_v": 3,
    "knotvector_u": [0, 0, 1, 1], "knotvector_v": [0, 0, 0.5, 1, 1], "delta": [0.1, 0.1],
    "control_points": {"points": [[0,0,0], [0,1,0], [0,2,0], [5,0,0], [5,1,0], [5,2,0]]})");

const std::string obj_square =
    "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 1 1 0\ncstype bezier\ndeg 1 1\nsurf 0 1 0 1 1 2 3 4\nparm u 0 1\nparm v 0 "
    "1\nend\n";

/// A curve of OBJ, from rows of x, y, z and a weight.
std::string obj_curve(int degree, const Numbers& knots, const std::vector<Numbers>& points) {
  std::string text;
  for (const Numbers& point : points) {
    text += fmt::format("v {}\n", fmt::join(point, " "));
  }
  std::vector<int> references(points.size());
  std::iota(references.begin(), references.end(), -static_cast<int>(points.size()));
  return text + fmt::format("cstype rat bspline\ndeg {}\ncurv {} {} {}\nparm u {}\nend\n", degree,
                            knots[degree], knots[points.size()], fmt::join(references, " "),
                            fmt::join(knots, " "));
}

TEST_F(Splines, GeomdlRunsFastestAlongV) {
  const Surface sheet(read("a.json", geomdl_sheet));
  EXPECT_THAT(field_at(sheet, 1, 0), is_near({5, 0, 0}));
  EXPECT_THAT(field_at(sheet, 0.2, 0.75), is_near({1, 1.5, 0}));
  EXPECT_THAT(field_at(sheet, 1, 0, Field::normal), is_near({0, 0, 1}));
  EXPECT_EQ(notes, "");
  EXPECT_EQ(Surface(read("b.json", R"({"values": [[1, 2], [3, 4]]})")).scheme(), "tensor");
}

TEST_F(Splines, ObjRunsFastestAlongU) {
  const Surface square(read("a.obj", obj_square));
  EXPECT_THAT(field_at(square, 0.25, 1), is_near({0.25, 1, 0}));
  EXPECT_THAT(field_at(square, 0, 0, Field::normal), is_near({0, 0, 1}));
}

TEST_F(Splines, TheLastKnotBelongsToTheCurve) {
  const std::string json = geomdl("curve", R"("degree": 2, "knotvector": [0, 0, 0, 500, 1000, 1000, 1000],
      "control_points": {"points": [[0, 0], [1, 0], [3, 0], [4, 0]]})");
  const std::string obj =
      obj_curve(2, {0, 0, 0, 500, 1000, 1000, 1000}, {{0, 0, 0}, {1, 0, 0}, {3, 0, 0}, {4, 0, 0}});
  for (const Scene& scene : {read("a.json", json), read("a.obj", obj)}) {
    EXPECT_NEAR(field_at(Surface(scene), 250)[0], 1, 1e-14);
    EXPECT_NEAR(field_at(Surface(scene), 500)[0], 2, 1e-14);
    EXPECT_EQ(field_at(Surface(scene), 1000)[0], 4);
  }
}

TEST_F(Splines, UnclampedKnotsKeepTheirDomain) {
  const std::string json = geomdl("curve", R"("degree": 2, "knotvector": [10, 11, 12, 13, 14, 15],
      "control_points": {"points": [[0, 0], [2, 0], [6, 0]]})");
  const std::string obj = obj_curve(2, {10, 11, 12, 13, 14, 15}, {{0, 0, 0}, {2, 0, 0}, {6, 0, 0}});
  for (const Scene& scene :
       {read("a.json", json), read("a.obj", obj), read("b.obj", with(obj, "curv 12 13", "curv 10 15"))}) {
    const Surface curve(scene);
    EXPECT_EQ(curve.domain(Axis::x), (Interval{12, 13}));
    EXPECT_THAT((Numbers{field_at(curve, 12)[0], field_at(curve, 12.5)[0], field_at(curve, 13)[0]}),
                is_near({1, 2.25, 4}));
  }
  EXPECT_TRUE(noted("is cut to it"));
}

TEST_F(Splines, PointsAreNotMultipliedByTheirWeights) {
  const double w = std::sqrt(0.5);
  const std::string json =
      geomdl("surface", fmt::format(R"("degree_u": 2, "degree_v": 1, "size_u": 3, "size_v": 2,
      "knotvector_u": [0, 0, 0, 1, 1, 1], "knotvector_v": [0, 0, 1, 1], "control_points": {{"points":
      [[2,0,0], [2,0,1], [2,2,0], [2,2,1], [0,2,0], [0,2,1]], "weights": [1, 1, {0}, {0}, 1, 1]}})",
                                    w));
  const std::string obj = fmt::format(
      "v 2 0 0\nv 2 2 0 {0}\nv 0 2 0\nv 2 0 1\nv 2 2 1 {0}\nv 0 2 1 1\ncstype rat bezier\ndeg 2 1\n"
      "surf 0 1 0 1 1 2 3 4 5 6\nparm u 0 1\nparm v 0 1\nend\n",
      w);
  for (const Scene& scene : {read("a.json", json), read("a.obj", obj)}) {
    const Surface wall(scene);
    for (const double x : {0.0, 0.3, 0.5, 1.0}) {
      const Numbers at = field_at(wall, x, 0.4);
      EXPECT_NEAR(std::hypot(at[0], at[1]), 2, 1e-14);
      EXPECT_THAT(field_at(wall, x, 0.4, Field::gaussian), is_near({0}));
      EXPECT_THAT(field_at(wall, x, 0.4, Field::mean), is_near({-0.25}));
    }
  }
  // Without "rat", a fourth number is no weight.
  EXPECT_THAT(field_at(Surface(read("b.obj", with(obj, "rat ", ""))), 0.5, 0), is_near({1.5, 1.5, 0}));
}

TEST_F(Splines, ObjTakesEveryWayOfWritingAStatement) {
  const Surface strip(
      read("a.obj",
           "# Two segments\r\nmtllib a.mtl\r\no strip\r\nv 0 0 0 0.5 0.5 0.5\r\nv 1 0 0 # near\r\n"
           "v 5 0 0\r\n\tv 0 1 0\r\nv 1 1 0\r\nv 5 1 0\r\nvt 0 0\r\nvn 0 0 1\r\nf 1 2 4\r\n"
           "cstype\u00a0bezier\r\ndeg 1 1\r\nsurf 0 4 0 1 1/1/1 2//1 \\\r\n 3/1 -3\\\r\n-2 -1\r\n"
           "parm u 0 2 4\r\nparm v 0 1\r\nend\r\ncurv 0 1 1 2\r\nparm u 0 1\r\nend\r\nwarp 9"));
  EXPECT_THAT(field_at(strip, 3, 0.5), is_near({3, 0.5, 0}));
  EXPECT_TRUE(noted("1 polygonal element"));
  EXPECT_TRUE(noted("left out 1 curve"));
  EXPECT_TRUE(noted(R"("warp" on line 24)"));
}

TEST_F(Splines, ARangeKeepsThePointsAtTheirParameters) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> any(0.5, 2);
  std::string text;
  std::string references;
  for (int k = 1; k <= 7 * 4; ++k) {
    text += fmt::format("v {} {} {} {}\n", any(random), any(random), any(random), any(random));
    references += fmt::format(" {}", k);
  }
  text += "cstype rat bspline\ndeg 3 2\nsurf RANGE" + references +
          "\nparm u -3 -2 -1 0 1 1 2.5 4 4 4 4\nparm v 0 0 0 1 3 3 3\nend\n";
  const Surface whole(read("a.obj", with(text, "RANGE", "0 4 0 3")));
  for (const Numbers& range : {Numbers{0.3, 3.1, 0.5, 2}, {1, 2.5, 1, 3}, {1.2, 1.3, 0, 0.1}}) {
    const Surface part(read("b.obj", with(text, "RANGE", fmt::format("{}", fmt::join(range, " ")))));
    EXPECT_EQ(part.domain(Axis::x), (Interval{range[0], range[1]}));
    EXPECT_EQ(part.domain(Axis::y), (Interval{range[2], range[3]}));
    for (const double t : {0.0, 0.1, 0.45, 0.8, 1.0}) {
      const double x = std::lerp(range[0], range[1], t);
      const double y = std::lerp(range[3], range[2], t);
      EXPECT_THAT(field_at(part, x, y), is_near(field_at(whole, x, y)));
    }
  }
}

TEST_F(Splines, BadFilesNameThePlaceAndTheCause) {
  EXPECT_TRUE(refuses("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "only polygons"));
  EXPECT_TRUE(refuses("a.obj", "", "no free-form"));
  for (const auto& [old, replacement, message] : std::vector<std::array<std::string, 3>>{
           {"3 4\n", "3 5\n", "line 7: there is no vertex 5"},
           {"3 4\n", "3 0\n", "line 7: there is no vertex 0"},
           {"3 4\n", "3\n", "line 7: this surf has 3 control points"},
           {"end\n", "", "line 7: this surf has no end"},
           {"parm v 0 1\n", "", "parm v"},
           {"parm v 0 1", "parm v 1 0", "falls"},
           {"surf 0 1", "surf 2 3", "leaves nothing"},
           {"deg 1 1", "deg 1", "deg of 2"},
           {"deg 1 1", "deg 1 1e9", "from 1 to 25"},
           {"bezier", "cardinal", R"(line 5: taut reads the types bspline and bezier, not "cardinal")"},
           {"v 1 0 0", "v 1 O 0", R"(line 2: "O" is not a number)"},
           {"end", "trim 0 1 1\nend", "line 10: there is no curv2 1"}}) {
    EXPECT_TRUE(refuses("a.obj", with(obj_square, old, replacement), message));
  }
  for (const auto& [old, replacement, message] : std::vector<std::array<std::string, 3>>{
           {R"("size_u": 2)", R"("size_u": 2000000000)", "at shape.data[0]: its sizes are"},
           {R"("degree_v": 1,)", "", R"(no "degree_v")"},
           {"0.5, ", "", "shape.data[0].knotvector_v: it has 4 knots"},
           {"[5,1,0]", "[5,1]", "points[4]: it has 2 coordinates"},
           {"]]}", R"(]], "weights": [1, 1]})", "2 weights for 6 points"},
           {"]]}", R"(]], "weights": [1, 1, 1, 0, 1, 1]})", "weights"},
           {R"("count": 1)", R"("count": 2)", R"("count" is 2)"},
           {"surface", "volume", "volume"},
           {"}]}}", "", "line 3"}}) {
    EXPECT_TRUE(refuses("a.json", with(geomdl_sheet, old, replacement), message));
  }
}

TEST_F(Splines, NewellsPatchesAreToldFromATable) {
  const std::string indices = "1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16\n";
  std::string text = "2\n" + indices + "16,15,14,13,12,11,10,9,8,7,6,5,4,3,2,1\n16\n";
  for (int k = 0; k < 16; ++k) {
    text += fmt::format("{},{},0.5\n", k % 4, k / 4);
  }
  std::string spaced = text;
  std::ranges::replace(spaced, ',', ' ');
  std::ranges::replace(spaced, '.', ',');
  for (const Scene& scene : {read("a.txt", text), read("teapot", text), read("a.bpt", "# Two\n" + spaced)}) {
    ASSERT_EQ(Surface(scene).count(), 2);
    EXPECT_THAT(field_at(Surface(scene)[0], 1, 0.5), is_near({3, 1.5, 0.5}));
    EXPECT_THAT(field_at(Surface(scene)[1], 1, 0), is_near({0, 3, 0.5}));
  }
  EXPECT_EQ(Surface(read("b.txt", "# 2\n" + indices + indices)).scheme(), "tensor");
  EXPECT_TRUE(refuses("a.txt", with(text, "16,15", "17,15"), "line 3: there is no point 17"));
  EXPECT_TRUE(refuses("a.txt", with(text, "16,15", "15"), "line 3: patch 2 of 2 needs 16 numbers"));
  EXPECT_TRUE(refuses("a.txt", with(text, "\n16\n", "\n17\n"), "ends where point 17 of 17"));
  EXPECT_TRUE(refuses("a.txt", with(text, "2\n", "999999999\n"), "more than the file holds"));
}

struct Edge {
  int degree;
  Numbers knots;
  std::vector<Numbers> points;

  [[nodiscard]] std::string text(bool backward = false) const {
    Numbers turned(knots.rbegin(), knots.rend());
    std::ranges::for_each(turned, [](double& knot) { knot = 7 - knot; });
    return backward ? obj_curve(degree, turned, {points.rbegin(), points.rend()})
                    : obj_curve(degree, knots, points);
  }
};

/// At y = 0, y = 1, x = 0 and x = 1. The third is unclamped.
const std::array<Edge, 4> loop_edges = {{
    {2, {0, 0, 0, 1, 1, 1}, {{0, 0, 0}, {2, -1, 1, 0.6}, {4, 0, 0}}},
    {3,
     {2, 2, 2, 2, 3, 3, 5, 5, 5, 5},
     {{0, 3, 1, 2}, {1, 4, 0}, {2, 3, 2, 3}, {2.5, 2, 0}, {3, 4, 0, 0.5}, {5, 3, 0}}},
    {2, {0, 1, 2, 3, 4, 5, 6}, {{1, -1, 0}, {-1, 1, 0}, {1, 2, 1}, {-1, 4, 1}}},
    {1, {0, 0, 0.3, 1, 1}, {{4, 0, 0}, {4.2, 1, 1}, {5, 3, 0}}},
}};

TEST_F(Splines, FourCurvesAreFilledWithTheirCoonsPatchInAnyOrderAndDirection) {
  std::vector<Surface> curves;
  curves.reserve(loop_edges.size());
  for (const Edge& edge : loop_edges) {
    curves.emplace_back(read("edge.obj", edge.text()));
  }
  const auto coons = [&](double x, double y) {
    Numbers point(3);
    for (int c = 0; c < 3; ++c) {
      const auto on = [&](int k, double t) {
        return field_at(curves[k],
                        std::lerp(curves[k].domain(Axis::x).from, curves[k].domain(Axis::x).to, t))[c];
      };
      point[c] = (1 - y) * on(0, x) + y * on(1, x) + (1 - x) * on(2, y) + x * on(3, y) -
                 (1 - y) * ((1 - x) * on(0, 0) + x * on(0, 1)) - y * ((1 - x) * on(1, 0) + x * on(1, 1));
    }
    return point;
  };
  std::mt19937 random(2);
  std::uniform_real_distribution<double> share;
  std::array<int, 4> order = {0, 1, 2, 3};
  do {
    std::string text;
    for (const int k : order) {
      text += loop_edges[k].text(random() % 2 == 0);
    }
    const Surface patch(read("loop.obj", text));
    ASSERT_FALSE(patch.is_curve()) << notes;
    const double x = share(random);
    const double y = share(random);
    EXPECT_THAT(field_at(patch, x, y), is_near(coons(x, y), 1e-10));
  } while (std::next_permutation(order.begin(), order.end()));
  EXPECT_TRUE(noted("Coons"));
}

TEST_F(Splines, CurvesThatCloseNoLoopStayCurves) {
  const auto line = [](const Numbers& a, const Numbers& b) { return obj_curve(1, {0, 0, 1, 1}, {a, b}); };
  const std::string three =
      line({0, 0, 0}, {1, 0, 0}) + line({1, 0, 0}, {0, 1, 0}) + line({0, 1, 0}, {0, 0, 0});
  EXPECT_EQ(Surface(read("a.obj", three + line({0, 0, 0}, {0, 0, 0.5}))).count(), 4);
  EXPECT_TRUE(noted("a gap of 0.5"));

  const std::string triangle = three + line({0, 0, 0}, {0, 0, 0});
  EXPECT_EQ(Surface(read("a.obj", triangle, {.fill = false})).count(), 4);
  const Surface filled(read("a.obj", triangle));
  EXPECT_TRUE(holds(filled.scene(), "degree", {1, 1}));
  for (const double x : {0.0, 0.5, 1.0}) {
    EXPECT_THAT(field_at(filled, x, x, Field::normal), is_near({0, 0, 1}));
  }
}

TEST_F(Splines, AnExportedObjReadsBackToTheLastBit) {
  for (const char* example : {"torus.json", "nurbs.json"}) {
    const Scene exported =
        to_nurbs(read_scene(std::filesystem::path(TAUT_SOURCE_DIR) / "examples" / example));
    write_nurbs(folder / "a.obj", exported);
    const Surface back(read_scene(folder / "a.obj"));
    for (const char* key : {"degree", "knots_x", "knots_y", "points"}) {
      const Array expected = *Surface(exported).scene().find(key)->numbers();
      EXPECT_TRUE(holds(back.scene(), key, expected.to_vector(), expected.shape()));
    }
    const double x = back.domain(Axis::x).to / 3;
    const double y = back.domain(Axis::y).to / 7;
    EXPECT_EQ(field_at(back, x, y), field_at(Surface(exported), x, y));
  }
}

TEST_F(Splines, RealFilesLoad) {
  const char* data = std::getenv("TAUT_REAL_DATA");
  if (data == nullptr || !std::filesystem::is_directory(data)) {
    GTEST_SKIP() << "TAUT_REAL_DATA names no folder";
  }
  const auto load = [&](const char* name) {
    return Surface(read_scene(std::filesystem::path(data) / "surfaces" / name));
  };
  EXPECT_EQ(load("teapot.bpt").count(), 32);
  EXPECT_EQ(load("teapotCGA.bpt").count(), 32);
  EXPECT_EQ(load("teacup.txt").count(), 26);
  EXPECT_EQ(load("surface_multi.json").count(), 3);
  EXPECT_TRUE(holds(load("rhino_four_boundary_curves.obj").scene(), "degree", {3, 3}));
  const Numbers on_cylinder = field_at(load("cylinder_rational.json"), 0.3, 0.1);
  EXPECT_NEAR(std::hypot(on_cylinder[0], on_cylinder[1]), 1, 1e-5);
  const Numbers on_dome = field_at(load("tinynurbs_hemisphere.obj"), 0.3, 0.6);
  EXPECT_NEAR(std::hypot(on_dome[0], on_dome[1], on_dome[2]), 1, 1e-5);
}

}  // namespace
}  // namespace taut::test
