// All that the engine knows of a device. kernels/cpu and kernels/cuda each implement it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <stdexcept>
#include <vector>

#include "core/assert.hpp"
#include "core/blocks.hpp"
#include "core/forms/map_metric.hpp"
#include "core/jobs/jobs.hpp"
#include "core/jobs/stats_job.hpp"

namespace taut::kernels {

class DeviceFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The device is sound, and may manage with less.
class OutOfDeviceMemory : public DeviceFailure {
 public:
  using DeviceFailure::DeviceFailure;
};

/// Thrown by a sampler of points that refuses those outside the domain, and has found one. Some of its
/// targets may have been written.
struct PointOutside {};

/// Frees itself, from any thread.
using Allocation = std::shared_ptr<void>;

/// Waits for queued work, and gives its result. Call it while the back end lasts.
template <class Result>
using Pending = std::function<Result()>;

/// Of the finite numbers among some. It starts empty.
struct FiniteRange {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void include(FiniteRange other) {
    low = std::min(low, other.low);
    high = std::max(high, other.high);
  }
};

/// A list of jobs, one for each surface, made ready to run on one device. It refers to all that they refer
/// to, and to its back end.
template <class T>
class Sampler {
 public:
  virtual ~Sampler() = default;

  /// Queues a block's samples. The targets are in the device's memory, and start at the block's first sample.
  virtual void sample(const Block& block, const Targets<T>& targets) const = 0;
  /// What it holds in the memory of a device that is not the host.
  [[nodiscard]] virtual std::size_t device_bytes() const { return 0; }
};

template <class T>
class GridSampler : public Sampler<T> {
 public:
  /// For as many other jobs on the same samples. It shares each table whose basis has not changed.
  [[nodiscard]] virtual std::unique_ptr<GridSampler> with_jobs(std::span<const GridJob<T>> jobs) const = 0;

  /// For one surface of NetLayout::none: samples a block as if it had these values, which have no holes.
  virtual void sample_values(const OtherValues& /*values*/, const Block& /*block*/,
                             const Targets<T>& /*targets*/) const {
    TAUT_ASSERT(false);
  }
};

/// A device's kernels in one precision.
template <class T>
class Kernels {
 public:
  virtual ~Kernels() = default;

  virtual std::unique_ptr<GridSampler<T>> prepare(std::span<const GridJob<T>> jobs, FieldSet fields) = 0;
  virtual std::unique_ptr<Sampler<T>> prepare(std::span<const PointJob<T>> jobs, FieldSet fields) = 0;

  virtual void convert(const MetricJob<T>& job) = 0;
  /// Gives the statistics of each job.
  virtual Pending<std::vector<Stats<double>>> reduce(std::span<const StatsJob<T>> jobs) = 0;
  virtual FiniteRange finite_range(std::span<const T> numbers) = 0;
};

/// One device, and the order of its work. Calls queue their work and return, unless they have a result; the
/// CPU does it at once. They throw DeviceFailure.
class Backend {
 public:
  struct Traits {
    /// Whether kernels read and write ordinary host memory. If so, any number of threads may call at once.
    bool host_memory;
    /// Whether it takes forms of every NetLayout.
    bool every_layout;
    /// For samples that one kernel writes and the next reads: how many at a time, and in how many buffers.
    std::size_t scratch_samples;
    unsigned scratch_buffers;
  };

  virtual ~Backend() = default;

  [[nodiscard]] virtual Traits traits() const = 0;

  template <class T>
  Kernels<T>& kernels() {
    return kernels_for(T());
  }

  /// Memory for the work that is queued while it is held. Neither taking nor freeing it waits.
  virtual Allocation borrow(std::size_t bytes) = 0;
  /// Host memory that `download` can fill while the host goes on.
  virtual Allocation allocate_pinned(std::size_t bytes) = 0;

  /// In either direction. Ordinary host memory may be reused as soon as it has been queued as the source.
  virtual void copy(void* to, const void* from, std::size_t bytes) = 0;
  /// Copies to pinned memory after the work that is queued now, and beside the work that is queued later.
  virtual Pending<void> download(void* to, const void* from, std::size_t bytes) = 0;
  virtual void wait() = 0;

  /// The index of the first position that lies outside the domain, or `count`.
  virtual std::size_t first_outside(Domain domain, PositionList positions, std::size_t count) = 0;

  /// Where kernels find these host numbers, for the work that is queued while both they and the result are
  /// held.
  template <class Number>
  std::shared_ptr<const Number> upload(std::span<const Number> numbers) {
    if (traits().host_memory || numbers.empty()) {
      return {Allocation(), numbers.data()};
    }
    const Allocation memory = borrow(numbers.size_bytes());
    copy(memory.get(), numbers.data(), numbers.size_bytes());
    return std::static_pointer_cast<const Number>(memory);
  }

 private:
  virtual Kernels<float>& kernels_for(float precision) = 0;
  virtual Kernels<double>& kernels_for(double precision) = 0;
};

}  // namespace taut::kernels
