#include "engine/devices/device_selection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <numeric>
#include <optional>
#include <string_view>

#include "base/threads.hpp"
#include "core/assert.hpp"
#include "cpu/cpu.hpp"
#include "cuda/queue.hpp"

namespace taut::engine {
namespace {

using namespace kernels;

/// A CPU writes dense samples as fast as PCIe could carry them, and the driver takes a good part of a second
/// to start. So for a result on the host, a GPU is tried only where there is much work for each byte that
/// returns: about a second's worth for each of the CPU's threads.
bool gpu_should_pay(WorkKind kind, double samples, unsigned threads) {
  const char* preference = std::getenv("TAUT_PREFER_GPU");
  if (preference != nullptr && std::string_view(preference) == "1") {
    return true;
  }
  return kind != WorkKind::dense &&
         samples >= (kind == WorkKind::scattered ? 2e7 : 2e9) * thread_count(threads);
}

bool has_gpu() {
  try {
    return cuda::count_gpus() > 0;
  } catch (const DeviceFailure&) {
    return false;
  }
}

std::optional<int> gpu_holding(const void* address) {
  try {
    return cuda::gpu_reaching(address);
  } catch (const DeviceFailure& failure) {
    throw DeviceError(fmt::format("cannot fill device memory: {}", failure.what()));
  }
}

}  // namespace

DeviceSelection::DeviceSelection(const Run& run, WorkKind kind, double samples,
                                 std::shared_ptr<std::atomic<bool>> gpu_failed)
    : automatic_(run.device.kind == Device::Kind::automatic),
      device_(run.device),
      threads_(run.threads),
      memory_(run.memory),
      stream_(run.stream),
      gpu_failed_(std::move(gpu_failed)) {
  TAUT_ASSERT(memory_ == Memory::host || device_.kind == Device::Kind::cuda);
  if (automatic_) {
    device_ = !*gpu_failed_ && gpu_should_pay(kind, samples, threads_) && has_gpu() ? Device::cuda()
                                                                                    : Device::cpu();
  }
}

void DeviceSelection::open_gpus() {
  const std::vector<int> numbers = gpus_of(device_);
  while (owned_.size() < numbers.size()) {
    const int gpu = numbers[owned_.size()];
    owned_.push_back(memory_ == Memory::device ? cuda::open_queue(gpu, stream_) : cuda::open_queue(gpu));
  }
  gpus_.resize(owned_.size());
  std::ranges::transform(owned_, gpus_.begin(), [](const auto& backend) { return backend.get(); });
}

Device DeviceSelection::run(const Notify& notify, const std::function<void(Backends)>& work) {
  if (device().kind == Device::Kind::cuda) {
    try {
      const std::scoped_lock turn(gpu_turn_);
      if (gpus_.empty()) {
        open_gpus();
      }
      // Isolated, so that a thread that waits in there takes up no other call, which would want its turn.
      with_threads(threads_, [&] { tbb::this_task_arena::isolate([&] { work(gpus_); }); });
      return device_;
    } catch (const DeviceFailure& failure) {
      if (!automatic_) {
        throw error_on(device_, failure);
      }
      if (!gpu_failed_->exchange(true) && notify) {
        notify(fmt::format("{} failed, so the CPU takes over: {}", device_.name(), failure.what()));
      }
    }
  }
  Backend* const cpu = &cpu::backend();
  with_threads(threads_, [&] { work({&cpu, 1}); });
  return Device::cpu();
}

std::vector<int> gpus_of(Device device) {
  int count = 0;
  try {
    count = cuda::count_gpus();
  } catch (const DeviceFailure& failure) {
    throw DeviceError(fmt::format("{} is not available: {}", device.name(), failure.what()));
  }
  if (device.index >= count || device.index < Device::all) {
    throw DeviceError(fmt::format("there is no {}; the last GPU is cuda:{}", device.name(), count - 1));
  }
  std::vector<int> gpus(device.index == Device::all ? count : 1);
  std::iota(gpus.begin(), gpus.end(), std::max(device.index, 0));
  return gpus;
}

Device gpu_for_device_memory(Device device, const void* address) {
  if (device.kind == Device::Kind::cpu || device.index == Device::all) {
    throw Error(fmt::format("device memory is filled by the GPU that holds it, not by {}", device.name()));
  }
  if (device.kind == Device::Kind::cuda) {
    return device;
  }
  return Device::cuda(address != nullptr ? gpu_holding(address).value_or(0) : 0);
}

bool is_in_memory_of(Device gpu, const void* address) { return gpu_holding(address) == gpu.index; }

DeviceError error_on(Device device, const std::exception& failure) {
  return DeviceError{fmt::format("{}: {}", device.name(), failure.what())};
}

}  // namespace taut::engine
