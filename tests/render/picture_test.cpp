// Pictures. tests/cli reads them back with Pillow.
#include <cstdint>

#include "io/folder.hpp"

namespace taut::test {
namespace {

using Pictures = InFolder;

TEST_F(Pictures, ABlankPictureComesWithAWarning) {
  const Surface hill(Array(Numbers{0, 1, 0, 2, 1, 5, 2, 3, 0, 2, 1, kHole}, {3, 4}));
  std::string told;
  const WriteOptions options{.run = {.notify = [&](const std::string& note) { told += note; }}};
  write_samples(folder / "a.png", hill, Grid::even(9, 9), options);
  EXPECT_EQ(told, "");
  const Surface scraps(Array(Numbers{kHole, 1, kHole, 2, kHole, 3, kHole, 4, kHole}, {3, 3}));
  write_samples(folder / "a.png", scraps, Grid::even(8, 8), options);
  EXPECT_EQ(told, "warning: every sample is missing, so the picture is blank");
}

TEST_F(Pictures, AnImageMustMatchItsSize) {
  const std::vector<std::uint8_t> pixels(24, 200);
  EXPECT_THROW(write_png(folder / "a.png", {pixels, 3, 3, 4}), Error);
  EXPECT_THROW(write_png(folder / "absent" / "a.png", {pixels, 3, 2, 4}), FileError);
  EXPECT_EQ(files(), 0);
  write_png(folder / "a.png", {pixels, 3, 2, 4});
  EXPECT_EQ(contents("a.png").substr(12, 14), std::string("IHDR\0\0\0\3\0\0\0\2\x08\6", 14));
}

}  // namespace
}  // namespace taut::test
