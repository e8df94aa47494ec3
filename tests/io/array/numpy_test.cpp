// NumPy's files, damaged. tests/cli reads arrays that NumPy itself wrote.
#include "io/folder.hpp"
#include "io/small_files.hpp"

namespace taut::test {
namespace {

using Numpy = InFolder;

TEST_F(Numpy, NumpyFaultsAreNamed) {
  EXPECT_TRUE(refuses("a.npy", "1,2\n3,4\n5,6\n", "not a NumPy array"));
  EXPECT_TRUE(refuses("a.npy", npy("'|u1'", "(2, 2)", "abc"), "only 3 bytes"));
  EXPECT_TRUE(refuses("a.npy", npy("'<f8'", "(4294967296, 4294967296)", "abcdefgh"), "claims an array"));
  EXPECT_TRUE(refuses("a.npy", npy("'|u1'", "(-2, 2)", "abcd"), "makes no sense"));
  EXPECT_TRUE(refuses("a.npy", npy("'|u1'", "(0, 2)", ""), "is empty"));
  EXPECT_TRUE(refuses("a.npy", npy("'<c8'", "(1,)", "abcdefgh"), "real numbers"));
  EXPECT_TRUE(refuses("a.npy", npy("[('a', '|u1')]", "(1,)", "a"), "records"));
}

TEST_F(Numpy, NoChangeToOneByteOfAnArchiveIsMisread) {
  const Numbers heights = {0, 1, 4, 2, 3, 9};
  write_samples(folder / "good.npz", Surface(Array(heights, {2, 3})), Grid::even(3, 2));
  const std::string good = contents("good.npz");
  ASSERT_TRUE(holds(read("a.npz", good), "values", heights, {2, 3}));
  for (std::size_t k = 0; k < good.size(); ++k) {
    EXPECT_TRUE(refuses("a.npz", good.substr(0, k), "cut short")) << k;
    for (const int change : {0x01, 0xFF}) {
      std::string bytes = good;
      bytes[k] = static_cast<char>(bytes[k] ^ change);
      try {
        EXPECT_TRUE(holds(read("a.npz", bytes), "values", heights, {2, 3})) << k;
      } catch (const Error& error) {
        EXPECT_NE(std::string(error.what()).find("a.npz"), std::string::npos) << error.what();
      }
    }
  }
}

}  // namespace
}  // namespace taut::test
