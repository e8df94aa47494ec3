// From the device that a caller names to the back ends that do the work.
#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "core/jobs/backend.hpp"
#include "taut/sampling.hpp"

namespace taut::engine {

/// The CPU's alone, or one for each GPU.
using Backends = std::span<kernels::Backend* const>;

/// What comes back to the host, which decides whether a GPU can pay.
enum class WorkKind : std::uint8_t { dense, scattered, reduction };

class DeviceSelection {
 public:
  /// `gpu_failed` remembers a failure under the automatic device, for all who share it. Nothing touches a GPU
  /// until there is work.
  DeviceSelection(const Run& run, WorkKind kind, double samples,
                  std::shared_ptr<std::atomic<bool>> gpu_failed = std::make_shared<std::atomic<bool>>());

  /// Calls `work` on the run's threads. If a GPU fails, that is a DeviceError; but under the automatic device
  /// it is a warning, and `work` starts again on the CPU. Returns the device that did the work.
  ///
  /// Any number of threads may call at once. On GPUs they take turns.
  Device run(const Notify& notify, const std::function<void(Backends)>& work);

  [[nodiscard]] Device device() const { return automatic_ && *gpu_failed_ ? Device::cpu() : device_; }

 private:
  void open_gpus();

  bool automatic_;
  Device device_;
  unsigned threads_;
  Memory memory_;
  void* stream_;
  std::shared_ptr<std::atomic<bool>> gpu_failed_;

  std::mutex gpu_turn_;
  std::vector<std::unique_ptr<kernels::Backend>> owned_;
  std::vector<kernels::Backend*> gpus_;
};

/// The GPUs that a device of kind `cuda` names. Throws a DeviceError if there are none.
std::vector<int> gpus_of(Device device);

/// The GPU that fills device memory under that device. If it is automatic, the one that holds `address`, or
/// else the first.
Device gpu_for_device_memory(Device device, const void* address = nullptr);
/// Whether that GPU's kernels can reach the address.
bool is_in_memory_of(Device gpu, const void* address);

/// A failure of the CUDA back end as the caller sees it, after the device's name.
DeviceError error_on(Device device, const std::exception& failure);

}  // namespace taut::engine
