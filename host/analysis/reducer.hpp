// Runs measurements on the CPU, or shares them among GPUs, from which only their statistics return.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "analysis/measurement.hpp"
#include "engine/devices/device_selection.hpp"

namespace taut::analysis {

class Reducer {
 public:
  explicit Reducer(Run run);

  /// The statistics of each measurement. `planned` is the samples of this batch and all those to come.
  template <class T>
  std::vector<kernels::Stats<double>> reduce(std::span<const Measurement<T>* const> measurements,
                                             double planned);

  /// That of the last batch.
  [[nodiscard]] Device device() const { return used_; }

 private:
  template <class T>
  std::vector<kernels::Stats<double>> run_jobs(engine::Backends backends,
                                               std::span<const kernels::StatsJob<T>> jobs);

  Run run_;
  std::optional<engine::DeviceSelection> devices_;  ///< Chosen by the first batch.
  Device used_ = Device::cpu();
  std::size_t most_jobs_ = SIZE_MAX;  ///< In one launch. It falls when a GPU runs short of memory.
};

}  // namespace taut::analysis
