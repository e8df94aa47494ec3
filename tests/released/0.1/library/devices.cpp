// Devices, streams and diagnostics. The suite Gpu passes with a GPU and with none.
#include "support.hpp"
#include "taut/device.hpp"
#include "taut/device_stream.hpp"
#include "taut/diagnostics.hpp"

namespace taut::released {

static_assert(count_from_zero(Device::Kind::automatic, Device::Kind::cpu, Device::Kind::cuda));
static_assert(Device::all == -1);
static_assert(Device::cpu() == Device{Device::Kind::cpu, 0} &&
              Device::cuda() == Device{Device::Kind::cuda, 0});
static_assert(Device::cuda(2) != Device::cuda());

TEST(Devices, HaveNames) {
  EXPECT_EQ(Device::parse("auto"), Device());
  EXPECT_EQ(Device::parse("cpu"), Device::cpu());
  EXPECT_EQ(Device::parse("cuda"), Device::cuda());
  EXPECT_EQ(Device::parse("cuda:3"), Device::cuda(3));
  EXPECT_EQ(Device::parse("cuda:all"), Device::cuda(Device::all));
  EXPECT_THROW(Device::parse("abacus"), Error);
  for (const char* name : {"auto", "cpu", "cuda:3", "cuda:all"}) {
    EXPECT_EQ(Device::parse(name).name(), name);
  }
}

TEST(Devices, AreListedWithTheCpuFirst) {
  const DeviceList list = list_devices();
  EXPECT_EQ(list.devices.at(0).device, Device::cpu());
  EXPECT_GT(list.devices[0].processors, 0U);
  EXPECT_EQ(list.why_no_gpu.empty(), list.devices.size() > 1);
  EXPECT_THAT(std::string(version()), testing::MatchesRegex("[0-9]+[.][0-9]+[.][0-9]+"));
}

TEST(Diagnostics, BenchmarkTheChosenCases) {
  std::vector<BenchmarkResult> results;
  benchmark({.run = {.device = Device::cpu()}, .filter = "tensor/dxy/f64", .shrink = 64, .all = true},
            [&](const BenchmarkResult& result) { results.push_back(result); });
  ASSERT_EQ(results.size(), 1U);
  EXPECT_EQ(results[0].name, "tensor/dxy/f64");
  EXPECT_EQ(results[0].device, Device::cpu());
  EXPECT_EQ(results[0].samples, 64U * 64U);
  EXPECT_NEAR(results[0].bytes_per_second / results[0].samples_per_second, sizeof(double), 1e-9);
  EXPECT_EQ(results[0].to_host_samples_per_second, 0);
}

TEST(Diagnostics, PassUpToTheTolerance) {
  EXPECT_TRUE((CheckResult{"", 1, 1}.passed()));
  EXPECT_FALSE((CheckResult{"", 2, 1}.passed()));
}

TEST(Gpu, KeepsSamplesOnItsStream) {
  EXPECT_THROW(DeviceStream{Device::cpu()}, Error);
  if (!list_devices().why_no_gpu.empty()) {
    EXPECT_THROW(DeviceStream{Device::cuda()}, DeviceError);
    EXPECT_THROW(DeviceStream(Device::cuda(), nullptr), DeviceError);
    EXPECT_THROW(sampled(Surface(plane()), Grid::even(2, 2), Field::value, {Device::cuda()}), DeviceError);
    return;
  }
  const DeviceStream maker(Device{});
  const DeviceStream owner(Device::cuda());
  const DeviceStream taker(Device::cuda(), owner.handle());
  EXPECT_EQ(maker.device(), Device::cuda());
  EXPECT_EQ(taker.handle(), owner.handle());

  Numbers found(4);
  const std::size_t bytes = found.size() * sizeof(double);
  const std::shared_ptr<void> memory = maker.allocate(bytes);
  const Surface surface(plane());
  surface.sample(Grid::even(2, 2),
                 {{Field::value, std::span(static_cast<double*>(memory.get()), found.size())}},
                 {.memory = Memory::device, .stream = maker.handle()});
  maker.precede(taker.handle());
  taker.copy(found.data(), memory.get(), bytes);
  taker.wait();
  EXPECT_THAT(found, near({0, 20, 1, 21}));
}

TEST(Gpu, IsCheckedAgainstTheCpu) {
  const auto stop_at_first = [](const CheckResult& result) {
    EXPECT_TRUE(result.passed()) << result.name;
    throw Cancelled();
  };
  EXPECT_THROW(check_against_cpu(Device::cpu(), stop_at_first), Error);
  if (list_devices().why_no_gpu.empty()) {
    EXPECT_THROW(check_against_cpu(Device::cuda(), stop_at_first), Cancelled);
  } else {
    EXPECT_THROW(check_against_cpu(Device::cuda(), stop_at_first), DeviceError);
  }
}

}  // namespace taut::released
