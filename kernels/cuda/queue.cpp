#include "cuda/queue.hpp"

#include <type_traits>

#include "cuda/gpu_kernels.hpp"
#include "cuda/kernels.hpp"

namespace taut::kernels::cuda {
namespace {

using Stream = std::shared_ptr<std::remove_pointer_t<cudaStream_t>>;
using Event = std::shared_ptr<std::remove_pointer_t<cudaEvent_t>>;

/// On the current GPU.
Stream create_stream() {
  cudaStream_t stream = nullptr;
  check(cudaStreamCreateWithFlags(&stream, cudaStreamNonBlocking), "creating a stream");
  return {stream, [](cudaStream_t held) {
            ignore(cudaStreamSynchronize(held));
            ignore(cudaStreamDestroy(held));
          }};
}

Event record(cudaStream_t stream) {
  cudaEvent_t created = nullptr;
  check(cudaEventCreate(&created), "creating an event");
  Event event(created, [](cudaEvent_t held) { ignore(cudaEventDestroy(held)); });
  check(cudaEventRecord(created, stream), "recording an event");
  return event;
}

class StreamQueue final : public Queue {
 public:
  StreamQueue(int gpu, Stream stream) : gpu_(gpu), stream_(std::move(stream)) {
    check(cudaDeviceGetAttribute(&has_pools_, cudaDevAttrMemoryPoolsSupported, gpu),
          "asking about memory pools");
  }

  [[nodiscard]] Traits traits() const override {
    return {.host_memory = false,
            .every_layout = false,
            .scratch_samples = std::size_t{1} << 22U,
            .scratch_buffers = 1};
  }
  [[nodiscard]] int gpu() const override { return gpu_; }
  [[nodiscard]] void* handle() const override { return stream(); }

  Allocation allocate(std::size_t bytes) override {
    const CurrentGpu current(gpu_);
    void* memory = nullptr;
    check(cudaMalloc(&memory, bytes), "allocating device memory");
    return {memory, [](void* held) { ignore(cudaFree(held)); }};
  }

  Allocation allocate_pinned(std::size_t bytes) override {
    const CurrentGpu current(gpu_);
    void* memory = nullptr;
    check(cudaMallocHost(&memory, bytes), "allocating pinned memory");
    return {memory, [](void* held) { ignore(cudaFreeHost(held)); }};
  }

  Allocation borrow(std::size_t bytes) override {
    return has_pools_ != 0 ? allocate_in_order(bytes) : allocate(bytes);
  }

  void copy(void* to, const void* from, std::size_t bytes) override {
    const CurrentGpu current(gpu_);
    check(cudaMemcpyAsync(to, from, bytes, cudaMemcpyDefault, stream()), "copying");
  }

  Pending<void> download(void* to, const void* from, std::size_t bytes) override {
    const CurrentGpu current(gpu_);
    if (!download_stream_) {
      download_stream_ = create_stream();
    }
    precede(download_stream_.get());
    check(cudaMemcpyAsync(to, from, bytes, cudaMemcpyDefault, download_stream_.get()), "copying");
    return [copied = record(download_stream_.get())] {
      check(cudaEventSynchronize(copied.get()), "running the queued work");
    };
  }

  void wait() override {
    const CurrentGpu current(gpu_);
    check(cudaStreamSynchronize(stream()), "running the queued work");
  }

  void precede(void* other) override {
    const CurrentGpu current(gpu_);
    check(cudaStreamWaitEvent(static_cast<cudaStream_t>(other), record(stream()).get(), 0),
          "ordering two streams");
  }

  std::size_t first_outside(Domain domain, PositionList positions, std::size_t count) override {
    const CurrentGpu current(gpu_);
    return cuda::first_outside(domain, positions, count, stream());
  }

  void fill(void* memory, std::size_t bytes, bool by_kernel) override {
    const CurrentGpu current(gpu_);
    if (by_kernel) {
      const FillJob job{static_cast<float*>(memory), bytes / 16};
      launch_one(*this, fill_kernel(), job, {.columns = job.quads});
    } else {
      check(cudaMemsetAsync(memory, 0x3F, bytes, stream()), "filling memory");
    }
  }

  double time(const std::function<void()>& work) override {
    const CurrentGpu current(gpu_);
    const Event start = record(stream());
    work();
    const Event end = record(stream());
    check(cudaEventSynchronize(end.get()), "running the timed work");
    float milliseconds = 0;
    check(cudaEventElapsedTime(&milliseconds, start.get(), end.get()), "reading the time");
    return milliseconds / 1e3;
  }

 private:
  [[nodiscard]] cudaStream_t stream() const { return stream_.get(); }

  Kernels<float>& kernels_for(float /*precision*/) override { return f32_; }
  Kernels<double>& kernels_for(double /*precision*/) override { return f64_; }

  /// Memory that comes and goes in the stream's order, so that neither waits for the GPU.
  Allocation allocate_in_order(std::size_t bytes) {
    const CurrentGpu current(gpu_);
    void* memory = nullptr;
    check(cudaMallocAsync(&memory, bytes, stream()), "allocating device memory");
    return {memory, [gpu = gpu_, stream = stream_](void* held) {
              try {
                const CurrentGpu again(gpu);  // The default stream is that of the current GPU.
                ignore(cudaFreeAsync(held, stream.get()));
              } catch (const DeviceFailure&) {
                ignore(cudaFree(held));
              }
            }};
  }

  int gpu_;
  Stream stream_;
  Stream download_stream_;  ///< Made by the first download.
  int has_pools_ = 0;
  GpuKernels<float> f32_{*this};
  GpuKernels<double> f64_{*this};
};

}  // namespace

std::unique_ptr<Queue> open_queue(int gpu) {
  const CurrentGpu current(gpu);
  return std::make_unique<StreamQueue>(gpu, create_stream());
}

std::unique_ptr<Queue> open_queue(int gpu, void* stream) {
  return std::make_unique<StreamQueue>(gpu, Stream(static_cast<cudaStream_t>(stream), [](cudaStream_t) {}));
}

}  // namespace taut::kernels::cuda
