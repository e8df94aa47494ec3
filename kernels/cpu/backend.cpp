#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_reduce.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <cstring>

#include "cpu/cpu.hpp"
#include "cpu/kernels.hpp"
#include "cpu/simd_limit.hpp"

namespace taut::kernels::cpu {
namespace {

template <class T>
class SimdKernels final : public Kernels<T> {
 public:
  std::unique_ptr<GridSampler<T>> prepare(std::span<const GridJob<T>> jobs, FieldSet fields) override {
    return make_sampler(jobs, fields);
  }

  std::unique_ptr<Sampler<T>> prepare(std::span<const PointJob<T>> jobs, FieldSet fields) override {
    return make_sampler(jobs, fields);
  }

  void convert(const MetricJob<T>& job) override {
    for (std::size_t row = 0; row < job.rows; ++row) {
      convert_row<1>(job, row, 0, job.columns);
    }
  }

  Pending<std::vector<Stats<double>>> reduce(std::span<const StatsJob<T>> jobs) override {
    return [results = cpu::reduce(jobs)] { return results; };
  }

  FiniteRange finite_range(std::span<const T> numbers) override {
    const auto [low, high] = cpu::finite_range(numbers);
    return {low, high};
  }
};

class CpuBackend final : public Backend {
 public:
  /// Each thread has a buffer, which it reads back from its own cache.
  [[nodiscard]] Traits traits() const override {
    return {.host_memory = true,
            .every_layout = true,
            .scratch_samples = std::size_t{1} << 16U,
            .scratch_buffers = static_cast<unsigned>(tbb::this_task_arena::max_concurrency())};
  }

  Allocation borrow(std::size_t bytes) override { return allocate_aligned(bytes); }
  Allocation allocate_pinned(std::size_t bytes) override { return allocate_aligned(bytes); }
  void copy(void* to, const void* from, std::size_t bytes) override { std::memcpy(to, from, bytes); }
  void wait() override {}

  Pending<void> download(void* to, const void* from, std::size_t bytes) override {
    copy(to, from, bytes);
    return [] {};
  }

  std::size_t first_outside(Domain domain, PositionList positions, std::size_t count) override {
    const auto search = [&](const tbb::blocked_range<std::size_t>& range, std::size_t found) {
      for (std::size_t i = range.begin(); i < std::min(range.end(), found); ++i) {
        if (domain.excludes(positions[i])) {
          return i;
        }
      }
      return found;
    };
    return tbb::parallel_reduce(tbb::blocked_range<std::size_t>(0, count, 1U << 14U), count, search,
                                [](std::size_t a, std::size_t b) { return std::min(a, b); });
  }

 private:
  Kernels<float>& kernels_for(float /*precision*/) override { return f32_; }
  Kernels<double>& kernels_for(double /*precision*/) override { return f64_; }

  SimdKernels<float> f32_;
  SimdKernels<double> f64_;
};

}  // namespace

Backend& backend() {
  check_simd_limit();
  // Never destroyed, so that a thread may still be sampling as the process ends.
  static Backend& instance = *std::make_unique<CpuBackend>().release();
  return instance;
}

}  // namespace taut::kernels::cpu
