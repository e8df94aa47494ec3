// Esri grids, NumPy arrays and Bézier patches. tests/cli reads arrays that NumPy itself wrote.
#include <random>

#include "folder.hpp"

namespace taut::test {
namespace {

using namespace std::string_literals;
using Grids = InFolder;

const std::string asc_header = "ncols 2\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\n";
const std::string bpt = "# one patch\n1\n1 2\n0 0 0\n1 0 0\n2 0 0\n0 1 0\n1 1 5\n2 1 0\n";

std::string npy(const std::string& type, const std::string& shape, const std::string& data) {
  const std::string header = "{'descr': " + type + ", 'fortran_order': False, 'shape': " + shape + ", }\n";
  return "\x93NUMPY\1\0"s + static_cast<char>(header.size()) + '\0' + header + data;
}

TEST_F(Grids, EsriValuesSitAtTheCellsCentres) {
  const Scene scene = read("a.asc", asc_header + "1 2\n3 4\n");
  EXPECT_EQ(height_at(scene, 105, 205), 3);
  EXPECT_EQ(height_at(scene, 115, 215), 2);
}

TEST_F(Grids, EsriHeadersHaveQuirks) {
  const Scene scene =
      read("A.ASC",
           "DY 5\r\nNRows 2\r\nyllcenter 1\r\ndx 2\r\nNODATA_value null\r\nncols 2\r\nxllcorner 0\r\n"
           "nan\r\n,5E+01\r\nnull 4,5\r\n");
  EXPECT_TRUE(holds(scene, "x", {1, 3}));
  EXPECT_TRUE(holds(scene, "y", {6, 1}));
  EXPECT_TRUE(holds(scene, "values", {kHole, 5, kHole, 4.5}, {2, 2}));
}

TEST_F(Grids, EsriMarkersMatchHoweverTheyAreSpelled) {
  for (const std::string rest : {"nodata_value -9999.\n-9999.00 2 3 4", "nodata_value *\n* 2 3 4",
                                 "nodata_value -3.4028235e+38\n-3.4028234663852886e+38 2 3 4"}) {
    EXPECT_TRUE(holds(read("a.asc", asc_header + rest), "values", {kHole, 2, 3, 4}, {2, 2})) << rest;
  }
  EXPECT_TRUE(
      holds(read("a.asc", asc_header + "1 2 3 0", {.nodata = 0}), "values", {1, 2, 3, kHole}, {2, 2}));
}

TEST_F(Grids, EsriFaultsAreNamed) {
  EXPECT_TRUE(refuses("a.asc", asc_header + "1 2\n3\n", "ends after 3 values"));
  EXPECT_TRUE(refuses("a.asc", asc_header + "1 2\n3 4 5\n", "line 7: there is more"));
  EXPECT_TRUE(
      refuses("a.asc", asc_header + "1 2\n3 4x\n", "line 7: \"4x\" is not a number (row 2, column 2)"));
  EXPECT_TRUE(refuses("a.asc", asc_header + "ncols 3\n", "ncols is given twice"));
  EXPECT_TRUE(refuses("a.asc", "ncols 2\nnrows 2\ncellsze 1\n", "did you mean \"cellsize\""));
  EXPECT_TRUE(refuses("a.asc", "ncols 2\nnrows 2\ncellsize 1\n1 2 3 4", "no xllcorner"));
  EXPECT_TRUE(refuses("a.asc", "ncols 2.5\n", "whole number"));
  EXPECT_TRUE(refuses("a.asc", "ncols 2000000000\nnrows 2000000000\n1 2", "cannot hold"));
}

TEST_F(Grids, NumpyFaultsAreNamed) {
  EXPECT_TRUE(refuses("a.npy", "1,2\n3,4\n5,6\n", "not a NumPy array"));
  EXPECT_TRUE(refuses("a.npy", npy("'|u1'", "(2, 2)", "abc"), "only 3 bytes"));
  EXPECT_TRUE(refuses("a.npy", npy("'<f8'", "(4294967296, 4294967296)", "abcdefgh"), "claims an array"));
  EXPECT_TRUE(refuses("a.npy", npy("'|u1'", "(-2, 2)", "abcd"), "makes no sense"));
  EXPECT_TRUE(refuses("a.npy", npy("'|u1'", "(0, 2)", ""), "is empty"));
  EXPECT_TRUE(refuses("a.npy", npy("'<c8'", "(1,)", "abcdefgh"), "real numbers"));
  EXPECT_TRUE(refuses("a.npy", npy("[('a', '|u1')]", "(1,)", "a"), "records"));
}

TEST_F(Grids, PatchesListTheirPointsWithXRunningFastest) {
  const Scene patch = read("a.bpt", bpt).find("surfaces")->scenes()->at(0);
  EXPECT_TRUE(holds(patch, "degree", {2, 1}));
  EXPECT_TRUE(holds(patch, "knots_x", {0, 0, 0, 1, 1, 1}));
  EXPECT_EQ((*patch.find("points")->numbers())(1, 1, 2), 5);
}

TEST_F(Grids, PatchFaultsAreNamed) {
  EXPECT_TRUE(refuses("a.bpt", "2000000000\n", "ends after 0"));
  EXPECT_TRUE(refuses("a.bpt", "1\n99 3\n", "line 2: a degree of patch 1"));
  EXPECT_TRUE(refuses("a.bpt", "1\n1 1\n0 0 0\n1 0\n0 1 0\n1 1 0\n", "line 4: a point of patch 1 needs 3"));
  EXPECT_TRUE(refuses("a.bpt", bpt + "1 1\n", "more after patch 1"));
}

TEST_F(Grids, UnknownAndAbsentFilesAreNamed) {
  EXPECT_TRUE(refuses("a.xlsx", "", "does not read .xlsx"));
  EXPECT_THROW(read_scene(folder / "absent.csv"), FileError);
  EXPECT_THROW(read_scene(folder), FileError);
}

// Under the sanitizers, this also shows that no reader leaves its buffers.
TEST_F(Grids, DamagedFilesAreReadOrRefusedWithTheirName) {
  const std::pair<std::string, std::string> samples[] = {
      {"a.asc", asc_header + "1 2\n3 4\n"},
      {"a.bpt", bpt},
      {"a.npy", npy("'<i2'", "(2, 2)", "abcdefgh")},
      {"a.csv", "Title\ny,1,2\n\"3\",4.5,\n5,NA,7\n"},
      {"b.csv", "x;y;z\n0;0;1,5\n0;1;2\n1;0;3\n1;1;4\n"},
      {"c.csv", ",1,2\n1,3,\n"},
      {"a.json", R"({"values": [[1, null], [2, 3]], "local": [{"patch": [0, 0]}], "a": "b"})"}};
  const std::string letters = "0123456789,;.\"-#e x\t\n\r[]{}():\0\xFF"s;
  std::mt19937 random(11);
  for (int round = 0; round < 4000; ++round) {
    auto [name, bytes] = samples[round % std::size(samples)];
    for (auto edits = 1 + random() % 4; edits > 0; --edits) {
      bytes.replace(random() % (bytes.size() + 1), random() % 3, random() % 3,
                    letters[random() % letters.size()]);
    }
    try {
      read(name, bytes, {.layout = static_cast<Layout>(random() % 4), .curve = random() % 4 == 0});
    } catch (const Error& error) {
      ASSERT_NE(std::string(error.what()).find(name), std::string::npos) << error.what();
    }
  }
}

}  // namespace
}  // namespace taut::test
