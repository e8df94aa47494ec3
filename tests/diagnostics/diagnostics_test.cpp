// The check of a GPU, and the benchmark.
#include "taut/diagnostics.hpp"

#include "support/each_device.hpp"

namespace taut::test {
namespace {

TEST_P(OnEachDevice, PassesItsOwnCheck) {
  if (options.device == Device::cpu()) {
    EXPECT_TRUE(refuses([&] { check_against_cpu(options.device, {}); }, {"GPU"}));
    return;
  }
  int count = 0;
  check_against_cpu(options.device, [&](const CheckResult& result) {
    EXPECT_TRUE(result.passed()) << result.name << ": " << result.difference;
    ++count;
  });
  EXPECT_GT(count, 50);
}

TEST_P(OnEachDevice, BenchmarksEveryCase) {
  std::vector<std::string> names;
  benchmark({.run = options, .shrink = 128}, [&](const BenchmarkResult& result) {
    EXPECT_TRUE(result.device == options.device);
    EXPECT_GT(result.samples, 0U);
    EXPECT_FALSE(result.architecture.empty());
    EXPECT_GE(result.seconds.size(), 3U);
    names.push_back(result.name);
  });
  for (const char* name : {"tensor-16x", "tensor-4x", "coons-16x", "nurbs-normals", "scattered", "sweep",
                           "warp", "batch", "latency"}) {
    EXPECT_EQ(std::ranges::count(names, name), 1) << name;
  }
}

}  // namespace
}  // namespace taut::test
