// Bézier patches in .bpt files.
#include "io/folder.hpp"
#include "io/small_files.hpp"

namespace taut::test {
namespace {

using Patches = InFolder;

TEST_F(Patches, PatchesListTheirPointsWithXRunningFastest) {
  const Scene patch = read("a.bpt", bpt).find("surfaces")->scenes()->at(0);
  EXPECT_TRUE(holds(patch, "degree", {2, 1}));
  EXPECT_TRUE(holds(patch, "knots_x", {0, 0, 0, 1, 1, 1}));
  EXPECT_EQ((*patch.find("points")->numbers())(1, 1, 2), 5);
}

TEST_F(Patches, PatchFaultsAreNamed) {
  EXPECT_TRUE(refuses("a.bpt", "2000000000\n", "ends after 0"));
  EXPECT_TRUE(refuses("a.bpt", "1\n99 3\n", "line 2: a degree of patch 1"));
  EXPECT_TRUE(refuses("a.bpt", "1\n1 1\n0 0 0\n1 0\n0 1 0\n1 1 0\n", "line 4: a point of patch 1 needs 3"));
  EXPECT_TRUE(refuses("a.bpt", bpt + "1 1\n", "more after patch 1"));
}

}  // namespace
}  // namespace taut::test
