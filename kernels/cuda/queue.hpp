// The CUDA back end, as the host sees it. Nothing here needs a CUDA header, and nothing touches the driver
// until it is called.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "core/grid_job.hpp"
#include "core/point.hpp"
#include "core/stats.hpp"
#include "core/trim.hpp"

namespace taut::kernels::cuda {

class Failure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The GPU is sound, and may manage with less.
class OutOfMemory : public Failure {
 public:
  using Failure::Failure;
};

struct Gpu {
  std::string name;
  std::string architecture;
  unsigned multiprocessors = 0;
  std::size_t memory = 0;
};

/// With no GPU, throws a Failure that says why.
int count_gpus();
Gpu describe(int gpu);
/// The GPU whose kernels can reach this address, or nothing for ordinary host memory.
std::optional<int> gpu_reaching(const void* address);

/// Frees itself, from any thread.
using Memory = std::shared_ptr<void>;

/// Waits for queued tallies, and gives one for each job. Call it while their queue lasts.
using Tallies = std::function<std::vector<Tally<double>>()>;

/// A stream on one GPU. Calls queue their work and return, unless they have a result. Each leaves the
/// thread's current device as it found it.
class Queue {
 public:
  virtual ~Queue() = default;

  [[nodiscard]] virtual int gpu() const = 0;
  /// The cudaStream_t.
  [[nodiscard]] virtual void* handle() const = 0;

  /// Memory that may outlive the queue. Freeing it waits for the GPU.
  virtual Memory allocate(std::size_t bytes) = 0;
  virtual Memory allocate_pinned(std::size_t bytes) = 0;
  /// Memory for the work that is queued while it is held.
  virtual Memory borrow(std::size_t bytes) = 0;
  /// The same, with a copy of host memory in it.
  Memory stage(const void* from, std::size_t bytes) {
    Memory memory = borrow(bytes);
    copy(memory.get(), from, bytes);
    return memory;
  }

  /// In either direction. Ordinary host memory may be reused as soon as it has been queued as the source.
  virtual void copy(void* to, const void* from, std::size_t bytes) = 0;
  virtual void wait() = 0;
  /// Makes later work on another cudaStream_t wait for what is queued here now.
  virtual void precede(void* other) = 0;

  /// Jobs of one call must want the same fields. Those that suit the same kernel share a launch.
  virtual void sample(std::span<const GridJob<float>> jobs) = 0;
  virtual void sample(std::span<const GridJob<double>> jobs) = 0;
  virtual void sample(std::span<const PointJob<float>> jobs) = 0;
  virtual void sample(std::span<const PointJob<double>> jobs) = 0;
  virtual void sample(std::span<const TrimJob<float>> jobs) = 0;
  virtual void sample(std::span<const TrimJob<double>> jobs) = 0;

  /// Jobs that suit the same kernel share a launch. Their forms need only their nets and curves on the GPU.
  virtual Tallies tally(std::span<const TallyJob<float>> jobs) = 0;
  virtual Tallies tally(std::span<const TallyJob<double>> jobs) = 0;

  /// The least and the greatest finite number of `rows` rows; infinity and its negative if there is none.
  virtual std::pair<double, double> finite_range(const float* numbers, std::size_t columns, std::size_t rows,
                                                 std::size_t pitch) = 0;
  virtual std::pair<double, double> finite_range(const double* numbers, std::size_t columns, std::size_t rows,
                                                 std::size_t pitch) = 0;
  /// The number of the first position that lies outside the knots, or `count`.
  virtual std::size_t first_outside(const KnotsView& knots, const double* positions, std::size_t stride,
                                    std::size_t count) = 0;

  /// The yardstick of speed, by the driver's own fill or by a kernel of 16-byte stores.
  virtual void fill(void* memory, std::size_t bytes, bool by_kernel) = 0;
  /// The seconds between two events, one on each side of what `work` queues.
  virtual double time(const std::function<void()>& work) = 0;
};

/// On a stream of its own.
std::unique_ptr<Queue> open_queue(int gpu);
/// On the caller's cudaStream_t.
std::unique_ptr<Queue> open_queue(int gpu, void* stream);

}  // namespace taut::kernels::cuda
