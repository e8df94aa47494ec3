// What every writer promises. tests/cli reads each format back with other people's readers.
#include <algorithm>
#include <chrono>
#include <semaphore>
#include <thread>

#include "engine/band_sampler.hpp"
#include "io/folder.hpp"

namespace taut::test {
namespace {

namespace fs = std::filesystem;

class Writing : public InFolder {
 protected:
  const Surface hill{Array(Numbers{0, 1, 0, 2, 1, 5, 2, 3, 0, 2, 1, kHole}, {3, 4}), {0, 1, 3, 4}, {9, 7, 6}};
  const std::vector<std::string> names = {"a.npy", "a.npz", "a.csv", "a.ply", "a.obj",
                                          "a.stl", "a.glb", "a.vtk", "a.png"};
};

TEST_F(Writing, TheBytesDoNotDependOnTheBudgetOrTheThreads) {
  for (const std::string& name : names) {
    write_samples(folder / name, hill, Grid::even(131, 67));
    const std::string whole = contents(name);
    for (const std::size_t budget : {1000, 20000}) {
      write_samples(folder / name, hill, Grid::even(131, 67),
                    {.run = {.threads = 1, .memory_budget = budget}});
      EXPECT_TRUE(contents(name) == whole) << name << " within " << budget;
    }
  }
}

TEST_F(Writing, ProgressRisesToOne) {
  for (const std::string& name : names) {
    Numbers shares;
    write_samples(
        folder / name, hill, Grid::even(50, 50),
        {.run = {.memory_budget = 4000}, .progress = [&](double share) { shares.push_back(share); }});
    ASSERT_GT(shares.size(), 2) << name;
    EXPECT_TRUE(std::ranges::is_sorted(shares)) << name;
    EXPECT_EQ(shares.back(), 1) << name;
  }
}

TEST_F(Writing, CancellingKeepsTheOldFileAndLeavesNoOther) {
  const auto cancel_late = [](double share) {
    if (share > 0.8) {
      throw std::runtime_error("cancelled");
    }
  };
  for (const std::string& name : names) {
    EXPECT_THROW(write_samples(save(name, "old"), hill, Grid::even(200, 200),
                               {.run = {.memory_budget = 40000}, .progress = cancel_late}),
                 std::runtime_error);
    EXPECT_EQ(contents(name), "old");
  }
  EXPECT_EQ(files(), std::ssize(names));
}

TEST_F(Writing, ASceneThatJsonCannotHoldKeepsTheOldFile) {
  EXPECT_THROW(write_scene(save("a.json", "old"), {{"tension", HUGE_VAL}}), Error);
  EXPECT_EQ(contents("a.json"), "old");
}

TEST_F(Writing, WhatCannotFitIsRefusedBeforeAnySample) {
  const WriteOptions options{.progress = [](double /*share*/) { throw std::logic_error("it began"); }};
  for (const std::string& name : names) {
    EXPECT_THROW(write_samples(folder / name, hill, Grid::even(100'000'000, 100'000'000), options), Error)
        << name;
  }
  EXPECT_EQ(files(), 0);
}

TEST_F(Writing, ALinkAndItsFilesPermissionsOutliveTheReplacement) {
  const auto private_file = fs::perms::owner_read | fs::perms::owner_write;
  fs::permissions(save("real.csv", "old"), private_file);
  fs::create_symlink("real.csv", folder / "link.csv");
  write_samples(folder / "link.csv", hill, Grid::even(2, 2));
  EXPECT_TRUE(fs::is_symlink(folder / "link.csv"));
  EXPECT_EQ(contents("real.csv"), "y\\x,0,4\n9,0,2\n6,0,NaN\n");
  EXPECT_EQ(fs::status(folder / "real.csv").permissions(), private_file);
}

TEST_F(Writing, AnInputIsRecognisedUnderAnyName) {
  const std::vector inputs = {folder / "absent.csv", save("a.csv", "old")};
  fs::create_hard_link(inputs[1], folder / "link.csv");
  EXPECT_THROW(check_not_an_input(folder / "link.csv", inputs), FileError);
  EXPECT_NO_THROW(check_not_an_input(save("b.csv", "old"), inputs));
}

TEST_F(Writing, ABuiltSurfaceIsExportedAsItsSceneIs) {
  const Scene patch{{"values", Array(Numbers{0, 1, 2, 5}, {2, 2})}};
  const Scene both{{"surfaces", std::vector{patch, Scene(patch).set("x", Numbers{1, 3})}}};
  export_surface(folder / "a.json", Surface(both));
  write_nurbs(folder / "b.json", to_nurbs(both));
  EXPECT_EQ(contents("a.json"), contents("b.json"));
}

TEST_F(Writing, ATableReadsBackWithItsAxesAndHoles) {
  write_samples(folder / "a.csv", hill, Grid{Positions::listed({0, 1, 3, 4}), Positions::listed({9, 7, 6})});
  const Scene scene = read_scene(folder / "a.csv");
  EXPECT_TRUE(holds(scene, "x", {0, 1, 3, 4}));
  EXPECT_TRUE(holds(scene, "y", {9, 7, 6}));
  EXPECT_TRUE(holds(scene, "values", {0, 1, 0, 2, 1, 5, 2, 3, 0, 2, 1, kHole}, {3, 4}));
}

TEST_F(Writing, MoreSamplesThan32BitsCountComeInOrder) {
#ifdef TAUT_SANITIZED
  GTEST_SKIP() << "it would take minutes";
#endif
  constexpr std::size_t kWidth = 4099;
  constexpr std::size_t kHeight = 1'048'000;
  static_assert(kWidth * kHeight > std::size_t{1} << 32U);
  // The height of a sample is its row plus its column, which floats hold to an eighth.
  const Surface plane(Array(Numbers{0, kWidth - 1, kHeight - 1, kWidth + kHeight - 2}, {2, 2}));
  const Sites sites = Grid::even(kWidth, kHeight);
  const WriteOptions options{.run = {.device = Device::cpu()}};
  engine::BandSampler sampler(plane, sites, options, Precision::f32);
  std::size_t done = 0;
  sampler.for_each_band({{Field::value}}, [&](const engine::Band& band) {
    ASSERT_EQ(band.row * kWidth + band.column, done);
    ASSERT_NEAR(band.fields[0](0), band.row, 0.4);
    ASSERT_NEAR(band.fields[0](band.size() - 1), band.row + band.rows + kWidth - 2, 0.4);
    done += band.size();
  });
  EXPECT_EQ(done, kWidth * kHeight);
  EXPECT_EQ(sampler.report().samples, done);
}

TEST_F(Writing, TheNextBandIsSampledWhileOneIsWritten) {
  if (std::thread::hardware_concurrency() < 2) {
    GTEST_SKIP() << "it takes two threads";
  }
  std::counting_semaphore<> begun(0);
  const Sites sites = Grid::even(50, 50);
  const WriteOptions options{
      .run = {.device = Device::cpu(), .memory_budget = 4000, .poll = [&] { begun.release(); }}};
  engine::BandSampler sampler(hill, sites, options, Precision::f32);
  bool overlapped = false;
  sampler.for_each_band({{Field::value}}, [&](const engine::Band& band) {
    if (band.row == 0) {
      begun.acquire();  // This band's own poll.
      overlapped = begun.try_acquire_for(std::chrono::minutes(1));
    }
  });
  EXPECT_TRUE(overlapped);
}

}  // namespace
}  // namespace taut::test
