// What every reader promises.
#include <gmock/gmock.h>

#include <random>

#include "io/folder.hpp"
#include "io/small_files.hpp"
#include "taut/schemes.hpp"

namespace taut::test {
namespace {

using namespace std::string_literals;
using Reading = InFolder;

TEST_F(Reading, UnknownAndAbsentFilesAreNamed) {
  EXPECT_TRUE(refuses("a.xlsx", "", "does not read .xlsx"));
  EXPECT_THROW(read_scene(folder / "absent.csv"), FileError);
  EXPECT_THROW(read_scene(folder), FileError);
}

// Under the sanitizers, this also shows that no reader leaves its buffers.
TEST_F(Reading, DamagedFilesAreReadOrRefusedWithTheirName) {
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

TEST_F(Reading, AnErrorInBuildingNamesTheFile) {
  const Input input = read_input(save("a.json", R"({"values": [[0, 1], [2, 3]], "tension": -1})"));
  EXPECT_THAT([&] { build_surface(input); }, testing::ThrowsMessage<Error>(testing::HasSubstr("a.json: ")));
  EXPECT_EQ(build_surface(read_input(save("a.csv", "0,1\n2,3\n"))).nodes(Axis::x), (Numbers{0, 1}));
}

TEST_F(Reading, LaterKeysOverrideEarlierOnes) {
  Scene scene{{"tension_x", 2}};
  override_keys(scene, Scene{{"tension", 3}, {"tension_y", 4}}.entries());
  EXPECT_FALSE(scene.contains("tension_x"));
  EXPECT_EQ((*scene.find("tension")->numbers())(), 3);
  EXPECT_EQ((*scene.find("tension_y")->numbers())(), 4);
}

}  // namespace
}  // namespace taut::test
