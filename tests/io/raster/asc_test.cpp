// Esri's ASCII grids. tests/cli compares the other rasters with GDAL.
#include "io/folder.hpp"
#include "io/small_files.hpp"

namespace taut::test {
namespace {

using AsciiGrids = InFolder;

TEST_F(AsciiGrids, EsriValuesSitAtTheCellsCentres) {
  const Scene scene = read("a.asc", asc_header + "1 2\n3 4\n");
  EXPECT_EQ(height_at(scene, 105, 205), 3);
  EXPECT_EQ(height_at(scene, 115, 215), 2);
}

TEST_F(AsciiGrids, EsriHeadersHaveQuirks) {
  const Scene scene =
      read("A.ASC",
           "DY 5\r\nNRows 2\r\nyllcenter 1\r\ndx 2\r\nNODATA_value null\r\nncols 2\r\nxllcorner 0\r\n"
           "nan\r\n,5E+01\r\nnull 4,5\r\n");
  EXPECT_TRUE(holds(scene, "x", {1, 3}));
  EXPECT_TRUE(holds(scene, "y", {6, 1}));
  EXPECT_TRUE(holds(scene, "values", {kHole, 5, kHole, 4.5}, {2, 2}));
}

TEST_F(AsciiGrids, EsriMarkersMatchHoweverTheyAreSpelled) {
  for (const std::string rest : {"nodata_value -9999.\n-9999.00 2 3 4", "nodata_value *\n* 2 3 4",
                                 "nodata_value -3.4028235e+38\n-3.4028234663852886e+38 2 3 4"}) {
    EXPECT_TRUE(holds(read("a.asc", asc_header + rest), "values", {kHole, 2, 3, 4}, {2, 2})) << rest;
  }
  EXPECT_TRUE(
      holds(read("a.asc", asc_header + "1 2 3 0", {.nodata = 0}), "values", {1, 2, 3, kHole}, {2, 2}));
}

TEST_F(AsciiGrids, EsriFaultsAreNamed) {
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

}  // namespace
}  // namespace taut::test
