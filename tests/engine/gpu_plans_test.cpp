// What a plan asks of a GPU from one call to the next, as the stand-in counts it.
#include "engine/plan_scenes.hpp"
#include "stand_in/control.hpp"
#include "taut/device_stream.hpp"

namespace taut::test {
namespace {

class GpuPlans : public testing::Test {
 protected:
  void SetUp() override { stand_in::control() = {}; }
  void TearDown() override {
    EXPECT_EQ(stand_in::control().allocated, 0U) << "device memory has leaked";
    stand_in::control() = {};
  }

  struct Traffic {
    int allocations;
    std::size_t copied;
    int launches;
  };

  static Traffic traffic_of(const std::function<void()>& work) {
    constexpr int kPlenty = 1000;
    stand_in::Control& counts = stand_in::control();
    counts.failing_allocation = kPlenty;
    counts.copied = 0;
    counts.launches = {};
    work();
    return {kPlenty - counts.failing_allocation, counts.copied, counts.launches[0]};
  }
};

TEST_F(GpuPlans, ACallToTheHostAllocatesNothingAndCopiesOnlyItsSamples) {
  const Plan plan(Surface(Random(1).array({5, 6}, 0, 1)), Grid::even(64, 8), {Field::value}, Precision::f64,
                  {.device = Device::cuda()});
  Numbers found(64 * 8);
  const Traffic call = traffic_of([&] { plan.sample({{Field::value, found}}); });
  EXPECT_EQ(call.allocations, 0);
  EXPECT_EQ(call.copied, found.size() * sizeof(double));
}

TEST_F(GpuPlans, ACallIntoDeviceMemoryIsOneLaunchAndOneMoreForFixups) {
  const DeviceStream stream(Device::cuda());
  const std::shared_ptr<void> memory = stream.allocate(20 * 41 * 9 * 3 * sizeof(float));
  const std::span out(static_cast<float*>(memory.get()), 20 * 41 * 9 * 3);
  const Surface spheres(Scene{{"surfaces", std::vector<Scene>(20, sphere())}});
  for (const auto& [field, launches] : {std::pair(Field::value, 1), {Field::normal, 2}}) {
    const Plan plan(spheres, Grid::even(41, 9), {field}, Precision::f32,
                    {.memory = Memory::device, .stream = stream.handle()});
    const Traffic call = traffic_of([&, field = field] { plan.sample({{field, out}}); });
    EXPECT_EQ(call.allocations, 0);
    EXPECT_EQ(call.copied, 0U);
    EXPECT_EQ(call.launches, launches);
  }
}

TEST_F(GpuPlans, AnUpdateSendsOnlyWhatChanged) {
  constexpr std::size_t kNet = 4 * 100 * 100 * sizeof(double);
  constexpr std::size_t kTables = 2 * 2000 * 8 * sizeof(double);
  Plan plan(Surface(Scene{{"values", Random(1).array({100, 100}, 0, 1)}}), Grid::even(2000, 2000),
            {Field::value}, Precision::f64, {.memory = Memory::device});
  EXPECT_LT(traffic_of([&] {
              plan.update(Surface(Random(2).array({100, 100}, 0, 1)));
            }).copied,
            kNet + kTables / 10);
  plan.update(Scene{{"tension", 2}});
  EXPECT_LT(traffic_of([&] { plan.update(Scene{{"tension", 3}}); }).copied, kTables + kNet / 5);
}

}  // namespace
}  // namespace taut::test
