// What the files that nvcc compiles offer to those that it does not.
#pragma once

#include <span>
#include <utility>

#include "core/basis_table.hpp"
#include "cuda/runtime.hpp"

namespace taut::kernels::cuda {

constexpr int kWarp = 32;
/// A warp walks down this many rows. More would spread the cost of starting further, but leave a GPU idle on
/// a picture of a few million samples.
constexpr int kBandRows = 128;

/// A Table of records, in device memory.
template <class T>
struct TableView {
  const T* numbers = nullptr;
  const Stretch* stretches = nullptr;
  const typename Table<T>::Index* stretch_of = nullptr;
  Record record;
};

template <class T>
struct DenseJob {
  FormView<T> form;
  Request<T> request;
  unsigned wanted = 0;
  int columns = 0;
  int rows = 0;
  TableView<T> x[2];  ///< The base's and the overlay's.
  TableView<T> y[2];
};

/// One number of one warp's tally.
struct alignas(16) Share {
  double number;
  int k;
  int job;
};

template <class T>
struct DenseTallyJob {
  DenseJob<T> dense;
  Gauges<T> gauges;
  int number = 0;
  unsigned warps = 0;
  /// Warp w leaves number k at shares[k * pitch + w].
  Share* shares = nullptr;
  std::size_t pitch = 0;
};

/// The shares of a launch, [k][job][warp], followed by room for a Tally<double> for each job.
struct Shares {
  Memory memory;
  std::size_t warps = 0;
  std::size_t jobs = 0;
};

/// The launch of a dense kernel, in which each warp takes `per_warp` of a row's `numbers`, down one band.
template <class Job>
Launch<Job> warps_over(void (*kernel)(const Job*), int warps_a_block, int numbers, int per_warp, int rows) {
  const std::size_t warps = std::size_t{1} * divide_up(numbers, per_warp) * divide_up(rows, kBandRows);
  return {kernel, static_cast<unsigned>(warps_a_block * kWarp), divide_up<std::size_t>(warps, warps_a_block)};
}

/// Whether the lean kernel, which makes one field of a common form, can meet the request.
template <class T>
bool suits_value_kernel(const FormView<T>& form, const Request<T>& request);
template <class T>
Launch<DenseJob<T>> value_launch(const DenseJob<T>& job);
/// Any fields of any form. It takes no request with a shift.
template <class T>
Launch<DenseJob<T>> jet_launch(const DenseJob<T>& job);
template <class T>
Launch<DenseTallyJob<T>> tally_launch(const DenseTallyJob<T>& job);
template <class T>
Launch<PointJob<T>> point_launch(const PointJob<T>& job);
template <class T>
Launch<TrimJob<T>> trim_launch(const TrimJob<T>& job);

/// Tabulates the jobs' axes, and queues the tables' upload and the kernels.
template <class T>
void sample_dense(std::span<const GridJob<T>> jobs, Queue& queue, cudaStream_t stream);

template <class T>
Shares tally_dense(std::span<const TallyJob<T>> jobs, Queue& queue, cudaStream_t stream);
/// Joins each job's shares on the GPU, and waits for the results.
std::vector<Tally<double>> collect(const Shares& shares, Queue& queue, cudaStream_t stream);

// These do the work of the Queue's calls of the same names.
template <class T>
std::pair<double, double> finite_range(const T* numbers, std::size_t columns, std::size_t rows,
                                       std::size_t pitch, cudaStream_t stream);
std::size_t first_outside(const KnotsView& knots, const double* positions, std::size_t stride,
                          std::size_t count, cudaStream_t stream);

struct FillJob {
  float* numbers;  ///< Aligned to 16 bytes.
  std::size_t quads;
};
Launch<FillJob> fill_launch(const FillJob& job);

}  // namespace taut::kernels::cuda
