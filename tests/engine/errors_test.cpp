// Unsound scenes and calls are refused, with the place and the cause.
#include "support/each_device.hpp"
#include "taut/schemes.hpp"

namespace taut::test {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

Scene grid() { return {{"values", Random(1).array({3, 4}, 0, 1)}}; }

Scene coons_with(const Scene& local) {
  return grid().set("scheme", "coons").set("local", std::vector{local});
}

testing::AssertionResult refused(const Scene& scene, const std::vector<std::string>& words) {
  return refuses([&] { return Surface(scene); }, words);
}

TEST(Scenes, KeysAreChecked) {
  EXPECT_TRUE(refused(grid().set("tensoin", 2), {"\"tensoin\"", "did you mean \"tension\""}));
  EXPECT_TRUE(refused(grid().set("blend_tension", 2), {"scheme tensor", "coons-bicubic"}));
  EXPECT_TRUE(refused(grid().set("scheme", "coon"), {"did you mean \"coons\""}));
  EXPECT_TRUE(refused(grid().set("scheme", 3), {"\"scheme\""}));
  EXPECT_TRUE(refused(grid().set("slopes", "splines"), {"did you mean \"spline\""}));
  EXPECT_TRUE(refused(grid().set("slopes", true), {"one of"}));
  EXPECT_TRUE(refused(grid().set("version", 2), {"version 2", "version 1"}));
  EXPECT_TRUE(refused({}, {"needs \"values\""}));
}

TEST(Scenes, GridsAreChecked) {
  EXPECT_TRUE(refused({{"values", Numbers{1, 2}}}, {"[2]", "[ny][nx]"}));
  EXPECT_TRUE(refused({{"values", Random(1).array({1, 4}, 0, 1)}}, {"[1][4]", "2 rows"}));
  EXPECT_TRUE(refused({{"values", Random(1).array({2, 2, 2}, 0, 1)}}, {"[2][2][2]"}));
  EXPECT_TRUE(refused({{"values", Array(Numbers{1, 2, kInfinity, 4}, {2, 2})}}, {"infinite", "[0, 1]"}));
  EXPECT_TRUE(refused({{"values", Array(Numbers(4, kNaN), {2, 2})}}, {"missing"}));
  EXPECT_TRUE(refused(grid().set("x", Numbers{0, 1, 1, 2}), {"\"x\" repeats the value 1"}));
  EXPECT_TRUE(refused(grid().set("y", Numbers{0, 2, 1}), {"\"y\" turns back", "position 2"}));
  EXPECT_TRUE(refused(grid().set("y", Numbers{0, kNaN, 1}), {"\"y\"[1] is missing"}));
  EXPECT_TRUE(refused(grid().set("dx", Numbers{1, 2}), {"\"dx\" is [2]", "[3][4]"}));
  EXPECT_TRUE(refused(grid().set("dy", kNaN), {"\"dy\" is missing at [0, 0]"}));
  EXPECT_TRUE(refused(grid().set("closed", "x"), {"repeat the first", "row 0"}));
  EXPECT_TRUE(
      refused({{"values", Random(1).array({2, 2, 3}, 0, 1)}, {"slopes", "bounded"}}, {"for heights"}));
}

TEST(Scenes, TensionsAreChecked) {
  EXPECT_TRUE(refused(grid().set("tension", 0), {"\"tension\" is 0"}));
  EXPECT_TRUE(refused(grid().set("tension", kNaN), {"\"tension\" is missing"}));
  EXPECT_TRUE(refused(grid().set("tension", "auto"), {"\"auto\""}));
  EXPECT_TRUE(refused(grid().set("tension_x", Numbers{1, -2, 1}), {"\"tension_x\"[1] is -2"}));
  EXPECT_TRUE(refused(grid().set("tension_y", Numbers{1, 1, 1}), {"is [3]", "must be [2]"}));
  EXPECT_TRUE(refused(grid().set("tension", 0.6).set("slopes", "spline"), {"2/3", "0.6"}));
  EXPECT_TRUE(refused(grid().set("scheme", "coons").set("tension", "auto").set("slopes", "spline"),
                      {"auto", "spline"}));
  EXPECT_TRUE(refused(coons_with({{"patch", Numbers{3, 0}}, {"tension", 2}}),
                      {"\"local\"[0]", "no patch [3, 0]", "[2, 1]"}));
  EXPECT_TRUE(refused(coons_with({{"patch", 1}, {"tension", 2}}), {"no patch 1"}));
  EXPECT_TRUE(refused(coons_with({{"row", 0.5}, {"tension", 2}}), {"whole numbers"}));
  EXPECT_TRUE(refused(coons_with({{"row", 1}, {"column", 1}, {"tension", 2}}), {"both"}));
  EXPECT_TRUE(refused(coons_with({{"row", 1}}), {"needs \"tension\""}));
  EXPECT_TRUE(refused(coons_with({{"rwo", 1}, {"tension", 2}}), {"\"rwo\""}));
}

TEST(Scenes, NurbsAreChecked) {
  EXPECT_TRUE(refused(sphere().set("degree", 26), {"\"degree\" is 26", "25"}));
  EXPECT_TRUE(refused(sphere().set("degree", 2.5), {"whole number"}));
  EXPECT_TRUE(refused(sphere().set("degree", Numbers{2, 5}), {"along y", "6 points"}));
  EXPECT_TRUE(refused(sphere().set("knots_y", counting(7)), {"7 knots", "need 8"}));
  EXPECT_TRUE(refused(sphere().set("knots_y", Numbers{0, 0, 0, 2, 1, 3, 3, 3}), {"falls from 2 to 1"}));
  EXPECT_TRUE(refused(sphere().set("knots_y", Numbers(8, 1)), {"no domain"}));
  EXPECT_TRUE(refused(sphere().set("weights", 0), {"\"weights\"[0][0] is 0"}));
  EXPECT_TRUE(refused(sphere().set("weights", Numbers{1, 2}), {"[5][9]"}));
}

TEST(Scenes, ListsOfSurfacesAreChecked) {
  const auto both = [](const Scene& second) { return Scene{{"surfaces", std::vector{grid(), second}}}; };
  EXPECT_TRUE(refused(both(grid().set("tension", -1)), {"surface 1: \"tension\""}));
  EXPECT_TRUE(refused(both(sphere()), {"surface 1", "points", "heights"}));
  EXPECT_TRUE(refused(both(grid()).set("tension", 2), {"beside"}));
  EXPECT_TRUE(refused(both(both(grid())), {"of its own"}));
  EXPECT_TRUE(refused({{"surfaces", std::vector<Scene>()}}, {"one or more"}));
}

TEST(Scenes, OverridesDropWhatCannotCarryOver) {
  Scene scene = grid().set("tension_x", Numbers{1, 2, 3}).set("tension_y", 2).set("slopes", "smooth");
  std::string note;
  override_key(scene, "scheme", "tensor", [&](const std::string& message) { note += message; });
  EXPECT_TRUE(scene.contains("tension_x") && note.empty());
  Scene tightened = scene;
  override_key(tightened, "tension", 5);
  EXPECT_FALSE(tightened.contains("tension_x") || tightened.contains("tension_y"));

  Scene list{{"surfaces", std::vector{scene, scene}}};
  override_key(list, "scheme", "coons", [&](const std::string& message) { note += message; });
  EXPECT_EQ(note, R"(dropped "tension_x", "tension_y", which scheme coons cannot take over)");
  EXPECT_EQ(Surface(list)[1].scheme(), "coons");
  EXPECT_TRUE(Surface(list)[1].scene().contains("slopes"));
}

TEST(Calls, AreChecked) {
  const Surface surface(grid());
  std::vector<float> floats(12);
  Numbers doubles(12);
  const auto sampling = [&](const Grid& where, const std::vector<Output>& outputs) {
    return [=] { surface.sample(where, outputs); };
  };
  EXPECT_TRUE(refuses(sampling(Grid::even(4, 3), {{Field::normal, floats}}), {"room for 12", "needs 36"}));
  EXPECT_TRUE(
      refuses(sampling(Grid::even(1UL << 40U, 1UL << 40U), {{Field::value, floats}}), {"room for 12"}));
  EXPECT_TRUE(refuses(sampling(Grid::even(4, 2), {{Field::value, floats, 3}}), {"pitch of 3"}));
  EXPECT_TRUE(refuses(sampling(Grid::even(2, 2), {{Field::value, floats}, {Field::dx, doubles}}),
                      {"same precision"}));
  EXPECT_TRUE(refuses(sampling(Grid::even(2, 2), {{Field::dx, floats}, {Field::dx, floats}}), {"twice"}));
  EXPECT_TRUE(refuses(sampling(Grid::even(2, 2), {{Field::curvature, floats}}), {"curves"}));
  EXPECT_TRUE(refuses([&] { return surface[1]; }, {"no surface 1"}));
  EXPECT_TRUE(
      refuses([&] { return surface.range(Grid::even(2, 2), Field::normal, Precision::f32); }, {"scalar"}));
  EXPECT_TRUE(refuses(
      [] {
        Surface(Array(Numbers{1, 2, 3, -3e38}, {2, 2})).prepare(Precision::f32);
      },
      {"use f64"}));
  EXPECT_TRUE(refuses([] { return field_named("normals"); }, {"did you mean \"normal\""}));
}

TEST(Devices, HaveNames) {
  for (const char* name : {"auto", "cpu", "cuda:0", "cuda:12", "cuda:all"}) {
    EXPECT_EQ(Device::parse(name).name(), name);
  }
  for (const char* name : {"", "gpu", "cuda:", "cuda:-1", "cuda:1x", "cuda:99999999999"}) {
    EXPECT_TRUE(refuses([&] { return Device::parse(name); }, {"unknown device"})) << name;
  }
  Numbers numbers(4);
  EXPECT_THROW(
      Surface(grid()).sample(Grid::even(2, 2), {Output(Field::value, numbers)}, {.device = Device::cuda(99)}),
      DeviceError);
}

}  // namespace
}  // namespace taut::test
