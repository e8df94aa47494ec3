// A benchmark's case made ready to run, and the memory that it runs into.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "diagnostics/benchmark_cases.hpp"
#include "taut/plan.hpp"

namespace taut::kernels::cuda {
class Queue;
}

namespace taut::diagnostics {

/// The host's memory and its clock, or a GPU's.
class BenchDevice {
 public:
  BenchDevice(Run run, std::size_t bytes, Memory where);

  [[nodiscard]] const Run& run() const { return run_; }
  [[nodiscard]] void* memory() const { return memory_.get(); }
  /// Copies the numbers to the device, where they stay until the next call.
  template <class T>
  const T* reach(const std::vector<T>& numbers);

  [[nodiscard]] double time(const std::function<void()>& work) const;
  /// The quickest of the device's plain ways to fill the memory.
  [[nodiscard]] double time_fill() const;
  void fill_prefetched() const;

 private:
  Run run_;
  std::size_t bytes_;
  std::shared_ptr<kernels::cuda::Queue> queue_;
  std::shared_ptr<void> memory_;
  std::shared_ptr<const void> staged_;
};

class BenchJob {
 public:
  /// It refers to the case. `shrink` divides each side.
  BenchJob(const BenchCase& work, Precision precision, std::size_t shrink, unsigned threads);

  [[nodiscard]] std::size_t samples() const { return grid_.x.size() * grid_.y.size() * grids_; }
  /// A sweep stores nothing. Its baseline is the fill that its samples would have needed.
  [[nodiscard]] std::size_t bytes() const;

  /// Does the work once, which builds the coefficients, and gives what does it again.
  std::function<void()> warmed_up(BenchDevice& bench_device) const;

 private:
  using Call = std::function<void()>;

  [[nodiscard]] Call prepared(BenchDevice& bench_device, const std::vector<Output>& outputs) const;
  [[nodiscard]] std::shared_ptr<const Plan> planned(const Sites& sites, const Run& run) const;
  [[nodiscard]] Points random_points(BenchDevice& bench_device) const;
  [[nodiscard]] Points warped_points(BenchDevice& bench_device) const;
  template <class T>
  [[nodiscard]] Call stack_call(BenchDevice& bench_device, const Output& output) const;

  const BenchCase& work_;
  Precision precision_;
  Scene scene_;
  Surface surface_;
  Grid grid_;
  std::size_t grids_;  ///< The settings of a sweep, the arrays of a stack, or else the scene's surfaces.
};

}  // namespace taut::diagnostics
