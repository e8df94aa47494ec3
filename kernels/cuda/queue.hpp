// The CUDA back end, as the host sees it. Nothing here needs a CUDA header, and nothing touches the driver
// until it is called.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "core/jobs/backend.hpp"

namespace taut::kernels::cuda {

struct Gpu {
  std::string name;
  std::string architecture;
  unsigned multiprocessors = 0;
  std::size_t memory = 0;
};

/// With no GPU, throws a DeviceFailure that says why.
int count_gpus();
Gpu describe(int gpu);
/// The GPU whose kernels can reach this address, or nothing for ordinary host memory.
std::optional<int> gpu_reaching(const void* address);

/// The back end of one stream on one GPU, with what only a GPU has. Each call leaves the thread's current
/// device as it found it.
class Queue : public Backend {
 public:
  [[nodiscard]] virtual int gpu() const = 0;
  /// The cudaStream_t.
  [[nodiscard]] virtual void* handle() const = 0;

  /// Memory for any stream, which may outlive the queue. Freeing it waits for the GPU.
  virtual Allocation allocate(std::size_t bytes) = 0;
  /// Makes later work on another cudaStream_t wait for what is queued here now.
  virtual void precede(void* other) = 0;

  /// The baseline for benchmarks, by the driver's own fill or by a kernel of 16-byte stores.
  virtual void fill(void* memory, std::size_t bytes, bool by_kernel) = 0;
  /// The seconds between two events, one on each side of what `work` queues.
  virtual double time(const std::function<void()>& work) = 0;
};

/// On a stream of its own.
std::unique_ptr<Queue> open_queue(int gpu);
/// On the caller's cudaStream_t.
std::unique_ptr<Queue> open_queue(int gpu, void* stream);

}  // namespace taut::kernels::cuda
