// A measurement gathers the statistics of one surface's samples. On a grid, dense kernels do that as they
// make the samples. The rest is sampled into a small buffer, a block of a plan at a time: the rims of holes,
// and all of a curve, of scattered points, and of a surface that is trimmed or rotated.
#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "analysis/quadrature.hpp"
#include "core/jobs/stats_job.hpp"
#include "taut/georeference.hpp"
#include "taut/measures.hpp"

namespace taut::analysis {

/// What the measurements of many surfaces have in common. Any number of threads may use it at once.
template <class T>
class MeasurementSpec {
 public:
  /// `groups` has the bits of kernels::StatsGroup. Errors need a grid, and [rows][columns][dimension] numbers
  /// for it.
  MeasurementSpec(Sites sites, Outside outside, unsigned groups, Array reference = {});

  /// Null for scattered points.
  std::shared_ptr<const Quadrature<T>> quadrature(const SurfaceData& part,
                                                  const kernels::MapMetric& metric) const;

  const Sites sites;
  const Outside outside;
  const unsigned groups;
  const Array reference;
  const kernels::Buffer<T> reference_heights;  ///< The same, packed.

 private:
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const Quadrature<T>> last_;
};

template <class T>
class Measurement {
 public:
  /// Builds the surface's coefficients. It refers to the spec.
  Measurement(std::shared_ptr<const SurfaceData> part, const MeasurementSpec<T>& spec);

  [[nodiscard]] kernels::Block whole() const;
  /// Whether dense kernels take most of it. If not, it has no jobs for them.
  [[nodiscard]] bool is_dense() const { return dense_; }
  /// They refer to this.
  [[nodiscard]] std::vector<kernels::StatsJob<T>> dense_jobs() const;

  /// Everything that those jobs leave out, sampled on the run's device.
  [[nodiscard]] kernels::Stats<double> rest(const Run& run) const;

  /// Of a measurement that gathers overshoots.
  [[nodiscard]] kernels::NodeHeights<T> node_heights() const {
    return node_heights_of(part_->form<T>(), nodes_, kernels::kInHostMemory);
  }

  /// What rounding may do to a derivative, in a span's own parameters.
  [[nodiscard]] double noise() const;
  /// Roughly the memory that it holds.
  [[nodiscard]] std::size_t bytes() const;
  [[nodiscard]] const SurfaceData& part() const { return *part_; }

  /// Without the trends, from its statistics merged with those of the scene's other surfaces.
  [[nodiscard]] Measures measures(const kernels::Stats<double>& stats) const;

 private:
  class SampleAccumulator;

  void sample_nodes();

  std::shared_ptr<const SurfaceData> part_;
  const MeasurementSpec<T>& spec_;
  unsigned groups_;
  std::shared_ptr<const Quadrature<T>> quadrature_;
  bool dense_;
  kernels::Buffer<T> nodes_;  ///< The heights there, on ascending axes, unless the net holds them.
};

}  // namespace taut::analysis
