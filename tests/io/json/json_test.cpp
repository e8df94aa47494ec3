#include <bit>
#include <cstdint>
#include <random>

#include "io/folder.hpp"

namespace taut::test {
namespace {

using Json = InFolder;

TEST_F(Json, EveryKindOfValueIsRead) {
  const Scene scene = read("a.json", R"({"scheme": "coons", "values": [[1, null], [2.5, -3]], // a remark
    "convex": true, "tension": 4, "local": [{"patch": [0, 1], "tension": 2}]})");
  EXPECT_EQ(*scene.find("scheme")->text(), "coons");
  EXPECT_TRUE(holds(scene, "values", {1, kHole, 2.5, -3}, {2, 2}));
  EXPECT_TRUE(*scene.find("convex")->flag());
  EXPECT_EQ(scene.find("tension")->numbers()->rank(), 0);
  EXPECT_TRUE(holds(scene.find("local")->scenes()->at(0), "patch", {0, 1}));
}

TEST_F(Json, FaultsAreNamedWithTheirPlace) {
  EXPECT_TRUE(refuses("a.json", "{\n  \"x\": [1,, 2]}", "line 2, column 11"));
  EXPECT_TRUE(refuses("a.json", R"({"x": [1, NaN]})", "write null"));
  EXPECT_TRUE(refuses("a.json", R"({"x": [1e999]})", "overflow"));
  EXPECT_TRUE(refuses("a.json", R"({"x": 1, "x": 2})", "given twice"));
  EXPECT_TRUE(refuses("a.json", R"({"values": [[1, 2], [3]]})", "\"values[1]\": it has 1 item, but"));
  EXPECT_TRUE(refuses("a.json", R"({"values": [[1, 2], 3]})", "a number stands among lists"));
  EXPECT_TRUE(refuses("a.json", R"({"values": [1, [2]]})", "a list stands among numbers"));
  EXPECT_TRUE(refuses("a.json", R"({"surfaces": [{}, {"x": [0, "1"]}]})", "surfaces[1].x[1]"));
  EXPECT_TRUE(refuses("a.json", R"({"local": {"tension": 2}})", "list of objects"));
  EXPECT_TRUE(refuses("a.json", "{\"x\": " + std::string(100000, '['), "nested more than"));
  EXPECT_TRUE(refuses("a.json", "[[1, 2], [3, 4]]", "a scene is a JSON object"));
  EXPECT_TRUE(refuses("a.json", "/**/ []", "a scene is a JSON object"));
  EXPECT_TRUE(refuses("a.json", "{} {}", "line 1"));
  EXPECT_TRUE(refuses("a.json", "", "line 1"));
}

TEST_F(Json, DataIsRelativeToTheSceneAndYieldsToIt) {
  std::filesystem::create_directory(folder / "scenes");
  save("grid.csv", "y,1,2\n5,0,1\n6,2,3\n");
  const Input input =
      read_input(save("scenes/a.json", R"({"surfaces": [{"data": "../grid.csv", "x": [7, 8]}]})"));
  const Scene& surface = input.scene.find("surfaces")->scenes()->at(0);
  EXPECT_FALSE(surface.contains("data"));
  EXPECT_TRUE(holds(surface, "values", {0, 1, 2, 3}, {2, 2}));
  EXPECT_TRUE(holds(surface, "x", {7, 8}));
  EXPECT_TRUE(holds(surface, "y", {5, 6}));
  ASSERT_EQ(input.files.size(), 2);
  EXPECT_TRUE(std::filesystem::equivalent(input.files[1], folder / "grid.csv"));
}

TEST_F(Json, DataIsALocalGridFile) {
  EXPECT_TRUE(refuses("a.json", R"({"data": "file:///grid.csv"})", "local file"));
  EXPECT_TRUE(refuses("a.json", R"({"data": "/vsimem/grid.csv"})", "local file"));
  EXPECT_TRUE(refuses("a.json", R"({"data": "a.json"})", "grid file"));
  EXPECT_TRUE(refuses("a.json", R"({"data": "absent.csv"})", "no such file"));
  EXPECT_TRUE(refuses("a.json", R"({"data": "b.csv", "values": 1})", "not both"));
}

TEST_F(Json, AValueMayBeABareWord) {
  EXPECT_EQ(*parse_value("auto").text(), "auto");
  EXPECT_EQ(*parse_value("\"xy\"").text(), "xy");
  EXPECT_FALSE(*parse_value("false").flag());
  EXPECT_EQ((*parse_value(".5").numbers())(), 0.5);
  EXPECT_EQ(parse_value("[[1, 2]]").numbers()->shape(), (Array::Shape{1, 2}));
  EXPECT_EQ(parse_value(R"([{"row": 1}, {"row": 2}])").scenes()->size(), 2);
  EXPECT_THROW(parse_value("1,5"), Error);
  EXPECT_THROW(parse_value("[1"), Error);
}

TEST_F(Json, AWrittenSceneReadsBackToTheLastBit) {
  std::mt19937_64 random(3);
  Numbers numbers = {-0.0, kHole, 1e21, 5e-324, 0x1p63, -0x1p64};
  while (numbers.size() < 600) {
    const auto number = std::bit_cast<double>(random());
    numbers.push_back(std::isfinite(number) ? number : 1);
  }
  const Array grid = Array(numbers, {10, 20, 3}).transposed(0, 1);
  const std::string text = "a \"b\" \\ \n é";
  const Scene inner{
      {"values", grid}, {"x", Array(std::vector{0.1F})}, {"text", text}, {"local", std::vector<Scene>{}}};
  write_scene(folder / "a.json", Scene().set("surfaces", std::vector{inner}));

  const Scene scene = read_scene(folder / "a.json");
  const Scene& back = scene.find("surfaces")->scenes()->at(0);
  EXPECT_EQ((*scene.find("version")->numbers())(), 1);
  EXPECT_TRUE(holds(back, "values", grid.to_vector(), {20, 10, 3}));
  EXPECT_TRUE(holds(back, "x", {0.1F}));
  EXPECT_EQ(*back.find("text")->text(), text);
  EXPECT_TRUE(back.find("local")->scenes()->empty());
}

}  // namespace
}  // namespace taut::test
