// The structs of sampling and measuring: their members' order, names and defaults.
#include "support.hpp"
#include "taut/diagnostics.hpp"
#include "taut/lattice.hpp"
#include "taut/measures.hpp"
#include "taut/sweep.hpp"

namespace taut::released {

TEST(Members, OfDevice) {
  const Device by_place{Device::Kind::cuda, 2};
  const Device by_name{.kind = Device::Kind::cuda, .index = 2};
  for (const Device& given : {by_place, by_name}) {
    EXPECT_EQ(given.kind, Device::Kind::cuda);
    EXPECT_EQ(given.index, 2);
  }
  const Device usual{};
  EXPECT_EQ(usual.kind, Device::Kind::automatic);
  EXPECT_EQ(usual.index, 0);
}

TEST(Members, OfDeviceInfo) {
  const DeviceInfo by_place{Device::cpu(), "a", "b", 1U, 2U};
  const DeviceInfo by_name{
      .device = Device::cpu(), .model = "a", .architecture = "b", .processors = 1U, .memory = 2U};
  for (const DeviceInfo& given : {by_place, by_name}) {
    EXPECT_EQ(given.device, Device::cpu());
    EXPECT_EQ(given.model, "a");
    EXPECT_EQ(given.architecture, "b");
    EXPECT_EQ(given.processors, 1U);
    EXPECT_EQ(given.memory, 2U);
  }
  const DeviceInfo usual{};
  EXPECT_EQ(usual.device, Device());
  EXPECT_EQ(usual.model, "");
  EXPECT_EQ(usual.architecture, "");
  EXPECT_EQ(usual.processors, 0U);
  EXPECT_EQ(usual.memory, 0U);
}

TEST(Members, OfDeviceList) {
  const DeviceList by_place{std::vector<DeviceInfo>(2), "a"};
  const DeviceList by_name{.devices = std::vector<DeviceInfo>(2), .why_no_gpu = "a"};
  for (const DeviceList& given : {by_place, by_name}) {
    EXPECT_EQ(given.devices.size(), 2U);
    EXPECT_EQ(given.why_no_gpu, "a");
  }
  const DeviceList usual{};
  EXPECT_TRUE(usual.devices.empty());
  EXPECT_EQ(usual.why_no_gpu, "");
}

TEST(Members, OfInterval) {
  const Interval by_place{1, 2};
  const Interval by_name{.from = 1, .to = 2};
  for (const Interval& given : {by_place, by_name}) {
    EXPECT_EQ(given.from, 1);
    EXPECT_EQ(given.to, 2);
  }
  const Interval usual{};
  EXPECT_EQ(usual.from, 0);
  EXPECT_EQ(usual.to, 0);
}

TEST(Members, OfGrid) {
  const Grid by_place{Positions::even(2), Positions::even(3)};
  const Grid by_name{.x = Positions::even(2), .y = Positions::even(3)};
  for (const Grid& given : {by_place, by_name}) {
    EXPECT_EQ(given.x.size(), 2U);
    EXPECT_EQ(given.y.size(), 3U);
  }
  const Grid usual{Positions::even(2)};
  EXPECT_EQ(usual.y.size(), 1U);
}

TEST(Members, OfPoints) {
  double first = 0;
  double second = 0;
  const Points by_place{&first, &second, 3U, 2U};
  const Points by_name{.x = &first, .y = &second, .count = 3U, .stride = 2U};
  for (const Points& given : {by_place, by_name}) {
    EXPECT_EQ(given.x, &first);
    EXPECT_EQ(given.y, &second);
    EXPECT_EQ(given.count, 3U);
    EXPECT_EQ(given.stride, 2U);
  }
  const Points usual{};
  EXPECT_EQ(usual.x, nullptr);
  EXPECT_EQ(usual.y, nullptr);
  EXPECT_EQ(usual.count, 0U);
  EXPECT_EQ(usual.stride, 1U);
}

TEST(Members, OfRun) {
  double first = 0;
  const taut::Run by_place{Device::cpu(), 3U, Outside::nan, Memory::device, &first, 5U, ignore, ignore};
  const taut::Run by_name{.device = Device::cpu(),
                          .threads = 3U,
                          .outside = Outside::nan,
                          .memory = Memory::device,
                          .stream = &first,
                          .memory_budget = 5U,
                          .notify = ignore,
                          .poll = ignore};
  for (const taut::Run& given : {by_place, by_name}) {
    EXPECT_EQ(given.device, Device::cpu());
    EXPECT_EQ(given.threads, 3U);
    EXPECT_EQ(given.outside, Outside::nan);
    EXPECT_EQ(given.memory, Memory::device);
    EXPECT_EQ(given.stream, &first);
    EXPECT_EQ(given.memory_budget, 5U);
    EXPECT_TRUE(given.notify);
    EXPECT_TRUE(given.poll);
  }
  const taut::Run usual{};
  EXPECT_EQ(usual.device, Device());
  EXPECT_EQ(usual.threads, 0U);
  EXPECT_EQ(usual.outside, Outside::error);
  EXPECT_EQ(usual.memory, Memory::host);
  EXPECT_EQ(usual.stream, nullptr);
  EXPECT_EQ(usual.memory_budget, 256U << 20U);
  EXPECT_FALSE(usual.notify);
  EXPECT_FALSE(usual.poll);
}

TEST(Members, OfLattice) {
  const Lattice by_place{{1U, 2U}, {3, 4}, 5, {Interval{6, 7}}};
  const Lattice by_name{.size = {1U, 2U}, .step = {3, 4}, .scale = 5, .window = {Interval{6, 7}}};
  for (const Lattice& given : {by_place, by_name}) {
    EXPECT_THAT(given.size, ElementsAre(1U, 2U));
    EXPECT_THAT(given.step, ElementsAre(3, 4));
    EXPECT_EQ(given.scale, 5);
    EXPECT_THAT(given.window, ElementsAre(Interval{6, 7}));
  }
  const Lattice usual{};
  EXPECT_TRUE(usual.size.empty());
  EXPECT_TRUE(usual.step.empty());
  EXPECT_EQ(usual.scale, 8);
  EXPECT_TRUE(usual.window.empty());
}

TEST(Members, OfMeasures) {
  const Measures by_place{1, 2, 3, Trend::rising, Trend::falling, Trend::constant, Trend::rising, 4, 5, 6};
  const Measures by_name{.min = 1,
                         .max = 2,
                         .overshoot = 3,
                         .data_along_x = Trend::rising,
                         .data_along_y = Trend::falling,
                         .surface_along_x = Trend::constant,
                         .surface_along_y = Trend::rising,
                         .convex_share = 4,
                         .area = 5,
                         .energy = 6};
  for (const Measures& given : {by_place, by_name}) {
    EXPECT_EQ(given.min, 1);
    EXPECT_EQ(given.max, 2);
    EXPECT_EQ(given.overshoot, 3);
    EXPECT_EQ(given.data_along_x, Trend::rising);
    EXPECT_EQ(given.data_along_y, Trend::falling);
    EXPECT_EQ(given.surface_along_x, Trend::constant);
    EXPECT_EQ(given.surface_along_y, Trend::rising);
    EXPECT_EQ(given.convex_share, 4);
    EXPECT_EQ(given.area, 5);
    EXPECT_EQ(given.energy, 6);
  }
  const Measures usual{};
  EXPECT_TRUE(std::isnan(usual.min));
  EXPECT_TRUE(std::isnan(usual.max));
  EXPECT_TRUE(std::isnan(usual.overshoot));
  EXPECT_EQ(usual.data_along_x, Trend::neither);
  EXPECT_EQ(usual.data_along_y, Trend::neither);
  EXPECT_EQ(usual.surface_along_x, Trend::neither);
  EXPECT_EQ(usual.surface_along_y, Trend::neither);
  EXPECT_TRUE(std::isnan(usual.convex_share));
  EXPECT_TRUE(std::isnan(usual.area));
  EXPECT_TRUE(std::isnan(usual.energy));
  EXPECT_TRUE(std::isnan(Measures::none));
}

TEST(Members, OfVariation) {
  const Variation by_place{"a", {1, 2}};
  const Variation by_name{.key = "a", .values = {1, 2}};
  for (const Variation& given : {by_place, by_name}) {
    EXPECT_EQ(given.key, "a");
    EXPECT_THAT(given.values, ElementsAre(1, 2));
  }
  const Variation usual{};
  EXPECT_EQ(usual.key, "");
  EXPECT_TRUE(usual.values.empty());
}

TEST(Members, OfSweepOptions) {
  const SweepOptions by_place{{Measure::area}, plane(), Precision::f32, {.threads = 1}, ignore};
  const SweepOptions by_name{.measures = {Measure::area},
                             .against = plane(),
                             .precision = Precision::f32,
                             .run = {.threads = 1},
                             .progress = ignore};
  for (const SweepOptions& given : {by_place, by_name}) {
    EXPECT_THAT(given.measures, ElementsAre(Measure::area));
    EXPECT_TRUE(given.against);
    EXPECT_EQ(given.precision, Precision::f32);
    EXPECT_EQ(given.run.threads, 1U);
    EXPECT_TRUE(given.progress);
  }
  const SweepOptions usual{};
  EXPECT_TRUE(usual.measures.empty());
  EXPECT_FALSE(usual.against);
  EXPECT_EQ(usual.precision, Precision::f64);
  EXPECT_EQ(usual.run.threads, 0U);
  EXPECT_FALSE(usual.progress);
}

TEST(Members, OfSetting) {
  const Setting by_place{{1, 2}, "a", {1, 2, 3, 4, 5, 6, 7, 8}};
  const Setting by_name{.values = {1, 2}, .refusal = "a", .measures = {1, 2, 3, 4, 5, 6, 7, 8}};
  for (const Setting& given : {by_place, by_name}) {
    EXPECT_THAT(given.values, ElementsAre(1, 2));
    EXPECT_EQ(given.refusal, "a");
    EXPECT_EQ(given[Measure::max_error], 8);
  }
  const Setting usual{};
  EXPECT_TRUE(usual.values.empty());
  EXPECT_EQ(usual.refusal, "");
}

TEST(Members, OfSweep) {
  const Sweep by_place{
      std::vector<Variation>(2), {Measure::area}, std::vector<Setting>(3), 1U, 4U, Device::cpu()};
  const Sweep by_name{.variations = std::vector<Variation>(2),
                      .measures = {Measure::area},
                      .settings = std::vector<Setting>(3),
                      .best = 1U,
                      .samples = 4U,
                      .device = Device::cpu()};
  for (const Sweep& given : {by_place, by_name}) {
    EXPECT_EQ(given.variations.size(), 2U);
    EXPECT_THAT(given.measures, ElementsAre(Measure::area));
    EXPECT_EQ(given.settings.size(), 3U);
    EXPECT_EQ(given.best, 1U);
    EXPECT_EQ(given.samples, 4U);
    EXPECT_EQ(given.device, Device::cpu());
  }
  const Sweep usual{};
  EXPECT_TRUE(usual.variations.empty());
  EXPECT_TRUE(usual.measures.empty());
  EXPECT_TRUE(usual.settings.empty());
  EXPECT_FALSE(usual.best);
  EXPECT_EQ(usual.samples, 0U);
  EXPECT_EQ(usual.device, Device());
}

TEST(Members, OfBenchmarkResult) {
  const BenchmarkResult by_place{"a", Device::cpu(), 1U, 2, 3, 4, 5, 6};
  const BenchmarkResult by_name{.name = "a",
                                .device = Device::cpu(),
                                .samples = 1U,
                                .samples_per_second = 2,
                                .bytes_per_second = 3,
                                .share_of_fill = 4,
                                .noise = 5,
                                .to_host_samples_per_second = 6};
  for (const BenchmarkResult& given : {by_place, by_name}) {
    EXPECT_EQ(given.name, "a");
    EXPECT_EQ(given.device, Device::cpu());
    EXPECT_EQ(given.samples, 1U);
    EXPECT_EQ(given.samples_per_second, 2);
    EXPECT_EQ(given.bytes_per_second, 3);
    EXPECT_EQ(given.share_of_fill, 4);
    EXPECT_EQ(given.noise, 5);
    EXPECT_EQ(given.to_host_samples_per_second, 6);
  }
  const BenchmarkResult usual{};
  EXPECT_EQ(usual.name, "");
  EXPECT_EQ(usual.device, Device());
  EXPECT_EQ(usual.samples, 0U);
  EXPECT_EQ(usual.samples_per_second, 0);
  EXPECT_EQ(usual.bytes_per_second, 0);
  EXPECT_EQ(usual.share_of_fill, 0);
  EXPECT_EQ(usual.noise, 0);
  EXPECT_EQ(usual.to_host_samples_per_second, 0);
}

TEST(Members, OfBenchmarkOptions) {
  const BenchmarkOptions by_place{{.threads = 1}, Precision::f64, "a", 2U, true};
  const BenchmarkOptions by_name{
      .run = {.threads = 1}, .precision = Precision::f64, .filter = "a", .shrink = 2U, .all = true};
  for (const BenchmarkOptions& given : {by_place, by_name}) {
    EXPECT_EQ(given.run.threads, 1U);
    EXPECT_EQ(given.precision, Precision::f64);
    EXPECT_EQ(given.filter, "a");
    EXPECT_EQ(given.shrink, 2U);
    EXPECT_TRUE(given.all);
  }
  const BenchmarkOptions usual{};
  EXPECT_EQ(usual.run.threads, 0U);
  EXPECT_EQ(usual.precision, Precision::f32);
  EXPECT_EQ(usual.filter, "");
  EXPECT_EQ(usual.shrink, 1U);
  EXPECT_FALSE(usual.all);
}

TEST(Members, OfCheckResult) {
  const CheckResult by_place{"a", 1, 2};
  const CheckResult by_name{.name = "a", .difference = 1, .tolerance = 2};
  for (const CheckResult& given : {by_place, by_name}) {
    EXPECT_EQ(given.name, "a");
    EXPECT_EQ(given.difference, 1);
    EXPECT_EQ(given.tolerance, 2);
  }
  const CheckResult usual{};
  EXPECT_EQ(usual.name, "");
  EXPECT_EQ(usual.difference, 0);
  EXPECT_EQ(usual.tolerance, 0);
}

}  // namespace taut::released
