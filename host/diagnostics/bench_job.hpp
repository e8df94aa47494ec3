// A benchmark's case made ready to run, and the memory that it runs into.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "diagnostics/benchmark_cases.hpp"
#include "taut/surface.hpp"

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
  /// Where the device finds these numbers.
  const double* reach(const std::vector<double>& numbers);

  [[nodiscard]] double time(const std::function<void()>& work) const;
  /// The quickest of the device's plain ways to fill the memory.
  [[nodiscard]] double time_fill() const;
  void fill_prefetched() const;

 private:
  Run run_;
  std::size_t bytes_;
  std::shared_ptr<kernels::cuda::Queue> queue_;
  std::shared_ptr<void> memory_;
  std::shared_ptr<const double> staged_;
};

class BenchJob {
 public:
  /// It refers to the case. `shrink` divides each side.
  BenchJob(const BenchCase& work, Precision precision, std::size_t shrink, unsigned threads);

  [[nodiscard]] std::size_t samples() const { return grid_.x.size() * grid_.y.size() * settings_; }
  /// A sweep stores nothing. Its baseline is the fill that its samples would have needed.
  [[nodiscard]] std::size_t bytes() const;

  /// Does the work once, which builds the coefficients, and gives what does it again.
  std::function<void()> warmed_up(BenchDevice& bench_device) const;

 private:
  void run(const BenchDevice& bench_device, std::span<const Output> outputs, const double* positions) const;

  const BenchCase& work_;
  Precision precision_;
  Grid grid_;
  std::size_t settings_;
  Scene scene_;
  Surface surface_;
  std::vector<double> positions_;
};

}  // namespace taut::diagnostics
