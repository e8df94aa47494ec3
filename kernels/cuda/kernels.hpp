// What the files that nvcc compiles offer to those that it does not: each kernel, and the job that it takes.
// Every pointer in a job is into device memory.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "core/jobs/basis_table.hpp"
#include "core/jobs/request.hpp"
#include "cuda/launch.hpp"

namespace taut::kernels::cuda {

/// A warp walks down this many rows. More would spread the cost of starting further, but leave a GPU idle on
/// a picture of a few million samples.
constexpr int kBandRows = 128;

/// A BasisTable of records.
template <class T>
struct TableView {
  const T* numbers = nullptr;
  const SpanRun* runs = nullptr;
  const typename BasisTable<T>::Index* run_of = nullptr;
  TableRecord record;
};

template <class T>
struct DenseTables {
  TableView<T> x[2];  ///< The base's and the overlay's.
  TableView<T> y[2];
};

template <class T>
struct DenseJob : DenseTables<T> {
  std::size_t surface = 0;
  FormView<T> form;
  Request<T> request;
  FieldSet wanted = 0;
};

/// Whether the lean kernel, which makes one field of a common form, can meet the request.
template <class T>
bool suits_value_kernel(const FormView<T>& form, const Request<T>& request);
template <class T>
Kernel value_kernel_for(const FormView<T>& form);
/// Any fields of any form. It takes no request with a shift.
template <class T>
Kernel jet_kernel_for(const FormView<T>& form, int order);

template <class T>
struct ScatteredJob {
  std::size_t surface = 0;
  FormView<T> form;
  FieldSet wanted = 0;
  PointSet points;
};

template <class T>
Kernel point_kernel_for(const FormView<T>& form, FieldSet fields);

/// A warp takes a site, as if it were a row of one sample.
template <class T>
struct FixupJob {
  std::size_t surface = 0;
  FormView<T> form;
  FieldSet wanted = 0;
  FixupView fixups;
};

template <class T>
Kernel fixup_kernel_for(const FormView<T>& form, FieldSet fields);

struct SurfaceTrim {
  std::size_t surface = 0;
  TrimJob job;
};

template <class T>
Kernel trim_kernel();

/// It takes a MetricJob.
template <class T>
Kernel metric_kernel();

/// One statistic of one warp's samples.
struct alignas(16) PartialStat {
  double number;
  int k;
  int job;
};

template <class T>
struct DenseStatsJob : DenseJob<T> {
  Block extent;
  StatsInputs<T> inputs;
  unsigned warps = 0;
  /// Warp w stores statistic k at partials[k * pitch + w].
  PartialStat* partials = nullptr;
  std::size_t pitch = 0;
};

template <class T>
Kernel stats_kernel_for(const FormView<T>& form, unsigned groups);

/// Those of a launch, [k][job][warp], followed by room for a Stats<double> for each job.
struct PartialStats {
  Allocation memory;
  std::size_t warps = 0;
  std::size_t jobs = 0;
};

// Each of these waits for its result.
std::vector<Stats<double>> merge_partials(const PartialStats& partials, Queue& queue);
template <class T>
FiniteRange finite_range(std::span<const T> numbers, cudaStream_t stream);
std::size_t first_outside(Domain domain, PositionList positions, std::size_t count, cudaStream_t stream);

struct FillJob {
  float* numbers;  ///< Aligned to 16 bytes.
  std::size_t quads;
};

/// A sample is a quad.
Kernel fill_kernel();

}  // namespace taut::kernels::cuda
