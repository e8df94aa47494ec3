#include "interaction/file_controller.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>

#include "taut/georeference.hpp"
#include "viewer/scenes.hpp"

namespace taut::viewer::test {
namespace {

namespace fs = std::filesystem;

class FileControllerTest : public testing::Test {
 protected:
  FileControllerTest() {
    fs::create_directories(folder);
    write_scene(path, bowl());
    files.open(SceneSource::file(path));
  }
  ~FileControllerTest() override { fs::remove_all(folder); }

  /// A change counts once the file is the same at two polls in a row.
  bool notices_change() { return !files.poll() && files.poll(); }
  [[nodiscard]] Numbers tension() const { return numbers(session.model().scene(), "tension"); }
  [[nodiscard]] bool has_error() const { return session.notice.value_or(Notice()).is_error; }

  fs::path folder = fs::temp_directory_path() / ("taut-viewer-" + std::to_string(getpid()));
  fs::path path = folder / "bowl.json";
  Session session = shown(cliff());
  FileController files{session, {"cliff"}, {}};
};

TEST_F(FileControllerTest, SavesWhatIsShownEvenInMidSweep) {
  session.play(session.bindings().front(), {1.0 / 3, 5});
  ASSERT_TRUE(files.can_save_in_place());
  ASSERT_TRUE(files.save());
  EXPECT_FALSE(session.document().is_modified());
  const Numbers coords = linspace(0, 3, 17);
  EXPECT_EQ(SceneModel(read_scene(path)).parts()[0].points(coords, coords),
            session.model().parts()[0].points(coords, coords));
  EXPECT_EQ(tension(), Numbers{1.0 / 3});
  EXPECT_FALSE(notices_change());
}

TEST_F(FileControllerTest, ReloadsAndKeepsTheView) {
  session.camera.orbit({50, 20});
  session.display.colouring = Colouring::zebra;
  const OrbitCamera camera = session.camera;
  write_scene(path, bowl().set("tension", 4));
  EXPECT_TRUE(notices_change());
  EXPECT_EQ(tension(), Numbers{4});
  EXPECT_EQ(session.camera, camera);
  EXPECT_EQ(session.display.colouring, Colouring::zebra);
}

TEST_F(FileControllerTest, ASmallerFileDropsASelectionThatItLacks) {
  session.select(GridElement{GridElement::Kind::patch, 0, {3, 2}});
  write_scene(path, heights({0, 1}, {0, 1}, std::plus()));
  EXPECT_TRUE(notices_change());
  EXPECT_FALSE(session.selection());
}

TEST_F(FileControllerTest, ABrokenFileKeepsTheSurfaceUntilItIsMended) {
  std::ofstream(path) << "{\"values\": [[1,";
  EXPECT_TRUE(notices_change());
  EXPECT_TRUE(has_error());
  EXPECT_EQ(numbers(session.model().scene(), "values"), numbers(bowl(), "values"));
  write_scene(path, bowl().set("tension", 4));
  EXPECT_TRUE(notices_change());
  EXPECT_FALSE(has_error());
}

TEST_F(FileControllerTest, AsksBeforeEditsAreLost) {
  session.apply(set_key("tension", 2));
  write_scene(path, bowl().set("tension", 4));
  EXPECT_TRUE(notices_change());
  ASSERT_TRUE(files.prompt());
  files.answer(false);
  EXPECT_EQ(tension(), Numbers{2});
  EXPECT_FALSE(files.can_save_in_place());
  files.open(SceneSource::file(path));
  EXPECT_EQ(tension(), Numbers{2});
  files.answer(true);
  EXPECT_EQ(tension(), Numbers{4});
}

TEST_F(FileControllerTest, AFailedSaveLeavesTheEditsUnsaved) {
  session.apply(set_key("tension", 2));
  for (const fs::path& bad : {folder / "absent" / "a.json", folder / "a.csv"}) {
    EXPECT_FALSE(files.save_as(bad));
    EXPECT_TRUE(has_error());
    EXPECT_TRUE(session.document().is_modified());
  }
}

TEST_F(FileControllerTest, NeverSavesOverAGridOrASceneThatRefersToOne) {
  std::ofstream(folder / "grid.csv") << "1,2\n3,4\n";
  std::ofstream(folder / "outer.json") << R"({"data": "grid.csv"})";
  for (const char* name : {"grid.csv", "outer.json"}) {
    files.open(SceneSource::file(folder / name));
    EXPECT_EQ(files.name(), name);
    EXPECT_FALSE(files.can_save_in_place());
  }
  std::ofstream(folder / "grid.csv") << "1,2\n3,40\n";
  EXPECT_TRUE(notices_change());
  EXPECT_EQ(numbers(session.model().scene(), "values").back(), 40);
}

TEST_F(FileControllerTest, WritesOverNoInputButItsOwnScene) {
  std::ofstream(folder / "grid.csv") << "1,2\n3,4\n";
  files.open(SceneSource::file(folder / "grid.csv"));
  EXPECT_FALSE(files.export_samples(folder / "." / "grid.csv", 16));
  EXPECT_EQ(fs::file_size(folder / "grid.csv"), 8);

  const std::string geomdl = R"({"shape": {"type": "curve", "data": [{"degree": 1, "knotvector": [0, 0, 1, 1],
      "control_points": {"points": [[0, 0], [1, 1]]}}]}})";
  std::ofstream(folder / "line.json") << geomdl;
  files.open(SceneSource::file(folder / "line.json"));
  ASSERT_TRUE(session.model().is_curve());
  EXPECT_FALSE(files.can_save_in_place());
  EXPECT_FALSE(files.save_as(folder / "line.json"));
  EXPECT_EQ(fs::file_size(folder / "line.json"), geomdl.size());
  EXPECT_TRUE(files.save_as(files.suggestion(".json")));
  EXPECT_TRUE(files.can_save_in_place());
}

TEST_F(FileControllerTest, ASavedRasterKeepsItsGeoreference) {
  std::ofstream(folder / "a.asc")
      << "ncols 2\nnrows 2\nxllcorner 10\nyllcorner 50\ncellsize 1\nnodata_value -1\n1 2 3 4";
  const std::string crs = R"(GEOGCS["Mine",DATUM["D",SPHEROID["S",6371000,0]],UNIT["degree",0.0174532925]])";
  std::ofstream(folder / "a.prj") << crs;
  files.open(SceneSource::file(folder / "a.asc"));
  session.apply(set_key("scheme", "coons"));
  ASSERT_TRUE(files.save_as(path));
  const Georeference georef{Surface(read_scene(path))};
  EXPECT_EQ(georef.crs(), crs);
  EXPECT_EQ(georef.nodata(), -1);
}

TEST_F(FileControllerTest, ExportsAMesh) {
  ASSERT_TRUE(files.export_samples(folder / "bowl.ply", 16));
  std::ifstream mesh(folder / "bowl.ply");
  EXPECT_NE(std::string(std::istreambuf_iterator(mesh), {}).find("element vertex 256"), std::string::npos);
}

}  // namespace
}  // namespace taut::viewer::test
