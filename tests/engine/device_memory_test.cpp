// Sampling into the caller's own memory on a GPU.
#include "cuda/queue.hpp"
#include "support/each_device.hpp"
#include "taut/device_stream.hpp"

namespace taut::test {
namespace {

namespace cuda = kernels::cuda;

TEST_P(OnEachDevice, FillsDeviceMemoryOfAnyLayout) {
  std::vector<float> on_host(6);
  options.memory = Memory::device;
  const Surface points(Random(1).array({4, 5, 3}, 0, 1));
  EXPECT_TRUE(
      refuses([&] { points.sample(Grid::even(2), {Output(Field::value, on_host)}, options); }, {"memory"}));
  if (options.device == Device::cpu()) {
    return;
  }
  const auto queue = cuda::open_queue(options.device.index, nullptr);
  const Grid grid = Grid::even(139, 5);
  for (const Surface& surface :
       {points, Surface(Scene{{"scheme", "coons"}, {"values", Random(2).array({4, 5}, 0, 1)}})}) {
    for (const Field field : {Field::value, Field::normal}) {
      const std::size_t row = grid.x.size() * surface.components(field);
      for (const auto& [offset, pitch] :
           {std::pair(0U, row), {0U, row + 3 - (row + 3) % 4}, {1U, row + 7 - (row + 7) % 4}}) {
        std::vector<float> expected(offset + pitch * grid.y.size(), -7);
        std::vector<float> found = expected;
        surface.sample(grid, {Output(field, std::span(expected).subspan(offset), pitch)},
                       {.device = options.device});

        const kernels::Allocation memory = queue->borrow(found.size() * sizeof(float));
        queue->copy(memory.get(), found.data(), found.size() * sizeof(float));
        const std::span on_gpu(static_cast<float*>(memory.get()), found.size());
        EXPECT_TRUE(surface.sample(grid, {Output(field, on_gpu.subspan(offset), pitch)},
                                   {.memory = Memory::device}) == options.device);
        queue->copy(found.data(), memory.get(), on_gpu.size_bytes());
        queue->wait();
        EXPECT_TRUE(near({found.begin(), found.end()}, {expected.begin(), expected.end()}, 1e-6))
            << offset << " " << pitch;
      }
    }
  }
}

TEST_P(OnEachDevice, ReadsPointsFromDeviceMemory) {
  if (options.device == Device::cpu()) {
    GTEST_SKIP() << "the CPU has no device memory";
  }
  const auto queue = cuda::open_queue(options.device.index, nullptr);
  const Surface surface(tabulated(counting(4), counting(3), std::plus()));
  Numbers numbers{0.5, 1, 2, 0.25, 3.5, 0};
  const kernels::Allocation memory = queue->borrow(numbers.size() * sizeof(double));
  queue->copy(memory.get(), numbers.data(), numbers.size() * sizeof(double));
  const kernels::Allocation results = queue->allocate(3 * sizeof(double));
  const auto* pairs = static_cast<const double*>(memory.get());
  const Output output(Field::value, std::span(static_cast<double*>(results.get()), 3));
  options.memory = Memory::device;
  EXPECT_TRUE(refuses(
      [&] {
        surface.sample(Points{pairs, pairs + 1, 3, 2}, {output}, options);
      },
      {"point 2", "3.5"}));
  EXPECT_TRUE(refuses(
      [&] {
        surface.sample(Points{&numbers[0], &numbers[1], 2, 2}, {output}, options);
      },
      {"points", "memory"}));
  surface.sample(Points{pairs, pairs + 1, 2, 2}, {output}, options);
  queue->copy(numbers.data(), results.get(), 2 * sizeof(double));
  queue->wait();
  EXPECT_TRUE(near({numbers[0], numbers[1]}, {1.5, 2.25}, 1e-15));
}

TEST_P(OnEachDevice, HandsSamplesFromOneStreamToAnother) {
  if (options.device == Device::cpu()) {
    EXPECT_TRUE(refuses([&] { DeviceStream{options.device}; }, {"one GPU"}));
    return;
  }
  const DeviceStream maker(options.device);
  const DeviceStream taker(options.device);
  Numbers found(4);
  const std::shared_ptr<void> memory = maker.allocate(found.size() * sizeof(double));
  const Surface surface(tabulated(counting(4), counting(3), std::plus()));
  surface.sample(Grid::even(2, 2), {Output(Field::value, std::span(static_cast<double*>(memory.get()), 4))},
                 {.memory = Memory::device, .stream = maker.handle()});
  maker.precede(taker.handle());
  taker.copy(found.data(), memory.get(), found.size() * sizeof(double));
  taker.wait();
  EXPECT_EQ(found, (Numbers{0, 3, 2, 5}));
}

}  // namespace
}  // namespace taut::test
