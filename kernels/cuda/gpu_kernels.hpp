#pragma once

#include "cuda/queue.hpp"

namespace taut::kernels::cuda {

/// The host's share of each kernel: it tabulates, uploads and launches.
template <class T>
class GpuKernels final : public Kernels<T> {
 public:
  explicit GpuKernels(Queue& queue) : queue_(queue) {}

  std::unique_ptr<GridSampler<T>> prepare(std::span<const GridJob<T>> jobs, FieldSet fields) override;
  std::unique_ptr<Sampler<T>> prepare(std::span<const PointJob<T>> jobs, FieldSet fields) override;
  void convert(const MetricJob<T>& job) override;
  Pending<std::vector<Stats<double>>> reduce(std::span<const StatsJob<T>> jobs) override;
  FiniteRange finite_range(std::span<const T> numbers) override;

 private:
  Queue& queue_;
};

}  // namespace taut::kernels::cuda
