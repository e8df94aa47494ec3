#include "engine/dispatch.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_reduce.h>

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <numeric>
#include <string_view>

#include "base/threads.hpp"
#include "cpu/cpu.hpp"
#include "cuda/queue.hpp"
#include "engine/relay.hpp"

namespace taut::engine {
namespace {

using namespace kernels;

/// A CPU writes dense samples as fast as PCIe could carry them, and the driver takes a good part of a second
/// to start. So for a result on the host, a GPU is tried only where there is much work for each byte that
/// returns: about a second's worth for each of the CPU's threads.
bool gpu_should_pay(double samples, bool dense, bool reduces, unsigned threads) {
  const char* preference = std::getenv("TAUT_PREFER_GPU");
  if (preference != nullptr && std::string_view(preference) == "1") {
    return true;
  }
  const double enough = !dense ? 2e7 : reduces ? 2e9 : std::numeric_limits<double>::infinity();
  return samples >= enough * thread_count(threads);
}

bool has_gpu() {
  try {
    return cuda::count_gpus() > 0;
  } catch (const cuda::Failure&) {
    return false;
  }
}

template <class T>
Device run_task(const Task<T>& task, bool reduces, const Run& run, const OnGpus& on_gpus,
                const std::function<void()>& on_cpu) {
  const SurfaceData& first = *task.parts.front();
  const auto samples = static_cast<double>(task.whole.samples());
  const bool worth_a_gpu =
      !first.gpu_has_failed() && gpu_should_pay(samples, task.dense, reduces, run.threads);
  const Device used = run_somewhere(
      run, worth_a_gpu, samples > 0 ? on_gpus : [](std::span<const int>) {}, on_cpu);
  if (worth_a_gpu && run.device.kind == Device::Kind::automatic && used == Device::cpu()) {
    first.note_gpu_failure();
  }
  return used;
}

template <class T>
void compute_in_place(const Task<T>& task, cuda::Queue* queue, const Targets<T>& targets) {
  const Blocks blocks = task.blocks();
  for (std::size_t index = 0; index < blocks.count(); ++index) {
    task.compute(queue, blocks[index], task.within(targets, blocks[index]));
  }
}

/// A thread writes a block and reads it back from its own cache. Blocks are tall enough to repay their
/// tables.
template <class T>
Interval range_on_cpu(const Task<T>& task, int field, std::size_t budget) {
  const std::size_t wanted = std::max<std::size_t>(256 * task.whole.columns, 1U << 17U);
  const Blocks blocks = task.blocks(std::min(wanted, budget / thread_count(0) / sizeof(T)));
  const auto scan = [&](const tbb::blocked_range<std::size_t>& indices, Interval range) {
    Buffer<T> buffer(blocks[0].samples());
    for (std::size_t index = indices.begin(); index < indices.end(); ++index) {
      const Block block = blocks[index];
      Targets<T> targets;
      targets.data[field] = buffer.data();
      targets.pitch[field] = block.columns;
      // Isolated, so that a waiting thread takes up no second buffer.
      tbb::this_task_arena::isolate([&] {
        task.compute(nullptr, block, targets);
        const auto [low, high] = cpu::finite_range<T>({buffer.data(), block.samples()});
        range = hull(range, {low, high});
      });
    }
    return range;
  };
  return tbb::parallel_reduce(tbb::blocked_range<std::size_t>(0, blocks.count()), kNoRange, scan, hull);
}

/// The same task in blocks that take a fraction of a second, with a poll before each.
template <class T>
Task<T> polled(const Task<T>& task, int order, const Run& run) {
  Task<T> same = task;
  same.largest_block = std::size_t{1} << (order == 0 ? 26U : 24U);
  same.compute = [&](cuda::Queue* queue, const Block& block, const Targets<T>& targets) {
    run.poll();
    task.compute(queue, block, targets);
  };
  return same;
}

/// The GPU that owns the caller's outputs.
template <class T>
int gpu_holding(const Targets<T>& targets, Device device) {
  if (device.kind == Device::Kind::cpu || device.index == Device::all) {
    throw Error(fmt::format("device memory is filled by the GPU that holds it, not by {}", device.name()));
  }
  const int first = std::countr_zero(targets.wanted());
  const int gpu =
      device.kind == Device::Kind::cuda ? device.index : cuda::gpu_reaching(targets.data[first]).value_or(0);
  for (int field = 0; field < kFieldCount; ++field) {
    if (targets.data[field] != nullptr && cuda::gpu_reaching(targets.data[field]) != gpu) {
      throw Error(fmt::format("the output for {} is not in the memory of {}",
                              name_of(static_cast<taut::Field>(field)), Device::cuda(gpu).name()));
    }
  }
  return gpu;
}

}  // namespace

Device run_somewhere(const Run& run, bool worth_a_gpu, const OnGpus& on_gpus,
                     const std::function<void()>& on_cpu) {
  const bool automatic = run.device.kind == Device::Kind::automatic;
  if (automatic ? worth_a_gpu && has_gpu() : run.device.kind == Device::Kind::cuda) {
    const Device device = automatic ? Device::cuda() : run.device;
    try {
      const std::vector<int> gpus = gpus_of(device);
      with_threads(run.threads, [&] { on_gpus(gpus); });
      return device;
    } catch (const cuda::Failure& failure) {
      if (!automatic) {
        throw error_on(device, failure);
      }
      if (run.notify) {
        run.notify(fmt::format("{} failed, so the CPU takes over: {}", device.name(), failure.what()));
      }
    }
  }
  with_threads(run.threads, on_cpu);
  return Device::cpu();
}

bool gpu_pays_to_reduce(double samples, unsigned threads) {
  return gpu_should_pay(samples, true, true, threads);
}

DeviceError error_on(Device device, const std::exception& failure) {
  return DeviceError{fmt::format("{}: {}", device.name(), failure.what())};
}

std::vector<int> gpus_of(Device device) {
  int count = 0;
  try {
    count = cuda::count_gpus();
  } catch (const cuda::Failure& failure) {
    throw DeviceError(fmt::format("{} is not available: {}", device.name(), failure.what()));
  }
  if (device.index >= count || device.index < Device::all) {
    throw DeviceError(fmt::format("there is no {}; the last GPU is cuda:{}", device.name(), count - 1));
  }
  std::vector<int> gpus(device.index == Device::all ? count : 1);
  std::iota(gpus.begin(), gpus.end(), std::max(device.index, 0));
  return gpus;
}

template <class T>
Device fill_targets(const Task<T>& task, const Targets<T>& targets, const Run& run) {
  if (run.memory == Memory::host) {
    const Task<T> paced = run.poll ? polled(task, targets.order(), run) : task;
    return run_task(
        paced, false, run,
        [&](std::span<const int> gpus) { relay_samples(paced, gpus, targets, run.memory_budget); },
        [&] { compute_in_place(paced, nullptr, targets); });
  }
  if (task.whole.samples() == 0) {
    return run.device;
  }
  try {
    const int gpu = gpu_holding(targets, run.device);
    with_threads(run.threads,
                 [&] { compute_in_place(task, cuda::open_queue(gpu, run.stream).get(), targets); });
    return Device::cuda(gpu);
  } catch (const cuda::Failure& failure) {
    throw DeviceError(fmt::format("cannot fill device memory: {}", failure.what()));
  }
}

template <class T>
Interval find_range(const Task<T>& task, int field, const Run& run) {
  Interval range = kNoRange;
  if (task.whole.samples() > 0) {
    run_task(
        task, true, run,
        [&](std::span<const int> gpus) { range = relay_range(task, gpus, field, run.memory_budget); },
        [&] { range = range_on_cpu(task, field, run.memory_budget); });
  }
  return range;
}

template Device fill_targets(const Task<float>&, const Targets<float>&, const Run&);
template Device fill_targets(const Task<double>&, const Targets<double>&, const Run&);
template Interval find_range(const Task<float>&, int, const Run&);
template Interval find_range(const Task<double>&, int, const Run&);

}  // namespace taut::engine
